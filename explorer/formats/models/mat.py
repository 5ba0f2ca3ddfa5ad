"""Models saved from MATLAB by the COBRA Toolbox or RAVEN, under any variable's name."""

import math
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
from explorer.formats.models.conventions import compartment_of, mark_boundary
from explorer.model.wording import listing

_FIELDS = {
    *(
        "S",
        "mets",
        "metNames",
        "metFormulas",
        "metCharges",
        "metCharge",
        "metComps",
        "comps",
        "unconstrained",
    ),
    *("rxns", "rxnNames", "lb", "ub", "rev", "c", "osense", "osenseStr"),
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
    minimised = str(model.get("osenseStr")).startswith("min")
    if "osenseStr" not in model and isinstance(model.get("osense"), np.ndarray):
        minimised = model["osense"].ravel().tolist() == [1]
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
                objective=(weights[j] or 0) * (-1 if minimised else 1),
            )
    mark_boundary(draft)


def _add_molecules(model: Mapping[str, Any], count: int, draft: Draft) -> list[str]:
    ids = _texts(model, "mets", count, draft) if "mets" in model else [f"X{i + 1}" for i in range(count)]
    names, formulas = (_texts(model, key, count, draft) for key in ("metNames", "metFormulas"))
    charges = _numbers(model, "metCharges" if "metCharges" in model else "metCharge", count, draft)
    external = _numbers(model, "unconstrained", count, draft)
    compartments = _texts(model, "metComps", count, draft)
    if isinstance(model.get("comps"), list):  # RAVEN's metComps count into comps
        listed = {str(position): _text(name) for position, name in enumerate(model["comps"], 1)}
        compartments = [listed.get(compartment, compartment) for compartment in compartments]
    for i, (id, charge) in enumerate(zip(ids, charges, strict=True)):
        draft.add_molecule(
            id,
            f"entry {i + 1} of mets",
            name=names[i],
            formula=formulas[i],
            charge=None if charge is None else repr(charge),
            compartment=compartments[i] or compartment_of(id),
            external=bool(external[i]),
        )
    if len(draft.molecules) < count:
        draft.problems.add(None, "two rows of S have the same id in mets, or one has none")
    draft.problems.check()
    return ids


def _by_columns(matrix: Any) -> Sparse:
    if isinstance(matrix, np.ndarray) and matrix.ndim == 2 and matrix.size > 0:
        columns, rows = np.nonzero(matrix.T)
        edges = np.searchsorted(columns, np.arange(matrix.shape[1] + 1))
        matrix = Sparse(
            (matrix.shape[0], matrix.shape[1]), rows.tolist(), edges.tolist(), matrix[rows, columns].tolist()
        )
    if not isinstance(matrix, Sparse):
        raise EntryError("S is not a matrix of numbers")
    (height, width), starts = matrix.shape, matrix.starts
    indices = all(type(index) is int for index in (height, *starts, *matrix.rows))
    ordered = indices and len(starts) == width + 1 > 0 and starts[0] == 0 and starts == sorted(starts)
    if not ordered or starts[-1] > min(len(matrix.rows), len(matrix.values)):
        raise EntryError("the matrix S is damaged")
    if not 0 <= height <= limits.ENTRIES // 10 or not all(
        0 <= row < height for row in matrix.rows[: starts[-1]]
    ):
        raise EntryError(
            f"the matrix S is damaged, or has more than the limit of {limits.ENTRIES // 10:,} rows"
        )
    return matrix


def _field(model: Mapping[str, Any], key: str, count: int, draft: Draft) -> list[Any]:
    """One value for each row or column. A field of another length cannot be matched to them."""
    value = model.get(key)
    if isinstance(value, Sparse):
        dense = [0.0] * count if math.prod(value.shape) == count else []
        for j, (start, end) in enumerate(pairwise(_by_columns(value).starts) if dense else ()):
            for i, entry in zip(value.rows[start:end], value.values[start:end], strict=True):
                dense[j * value.shape[0] + i] = entry
        value = dense
    values = (
        value.ravel().tolist()
        if isinstance(value, np.ndarray)
        else [value]
        if isinstance(value, str)
        else value
    )
    if isinstance(values, list) and len(values) == count:
        return values
    if key in ("mets", "rxns") or (key in ("lb", "ub", "c") and values):
        raise EntryError(f"{key} should have {count} entries, to match S")
    if values:
        draft.remark("Fields whose length does not match S were left out", key)
    return [None] * count


def _text(value: Any) -> str:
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
    try:
        values = [float(text or "nan") for text in _texts(model, key, count, draft)]
    except EntryError:
        raise
    except ValueError:
        raise EntryError(f"{key} should hold numbers") from None
    return [None if math.isnan(value) else value for value in values]
