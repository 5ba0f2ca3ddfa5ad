"""What interstellar networks share: names that are formulas, and sources of energy among the reactants."""

import re
from collections import Counter
from collections.abc import Callable, Iterable

from explorer.formats.decoding.numerals import looks_numeric
from explorer.formats.decoding.problems import EntryError, Place, quoted
from explorer.formats.draft import Draft
from explorer.model.formula import Formula
from explorer.model.formula_names import ELECTRON, Composition, formula_from_name
from explorer.model.network import Rate

_NO_MOLECULES = {"", "NAN", "PHOTON", "CRP", "CRPHOT", "CR", "XRAY", "M"}
_KEYWORDS = """
    FREEZE DESORB DESOH2 DESCR DESCR1 DESCR2 DEUVCR THERM H2FORM ER ERDES LH LHDES BULKSWAP SURFSWAP
    IONOPOL1 IONOPOL2 CRS EXSOLID EXRELAX GAR TWOBODY CRH PHOTD XRSEC XRLYA XRPHOT
"""
PROCESSES = frozenset(_KEYWORDS.split())
"""UCLCHEM's words for a kind of reaction, which stand among the reactants."""

_ISOMER = re.compile(r"^[CLT]-(?=[A-Z])")
_ICE = re.compile(r"[#@JX](?=[A-Z]|[cl]-)|[opm](?=[A-Z])")
_GRAIN = Formula.of({"Grain": 1})


class Reactions:
    """Adds the lines of a database to a draft, one reaction each. `spell` reads the names as formulas."""

    def __init__(self, draft: Draft, spell: Callable[[str], Composition | None] | None = None) -> None:
        self._spell = spell or composition
        self._draft = draft
        self._uses: Counter[str] = Counter()
        self._terms: dict[str, tuple[str, int] | None] = {}

    def add(
        self,
        id: str,
        line: Place,
        reactants: Iterable[str],
        products: Iterable[str],
        rates: tuple[Rate, ...] = (),
    ) -> None:
        """Add the reaction on a `line`, from the fields of its `reactants` and `products`, with its `rates`.

        An `id` that recurs, as it does for each range of temperature, gets _2, _3, ...
        """
        terms = self._terms
        left = [term for name in reactants if (term := terms[name] if name in terms else self._term(name))]
        right = [term for name in products if (term := terms[name] if name in terms else self._term(name))]
        if not left and not right:
            raise EntryError("the reaction names no species")
        self._uses[id] += 1
        if self._uses[id] > 1:
            self._draft.remark(
                "Ids that recur were numbered _2, _3, ..., so that each line is a reaction", id
            )
            id = f"{id}_{self._uses[id]}"
        self._draft.add_reaction(id, line, left, right, rates=rates)

    def _term(self, name: str) -> tuple[str, int] | None:
        if looks_numeric(name):
            raise EntryError(f"the number {quoted(name)} stands where a species should")
        self._terms[name] = (self._molecule(name), 1) if _is_molecule(name) else None
        return self._terms[name]

    def _molecule(self, name: str) -> str:
        if name.upper() in ("E", "E-"):
            name = next((known for known in ("e-", "E-", "e", "E") if known in self._draft.molecules), name)
        if name not in self._draft.molecules:
            formula, charge = self._spell(name) or (None, None)
            if formula is None:
                self._draft.remark("Names that are not formulas have none", name)
            self._draft.add_molecule(name, formula=formula, charge=charge)
        return name


def _is_molecule(name: str) -> bool:
    return name in ("Cr", "NaN") or (name.upper() not in _NO_MOLECULES and name not in PROCESSES)


def real(text: str) -> float:
    """Read the `text` of a rate constant, also with Fortran's D or a decimal comma. Raises ValueError."""
    try:
        return float(text)
    except ValueError:
        return float(text.lower().replace("d", "e").replace(",", "."))


def composition(name: str) -> Composition | None:
    """Read a species' name. Each sign is one charge, and a mark for ice or for spin is left out.

    >>> [(str(formula), charge) for formula, charge in map(composition, ["SIO+", "Na2+", "#CO", "GRAIN-"])]
    [('OSi', 1), ('Na2', 1), ('CO', 0), ('Grain', -1)]
    """
    body = name.rstrip("+-")
    charge = name[len(body) :].count("+") - name[len(body) :].count("-")
    body = _ISOMER.sub("", body)
    if name.upper() in ("E", "E-"):
        return ELECTRON
    if body.upper() in ("GRAIN", "GRAIN0"):
        return _GRAIN, charge
    for text in (body, body[1:] if _ICE.match(body) else ""):
        if neutral := formula_from_name(text, upper_cased=True):
            return neutral[0], charge
    return None
