"""Finding molecules, reactions and reactons by what people call them."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from fnmatch import fnmatchcase

from explorer.model import elements
from explorer.model.errors import NotFoundError
from explorer.model.formula import Formula
from explorer.model.network import Molecule, Network
from explorer.model.reacton import Reacton
from explorer.model.wording import listing, near

_STEREO = {"d", "l", "dl", "r", "s", "alpha", "beta", "α", "β"}
_COMMON_NAMES = {
    "ammonia": "NH3",
    "ammonium": "NH4",
    "carbon dioxide": "CO2",
    "carbon monoxide": "CO",
    "methane": "CH4",
    "oxygen": "O2",
    "water": "H2O",
}


def find_molecules(
    text: str,
    molecules: Iterable[Molecule] | Mapping[str, Molecule],
    prefer: Collection[str] = (),
    *then: Collection[str],
) -> tuple[Molecule, ...]:
    """Find one substance, in one or several compartments, by id, name or formula, in any case.

    Where several molecules match, those whose ids are in `prefer` win, and failing any, those in each of
    `then`. A miss, or a match of different substances, raises NotFoundError.

    >>> sugars = [Molecule("glc_e", "D-Glucose"), Molecule("glc_c", "D-Glucose")]
    >>> [molecule.id for molecule in find_molecules("glucose", sugars, {"glc_e"})]
    ['glc_e']
    """
    known = list(molecules.values() if isinstance(molecules, Mapping) else molecules)
    for matches in _molecule_tests(text.strip()):
        found = [molecule for molecule in known if matches(molecule)]
        if not found:
            continue
        found = next(filter(None, ([m for m in found if m.id in ids] for ids in (prefer, *then))), found)
        if any(not found[0].same_substance(molecule) for molecule in found[1:]):
            choices = listing(f"{molecule.id} ({molecule.name})" for molecule in found)
            raise NotFoundError(f"{text!r} could be {choices}. Give the id.")
        return tuple(found)
    names = [name for molecule in known for name in (molecule.id, molecule.name)]
    raise NotFoundError(f"No molecule is called {text!r}.{near(text, names)}")


def _molecule_tests(text: str) -> list[Callable[[Molecule], bool]]:
    """The ways in which a molecule can match, the surest first."""
    key, words = text.casefold(), _words(text)
    formula = _formula(_COMMON_NAMES.get(key, text))
    return [
        lambda molecule: molecule.id == text,
        lambda molecule: molecule.stem == text,
        lambda molecule: key in (molecule.id.casefold(), molecule.stem.casefold()),
        lambda molecule: molecule.name.casefold() == key or _is_named(molecule, words),
        lambda molecule: formula is not None and molecule.formula == formula,
        lambda molecule: molecule.formula is not None and str(molecule.formula).casefold() == key != "",
        lambda molecule: text == f"M_{molecule.id}",
    ]


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+|[+*]|-$", name.casefold())


def _is_named(molecule: Molecule, words: list[str]) -> bool:
    """Whether the name is `words`, but for stereo prefixes, a compartment and a formula at its end."""
    if not words or words[0] not in molecule.name.casefold():
        return False
    return any(_words(name) == words for name in _bare_names(molecule))


def plain_name(molecule: Molecule) -> str:
    """Return the name of `molecule` without a compartment or a formula at its end.

    >>> plain_name(Molecule("cpd00027_e0", "D-Glucose-e0")), plain_name(Molecule("s_1", "ethanol [cytosol]"))
    ('D-Glucose', 'ethanol')
    """
    name = re.sub(r"\s*\[[\w ]+\]$", "", molecule.name)
    place = molecule.id.removeprefix(molecule.stem).strip("_[]() ")
    if place and name[-len(place) - 1 :] in (f"-{place}", f"_{place}"):
        name = name[: -len(place) - 1]
    if tail := re.search(r"[ _](\w+)$", name):
        name = name[: tail.start()] if molecule.formula and _formula(tail[1]) == molecule.formula else name
    return name


def _bare_names(molecule: Molecule) -> list[str]:
    """The plain name, and then that without each stereo prefix."""
    names = [plain_name(molecule)]
    while (first := re.match(r"\W*([^\W_]+)[\W_]+", names[-1])) and first[1].casefold() in _STEREO:
        names.append(names[-1][first.end() :])
    return names


def own_spellings(molecules: Iterable[Molecule]) -> dict[str, list[str]]:
    """Return, in lower case, the texts that `find_molecules` accepts, each with the ids that it fits best.

    >>> own_spellings([Molecule("glc_e", "D-Glucose")])["glucose"]
    ['glc_e']
    """
    common = {formula: name for name, formula in _COMMON_NAMES.items()}
    common = {str(Formula.parse(formula)): name for formula, name in common.items()}
    ranks: list[dict[str, dict[str, None]]] = [{}, {}, {}]
    for molecule in molecules:
        bare, formula = _bare_names(molecule), str(molecule.formula or "")
        worded = [joint.join(_words(name)) for name in bare for joint in " -"]
        texts = (
            [molecule.id, molecule.stem],
            [molecule.name, *bare, *worded],
            [formula, common.get(formula, ""), f"M_{molecule.id}"],
        )
        for rank, some in zip(ranks, texts, strict=True):
            for text in filter(None, some):
                rank.setdefault(text.lower(), {})[molecule.id] = None
    return {text: list(ids) for rank in reversed(ranks) for text, ids in rank.items()}


def _formula(text: str) -> Formula | None:
    try:
        return Formula.parse(text)
    except ValueError:
        return None


def find_reaction(text: str, network: Network) -> str:
    """Return the id of the reaction that has this id or name, in any case, with or without `R_`."""
    if text in network.reaction:
        return text
    for key in (text.casefold(), text.removeprefix("R_").casefold()):
        found = [reaction.id for reaction in network.reactions if reaction.id.casefold() == key]
        found = found or [reaction.id for reaction in network.reactions if reaction.name.casefold() == key]
        if len(found) > 1:
            raise NotFoundError(f"{text!r} could be the reactions {listing(found)}. Give the id.")
        if found:
            return found[0]
    raise NotFoundError(f"No reaction is called {text!r}.{near(text, network.reaction)}")


def find_element(text: str) -> str | None:
    """Return the symbol of the element that has this symbol or name, if any.

    >>> find_element("Sulfur"), find_element("fe"), find_element("NAD")
    ('S', 'Fe', None)
    """
    key = elements.OTHER_SPELLINGS.get(text.casefold(), text.casefold())
    return next((symbol for symbol, name in elements.NAMES.items() if key in (symbol.casefold(), name)), None)


def find_reacton(
    text: str, reactons: Iterable[Reacton], molecules: Mapping[str, Molecule] | None = None
) -> Reacton:
    """Find a reacton or an element by id, name or formula, in any case; an element wins a tie.

    With `molecules`, a reacton is also found by the id of a molecule that is made of it alone.
    """
    known = list(reactons)
    key, symbol, formula = text.strip().casefold(), find_element(text.strip()), _formula(text.strip())

    def is_whole(reacton: Reacton) -> bool:
        holders = (molecules[held] for held in reacton.counts if molecules and held in molecules)
        return any(
            key in (holder.id.casefold(), holder.stem.casefold())
            and not any(
                holder.id in other.counts for other in known if other.kind == "group" and other is not reacton
            )
            for holder in holders
        )

    tests: list[Callable[[Reacton], bool]] = [
        lambda reacton: reacton.id == text,
        lambda reacton: reacton.kind == "element" and reacton.id == symbol,
        lambda reacton: key in (reacton.id.casefold(), reacton.name.casefold()),
        lambda reacton: formula is not None and reacton.formula == formula,
        lambda reacton: reacton.formula is not None and str(reacton.formula).casefold() == key != "",
        lambda reacton: reacton.kind == "group" and is_whole(reacton),
        lambda reacton: (
            symbol is not None and reacton.name.casefold() in (symbol.casefold(), elements.NAMES[symbol])
        ),
    ]
    for matches in tests:
        found = [reacton for reacton in known if matches(reacton)]
        if len(found) > 1:
            choices = listing(f"{reacton.id} ({reacton.name})" for reacton in found)
            raise NotFoundError(f"{text!r} could be the reactons {choices}. Give the id.")
        if found:
            return found[0]
    known.sort(key=lambda reacton: reacton.kind != "element")
    hint = near(text, [reacton.name for reacton in known])
    hint = hint or f" There are: {listing(reacton.name for reacton in known) or 'none'}."
    if symbol:
        hint += f" Elements need formulas, and any but C, N, P and S may need --only {symbol}."
    raise NotFoundError(f"No reacton is called {text!r}.{hint}")


def reacton_spellings(reactons: Iterable[Reacton], molecules: Mapping[str, Molecule]) -> dict[str, list[str]]:
    """Return, in lower case, the texts that `find_reacton` accepts, each with the ids that it fits best."""
    known = list(reactons)
    groups = Counter(held for reacton in known if reacton.kind == "group" for held in reacton.counts)
    ranks: list[dict[str, dict[str, None]]] = [{}, {}, {}, {}, {}]
    for reacton in known:
        symbol = find_element(reacton.id if reacton.kind == "element" else reacton.name)
        named = [symbol, elements.NAMES[symbol]] if symbol else []
        named += [other for other, usual in elements.OTHER_SPELLINGS.items() if usual in named]
        alone = [molecules[held] for held in reacton.counts if reacton.kind == "group" and groups[held] == 1]
        texts = (
            named if reacton.kind == "element" else [],
            [reacton.id, reacton.name],
            [str(reacton.formula or "")],
            [text for molecule in alone for text in (molecule.id, molecule.stem)],
            named,
        )
        for rank, some in zip(ranks, texts, strict=True):
            for text in filter(None, some):
                rank.setdefault(text.lower(), {})[reacton.id] = None
    return {text: list(ids) for rank in reversed(ranks) for text, ids in rank.items()}


def matching(pattern: str, names: Collection[str], noun: str) -> list[str]:
    """Return the names that fit one of the patterns between commas, with `*` and `?`, numbers in order.

    >>> matching("t*,default", ["t10", "alt1", "t2", "default"], "state")
    ['t2', 't10', 'default']
    """
    ordered = sorted(names, key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(20), name))
    found: list[str] = []
    for part in [pattern] if pattern in names else pattern.split(","):
        fitting = [
            name for name in ordered if name == part or fnmatchcase(name.casefold(), part.strip().casefold())
        ]
        if not fitting:
            raise NotFoundError(f"No {noun} fits {part!r}. There are: {listing(ordered, 20) or 'none'}.")
        found += fitting
    return list(dict.fromkeys(found))
