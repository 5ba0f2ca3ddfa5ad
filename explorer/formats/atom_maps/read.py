"""The user's own transfers: tables, mapped MDL reaction files and reaction SMILES, and letter maps."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from explorer.formats.atom_maps.letters import has_letters, read_letters
from explorer.formats.atom_maps.matching import AmbiguousError, Matcher
from explorer.formats.atom_maps.molecules import Elements
from explorer.formats.atom_maps.structures import Mapped, is_rxn, read_rxn, read_smiles
from explorer.formats.atom_maps.table import read_table
from explorer.formats.decoding.problems import EntryError
from explorer.formats.decoding.source import Source
from explorer.formats.models.conventions import ReactionIds
from explorer.model.elements import NAMES
from explorer.model.errors import FormatError
from explorer.model.network import Network, Reaction
from explorer.model.reacton import AtomMap
from explorer.model.wording import counted, listing

_Maps = dict[str, Elements]


def read_positions(
    paths: Sequence[Path], network: Network, *, encoding: str | None = None, decimal: str | None = None
) -> tuple[dict[str, AtomMap], Network, tuple[str, ...]]:
    """Return the transfers that the files give by reaction, the network with positions, and warnings.

    The positions are the `letters` and `drawn` of its reactions, and replace the network's own. A file is
    told by its content, and a folder stands for the .rxn files in it. A file with a reaction that does not
    add up raises FormatError, which names each such reaction. A folder is a collection made for other
    models too, so a file in it that does not fit is left out with a warning.
    """
    reader = _Reader(network, encoding, decimal)
    for path in paths:
        if path.is_dir():
            reader.read_folder(path)
        else:
            reader.read_file(path)
    reactions = tuple(reader.placed.get(reaction.id, reaction) for reaction in network.reactions)
    network = replace(network, reactions=reactions) if reader.placed else network
    return dict(reader.maps), network, tuple(reader.warnings)


class _Reader:
    def __init__(self, network: Network, encoding: str | None, decimal: str | None) -> None:
        self.network, self.encoding, self.decimal = network, encoding, decimal
        self.ids = ReactionIds(network.reaction)
        self.matcher = Matcher(network, self.ids)
        self.maps: _Maps = {}
        self.placed: dict[str, Reaction] = {}
        self.origins: dict[tuple[str, str], str] = {}
        self.warnings: list[str] = []

    def read_folder(self, folder: Path) -> None:
        try:
            files = sorted(p for p in folder.iterdir() if ".rxn" in p.name.lower() and p.name[0] != ".")
        except OSError as error:
            raise FormatError(f"{folder}: cannot be opened ({error.strerror})") from None
        refused = []
        for file in files:
            try:
                self.read_file(file)
            except FormatError as error:
                refused.append(str(error).splitlines()[0].rstrip("."))
        if len(refused) == len(files):
            reasons = refused[:5] or [f"{folder}: this folder holds no .rxn files"]
            raise FormatError("\n".join(reasons))
        if refused:
            self.warnings.append(
                f"Left out {counted(len(refused), 'file')} in {folder.name}: {listing(refused, 5)}."
            )

    def read_file(self, path: Path) -> None:
        source = Source.open(path, encoding=self.encoding, decimal=self.decimal)
        placed: dict[str, Reaction] = {}
        if not source.is_workbook and is_rxn(source):
            found = self._structures(source, read_rxn(source), placed)
        elif has_letters(source):
            found, placed = {}, read_letters(source, self.network, self.ids)
        elif (table := read_table(source, self.network, self.ids)) is not None:
            found = table
        elif mapped := read_smiles(source):
            found = self._structures(source, mapped, placed)
        else:
            raise source.problems.fatal(
                None,
                "this is no .rxn file, and holds no mapped reaction SMILES or letter maps. "
                "A table of transfers needs the columns reaction, reactant, product and carbons",
            )
        for reaction, elements in found.items():
            for symbol, moved in elements.items():
                if self.maps.get(reaction, {}).get(symbol, moved) != moved:
                    other = self.origins[reaction, symbol]
                    source.problems.add(None, f"{reaction}: its {NAMES[symbol]} goes another way in {other}")
        source.problems.check()
        for reaction, elements in found.items():
            self.maps.setdefault(reaction, {}).update(elements)
            self.origins.update({(reaction, symbol): source.name for symbol in elements})
        self.placed |= placed
        self.warnings += source.warnings

    def _structures(self, source: Source, reactions: Sequence[Mapped], placed: dict[str, Reaction]) -> _Maps:
        """Turn mapped reactions into transfers. Those that the network lacks are left out, with a warning.

        Each reaction whose carbons are all drawn is put in `placed`, with its drawing.
        """
        found: _Maps = {}
        strangers = []
        for mapped in reactions:
            reaction = self.matcher.reaction(mapped)
            if reaction is None:
                strangers.append(mapped.names[0] if mapped.names else mapped.place)
                continue
            with source.problems.at(mapped.place, reaction.id):
                try:
                    elements, partial, drawn = self.matcher.transfers(mapped, reaction)
                except AmbiguousError as error:
                    source.warn(f"{reaction.id} was left out: {error}.")
                    continue
                if found.setdefault(reaction.id, elements) != elements:
                    raise EntryError("it is mapped twice, in different ways")
                if drawn:
                    placed[reaction.id] = replace(reaction, letters=(), drawn=drawn)
                if partial:
                    names = listing(NAMES[symbol] for symbol in partial)
                    source.warn(f"{reaction.id}: the map of its {names} does not add up, and was not used.")
        if len(strangers) == len(reactions):
            source.problems.check()
            message = f"{self.network.name} has no reaction that matches {listing(strangers, 3)}"
            raise source.problems.fatal(None, f"{message}. Give each map its reaction's id")
        if strangers:
            source.warn(f"no reaction matches {counted(len(strangers), 'map')}: {listing(strangers, 30)}.")
        return found
