"""Models saved from MATLAB by the COBRA Toolbox or RAVEN, under any variable's name."""

import math
import re
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from explorer.formats.decoding import limits
from explorer.formats.decoding.mat_files import Sparse, load_mat
from explorer.formats.decoding.numerals import from_float
from explorer.formats.decoding.problems import EntryError
from explorer.formats.decoding.source import Source
from explorer.formats.draft import Draft, flux_bounds
from explorer.formats.models.annotations import (
    add_gene,
    identity,
    sbo_number,
    subsystems_of,
    texts,
    written_rule,
)
from explorer.formats.models.conventions import (
    add_constraint,
    allow_change,
    compartment_of,
    mark_boundary,
    sense_range,
    set_objective,
    variable,
)
from explorer.model.numbers import Number
from explorer.model.wording import listing

_DATABASES = {
    "metKEGGID": "kegg",
    "metChEBIID": "chebi",
    "metCHEBIID": "chebi",
    "metBiGGID": "bigg",
    "metMetaNetXID": "metanetx",
    "metSEEDID": "seed",
    "metHMDBID": "hmdb",
    "metPubChemID": "pubchem",
    "metInChIString": "inchi",
    "inchis": "inchi",
    "metSmiles": "smiles",
    "metSMILES": "smiles",
}
_FIELDS = {
    *("S", "mets", "metNames", "metFormulas", "metCharges", "metCharge", "metComps", "comps"),
    *("rxns", "rxnNames", "lb", "ub", "rev", "c", "osense", "osenseStr", "unconstrained"),
    *("b", "dxdt", "csense", "A", "C", "d", "dsense", "ctrs", "D", "E", "evars", "evarlb", "evarub", "evarc"),
    *("genes", "geneNames", "geneShortNames", "grRules", "rules", "subSystems", "rxnSBOTerms"),
    *("metMiriams", "rxnMiriams", "name", "value", "vartype", "F", *_DATABASES),
}


def read(source: Source, draft: Draft) -> None:
    """Fill `draft` from the struct that has a matrix S, or from variables with the names of its fields."""
    with draft.problems.at(None):
        variables = load_mat(source.data, _FIELDS)
        models = {
            name: value for name, value in variables.items() if isinstance(value, dict) and "S" in value
        }
        if not models and "S" not in variables:
            raise EntryError(
                f"none of its variables ({listing(filter(None, variables))}) is a model with a matrix S"
            )
        if len(models) > 1 and source.part is None:
            raise EntryError(f"it holds several models ({listing(models)}): choose one with --part")
        names = list(models)
        chosen = 0 if source.part is None else source.choose(names, "models")
        _add_model(models[names[chosen]] if models else variables, draft)


def _add_model(model: Mapping[str, Any], draft: Draft) -> None:
    matrix = _by_columns(model["S"])
    height, width = matrix.shape
    molecules = _add_molecules(model, height, draft)
    ids = _texts(model, "rxns", width, draft) if "rxns" in model else [f"R{j + 1}" for j in range(width)]
    names = _texts(model, "rxnNames", width, draft)
    lower, upper, reversible, weights = (
        _numbers(model, key, width, draft) for key in ("lb", "ub", "rev", "c")
    )
    sense = _text(model.get("osenseStr")) or _text(model.get("osense"))
    rules = _rules(model, width, draft)
    subsystems, terms, miriams = (
        _field(model, k, width, draft) for k in ("subSystems", "rxnSBOTerms", "rxnMiriams")
    )
    for j, (start, end) in enumerate(pairwise(matrix.starts)):
        place = f"column {j + 1} of S"
        with draft.problems.at(place, ids[j]):
            entries = zip(matrix.rows[start:end], matrix.values[start:end], strict=True)
            draft.add_column(
                ids[j],
                place,
                [(molecules[i], from_float(value)) for i, value in entries],
                name=names[j],
                reversible=bool(reversible[j]),
                bounds=flux_bounds(lower[j], upper[j], bool(reversible[j])),
                objective=weights[j] or 0,
                rule=written_rule(rules[j], ids[j], draft),
                subsystems=subsystems_of(subsystems[j]),
                sbo=sbo_number([terms[j], *(id for key, id in _miriam(miriams[j]) if key == "sbo")]),
            )
    set_objective(draft.objective, sense == "1" or sense.lower().startswith("min"), draft)
    model = _with_usual_fields(model, height, draft)
    _add_balances(model, molecules, ids, draft)
    _add_couplings(model, ids, draft)
    mark_boundary(draft)


def _rules(model: Mapping[str, Any], width: int, draft: Draft) -> list[str]:
    """Declare the genes, and return the rules. The field `rules` counts into the genes: `x(1) | x(2)`."""
    genes = [_text(gene) for gene in _values(model.get("genes"))]
    names = _values(model.get("geneShortNames") or model.get("geneNames"))
    for position, gene in enumerate(genes):
        add_gene(gene, _text(names[position]) if len(names) == len(genes) else None, draft)
    written = _texts(model, "grRules", width, draft)
    if any(written):
        return written
    numbered = {f"x({position})": gene for position, gene in enumerate(genes, 1)}
    words = numbered | {"|": " or ", "&": " and "}
    counted = _texts(model, "rules", width, draft)
    return [
        re.sub(r"x\(\d+\)|\|+|&+", lambda m: words.get(m[0], words.get(m[0][0], m[0])), rule)
        for rule in counted
    ]


def _miriam(entry: Any) -> list[tuple[str, str]]:
    """RAVEN's annotation of one molecule or reaction: a struct with the lists `name` and `value`."""
    if not isinstance(entry, dict):
        return []
    return list(
        zip(map(_text, _values(entry.get("name"))), map(_text, _values(entry.get("value"))), strict=False)
    )


def _with_usual_fields(model: Mapping[str, Any], height: int, draft: Draft) -> Mapping[str, Any]:
    """As in the COBRA Toolbox, `dxdt` replaces b, and the senses of C are the rest of `csense`, or else L."""
    usual = {**model, "b": model["dxdt"]} if _has(model, "dxdt", zeros=True) else dict(model)
    if _has(model, "C") and not texts(model.get("dsense")):
        letters, count = "".join(texts(model.get("csense"))), _by_columns(model["C"], "C").shape[0]
        if len(letters) == height + count:
            usual["dsense"] = letters[height:]
            usual["csense"] = letters if _has(model, "A") else letters[:height]
        else:
            usual["dsense"] = "L" * count
            draft.remark("Constraints with no senses are read as the COBRA Toolbox reads them", "C v <= d")
    return usual


def _add_balances(model: Mapping[str, Any], molecules: list[str], ids: list[str], draft: Draft) -> None:
    """Read `S v = b` with its senses. RAVEN's b may have two columns, the least and the greatest change.

    Older coupled models have a matrix A, which is S with further rows, and b and csense are as long as it is.
    """
    rows = _rows(model, "A", ids) if _has(model, "A") else []
    count = max(len(molecules), len(rows))
    sides = model.get("b")
    if isinstance(sides, np.ndarray) and sides.shape == (count, 2):
        ranges = [(float(low), float(high)) for low, high in sides]
    else:
        ranges = _ranges(model, "b", "csense", count, draft)
    for molecule, (low, high) in zip(molecules, ranges, strict=False):
        allow_change(molecule, low, high, draft)
    for i in range(len(molecules), count):
        add_constraint(f"row {i + 1} of A", rows[i], *ranges[i], draft)


def _add_couplings(model: Mapping[str, Any], ids: list[str], draft: Draft) -> None:
    """Read `C v + D e = d` with its senses, where e are variables that are no fluxes."""
    further = [variable(_text(name)) for name in _values(model.get("evars"))]
    rows = _rows(model, "C", ids) if _has(model, "C") else []
    if _has(model, "D") and further:
        more = _rows(model, "D", further)
        if rows and len(more) != len(rows):
            raise EntryError("C and D should have as many rows")
        rows = [[*(rows[i] if rows else ()), *terms] for i, terms in enumerate(more)]
    if rows and not _has(model, "d", zeros=True):
        raise EntryError("the constraints in C have no right-hand sides d")
    names = _texts(model, "ctrs", len(rows), draft) if rows else []
    for i, allowed in enumerate(_ranges(model, "d", "dsense", len(rows), draft) if rows else ()):
        add_constraint(names[i] or f"row {i + 1} of C", rows[i], *allowed, draft)
    lows, highs = (_numbers(model, key, len(further), draft) for key in ("evarlb", "evarub"))
    for name, low, high in zip(further, lows, highs, strict=True):
        add_constraint(
            name, [(name, 1)], -math.inf if low is None else low, math.inf if high is None else high, draft
        )
    unread = {
        "E": "further variables in the balances",
        "evarc": "their part in the objective",
        "F": "a quadratic objective",
    }
    for key, what in unread.items():
        if _has(model, key):
            draft.remark("Fields that would change the state were left out", f"{key} ({what})")
    if set("".join(texts(model.get("vartype")))) - {"C"}:
        draft.remark("Fields that would change the state were left out", "vartype (whole numbers)")


def _has(model: Mapping[str, Any], key: str, zeros: bool = False) -> bool:
    """Whether a field holds numbers, and unless `zeros` will do, one that is not 0."""
    value = model.get(key)
    if isinstance(value, Sparse):
        return bool(math.prod(value.shape)) and (zeros or any(value.values))
    return isinstance(value, np.ndarray) and value.size > 0 and (zeros or bool(value.any()))


def _rows(model: Mapping[str, Any], key: str, columns: list[str]) -> list[list[tuple[str, Number]]]:
    matrix = _by_columns(model[key], key)
    if matrix.shape[1] != len(columns):
        raise EntryError(f"{key} should have {len(columns)} columns, and has {matrix.shape[1]}")
    rows: list[list[tuple[str, Number]]] = [[] for _ in range(matrix.shape[0])]
    for id, (start, end) in zip(columns, pairwise(matrix.starts), strict=True):
        for i, value in zip(matrix.rows[start:end], matrix.values[start:end], strict=True):
            rows[i].append((id, from_float(value)))
    return rows


def _ranges(
    model: Mapping[str, Any], sides: str, senses: str, count: int, draft: Draft
) -> list[tuple[float, float]]:
    """The range of each of `count` rows, from the fields that hold their right-hand sides and senses."""
    letters = "".join(texts(model.get(senses)))
    if not letters.strip("E") and not _has(model, sides):
        return [(0.0, 0.0)] * count
    if letters.strip("E") and len(letters) != count:
        raise EntryError(f"{senses} should have {count} letters, one for each row, and has {len(letters)}")
    values = _numbers(model, sides, count, draft) if _has(model, sides) else [0.0] * count
    return [sense_range(letters[i : i + 1], value or 0.0) for i, value in enumerate(values)]


def _add_molecules(model: Mapping[str, Any], count: int, draft: Draft) -> list[str]:
    ids = _texts(model, "mets", count, draft) if "mets" in model else [f"X{i + 1}" for i in range(count)]
    names, formulas = (_texts(model, key, count, draft) for key in ("metNames", "metFormulas"))
    charges = _numbers(model, "metCharges" if "metCharges" in model else "metCharge", count, draft)
    external = _numbers(model, "unconstrained", count, draft)
    compartments = _texts(model, "metComps", count, draft)
    if isinstance(model.get("comps"), list):  # RAVEN's metComps count into comps
        listed = {str(position): _text(name) for position, name in enumerate(model["comps"], 1)}
        compartments = [listed.get(compartment, compartment) for compartment in compartments]
    databases = [(name, _field(model, key, count, draft)) for key, name in _DATABASES.items() if key in model]
    miriams = _field(model, "metMiriams", count, draft)
    for i, (id, charge) in enumerate(zip(ids, charges, strict=True)):
        draft.add_molecule(
            id,
            f"entry {i + 1} of mets",
            name=names[i],
            formula=formulas[i],
            charge=None if charge is None else repr(charge),
            compartment=compartments[i] or compartment_of(id),
            external=bool(external[i]),
            **identity(
                [*_miriam(miriams[i]), *((name, _ids(name, column[i])) for name, column in databases)]
            ),
        )
    if len(draft.molecules) < count:
        draft.problems.add(None, "two rows of S have the same id in mets, or one has none")
    draft.problems.check()
    return ids


def _ids(database: str, value: Any) -> list[str]:
    """The COBRA Toolbox joins a molecule's ids in one database with semicolons."""
    listed = texts(value) or [_text(value)]
    return (
        listed
        if database in ("inchi", "smiles")
        else [id for text in listed for id in re.split("[;,]", text)]
    )


def _by_columns(matrix: Any, key: str = "S") -> Sparse:
    if isinstance(matrix, np.ndarray) and matrix.ndim == 2 and matrix.size > 0:
        columns, rows = np.nonzero(matrix.T)
        edges = np.searchsorted(columns, np.arange(matrix.shape[1] + 1))
        matrix = Sparse(
            (matrix.shape[0], matrix.shape[1]), rows.tolist(), edges.tolist(), matrix[rows, columns].tolist()
        )
    if not isinstance(matrix, Sparse):
        raise EntryError(f"{key} is not a matrix of numbers")
    (height, width), starts = matrix.shape, matrix.starts
    indices = all(type(index) is int for index in (height, *starts, *matrix.rows))
    ordered = indices and len(starts) == width + 1 > 0 and starts[0] == 0 and starts == sorted(starts)
    if not ordered or starts[-1] > min(len(matrix.rows), len(matrix.values)):
        raise EntryError(f"the matrix {key} is damaged")
    if not 0 <= height <= limits.ENTRIES // 10 or not all(
        0 <= row < height for row in matrix.rows[: starts[-1]]
    ):
        raise EntryError(
            f"the matrix {key} is damaged, or has more than the limit of {limits.ENTRIES // 10:,} rows"
        )
    return matrix


def _field(model: Mapping[str, Any], key: str, count: int, draft: Draft) -> list[Any]:
    """One value for each row or column. A field of another length cannot be matched to them."""
    value = model.get(key)
    if isinstance(value, Sparse):
        dense = [0.0] * count if math.prod(value.shape) == count else []
        for j, (start, end) in enumerate(pairwise(_by_columns(value, key).starts) if dense else ()):
            for i, entry in zip(value.rows[start:end], value.values[start:end], strict=True):
                dense[j * value.shape[0] + i] = entry
        value = dense
    values = _values(value)
    if len(values) == count:
        return values
    if key in ("mets", "rxns") or (key in ("lb", "ub", "c", "b", "d", "evarlb", "evarub") and values):
        raise EntryError(f"{key} should have {count} entries, to match S")
    if values:
        draft.remark("Fields whose length does not match S were left out", key)
    return [None] * count


def _values(value: Any) -> list[Any]:
    if isinstance(value, np.ndarray):
        return list(value.ravel().tolist())
    return value if isinstance(value, list) else [value] if isinstance(value, str) and value else []


def _text(value: Any) -> str:
    if type(value) is str:
        return value.strip(" \0")
    while isinstance(value, list) and len(value) == 1:
        value = value[0]
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    return (
        value.strip(" \0")
        if isinstance(value, str)
        else repr(value).removesuffix(".0")
        if isinstance(value, (int, float))
        else ""
    )


def _texts(model: Mapping[str, Any], key: str, count: int, draft: Draft) -> list[str]:
    return [_text(value) for value in _field(model, key, count, draft)]


def _numbers(model: Mapping[str, Any], key: str, count: int, draft: Draft) -> list[float | None]:
    """MATLAB marks what is unknown with NaN, which becomes None."""
    array = model.get(key)
    if isinstance(array, np.ndarray) and array.size == count:
        return [None if math.isnan(value) else value for value in array.astype(float).ravel().tolist()]
    try:
        values = [float(text or "nan") for text in _texts(model, key, count, draft)]
    except EntryError:
        raise
    except ValueError:
        raise EntryError(f"{key} should hold numbers") from None
    return [None if math.isnan(value) else value for value in values]
