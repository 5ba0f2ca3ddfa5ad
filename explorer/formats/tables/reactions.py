"""Tables of reactions in CSV, TSV and workbooks: RAVEN's, the COBRA Toolbox's, and those of papers."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import groupby

from explorer.formats.chemistry import is_blank
from explorer.formats.decoding.numerals import Numerals, bound
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.formats.decoding.rows import Row, Table, heading, without_trimmings
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft, fill_ids, step_ids
from explorer.formats.equations.letters import LetterMaps
from explorer.formats.equations.lines import cut_cell_labels
from explorer.formats.equations.parser import (
    Equation,
    Sides,
    Vocabulary,
    has_arrow,
    split_chain,
    split_coefficient,
    split_equation,
)
from explorer.formats.models.annotations import add_gene, sbo_number, subsystems_of, written_rule
from explorer.formats.models.conventions import ReactionIds, mark_boundary
from explorer.formats.tables import matrix
from explorer.formats.tables.directions import FORWARD, row_bounds, row_limits
from explorer.formats.tables.headings import NO
from explorer.formats.tables.layout import Layout, find_layout
from explorer.formats.tables.molecules import MoleculeSheet

_PREFIX = re.compile(r"\[(\w+)\]\s*:\s*|\[([a-z])\](?=[\w( ])\s*")
_HAS_COMPARTMENT = re.compile(r".*\[\w+\]")
_NUMBERS = ("lower", "upper", "objective")
_DECISIVE = re.compile(
    "bound|bnd|direction|reversib|objectiv|constraint|knock|^(?:active|enabled|included?|[lu]b|vmin|obj)$"
)


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from a table of equations. A workbook that has none may hold a matrix."""
    layout = find_layout(source)
    if layout is None:
        if not source.is_workbook:
            raise draft.problems.fatal(None, "no column holds equations, with an arrow such as -> or <=>")
        matrix.read(source, draft)
    else:
        _Reader(source, draft, layout).read()
        mark_boundary(draft)


class _Reader:
    def __init__(self, source: Source, draft: Draft, layout: Layout) -> None:
        self.source = source
        self.draft = draft
        self.layout = layout
        self.table = layout.reactions
        self.molecules = MoleculeSheet(layout.molecules, draft)
        self.maps = LetterMaps(())
        self.ids: dict[int, str] = {}  # by the row's number
        tables = filter(None, (layout.reactions, layout.defaults, *layout.bounds))
        self.numerals = {table.sheet.name: table.numerals(source, *_NUMBERS) for table in tables}

    def read(self) -> None:
        table, draft = self.table, self.draft
        entries = self.equations()
        self.maps = LetterMaps([equation for _, _, equation in entries])
        entries = [(row, suffix, self.maps.bare(equation)) for row, suffix, equation in entries]
        vocabulary = Vocabulary(
            draft, [e for _, _, e in entries], self.molecules.names, long_names=True, glued=self.source.glued
        )
        coefficients = Numerals(self.source, vocabulary.coefficients, table.sheet.delimiter)
        parsed: list[tuple[Row, Equation, Sides]] = []
        for row, suffix, equation in entries:
            with draft.problems.at(table.place(row, "equation"), table.cell(row, "id")):
                sides = vocabulary.read(equation, coefficients)
                sides = [[(self.id_of(name, suffix), n) for name, n in side] for side in sides]
                parsed.append((row, equation, sides))
        self.read_genes()
        self.name_unread_columns()
        self.molecules.declare(self.spelled_out_names(parsed))
        ids = fill_ids(
            [
                id
                for row, steps in groupby(row for row, _, _ in parsed)
                for id in step_ids(self.ids[row.number], len(list(steps)))
            ]
        )
        elsewhere = self.rows_of_bounds(ids)
        for reaction, (row, equation, sides) in zip(ids, parsed, strict=True):
            with draft.problems.at(table.place(row, "equation"), reaction):
                self.add_reaction(reaction, row, equation, sides, elsewhere.get(reaction, (table, row)))

    def read_genes(self) -> None:
        if genes := self.layout.genes:
            for row in genes.rows:
                add_gene(genes.cell(row, "id"), genes.cell(row, "name"), self.draft)

    def name_unread_columns(self) -> None:
        table = self.table
        for index, cell in enumerate(table.header.cells):
            unread = index not in table.columns.values() and _DECISIVE.search(heading(cell))
            if unread and any(row.cell(index) for row in table.rows):
                self.draft.remark("Columns that may limit the fluxes were not read", quoted(cell))
        used = 0 if "lower" in table.columns else 1
        for other in self.layout.bounds[used:]:
            self.draft.remark("Further sheets of bounds were not read", other.sheet.name)

    def id_of(self, name: str, suffix: str) -> str:
        return self.molecules.id_of(name if _HAS_COMPARTMENT.fullmatch(name) else name + suffix)

    def equations(self) -> list[tuple[Row, str, Equation]]:
        """Return each row's equation, with the compartment that a leading `[c] :` gives its molecules."""
        table, entries = self.table, []
        for row in table.sheet.rows:
            if row.is_comment and row.number > table.header.number and has_arrow(table.cell(row, "equation")):
                self.draft.remark("Reactions that are commented out with # were skipped", table.place(row))
        column = table.columns.get("equation")
        rows = (
            table.rows if column is None else without_trimmings(table.rows, table.sheet, self.source, column)
        )
        for row, (label, text) in zip(
            rows, cut_cell_labels(list(map(self.equation_text, rows))), strict=True
        ):
            self.ids[row.number] = table.cell(row, "replacement") or table.cell(row, "id") or label
            if (
                sum(map(bool, row.cells)) == 1
                and len(table.columns) > 1
                and not any(map(has_arrow, row.cells))
            ):
                self.draft.remark(
                    "Rows of one cell were taken for notes",
                    f"{table.place(row)} ({quoted(''.join(row.cells), 30)})",
                )
                continue
            with self.draft.problems.at(table.place(row, "equation"), table.cell(row, "id")):
                if not text:
                    raise EntryError("the row has no equation")
                if table.sheet.delimiter in (",", ";") and len(row.cells) > len(table.header.cells) > 0:
                    self.refuse_split_equation(row)
                prefix = _PREFIX.match(text)
                for equation in split_chain(text[prefix.end() :] if prefix else text, long_names=True):
                    left, right = map(self.molecules.rejoin, (equation.left, equation.right))
                    suffix = f"[{prefix[1] or prefix[2]}]" if prefix else ""
                    entries.append((row, suffix, replace(equation, left=left, right=right)))
        return entries

    def refuse_split_equation(self, row: Row) -> None:
        """A row that is longer than all but a few has a delimiter in a cell that is not quoted."""
        sample = self.table.rows[:50]
        if len(sample) < 4 or 2 * sum(len(other.cells) >= len(row.cells) for other in sample) <= len(sample):
            raise EntryError(
                f"the row has too many cells: quote a cell that holds {self.table.sheet.delimiter!r}"
            )

    def equation_text(self, row: Row) -> str:
        if "equation" in self.table.columns:
            return self.table.cell(row, "equation")
        left, right = (self.table.cell(row, key) for key in ("reactants", "products"))
        left, right = (
            side if " + " in side else re.sub(r" *(?:;|, ) *", " + ", side) for side in (left, right)
        )
        return f"{left} -> {right}" if left or right else ""

    def spelled_out_names(self, parsed: list[tuple[Row, Equation, Sides]]) -> dict[str, str]:
        """Take names from a second column of equations, if it lists the same terms in the same order."""
        column = self.layout.spelled_out
        if column is None:
            return {}
        if self.source.part is None:
            first, second = self.table.cell(self.table.header, "equation"), self.table.header.cell(column)
            self.source.warn(
                f"the equations are those of {quoted(first)}. For {quoted(second)}, name it with --part."
            )
        votes: dict[str, Counter[str]] = defaultdict(Counter)
        for row, _, sides in parsed:
            try:
                other = split_equation(row.cell(column))
            except EntryError:
                continue
            if [len(other.left), len(other.right)] == [len(side) for side in sides]:
                for (molecule, _), term in zip(sides[0] + sides[1], other.left + other.right, strict=True):
                    votes[molecule][split_coefficient(term)[1]] += 1
        names = {molecule: seen.most_common(1)[0][0] for molecule, seen in votes.items()}
        agreeing = sum(votes[molecule][name] - 1 for molecule, name in names.items())
        repeated = sum(seen.total() - 1 for seen in votes.values())
        return names if agreeing >= 0.95 * repeated and self.source.part is None else {}

    def rows_of_bounds(self, ids: list[str]) -> dict[str, tuple[Table, Row]]:
        """Find each reaction's bounds on a sheet of their own, where the table of reactions has none."""
        if "lower" in self.table.columns or not self.layout.bounds:
            return {}
        table, known = self.layout.bounds[0], ReactionIds(ids)
        self.source.warn(f"bounds were read from sheet {table.sheet.name}.")
        found = {}
        for row in table.rows:
            if reaction := known.find(table.cell(row, "id")):
                found[reaction] = (table, row)
            else:
                self.draft.remark(
                    "Bounds of reactions that are not in the table were skipped", table.cell(row, "id")
                )
        return found

    def number(self, table: Table, row: Row, key: str) -> float | None:
        if not is_blank(text := table.cell(row, key)):
            try:
                return self.numerals[table.sheet.name].bound(text)
            except EntryError as error:
                self.draft.problems.add(table.place(row, key), f"{table.cell(table.header, key)}: {error}")
        elif text:
            self.draft.remark("Bounds that are marked as unknown were taken as empty", table.place(row, key))
        return None

    def pair_of_bounds(self, text: str) -> tuple[float, float]:
        pair = re.split(r" ?[;,:] ?| (?:to )?", " ".join(text.strip("[]() ").split()))
        if len(pair) != 2:
            raise EntryError(f"the bounds {quoted(text)} are not two numbers, such as [-10, 1000]")
        return bound(pair[0]), bound(pair[1])

    def rule(self, id: str, row: Row) -> str | None:
        """Read a gene rule. RAVEN also writes `:` between subunits, and `;` between isozymes."""
        text = self.table.cell(row, "rule")
        if "replacement" in self.table.columns and not re.search(r"(?i)\s(?:and|or)\s", text):
            isozymes = [part.strip().replace(":", " and ") for part in text.split(";")]
            text = " or ".join(f"({part})" if " " in part and isozymes[1:] else part for part in isozymes)
        return written_rule(text, id, self.draft) if text else None

    def add_reaction(
        self, id: str, row: Row, equation: Equation, sides: Sides, numbers: tuple[Table, Row]
    ) -> None:
        table, draft = self.table, self.draft
        stated = table.cell(row, "reversible")
        limits, binding = row_limits(id, equation, table.cell(row, "direction"), stated, draft)
        lower, upper, objective = (self.number(*numbers, key) for key in _NUMBERS)
        if lower is None and upper is None and not is_blank(pair := table.cell(row, "bounds")):
            lower, upper = self.pair_of_bounds(pair)
        if (lower or 0) < 0 and stated.casefold() in NO and limits == FORWARD and not binding:
            draft.remark("Reactions marked irreversible have a negative lower bound, which wins", id)
        if (defaults := self.layout.defaults) and defaults.rows:
            if lower is None and limits[0] < 0:
                lower = self.number(defaults, defaults.rows[0], "lower")
            if upper is None and limits[1] > 0:
                upper = self.number(defaults, defaults.rows[0], "upper")
        if objective and id != (self.ids[row.number] or id):
            raise EntryError("an objective needs a row with one arrow")
        subsystem, sbo = table.cell(row, "subsystem"), table.cell(row, "sbo")
        draft.add_reaction(
            id,
            self.table.place(row),
            *sides,
            name=self.table.cell(row, "name"),
            reversible=limits[0] < 0,
            bounds=row_bounds(id, lower, upper, limits, binding, draft),
            rule=self.rule(id, row),
            subsystems=subsystems_of(subsystem.split(";")) if subsystem else (),
            sbo=sbo_number(re.findall(r"SBO:\d+", sbo)) if sbo else None,
            objective=objective or 0,
            letters=self.maps.terms(equation, sides),
            rates=equation.rates(id, self.draft, self.source.decimal),
        )
