"""Every name by which a molecule can be asked for, on the command line and in Cypher.

What the file itself calls a molecule wins, and needs no table. After that come its database ids and its
compound's synonyms, in their usual spellings. Those never say what a molecule is made of.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from explorer.compounds import table
from explorer.compounds.identity import stated_labels, survey
from explorer.compounds.table import SYNONYM, Label
from explorer.model.lookup import (
    fitting_molecules,
    no_molecule,
    one_substance,
    own_spellings,
    plain_name,
    without_stereo,
)
from explorer.model.network import Molecule
from explorer.model.wording import listing, tidy

_Labels = Mapping[str, Sequence[str]]

_TWINS = (("sulf", "sulph"), ("alpha", "α"), ("beta", "β"), ("gamma", "γ"), ("ate", "ic acid"))
_TWIN = re.compile("sulf|sulph|alpha|α|beta|β|gamma|γ|ate$|ic acid$")
_OTHER = dict(_TWINS) | {second: first for first, second in _TWINS}
# Nobody types systematic names, InChIKeys, a database's inner ids, a charge or a pharmacopoeia in brackets.
_USUAL = re.compile(
    r"^(?![a-z]{14}-[a-z]{10}-|phys-ent|cpd\d*-|.*(?:, | \(|\d[+-]\)$))(?=..)[^{\[<;:(\n]*\(?[^{\[<;:(\n]*$",
    re.MULTILINE,
)
_UNTYPED = ("reactome", "inchi", "biocyc", "metacyc", "envipath", "sabiork", "sbo")
_MOST_JOINTS = 4  # a name with more hyphens and spaces is copied, not typed
# The ways in which annotations write a database's id, which are too many to be stored as aliases.
_PREFIXED = re.compile(
    r"(?:\S*identifiers\.org/)?(bigg|kegg|seed|metanetx|chebi|hmdb)(?:\.[a-z]+)?[:/_ ] ?(?:chebi:)?(\S+)"
)
_WORD = re.compile(r"[a-z]{5}")


class Found(NamedTuple):
    """One substance, in one or several compartments, and what to tell the user of how it was found."""

    molecules: tuple[Molecule, ...]
    remark: str | None = None


class Aliased(dict[str, Molecule]):
    """Molecules by id whose spellings are stored. `fitting` gives the ids that one of those fits."""

    def __init__(self, molecules: Mapping[str, Molecule], fitting: Callable[[str], Sequence[str]]) -> None:
        super().__init__(molecules)
        self.fitting = fitting


def find_named(text: str, molecules: Mapping[str, Molecule], *prefer: Collection[str]) -> Found:
    """Find the substance that a user means by `text`, or raise NotFoundError.

    Where several of `molecules` fit, those in the first of `prefer` that holds any of them win.

    >>> find_named("pyruvic acid", {"cpd00020_c0": Molecule("cpd00020_c0", "PYR")}).remark
    "'pyruvic acid' was taken to mean PYR (cpd00020_c0)."
    """
    fitting, by_synonym = fitting_named(text, molecules)
    found = one_substance(text, fitting, *prefer)
    return Found(found, taken_to_mean(text, found) if by_synonym else None)


def fitting_named(text: str, molecules: Mapping[str, Molecule]) -> tuple[list[Molecule], bool]:
    """Return all of `molecules` that `text` fits best, and whether that is by a word that their file lacks.

    They may be different substances. Raises NotFoundError if there are none.
    """
    plain = unicodedata.normalize("NFKC", tidy(text))
    key = " ".join(plain.lower().split())
    own = fitting_molecules(text, molecules.values())
    if own := own or (fitting_molecules(plain, molecules.values()) if plain != text else []):
        if isinstance(molecules, Aliased) and not all(map(own[0].same_substance, own)):
            fitting = molecules.fitting(key)  # the aliases were made with the charges, which these lack
            own = [m for m in own if m.id in fitting] or own
        return own, False
    keys = [key, " ".join(tidy(text).lower().split())]
    if prefixed := _PREFIXED.fullmatch(key):
        keys.append(prefixed[2] if prefixed[1] in ("metanetx", "hmdb") else f"{prefixed[1]}:{prefixed[2]}")
    ids = next(filter(None, map(molecules.fitting, keys)), None) if isinstance(molecules, Aliased) else None
    if not (ids := ids or next(filter(None, map(spellings(molecules).get, keys)), None)):
        raise no_molecule(text, molecules.values())
    return [molecules[one] for one in ids], True


def taken_to_mean(text: str, found: Sequence[Molecule]) -> str:
    """Return the sentence that tells the user which molecules were `found` for `text`."""
    named: dict[str, list[str]] = defaultdict(list)
    for m in found:
        named["" if m.name in ("", m.id) else plain_name(m)].append(m.id)
    meant = (f"{name} ({listing(ids)})" if name else listing(ids) for name, ids in named.items())
    return f"{text!r} was taken to mean {' and '.join(meant)}."


def spellings(molecules: Mapping[str, Molecule]) -> dict[str, list[str]]:
    """Return, in lower case, each text that `find_named` accepts, with the ids that it fits."""
    known = tuple(molecules.values())
    rows, _, labels = survey(known)
    named, more = _by_name_alone([m for m in known if m.id not in rows and m.formula is None])
    rows, labels = {**rows, **named}, {**labels, **more}

    alike: dict[tuple[str, int | None, tuple[str, ...], tuple[Label, ...]], list[str]] = defaultdict(list)
    for m in known:  # a substance's compartments are spelled once
        alike[plain_name(m), rows.get(m.id), m.xrefs, () if m.xrefs else (*stated_labels(m),)].append(m.id)
    ranks: list[dict[str, list[str]]] = [{}, {}, {}]
    for (name, row, xrefs, own), ids in alike.items():
        theirs = {} if row is None else labels[row]
        synonyms = set(_USUAL.findall("\n".join(set(theirs.get(SYNONYM, ()))).lower()))
        synonyms |= {text for one in synonyms for text in without_stereo(one)[1:]}
        stated: dict[str, list[str]] = defaultdict(list)
        for database, text in (*(table.parse_xref(x) for x in xrefs if not x.startswith(_UNTYPED)), *own):
            stated[database].append(text)
        texts = (
            {text for database, some in stated.items() for text in _written(database, some)},
            _respelled(without_stereo(name.lower())),
            _respelled(synonyms).union(*(_written(key, some) for key, some in theirs.items())),
        )
        for rank, some in zip(ranks, texts, strict=True):
            for text in some:
                rank[text] = rank[text] + ids if text in rank else ids
    found: dict[str, list[str]] = {}
    for rank in reversed(ranks):
        found |= rank
    found.pop("", None)
    return found | own_spellings(known)


def _by_name_alone(molecules: Sequence[Molecule]) -> tuple[dict[str, int], Mapping[int, _Labels]]:
    """The rows and labels for molecules of which only a name is known, if that is a word: MEK is a kinase."""
    names = {m.id: name for m in molecules if _WORD.search(name := plain_name(m).replace("_", " "))}
    spelled = {
        key: {Label(SYNONYM, text) for text in (name, name.lower(), name.capitalize())}
        for key, name in names.items()
    }
    hits = table.rows_of({label for some in spelled.values() for label in some})
    votes = {key: Counter(row for x in some for row in hits.get(x, ())) for key, some in spelled.items()}
    rows = {key: max(sorted(some), key=some.__getitem__) for key, some in votes.items() if some}
    return rows, table.labels_of(set(rows.values()))


def _written(database: str, ids: Iterable[str]) -> list[str]:
    """How people write these ids of a database."""
    if database == SYNONYM:
        return []
    texts = [text.lower() for text in ids if not text.startswith("M_")]
    if database not in table.DATABASES:
        return [f"{database}:{text}" for text in texts]
    if database == "hmdb":
        texts += [f"hmdb00{text[4:]}" for text in texts]
    return texts + [f"{database}:{text}" for text in texts if database in ("bigg", "kegg", "seed")]


def _respelled(names: Iterable[str]) -> set[str]:
    """Add the other spellings of names in lower case.

    >>> sorted(_respelled(["sulfite", "α-ketoglutarate"]))[:4]
    ['alpha ketoglutarate', 'alpha ketoglutaric acid', 'alpha-ketoglutarate', 'alpha-ketoglutaric acid']
    """
    found = set(names)
    found |= {name.replace("bisphosph", "diphosph") for name in found if "bisphosph" in name}
    for name in [*found]:
        if 0 < name.count("-", 0, -1) + name.count(" ") <= _MOST_JOINTS:
            last = " acid" if name.endswith(" acid") else name[-1:]
            head = name.removesuffix(last)
            found.update((head.replace("-", " ") + last, head.replace(" ", "-") + last))
    for name in [*filter(_TWIN.search, found)]:
        forms = [name]
        for part in dict.fromkeys(_TWIN.findall(name)):
            if part not in ("ate", "ic acid"):
                forms += [form.replace(part, _OTHER[part]) for form in forms]
            elif not name.endswith(("phosphate", "sulfate", "sulphate", "hydrate", "phosphoric acid")):
                forms += [form.removesuffix(part) + _OTHER[part] for form in forms]
        found.update(forms)
    return found
