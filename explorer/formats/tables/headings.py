"""The headings of tables, in RAVEN, the COBRA Toolbox, sybil, UMIST and papers."""

from explorer.formats.decoding.rows import Columns, Row, match_header

REACTIONS: Columns = {
    "id": (
        *(
            "id",
            "reaction id",
            "rxn id",
            "abbreviation",
            "reaction abbreviation",
            "rxn abbreviation",
            "abbrev",
        ),
        *("abbr", "rxn name", "rxn", "rxns", "identifier", "bigg id", "kegg id", "reaction kegg id"),
    ),
    "equation": (
        *("equation", "reaction equation", "reaction formula", "rxn formula", "rxn equation", "formula"),
        *("reaction string", "stoichiometry", "equations", "reaction", "reactions", "definition"),
    ),
    "name": ("name", "reaction name", "official name", "description", "rxn description", "rxn names"),
    "reactants": ("reactants", "substrates", "reactant", "educts", "lhs"),
    "products": ("products", "product", "rhs"),
    "lower": (
        "lower bound",
        "lb",
        "lowbnd",
        "lower",
        "min",
        "minimum",
        "lower flux bound",
        "min flux",
        "lower limit",
        "lower bounds",
    ),
    "upper": (
        "upper bound",
        "ub",
        "uppbnd",
        "upper",
        "max",
        "maximum",
        "upper flux bound",
        "max flux",
        "upper limit",
        "upper bounds",
    ),
    "objective": ("objective", "objective coefficient", "obj coef", "obj"),
    "reversible": ("reversible", "reversibility", "rev", "is reversible"),
    "direction": ("direction", "reaction direction", "directionality", "dir", "arrow"),
    "bounds": ("bounds", "flux bounds"),
    "replacement": ("replacement id",),
    "rule": (
        *("gene association", "gene reaction association", "gene reaction rule", "gpr", "gpr rule", "gprs"),
        *("gr rule", "gr rules", "gene rule", "gene protein reaction association", "gpr association"),
        *("gene associations", "rule", "genes", "gene"),
    ),
    "subsystem": ("subsystem", "subsystems", "pathway", "pathways"),
    "sbo": ("sbo", "sbo term", "miriam"),
}

MOLECULES: Columns = {
    "id": (
        *(
            "id",
            "metabolite id",
            "met id",
            "abbreviation",
            "metabolite abbreviation",
            "abbrev",
            "metabolite name",
        ),
        *("metabolite", "met", "mets", "species", "molecule", "compound id", "compound"),
    ),
    "name": (
        "name",
        "official name",
        "description",
        "metabolite description",
        "metabolite name",
        "met names",
    ),
    "formula": (
        *("charged formula", "metabolite charged formula", "formula charged", "formula", "composition"),
        *(
            "chemical formula",
            "metabolite formula",
            "met formulas",
            "neutral formula",
            "metabolite neutral formula",
        ),
    ),
    "charge": ("charge", "metabolite charge", "met charges"),
    "compartment": ("compartment", "metabolite compartment"),
    "external": ("unconstrained", "external", "boundary", "boundary condition"),
    "replacement": ("replacement id",),
}

DATABASES: Columns = {
    prefix: tuple(
        f"{before}{name}{after}"
        for name in names
        for before in ("", "met ", "metabolite ")
        for after in ("", " id", " string")
    )
    for prefix, names in {
        "kegg.compound": ("kegg", "kegg compound"),
        "chebi": ("chebi",),
        "bigg.metabolite": ("bigg", "bigg metabolite"),
        "metanetx.chemical": ("metanetx", "mnx", "metanetx chemical"),
        "seed.compound": ("seed", "modelseed", "seed compound"),
        "pubchem.compound": ("pubchem", "pubchem compound", "pubchem cid"),
        "hmdb": ("hmdb",),
        "biocyc": ("biocyc", "metacyc"),
        "lipidmaps": ("lipidmaps",),
        "cas": ("cas", "cas number"),
        "inchi": ("inchi",),
        "inchikey": ("inchikey",),
        "smiles": ("smiles", "smile"),
        "miriam": ("miriam",),
    }.items()
}
"""The columns of a molecule's ids, by their prefix at identifiers.org. RAVEN's MIRIAM holds ids of any."""

GENES: Columns = {
    "id": ("gene id", "id", "locus tag", "locus", "gene", "name", "gene name"),
    "name": ("short name", "gene symbol", "symbol", "gene name", "name"),
}

DEFAULTS: Columns = {"lower": ("default lower",), "upper": ("default upper",)}

UMIST: Columns = {
    "id": ("id", "reaction id", "reaction no", "reaction number", "no", "number", "index"),
    **{f"r{n}": (f"r{n}", f"re{n}", f"reactant {n}") for n in range(1, 4)},
    **{f"p{n}": (f"p{n}", f"pr{n}", f"prod {n}", f"product {n}") for n in range(1, 6)},
}

YES = ("1", "1.0", "1.00", "1e+00", "1.00e+00", "true", "yes", "y", "t", "reversible", "rev")
NO = ("0", "0.0", "0.00", "0e+00", "0.00e+00", "false", "no", "n", "f", "irreversible", "irrev")


def is_reaction_header(cells: tuple[str, ...]) -> bool:
    """Whether a row heads a table of reactions."""
    found = match_header(Row(0, cells[:200]), REACTIONS)
    return "equation" in found or {"reactants", "products"} <= found.keys()
