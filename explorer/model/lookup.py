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
from explorer.model.subject import Subject
from explorer.model.wording import listing, near

HOW_TO_GIVE_FORMULAS = "Give them with --molecules FILE, a table with the columns id and formula."
DATABASE_ID = re.compile(
    r"(?:M_)?(?:(?P<seed>cpd\d{5})|(?P<kegg>C\d{5})|(?P<metanetx>MNXM\d+)|CHEBI[:_](?P<chebi>\d+))"
    r"(?:[_@\[(].*)?"
)

_SERIAL = re.compile(
    r"(?:[A-Za-z]+_)?[A-Za-z]{0,5}[_:-]?\d{4}|(?:[a-zA-Z]+_|[msrvx]|re|rxn|met|species|reaction)\d+$"
    r"|mw[0-9a-f]{8}_"
)
_STEREO = re.compile(r"\W*(?:[dlrsαβ]|dl|alpha|beta)[\W_]+", re.IGNORECASE)
_ESCAPED = re.compile(r"_(?:DASH|LPAREN|RPAREN|LSQBKT|RSQBKT|FSLASH|COMMA|PERIOD|_(?:4[014-7]|9[13])_)_")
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
    if found := fitting_molecules(text, known):
        return one_substance(text, found, prefer, *then)
    raise no_molecule(text, known)


def fitting_molecules(text: str, molecules: Collection[Molecule]) -> list[Molecule]:
    """Return those of `molecules` that `text` fits in the surest way, by what their file says of them."""
    tests = _molecule_tests(text.strip())
    return next(filter(None, ([m for m in molecules if matches(m)] for matches in tests)), [])


def one_substance(text: str, found: list[Molecule], *prefer: Collection[str]) -> tuple[Molecule, ...]:
    """Narrow what `text` has `found` by the first of `prefer` that holds any, and refuse to guess further."""
    found = next(filter(None, ([m for m in found if m.id in ids] for ids in prefer)), found)
    if any(not found[0].same_substance(molecule) for molecule in found[1:]):
        choices = listing(f"{molecule.id} ({molecule.name})" for molecule in found)
        raise NotFoundError(f"{text!r} could be {choices}. Give the id.")
    return tuple(found)


def no_molecule(text: str, molecules: Iterable[Molecule]) -> NotFoundError:
    """Return the error for a `text` that fits none of `molecules`, with the names that come near."""
    names = [name for molecule in molecules for name in (molecule.id, molecule.name)]
    return NotFoundError(f"No molecule is called {text!r}.{near(text, names)}")


def _molecule_tests(text: str) -> list[Callable[[Molecule], bool]]:
    """The ways in which a molecule can match, the surest first."""
    key, words = text.casefold(), _words(text)
    formula = _formula(_COMMON_NAMES.get(key, text))
    return [
        lambda molecule: molecule.id == text,
        lambda molecule: molecule.stem == text,
        lambda molecule: key in (molecule.id.casefold(), molecule.stem.casefold()),
        lambda molecule: molecule.name.casefold() == key or _is_named(molecule, words, exactly=True),
        lambda molecule: _is_named(molecule, words, exactly=False),
        lambda molecule: formula is not None and molecule.formula == formula and _is_usual(molecule, key),
        lambda molecule: molecule.formula is not None and str(molecule.formula).casefold() == key != "",
        lambda molecule: text == f"M_{molecule.id}",
        lambda molecule: key == f"m_{molecule.id}".casefold(),
    ]


def _is_usual(molecule: Molecule, name: str) -> bool:
    """Whether it has the charge that a common name implies: oxygen is not superoxide."""
    return name not in _COMMON_NAMES or molecule.charge in (None, 0, int(name == "ammonium"))


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+|[+*]|-$", name.casefold())


def _is_named(molecule: Molecule, words: list[str], exactly: bool) -> bool:
    """Whether the name is `words`, less a compartment, a formula and, unless `exactly`, stereo prefixes."""
    if not words or words[0] not in molecule.name.casefold():
        return False
    return any(_words(name) == words for name in _bare_names(molecule)[: 1 if exactly else None])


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


def short_name(molecule: Molecule) -> str:
    """Return the id of `molecule`, or its name where the id is a serial number, which tells a reader nothing.

    >>> short_name(Molecule("g6p_c", "Glucose-6-P")), short_name(Molecule("s_0565", "D-glucose"))
    ('g6p_c', 'D-glucose')
    """
    return molecule.name if molecule.name and is_opaque(molecule.id) else molecule.id


def is_opaque(id: str) -> bool:
    """Whether the `id` of a molecule or a reaction is a serial number.

    >>> [is_opaque(id) for id in ("rxn00148_c0", "r_2", "m1", "species_12", "PGK", "h2", "R1")]
    [True, True, True, True, False, False, False]
    >>> [is_opaque(id) for id in ("EX_cpd00027_e0", "MAR04358", "arm_r_0005", "BIOMASS_Ec_iML1515_core")]
    [True, True, True, False]
    """
    return _SERIAL.match(id) is not None


def reaction_labels(ids: Iterable[str | None], subject: Subject) -> dict[str, str]:
    """Return `name (id)` for those of the reactions `ids` that are serial numbers and have a name.

    The `subject`'s reactions are read only if there are such ids.
    """
    opaque = (subject.network.reaction.get(id) for id in set(ids) if id and is_opaque(id))
    return {r.id: f"{r.name} ({r.id})" for r in opaque if r and r.name not in ("", r.id)}


def _bare_names(molecule: Molecule) -> list[str]:
    return without_stereo(plain_name(molecule))


def without_stereo(name: str) -> list[str]:
    """Return `name`, and then what is left of it without each stereo prefix.

    >>> without_stereo("alpha-D-Glucose")
    ['alpha-D-Glucose', 'D-Glucose', 'Glucose']
    """
    names = [name]
    while prefix := _STEREO.match(names[-1]):
        names.append(names[-1][prefix.end() :])
    return names


def own_spellings(molecules: Iterable[Molecule]) -> dict[str, list[str]]:
    """Return, in lower case, the texts that `find_molecules` accepts, each with the ids that it fits best.

    >>> own_spellings([Molecule("glc_e", "D-Glucose")])["glucose"]
    ['glc_e']
    """
    common = {formula: name for name, formula in _COMMON_NAMES.items()}
    common = {str(Formula.parse(formula)): name for formula, name in common.items()}
    ranks: list[dict[str, dict[str, None]]] = [{}, {}, {}, {}]
    for molecule in molecules:
        bare, formula = _bare_names(molecule), str(molecule.formula or "")
        usual = common.get(formula, "")
        worded = [joint.join(_words(name)) for name in bare for joint in " -"]
        texts = (
            [molecule.id, molecule.stem],
            [molecule.name, bare[0], *worded[:2]],
            [*bare[1:], *worded[2:]],
            [formula, usual if _is_usual(molecule, usual) else "", f"M_{molecule.id}"],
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


def loose_id(id: str) -> str:
    """Return what is left of an `id` without its case and the punctuation that tools write differently.

    A minus at its end stays, since that is a charge or a direction.

    >>> {loose_id(id) for id in ("EX_lac-D(e)", "EX_lac__D_e", "ex_lac_DASH_D_LPAREN_e_RPAREN_")}
    {'ex_lac_d_e'}
    """
    return re.sub(r"(?<=.)(?:[_()\[\],./]|-(?!$))+", "_", _ESCAPED.sub("_", id)).rstrip("_").casefold()


def find_reaction(text: str, network: Network) -> str:
    """Return the id of the reaction that has this id or name, in any case, with or without `R_`.

    Failing those, one id that differs only in its punctuation will do.
    """
    if text in network.reaction:
        return text
    for key in (text.casefold(), text.removeprefix("R_").casefold()):
        found = [reaction.id for reaction in network.reactions if reaction.id.casefold() == key]
        found = found or [reaction.id for reaction in network.reactions if reaction.name.casefold() == key]
        if len(found) > 1:
            raise NotFoundError(f"{text!r} could be the reactions {listing(found)}. Give the id.")
        if found:
            return found[0]
    loose = loose_id(text.removeprefix("R_"))
    if len(found := [id for id in network.reaction if loose_id(id) == loose]) == 1:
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
    if symbol and molecules and not any(molecule.formula for molecule in molecules.values()):
        by_id = " Or take them from the ids, with --basis chemical." * any(
            map(DATABASE_ID.fullmatch, molecules)
        )
        positions = " For positions, add a column smiles, or write letter maps." * (symbol == "C")
        raise NotFoundError(
            f"No reacton is called {text!r}: elements need formulas, and this network's are missing. "
            f"{HOW_TO_GIVE_FORMULAS}{positions}{by_id} "
            f"There are: {listing(r.name for r in known) or 'none'}."
        )
    known.sort(key=lambda reacton: reacton.kind != "element")
    hint = near(text, [reacton.name for reacton in known])
    hint = hint or f" There are: {listing(reacton.name for reacton in known) or 'none'}."
    if symbol:
        hint += f" Elements need formulas (--molecules), and any but C, N, P and S may need --only {symbol}."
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
