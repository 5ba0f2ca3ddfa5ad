"""SBML's notes, annotations, gene associations and groups."""

import copy
import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from lxml import etree

from explorer.formats.decoding.source import Source
from explorer.formats.decoding.xml_documents import Element, attributes, local_name
from explorer.formats.draft import Draft
from explorer.formats.models.annotations import add_gene, identity, xref_at
from explorer.formats.models.conventions import short_ids
from explorer.formats.models.sbml_math import members

_VALUE = re.compile(
    r"^[ \t]*(?:chemical[ _])?(formula|charge|(?:lower|upper)[ _]bound|objective[ _]coefficient|smiles)"
    r"[ \t]*:\s*([^\s:]+)[ \t]*$",
    re.I | re.M,
)
_PHRASE = re.compile(
    r"^[ \t]*(gene[ _]?association|gpr(?:[ _]association)?|subsystem)[ \t]*:(.*)", re.I | re.M
)
_DATABASE = re.compile(
    r"^[ \t]*(kegg|chebi|bigg|seed|metanetx|pubchem|hmdb|inchikey|inchi)"
    r"(?:[ _.]?(?:compound|id))*[ \t]*:(.*)",
    re.I | re.M,
)
_SIGN = re.compile(r"[\s()&|]")
_IS = etree.XPath(
    "*/rdf:RDF/rdf:Description/biology:is/*/rdf:li/@rdf:resource",
    namespaces={
        "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
        "biology": "http://biomodels.net/biology-qualifiers/",
    },
    smart_strings=False,
)
_BETWEEN_ADDRESSES = re.compile(rb'" ?/>\s*<rdf:li rdf:resource="')
_JOINT = "\x7f"  # XML allows it, and no address has it
_COLLECTIONS_OF_OTHER_THINGS = ("SBO:0000627", "SBO:0000628", "SBO:0000632")  # exchanges, demands, sinks


def lightened(source: Source) -> Source:
    """Return `source` with less RDF to parse, which is most of a large model.

    That after the species is not read, and is blanked. A species' list of addresses becomes one entry.
    Lines keep their numbers. A file with comments or CDATA after its species stays whole: they may hide tags.
    """
    data = source.utf8
    start = data.rfind(b"</listOfSpecies>")
    if start < 0 or (
        data.find(b"!", start) >= 0 and data.find(b"<!", start) >= 0
    ):  # one byte is found sooner
        return source
    kept, end = [_with_joined_addresses(data[:start])], start
    while (start := data.find(b"<rdf:RDF", start)) >= 0:
        closing = data.find(b"</rdf:RDF>", start)
        if closing < 0:
            return source
        kept += (data[end:start], b"\n" * data.count(b"\n", start, closing))
        start = end = closing + len(b"</rdf:RDF>")
    kept.append(data[end:])
    lighter = copy.copy(source)
    lighter.utf8 = b"".join(kept)
    return lighter


def _with_joined_addresses(data: bytes) -> bytes:
    between = _BETWEEN_ADDRESSES.search(data, max(0, data.find(b"<listOfSpecies")))
    if between is None:
        return data
    return data.replace(between[0], _JOINT.encode() + b"\n" * between[0].count(b"\n"))


def notes_text(entry: Element) -> str:
    """Return the notes of `entry`, with a line for each paragraph."""
    notes = next(entry.iterchildren("{*}notes"), None)
    return "" if notes is None else "\n".join(map(str, notes.itertext()))


def noted_values(text: str) -> dict[str, str]:
    """Return the lines like `FORMULA: C6H12O6` in some notes' `text`, by their keys in lower case."""
    return {key.lower().replace(" ", "_"): value for key, value in _VALUE.findall(text)}


def noted_genes(text: str) -> tuple[str, list[str]]:
    """Return the gene rule and the subsystems in the `text` of a reaction's notes."""
    rule, subsystems = "", []
    for key, value in _PHRASE.findall(text):
        if key[0] in "gG":
            rule = rule or value.strip()
        elif (name := value.strip()).startswith("S_"):  # written like an id
            subsystems.append(" ".join(name[2:].replace("_", " ").split()))
        else:
            subsystems.append(name)
    return rule, subsystems


class Identities:
    """Finds what species are. Parts, versions and homologues of a compound are not that compound."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, ...], tuple[str, ...]] = {}

    def of(self, species: Element, notes: str) -> dict[str, Any]:
        """Return the `xrefs` of a `species`, from its annotation, or else from the text of its `notes`."""
        addresses: Any = _IS(species) if len(species) else ()
        if addresses or not notes:
            if (key := tuple(addresses)) not in self._known:  # a compound recurs in each compartment
                each = map(str.lstrip, _JOINT.join(key).split(_JOINT))
                self._known[key] = tuple(filter(None, dict.fromkeys(map(xref_at, each))))
            return {"xrefs": self._known[key]}
        lines = _DATABASE.findall(notes)
        pairs = [(key, ids if key.lower() == "inchi" else re.split(r"[\s,;|]+", ids)) for key, ids in lines]
        return {"xrefs": identity(pairs)["xrefs"]}


class Genes:
    """The gene products of the fbc package, which are declared in `draft`, and the rules made of them."""

    def __init__(self, model: Element, draft: Draft) -> None:
        products = [attributes(entry) for entry in members(model, "listOfGeneProducts")]
        short = short_ids((fields.get("id", "") for fields in products), "G_")
        self._ids = {id: _SIGN.sub("_", text.replace("__SBML_DOT__", ".")) for id, text in short.items()}
        self._draft = draft
        for fields in products:
            id, label = self._ids[fields.get("id", "")], fields.get("label")
            name = fields.get("name") or label
            add_gene(id, None if name == fields.get("id") else name, draft)
        self.listed = {  # version 1 has the rules in the model's annotation
            attributes(entry).get("reaction", ""): self.rule(entry)
            for annotation in model.iterchildren("{*}annotation")
            for entry in annotation.iter("{*}geneAssociation")
        }

    def rule(self, node: Element, nested: bool = False) -> str:
        """Write the association under `node` as text, in brackets if it is `nested` and has several parts."""
        tag = local_name(node)
        if tag in ("geneProductRef", "gene"):
            values = node.values()
            if len(values) != 1:
                fields = attributes(node)
                values = [fields.get("geneProduct") or fields.get("reference", "")]
            id = str(values[0]).strip()
            if id not in self._ids:
                self._ids[id] = id.removeprefix("G_")
                add_gene(self._ids[id], None, self._draft)
            return self._ids[id]
        if tag in ("notes", "annotation"):
            return ""
        joins = tag in ("and", "or")
        parts = [part for child in node if (part := self.rule(child, joins))]
        text = (" and " if tag == "and" else " or ").join(parts)
        return f"({text})" if nested and len(parts) > 1 else text


def grouped(model: Element, reactions: Mapping[str, str]) -> dict[str, list[str]]:
    """Return the names of the groups that hold each reaction, by its id in the file.

    `reactions` gives the id of each reaction of the `model` that has a metaid.
    """
    groups = defaultdict(list)
    for group in members(model, "listOfGroups"):
        fields = attributes(group)
        name = fields.get("name") or fields.get("id")
        if name and fields.get("sboTerm") not in _COLLECTIONS_OF_OTHER_THINGS:
            for member in map(attributes, members(group, "listOfMembers")):
                groups[member.get("idRef") or reactions.get(member.get("metaIdRef", ""), "")].append(name)
    return groups
