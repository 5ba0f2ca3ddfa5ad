"""What is stored, and which network and state a command means."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from explorer.graph import library
from explorer.graph.columns import DEFAULT_STATE, FORMAT
from explorer.graph.connection import Transaction, fetch
from explorer.model.errors import DatabaseError, NotFoundError
from explorer.model.formula import Formula
from explorer.model.lookup import find_reacton, matching
from explorer.model.network import Molecule
from explorer.model.reacton import Reacton
from explorer.model.version import __version__
from explorer.model.wording import listing


@dataclass(frozen=True)
class Choice:
    """A stored network and one of its states, if it has any. `remarks` say what was chosen for the user."""

    network: str
    state: str | None
    remarks: tuple[str, ...] = ()

    @contextmanager
    def naming(self) -> Iterator[None]:
        """Add the remarks to a name that is not found, which may be in another network."""
        try:
            yield
        except NotFoundError as error:
            raise NotFoundError(" ".join((str(error), *self.remarks))) from error


def ask(tx: Transaction, name: str, **parameters: Any) -> list[dict[str, Any]]:
    """Return the rows of a query in the library."""
    return fetch(tx, library.query(name).body, parameters)


def stored_networks(tx: Transaction) -> list[dict[str, Any]]:
    """Return what is recorded of each network, the one loaded last first."""
    return [{"name": row["network"], **row} for row in ask(tx, "networks")]


def check_format(network: str, stored: object) -> None:
    """Refuse a network that a later release wrote."""
    if not isinstance(stored, int) or stored > FORMAT:
        raise DatabaseError(
            f"The network {network} is stored in format {stored}, which is newer than the format {FORMAT} "
            f"that Reacton Explorer {__version__} knows. Upgrade Reacton Explorer to use, replace or drop it."
        )


def choose(
    tx: Transaction, network: str | None = None, state: str | None = None, tell_state: bool = True
) -> Choice:
    """Find a network and a state by name, in any case.

    The network defaults to the one loaded last. The state defaults to `default`, or else the last loaded.
    """
    stored = {row["network"]: row for row in ask(tx, "networks")}
    if not stored:
        missing = (
            "No network is stored" if network is None else f"{network} is not stored, nor is any network"
        )
        raise NotFoundError(f"{missing}. Add one with `reactons load FILE`, or try `reactons demo`.")
    remarks = []
    if network is None:
        network, *others = stored
        if others:
            remarks.append(
                f"Using {network}, which was loaded last. --network chooses from {listing(others)}."
            )
    network = _named(network, list(stored), "No network is stored as {}. There are: {}.")
    check_format(network, stored[network]["format"])
    states = stored[network]["states"]
    if stored[network]["version"] != __version__:
        remarks.append(
            f"{network} was stored by version {stored[network]['version']}. Load its file again to add what "
            "is new and to correct its pairings; its states are kept."
        )
    if state is not None:
        state = _named(state, states, "That network has no state named {}. Its states are: {}.")
    elif states:
        state = DEFAULT_STATE if DEFAULT_STATE in states else states[0]
        if others := [other for other in states if tell_state and other != state]:
            remarks.append(f"Using the state {state}. --state chooses from {listing(others)}.")
    return Choice(network, state, tuple(remarks))


def matching_states(tx: Transaction, network: str | None, pattern: str) -> list[Choice]:
    """Return a choice for each state of a network that fits a pattern, in their natural order."""
    first = choose(tx, network, tell_state=False)
    (states,) = (row["states"] for row in ask(tx, "networks") if row["network"] == first.network)
    return [Choice(first.network, state, first.remarks) for state in matching(pattern, states, "state")]


def _named(text: str, names: list[str], message: str) -> str:
    alike = [name for name in names if name.casefold() == text.casefold()]
    if text not in names and len(alike) != 1:
        raise NotFoundError(message.format(text, listing(sorted(names), most=20) or "none"))
    return text if text in names else alike[0]


def molecules(tx: Transaction, network: str) -> dict[str, Molecule]:
    """Return a network's molecules by id, in the order of its file."""
    (row,) = ask(tx, "all-molecules", network=network)
    return {
        key: Molecule(key, name, formula_of(formula), None, compartment, external)
        for key, name, formula, compartment, external in row["molecules"]
    }


def reacton(tx: Transaction, network: str, text: str) -> Reacton:
    """Find a reacton by id, name or formula, as Python does. Its counts are left empty."""

    def known(with_counts: bool) -> list[Reacton]:
        (row,) = ask(tx, "all-reactons", network=network, counts=with_counts)
        return [
            Reacton(key, name, kind, dict(counts), formula_of(formula))
            for key, name, kind, formula, counts in row["reactons"]
        ]

    try:
        return find_reacton(text, known(with_counts=False))
    except NotFoundError:  # it may be named by a molecule that is made of it alone, which takes more to see
        return find_reacton(text, known(with_counts=True), molecules(tx, network))


def formula_of(text: str | None) -> Formula | None:
    """Read a formula as it is stored."""
    return None if text is None else Formula.parse(text) if text else Formula()
