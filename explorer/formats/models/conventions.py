"""Habits of constraint-based models that no format's specification states."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from explorer.formats.decoding.problems import EntryError
from explorer.formats.draft import Draft, Terms
from explorer.model.lookup import loose_id
from explorer.model.network import Constraint, Reaction
from explorer.model.numbers import Number

_ESCAPE = re.compile(r"__(\d{2,3})__")
_BOUNDARY = re.compile(r"(.+?)(?:_b|\[b\]|\(b\)|_boundary|\[boundary\])", re.IGNORECASE)
_COMPARTMENT = re.compile(r".+(?:\[(\w+)\]|\(([a-z]\d?)\))")


def unescape(id: str) -> str:
    """Undo the escapes that make an id legal in SBML.

    >>> unescape("glc__D__91__e__93__")
    'glc__D[e]'
    """
    if "__" not in id:
        return id
    return _ESCAPE.sub(lambda code: _punctuation(int(code[1])) or code[0], id)


def _punctuation(code: int) -> str:
    return chr(code) if 32 <= code < 127 and not chr(code).isalnum() else ""


def short_ids(ids: Iterable[str], prefix: str) -> dict[str, str]:
    """Drop a `prefix` that most `ids` have, and undo escapes, wherever that leaves the ids distinct."""
    short = {id: id for id in ids}
    if 2 * sum(id.startswith(prefix) for id in short) <= len(short):
        prefix = ""
    taken = set(short)
    for id in short:
        wanted = unescape(id.removeprefix(prefix))
        if wanted and wanted not in taken:
            short[id] = wanted
            taken.add(wanted)
    return short


def unprefixed(id: str) -> str:
    """A reaction's id without SBML's prefix and escapes."""
    return unescape(id.removeprefix("R_"))


class ReactionIds:
    """Finds the reaction that another file means: by its id, or else by the one id that is spelled alike.

    >>> ids = ReactionIds(["EX_glc_e", "PGI"])
    >>> ids.find("R_PGI"), ids.find("EX_glc(e)"), ids.find("PFK")
    ('PGI', 'EX_glc_e', None)
    """

    def __init__(self, ids: Iterable[str]) -> None:
        self._ids = set(ids)
        self._alike: dict[str, str | None] = {"": None}
        for id in self._ids:
            self._alike[_loose(id)] = None if _loose(id) in self._alike else id

    def find(self, key: str) -> str | None:
        """Return the id that `key` stands for, if there is just one."""
        if key in self._ids:
            return key
        return unprefixed(key) if unprefixed(key) in self._ids else self._alike.get(_loose(key))


def _loose(id: str) -> str:
    return loose_id(unprefixed(id))


def compartment_of(id: str) -> str | None:
    """The compartment that an id such as `atp[c]` or `atp(c)` ends with."""
    found = _COMPARTMENT.fullmatch(id)
    return found[1] or found[2] if found else None


def set_objective(weights: Mapping[str, float], minimize: bool, draft: Draft) -> None:
    """Give `draft` an objective with these `weights`, whose signs are turned if it is to `minimize` them."""
    draft.objective = {id: -weight if minimize else weight for id, weight in weights.items() if weight}
    draft.details["minimize"] = minimize and bool(draft.objective)


def variable(name: str) -> str:
    """Return the key, among a constraint's terms, of the variable `name`, which is no flux."""
    return f"variable {name}"


def sense_range(sense: str, value: float) -> tuple[float, float]:
    """Return the range that a `sense` (E, L or G) and a right-hand `value` allow. Raises EntryError."""
    ranges = {"E": (value, value), "L": (-math.inf, value), "G": (value, math.inf)}
    ranges |= {"=": ranges["E"], "<": ranges["L"], ">": ranges["G"], "": ranges["E"]}
    if sense.upper() not in ranges:
        raise EntryError(f"the sense {sense!r} is not E, L or G")
    return ranges[sense.upper()]


def allow_change(molecule: str, low: float, high: float, draft: Draft) -> None:
    """Note in `draft` that the net change of a `molecule` lies from `low` to `high`."""
    if low or high:
        draft.details.setdefault("changes", {})[molecule] = (low, high)


def add_constraint(id: str, terms: Terms, low: float, high: float, draft: Draft) -> None:
    """Add to `draft` the constraint `id`: the sum of its `terms` lies from `low` to `high`."""
    summed: dict[str, Number] = {}
    for key, n in terms:
        summed[key] = summed.get(key, 0) + n
    constraint = Constraint(id, {key: n for key, n in summed.items() if n}, low, high)
    draft.details.setdefault("constraints", []).append(constraint)


def mark_boundary(draft: Draft) -> None:
    """Settle which molecules of a finished `draft` are external, and freeze its constraints."""
    _balance_exchanged(draft)
    _mark_suffixed(draft)
    draft.details["constraints"] = tuple(draft.details.get("constraints", ()))


def _balance_exchanged(draft: Draft) -> None:
    """A boundary species that also has a bounded exchange must balance, or those bounds would do nothing."""
    if not any(molecule.external for molecule in draft.molecules.values()):
        return
    exchanged: set[str] = set()
    used: set[str] = set()
    for reaction in draft.reactions.values():
        ids = (*reaction.reactants, *reaction.products)
        if len(ids) > 1:
            used.update(ids)
        elif reaction.bounds:
            exchanged.update(ids)
    for id in sorted(exchanged & used):
        if draft.molecules[id].external:
            draft.molecules[id] = replace(draft.molecules[id], external=False)
            draft.remark(
                "Boundary species that have an exchange reaction must balance, so that its bounds hold", id
            )


def _mark_suffixed(draft: Draft) -> None:
    """Make external the `_b` species that older models exchange with, flagged or not.

    Such a species is only ever exchanged one for one, which tells it from a molecule in a real compartment
    called b. It stands for its partner, so it takes the partner's name and formula if it has none.
    """
    uses: dict[str, list[Reaction]] = {id: [] for id in draft.molecules if _BOUNDARY.fullmatch(id)}
    if not uses:
        return
    for reaction in draft.reactions.values():
        for id in (*reaction.reactants, *reaction.products):
            if id in uses:
                uses[id].append(reaction)
    partners = {id: _partner(id, reactions) for id, reactions in uses.items() if reactions}
    if 2 * sum(partner is not None for partner in partners.values()) <= len(partners):
        return
    for id, partner in partners.items():
        if partner is None:
            continue
        molecule, twin = draft.molecules[id], draft.molecules[partner]
        if not molecule.external:
            draft.remark("Molecules that are named as boundary species were made external", id)
        if molecule.formula is None and molecule.stem == twin.stem:
            molecule = replace(molecule, formula=twin.formula, charge=twin.charge)
        if molecule.name == id and twin.name != twin.id and molecule.stem == twin.stem:
            molecule = replace(molecule, name=twin.name)
        draft.molecules[id] = replace(molecule, external=True)


def _partner(id: str, reactions: list[Reaction]) -> str | None:
    """The one molecule that `id` is exchanged with, if that is all it does."""
    others = {other for r in reactions for other in (*r.reactants, *r.products) if other != id}
    if len(others) != 1 or any(sorted(reaction.net.values()) != [-1, 1] for reaction in reactions):
        return None
    (partner,) = others
    outside = partner.endswith(("_e", "[e]", "(e)"))
    named = all(r.bounds or r.id.upper().startswith(("EX_", "DM_", "SINK")) for r in reactions)
    return partner if outside or named else None
