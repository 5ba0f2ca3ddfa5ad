"""Handing a Cantera or Chemkin mechanism to Cantera, and pairing its reactions with ours."""

import logging
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from explorer.model.errors import InputError
from explorer.model.network import Document, Network, Reaction
from explorer.states.kinetics.course import Array, by_reaction


class Mechanism:
    """The `gas` of a `network`'s document, as Cantera's Solution."""

    def __init__(self, network: Network) -> None:
        import cantera

        assert network.document is not None
        try:
            text = _as_yaml(network.document)
            self.gas: Any = cantera.Solution(
                yaml=text, name=network.document.part or "", transport_model=None
            )
        except (Exception, SystemExit) as error:  # the converter raises all kinds
            advice = " If its thermo data are in another file, name it with --thermo." * (
                network.document.language == "chemkin" and "thermo" in str(error).lower()
            )
            raise InputError(f"Cantera cannot use {network.source}: {cause(error)}.{advice}") from None
        if self.gas.thermo_model != "ideal-gas":
            raise InputError(
                f"The reactors hold an ideal gas, and the phase {self.gas.name} is {self.gas.thermo_model}. "
                "If the file has an ideal one, choose it with --part."
            )
        self._ids = list(network.reaction)
        self._places, self._signs = _paired(network, self.gas.reactions())

    def fluxes(self, rates: Array) -> dict[str, float]:
        """Return the `rates` of Cantera's reactions by our ids."""
        summed = np.bincount(self._places, self._signs * rates, len(self._ids))
        return by_reaction(self._ids, summed.astype(float))


def cause(error: BaseException) -> str:
    """Return what an `error` of Cantera says, without its frame and its excerpt of the input."""
    lines = [line.strip() for line in str(error).splitlines()]
    kept = [line for line in lines if line.strip("*-") and " thrown by " not in line and line[0] not in "|>^"]
    return " ".join(kept)[:300].rstrip(".: ") or type(error).__name__


def _as_yaml(document: Document) -> str:
    if document.language == "cantera":
        return document.text
    from cantera import ck2yaml

    with tempfile.TemporaryDirectory() as folder:
        source, thermo, result = (Path(folder, name) for name in ("mechanism", "thermo", "mechanism.yaml"))
        source.write_text(document.text, encoding="utf-8")
        thermo.write_text(document.thermo or "", encoding="utf-8")
        try:
            second = str(thermo) if document.thermo else None
            ck2yaml.convert(str(source), second, out_name=str(result), quiet=True, permissive=True)
        finally:
            logging.getLogger(ck2yaml.__name__).handlers.clear()
        return result.read_text(encoding="utf-8")


def _paired(network: Network, theirs: list[Any]) -> tuple[np.ndarray, Array]:
    """Return our place for each of Cantera's reactions, and its sign. Chemkin's REV makes two of one."""
    places, signs, at = [], [], 0
    for place, reaction in enumerate(network.reactions):
        if at == len(theirs) or not _alike(network, reaction, theirs[at], 1):
            raise InputError(
                f"Cantera's gas phase does not have the reaction {reaction.id} ({reaction.equation}) in its "
                "place. The reactors hold one gas and no surface: choose the phase with --part."
            )
        halves = reaction.reversible and not theirs[at].reversible and at + 1 < len(theirs)
        for sign in (1, -1) if halves and _alike(network, reaction, theirs[at + 1], -1) else (1,):
            places.append(place)
            signs.append(sign)
            at += 1
    if at < len(theirs):
        raise InputError(f"Cantera reads a reaction that the network lacks: {theirs[at].equation}.")
    return np.array(places, dtype=int), np.array(signs, dtype=float)


def _alike(network: Network, ours: Reaction, theirs: Any, sign: int) -> bool:
    gaps = {id.casefold(): 0.0 for id in ours.net}
    for id, n in ours.net.items():
        gaps[id.casefold()] += 0 if network.molecule[id].implicit else sign * float(n)
    for side, direction in ((theirs.reactants, 1), (theirs.products, -1)):
        for name, n in side.items():
            gaps[name.casefold()] = gaps.get(name.casefold(), 0.0) + direction * n
    return all(abs(gap) < 1e-6 for gap in gaps.values())
