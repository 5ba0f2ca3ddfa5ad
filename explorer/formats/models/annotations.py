"""What models say beside their chemistry: database ids, SBO terms, genes and subsystems."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any
from urllib.parse import unquote

from explorer.formats.decoding.problems import quoted
from explorer.formats.draft import Draft
from explorer.model.gene_rules import genes_of, is_readable

_ADDRESS = re.compile(
    r"(?:identifiers\.org/|urn:miriam:|bioregistry\.io/|/obo/)([\w.-]+?)(?:[/:]|_(?=\d))(\S+)"
)
_PREFIXES = {
    "obo.chebi": "chebi",
    "inchis": "inchi",
    "inchi_key": "inchikey",
    "kegg": "kegg.compound",
    "bigg": "bigg.metabolite",
    "seed": "seed.compound",
    "modelseed": "seed.compound",
    "metanetx": "metanetx.chemical",
    "mnx": "metanetx.chemical",
    "pubchem": "pubchem.compound",
}
_NO_IDS = ("sbo", "smiles", "pubmed", "pmid", "doi")
_BLANK = ("", "none", "null", "nan", "na", "n/a", "-", "[]")
_EMPTY_BRACKETS = re.compile(r"\(\s*\)")


@lru_cache(maxsize=1024)
def _prefix(database: str) -> str:
    prefix = database.strip().lower()
    return "" if prefix in _NO_IDS else _PREFIXES.get(prefix, prefix)


@lru_cache(maxsize=1024)
def _prefix_at(folder: str) -> str | None:
    """The prefix of the ids under the usual kind of address, `https://identifiers.org/chebi`."""
    usual = re.fullmatch(r"https?://identifiers\.org/([^/:%]*)", folder)
    return _prefix(usual[1]) if usual else None


def _xref(prefix: str, id: str) -> str:
    if prefix == "chebi":
        id = id.rpartition(":")[2]
    return f"{prefix}:{id}" if prefix and id.lower() not in _BLANK else ""


def xref_at(address: str) -> str:
    """Return the database id that an annotation's `address` stands for, or "".

    >>> xref_at("urn:miriam:obo.chebi:CHEBI%3A17234"), xref_at("https://identifiers.org/kegg.compound/C00031")
    ('chebi:17234', 'kegg.compound:C00031')
    """
    folder, _, id = address.rpartition("/")
    if (prefix := _prefix_at(folder)) is not None and "%" not in id:
        return _xref(prefix, id)
    found = _ADDRESS.search(unquote(address) if "%" in address else address)
    return _xref(_prefix(found[1]), found[2]) if found else ""


def texts(value: Any) -> list[str]:
    """Return the texts in `value`, which is one, or lists of them within lists."""
    if isinstance(value, str):
        return [value.strip()] if value and not value.isspace() else []
    if isinstance(value, (list, tuple, set)):
        found = []
        for inner in value:
            if type(inner) is not str:
                found += texts(inner)
            elif text := inner.strip():
                found.append(text)
        return found
    return [str(value)] if isinstance(value, int) else []


def pairs_of(annotation: Any) -> list[tuple[str, Any]]:
    """Return each database with its ids, from a mapping or a list of pairs, as COBRA's `annotation` is."""
    if annotation is None or isinstance(annotation, str):
        return []
    if isinstance(annotation, (dict, Mapping)):  # the first is far quicker to test
        return list(annotation.items())
    pairs: list[tuple[str, Any]] = []
    for entry in annotation if isinstance(annotation, list) else ():
        if isinstance(entry, Mapping):
            pairs += entry.items()
        elif isinstance(entry, (list, tuple)) and len(entry) == 2:
            pairs.append((entry[0], entry[1]))
    return pairs


def identity(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Return a molecule's `xrefs` and `smiles`, from `pairs` of a database and its ids.

    >>> identity([("CHEBI", ["CHEBI:16236"]), ("sbo", "SBO:0000247"), ("SMILES", "CCO")])
    {'xrefs': ('chebi:16236',), 'smiles': 'CCO'}
    """
    xrefs: dict[str, None] = {}
    smiles = None
    for key, value in pairs:
        database = str(key)
        prefix = _prefix(database)
        for id in texts(value):
            if id.startswith(("http", "urn:")):
                xrefs[xref_at(id)] = None
            elif prefix:
                xrefs[_xref(prefix, id)] = None
            elif database.lower() == "smiles" and id not in ("NA", "NaN", "None", "null", "-"):
                smiles = smiles or id
    return {"xrefs": tuple(filter(None, xrefs)), "smiles": smiles}


def sbo_number(term: Any) -> int | None:
    """Return the number of an SBO `term`, such as `SBO:0000629`."""
    for text in texts(term):
        if (digits := text.rpartition(":")[2]).isdecimal() and len(digits) <= 7:
            return int(digits)
    return None


def subsystems_of(value: Any) -> tuple[str, ...]:
    """Return the names in a reaction's subsystem field, whose `value` is one or a list."""
    if isinstance(value, str):
        return () if value.strip().lower() in _BLANK else (value.strip(),)
    return tuple(dict.fromkeys(name for name in texts(value) if name.lower() not in _BLANK))


def written_rule(text: str, reaction: str, draft: Draft) -> str | None:
    """Return the gene rule that `text` gives a `reaction`, and note its genes in `draft`.

    One that cannot be read is kept as it is written, and named in a warning.
    """
    rule, named, readable = _rule(text)
    if not readable:
        message = "Gene rules cannot be read, so no knock-out can use them"
        draft.remark(message, f"{reaction} ({quoted(rule, 40)})")
    genes = draft.details.setdefault("genes", {})
    for gene in named:
        genes.setdefault(gene, gene)
    return rule


@lru_cache(maxsize=1024)
def _rule(text: str) -> tuple[str | None, list[str], bool]:
    rule = " ".join((_EMPTY_BRACKETS.sub("", text) if "(" in text else text).split())
    if rule.lower() in _BLANK:
        return None, [], True
    if rule.isalnum() and genes_of(rule):
        return rule, [rule], True
    return rule, genes_of(rule), is_readable(rule)


def add_gene(id: str, name: str | None, draft: Draft) -> None:
    """Declare the gene `id` in `draft`, with its `name` if it has one."""
    if id:
        draft.details.setdefault("genes", {})[id] = name or id
