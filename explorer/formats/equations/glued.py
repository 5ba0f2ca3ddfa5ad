"""Tells a coefficient with no space after it, as in `2H2O`, from a name that starts with digits, as `2pg`."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction

from explorer.formats.draft import Draft
from explorer.model.formula import Formula
from explorer.model.formula_names import formula_from_name
from explorer.model.numbers import Number

GLUED = re.compile(
    r"(\d{1,30}(?:[.,]\d{1,30}|/[1-9]\d{0,30})?|\.\d{1,30})((?:[^\W\d_]|\0|[(\[•](?=[A-Z])|\*$).*)"
)

Written = Sequence[Sequence[tuple[str, str]]]
"""The two sides of an equation, as pairs of a coefficient, or "", and a name."""

_SYMBOL = re.compile(r"[^\W\d_]\d*[*'+-]?|\*|\0\d+\0")
_WORD = re.compile(  # but not 2oxoglutarate, whose number says where its group sits
    r"(?i)(?!.*(?:oxo|keto|phosph.+o|phospho|oxy|amino|yl|chloro|nitro))[a-z]{3,}(?:ate|ose)|m?ethanol|water|pyr"
)
_CURRENCY = re.compile(r"(?i)(?:[AG][TD]P|NADP?H?2?|FAD(?:H2)?|P?Pi|CoA|H2O|CO2|O2|H|hv)\+?(?:_\w|\[\w\])?")


def is_plainly_molecule(stem: str) -> bool:
    """Whether what follows a number is a molecule on sight: a letter, a cofactor, a word or a formula."""
    if _SYMBOL.fullmatch(stem) or _CURRENCY.fullmatch(stem) or _WORD.fullmatch(stem):
        return True
    return re.search(r"[\da-z+-]", stem) is not None and formula_from_name(stem) is not None


def find_glued(
    equations: Sequence[Written],
    uses: Mapping[str, int],
    counted: Collection[str],
    declared: Collection[str],
    formulas: Mapping[str, Formula],
    choice: str | None,
    draft: Draft,
) -> dict[str, tuple[str, str]]:
    """Return the coefficient and the name of each term of `equations` that holds both, and say so in `draft`.

    `uses` counts every name in the file, and `counted` are those that some term gives a coefficient and a
    space. They stay whole, as `declared` names do. `formulas` are those that the file states. `choice` is the
    user's, "coefficients" or "names". Without one the balance decides, and then the rest of the file.
    """
    terms = [term for sides in equations for side in sides for term in side]
    candidates = {
        name: (found[1], found[2])
        for _, name in terms
        if (name[:1].isdigit() or name[:1] == ".")
        and name not in declared
        and name not in counted
        and (found := GLUED.fullmatch(name))
    }
    if choice or not candidates:
        return candidates if choice == "coefficients" else {}
    labels = sum(stem not in uses and not is_plainly_molecule(stem) for _, stem in candidates.values())
    # As among BiGG's ids, where 3amp is no 3 amp.
    habit = bool(counted) and labels > max(2, len(candidates) / 2)
    doubtful = [sides for sides in equations if any(name in candidates for s in sides for _, name in s)]
    verdicts: dict[str, bool] = {}
    for sides in doubtful:
        if (verdict := _verdict(sides, candidates, formulas)) is not None:
            for name in _among(sides, candidates):
                verdicts[name] = verdict and verdicts.get(name, True)
    for name, (n, stem) in candidates.items():
        known, plain = stem in uses or stem in declared, is_plainly_molecule(stem)
        if "," in n:  # 1,3BPG
            likely = n.startswith("0,") or plain
        elif not n.isdigit():
            likely = True
        elif known:
            likely = not habit and (uses[name] == 1 or plain or not (counted or len(n) > 1))
        else:
            subunit = len(n) > 1 and _SYMBOL.fullmatch(stem)  # 30S
            likely = plain and not habit and n != "1" and not subunit
        if likely:
            verdicts.setdefault(name, True)
    for sides in doubtful if not counted else ():  # 2Pyr beside 2ATP
        names = _among(sides, candidates)
        numbers = {candidates[name][0] for name in names if verdicts.get(name)}
        for name in names:
            if candidates[name][0] in numbers and (uses[name] == 1 or candidates[name][1].istitle()):
                verdicts.setdefault(name, True)
    glued = {name: parts for name, parts in candidates.items() if verdicts.get(name)}
    settled = counted or any(len(n) > 1 for n, _ in candidates.values())  # by `2 A`, or by 13dpg
    for name, (n, stem) in candidates.items():
        if name in glued:
            message = "Terms were read as a coefficient and a name (if they are names, use --glued names)"
            draft.remark(message, f"{name} as {n} {stem}".replace("\0", '"'))
        elif glued or not settled or stem in uses or (uses[name] == 1 and stem.istitle()):
            draft.remark(
                "Terms that start with a number were read as names (a coefficient takes a space after it, "
                "or --glued coefficients)",
                name,
            )
    return glued


def _among(sides: Written, candidates: Collection[str]) -> list[str]:
    return [name for side in sides for _, name in side if name in candidates]


def _verdict(
    sides: Written, candidates: Mapping[str, tuple[str, str]], formulas: Mapping[str, Formula]
) -> bool | None:
    """Whether one equation shows its leading numbers to be coefficients, or labels, or leaves it open."""
    names = {name for side in sides for _, name in side}
    stems = {candidates[name][1] if name in candidates else name for name in names}
    if len(stems) == 1 and all(sides) and names.isdisjoint(stems) and not _SYMBOL.fullmatch(min(stems)):
        return False  # 3pg -> 2pg, but not prey -> 2prey
    if not all(stem in formulas or stem == "e-" or not stem.islower() for stem in stems):
        return None
    gains: tuple[dict[str, Number], ...] = (defaultdict(int), defaultdict(int))
    for sign, side in zip((-1, 1), sides, strict=True):
        for coefficient, name in side:
            n, stem = candidates.get(name, (coefficient or "1", name))
            formula = formulas.get(stem) or (formula_from_name(stem) or (None,))[0]
            if formula is None or not re.fullmatch(r"\d{1,9}(?:\.\d{1,9}|/[1-9]\d{0,9})?", n):
                return None
            for atom, count in formula.atoms:
                gains[0][atom] += sign * count * Fraction(n)
                gains[1][atom] += sign * count * Fraction(1 if name in candidates else n)
    as_coefficients, as_labels = (not any(gain.values()) for gain in gains)
    if (
        as_coefficients
        and as_labels
        and all(candidates[n][0] in "23456789" for n in _among(sides, candidates))
    ):
        return None  # 2Ag+ + Cu -> 2Ag + Cu2+
    return not as_labels if as_coefficients or as_labels else None
