"""What people write beside an equation: a rate constant, a rate law or a note. None of it is run."""

import re

from explorer.formats.decoding.numerals import number
from explorer.formats.decoding.problems import EntryError, quoted
from explorer.model.network import Rate

_VALUE = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?"
_POWER = r"\d[\d.]* ?[x×*] ?10(?:\^?\(?[+-]?\d+\)?|⁻?[⁰¹²³⁴-⁹]+)"
_FRACTIONAL = rf"(?:{_POWER}|\d*\.\d+(?:[eE][+-]?\d+)?|\d+[eE][+-]?\d+)"
_CONSTANT = r"[kK](?:[-+_₋₊]?[\d₀-₉]+[a-z]?|_\w+|_?(?:cat|on|off|eq|deg|syn)\d*|[frb]\d+)"
_PHOTOLYSIS = r"[jJ](?:[\d₀-₉]+[a-z]?|_\w+|\(\w+\))"
_ANY_CONSTANT = rf"(?:{_CONSTANT}|[kK][frbad]?)"
_SET = r"(?:(?:[kK][\w+-]{0,8}|Ea|[Δ∆]r?[GH][°'0]*) ?= ?[-+.\d]|(?:[Rr]ate|[vV](?:max|\d*)|k\d*) ?=(?!>))"
_ENDINGS = re.compile(
    rf" [(\[{{] ?(?:{_CONSTANT}(?:[,;/] ?{_ANY_CONSTANT})?|kf[,;/] ?k[rb]|Vmax\b.*|{_SET}.*"
    rf"|fast|slow|(?:ir)?reversible|[Rr]ate\b.*|{_FRACTIONAL}) ?[)\]}}][.,;]?$"
    r"|(?:,|(?<![+>=→⇌-])) (?:(?:with|at) )?rate(?: constants?)?:? [^+]+$"
    rf"|(?: ?[,:|@] ?| ){_SET}.*"
    rf"|(?: ?, ?| [:|@] ){_ANY_CONSTANT}(?:[ *,].*)?$"
    rf"|(?:,| [:|@]) {_VALUE}(?:, {_VALUE})?$"
    rf"|(?<![+>=→⇌-]) {_FRACTIONAL}(?:,? {_VALUE}){{0,3}}$"
    rf"|(?<![+>=→⇌-])(?<! \d)(?<!\d\.\d) (?=k){_ANY_CONSTANT}(?:,? {_CONSTANT})?$"
)
_LIGHT = re.compile(r"\bh[vν]\b")
_LIGHT_RATE = re.compile(rf"(?<![+>=→⇌-])(?<! \d),? [(\[]?({_PHOTOLYSIS}(?: ?=.*?)?)[)\]]?$")
_BARE_CONSTANT = re.compile(r" [(\[]k[frb]?[)\]]$")
_ON_ARROW = re.compile(
    rf"(?<=[ <])-{{1,2}}[(\[]?({_ANY_CONSTANT})[)\]]?(?=-{{1,2}}>)|(?<=[>→⇌])[(\[{{]({_ANY_CONSTANT})[)\]}}]"
    r"|(?<=[ <])--[(\[]?(\w+)[)\]]?(?=-{1,2}>)"
)
_LIKE_A_RATE = re.compile(rf"$|{_ANY_CONSTANT}\b|{_VALUE}$|.*[*=]")
_MASS_ACTION = re.compile(
    rf"k(?:[f+]?\d*|_?(?:\d+|f|on|cat)) ?= ?({_VALUE})"
    rf"(?:(?: ?[,;] ?| )(?:k(?:[rb-]?\d*|_?(?:-?\d+|r|b|off)) ?= ?)?({_VALUE}))?"
)


def cut_aside(text: str, arrow_end: int, *, long_names: bool = False) -> tuple[str, str]:
    """Return an equation, and what stands after it or on its arrow.

    Nothing is cut before `arrow_end`. With `long_names`, a semicolon may be part of a name.

    >>> cut_aside("E + S -> ES; k1*E*S", 8), cut_aside("ES -> P (k2)", 5)
    (('E + S -> ES', 'k1*E*S'), ('ES -> P', 'k2'))
    """
    asides = []
    for mark in re.finditer(r";(?!O\d?\b|\d*OH)", text) if ";" in text else ():  # a lipid: Cer 18:1;O2
        before, after = text[: mark.start()], text[mark.end() :].strip()
        outside = before.count("(") + before.count("[") <= before.count(")") + before.count("]")
        if mark.start() >= arrow_end and outside and (not long_names or _LIKE_A_RATE.match(after)):
            text, asides = before.rstrip(), [after]
            break
    if _LIGHT.search(text, 0, arrow_end) and (rate := _LIGHT_RATE.search(text, arrow_end + 1)):
        text, asides = text[: rate.start()], [rate[1], *asides]
    if re.search(r"[kK=,:|@(\[]|[\d)⁰¹²³⁴-⁹]$| rate", text[arrow_end:]):
        ending = _ENDINGS.search(text, arrow_end)
        if long_names and ending and re.fullmatch(r"\W*(?:K\d+|[\d.]+)\W*", ending[0]):  # vitamin K1
            ending = None
        if not ending and text.count("(") + text.count("[") == 1:
            ending = _BARE_CONSTANT.search(text, arrow_end)
        if ending and (
            ending.start() > arrow_end or not re.fullmatch(r" \S+", ending[0]) or "=" in ending[0]
        ):
            text = text[: ending.start()]
            asides.insert(0, re.sub(r"^[(\[{](.*)[)\]}][.,;]?$", r"\1", ending[0].strip(" ,:|@")))
    if "k" in text or "--" in text:
        asides += [found[1] or found[2] or found[3] for found in _ON_ARROW.finditer(text)]
        text = _ON_ARROW.sub("", text)
    return text, "; ".join(filter(None, (aside.strip(" ;") for aside in asides)))


def mass_action(aside: str, directions: tuple[int, ...], decimal: str | None = None) -> Rate | None:
    """Read `k=2`, or `k=2,1` for both ways. Anything else gives None. Raises EntryError.

    `directions` are the signs of flux that the arrow allows, and `decimal` is the user's decimal mark.

    >>> mass_action("kf = 2, kr = 1e-3", (1, -1)).constants
    (2.0, 0.001)
    """
    found = _MASS_ACTION.fullmatch(re.sub(r"(?<=\d),(?=\d)", ".", aside) if decimal == "," else aside)
    if not found:
        if re.fullmatch(r"k ?= ?[-\d.,; ]*", aside):
            raise EntryError(f"{quoted(aside)} should read k=2, or k=2,1 for both ways")
        return None
    constants = tuple(float(number(value)) for value in found.groups() if value)
    if min(constants) < 0:
        raise EntryError(f"the rate constant in {quoted(aside)} is negative")
    if len(constants) > len(directions):
        raise EntryError(
            f"{quoted(aside)} has two constants, and the arrow points one way: write <->, "
            "or name a decimal comma with --decimal comma"
        )
    if len(constants) < len(directions):
        return None
    return Rate("mass action", (0.0, *constants) if directions == (-1,) else constants)
