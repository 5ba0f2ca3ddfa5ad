"""The sheet of metabolites that goes with a table of reactions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from explorer.formats.chemistry import is_blank
from explorer.formats.decoding.rows import Row, Table
from explorer.formats.draft import Draft
from explorer.formats.equations.parser import split_coefficient
from explorer.formats.models.annotations import identity
from explorer.formats.models.conventions import compartment_of
from explorer.formats.tables.headings import DATABASES, NO, YES

_SUFFIX = re.compile(r"\s*(?:\[\w+\]|\([a-z]\d?\))$")
_DECISIVE = ("formula", "charge", "external")


@dataclass(frozen=True)
class _Entry:
    id: str
    row: Row


class MoleculeSheet:
    """Finds the row behind a name: by id, by RAVEN's `name[compartment]`, or less its compartment."""

    def __init__(self, table: Table | None, draft: Draft) -> None:
        self._table = table
        self._draft = draft
        self._entries: list[_Entry] = []
        self._exact: dict[str, _Entry] = {}
        self._by_stem: dict[str, _Entry] = {}
        self._rows: dict[str, Row | None] = {}
        if table is None:
            return
        for row in table.rows:
            written, name = (" ".join(table.cell(row, key).split()) for key in ("id", "name"))
            compartment = table.cell(row, "compartment")
            if not written and not name:
                continue
            entry = _Entry(table.cell(row, "replacement") or written or f"{name}[{compartment}]", row)
            self._entries.append(entry)
            first = self._exact.setdefault(written or entry.id, entry).row
            if first is not row and any(table.cell(first, key) != table.cell(row, key) for key in _DECISIVE):
                draft.remark("Metabolites that are listed twice, with other values, take the first", entry.id)
            self._by_stem.setdefault(_SUFFIX.sub("", written), entry)
            if "replacement" in table.columns or "external" in table.columns:
                self._exact.setdefault(f"{name}[{compartment}]", entry)

    @property
    def names(self) -> set[str]:
        """The names that equations may use."""
        return set(self._exact)

    def rejoin(self, side: tuple[str, ...]) -> tuple[str, ...]:
        """Put together again a listed name that holds a plus between spaces."""
        terms = list(side)
        for index in reversed(range(len(terms) - 1)):
            joined = f"{terms[index]} + {terms[index + 1]}"
            if joined in self._exact or split_coefficient(joined)[1] in self._exact:
                terms[index : index + 2] = [joined]
        return tuple(terms)

    def id_of(self, name: str) -> str:
        """Return the id of a name in an equation, and note that it is in use."""
        if name in self._exact:
            id, row = self._exact[name].id, self._exact[name].row
            self._rows[id] = row
            return id
        stem = _SUFFIX.sub("", name)
        entry = self._exact.get(stem) or self._by_stem.get(stem)
        self._rows.setdefault(name, entry.row if entry else None)
        return name

    def declare(self, names: dict[str, str]) -> None:
        """Add the molecules in use, then the other listed ones. `names` serve where the sheet has none."""
        table, used = self._table, {row.number for row in self._rows.values() if row}
        unused = {entry.id: entry.row for entry in self._entries if entry.row.number not in used}
        for id, row in (self._rows | unused).items():
            if table is None or row is None:
                if table is not None:
                    self._draft.remark(
                        "Molecules that the sheet of metabolites does not list have no formula", id
                    )
                self._draft.add_molecule(id, name=names.get(id), compartment=compartment_of(id))
                continue
            external = table.cell(row, "external").casefold()
            if external not in (*YES, *NO) and not is_blank(external):
                self._draft.remark("Molecules whose mark as external cannot be read are internal", id)
            own_row = id in (table.cell(row, "id"), table.cell(row, "replacement"))
            self._draft.add_molecule(
                id,
                table.place(row),
                name=table.cell(row, "name"),
                formula=table.cell(row, "formula"),
                charge=table.cell(row, "charge"),
                compartment=compartment_of(id) or (table.cell(row, "compartment") if own_row else None),
                external=external in YES,
                **identity(_database_ids(table, row)),
            )


def _database_ids(table: Table, row: Row) -> Iterator[tuple[str, str]]:
    for database in DATABASES:
        if not (cell := table.cell(row, database)):
            continue
        if database == "miriam":
            for entry in cell.split(";"):
                prefix, *id = re.split("[/:]", entry.strip(), maxsplit=1)
                yield prefix, entry if prefix in ("http", "https", "urn") else "".join(id)
        elif database in ("inchi", "smiles"):
            yield database, cell
        else:
            yield from ((database, id) for id in re.split(r"[;,|\s]+", cell) if id.strip("0"))
