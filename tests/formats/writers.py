"""A small writer for each format, which shares no code with its reader. Each takes a Network."""

import csv
import io
import json
from decimal import Decimal
from xml.sax.saxutils import quoteattr

import numpy as np
import openpyxl
import scipy.io
import scipy.sparse
import yaml


def decimal(n):
    return format(Decimal(n.numerator) / n.denominator, "f")


def _side(side, space=" "):
    terms = (id if n == 1 else f"{decimal(n)}{space}{id}" for id, n in side.items())
    return f"{space}+{space}".join(terms)


def _equation(reaction, space=" "):
    arrow = "<=>" if reaction.reversible else "=>"
    return space.join([_side(reaction.reactants, space), arrow, _side(reaction.products, space)])


def sbml(network):
    def references(side):
        return "".join(
            f'<speciesReference species={quoteattr(id)} stoichiometry="{decimal(n)}"/>\n'
            for id, n in side.items()
        )

    species = "".join(f'<species id={quoteattr(m.id)} compartment="c"/>\n' for m in network.molecules)
    reactions = "".join(
        f'<reaction id="{r.id}" reversible="{str(r.reversible).lower()}">\n'
        f"<listOfReactants>{references(r.reactants)}</listOfReactants>\n"
        f"<listOfProducts>{references(r.products)}</listOfProducts></reaction>\n"
        for r in network.reactions
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<sbml xmlns="http://www.sbml.org/sbml/level2" level="2">\n'
        f"<model><listOfSpecies>{species}</listOfSpecies>\n"
        f"<listOfReactions>{reactions}</listOfReactions></model></sbml>\n"
    )


def _cobra(network):
    return {
        "metabolites": [{"id": m.id} for m in network.molecules],
        "reactions": [
            {
                "id": r.id,
                "metabolites": {id: float(n) for id, n in r.net.items()},
                "lower_bound": -1000 * r.reversible,
                "upper_bound": 1000,
            }
            for r in network.reactions
        ],
    }


def cobra_json(network):
    return json.dumps(_cobra(network), indent=1)


def cobra_yaml(network):
    return yaml.safe_dump(_cobra(network))


def _delimited(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _table_rows(network):
    return [["id", "equation"], *([r.id, _equation(r)] for r in network.reactions)]


def table(network):
    return _delimited(_table_rows(network))


def xlsx(sheets):
    """Write a workbook from each sheet's name and rows."""
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def workbook(network):
    rows = [[id, equation if equation[0] != "=" else f" {equation}"] for id, equation in _table_rows(network)]
    return xlsx({"reactions": rows})


def matrix(network):
    rows = ([m.id, *(decimal(r.net.get(m.id, 0)) for r in network.reactions)] for m in network.molecules)
    return _delimited([["", *network.reaction], *rows])


def matlab(variables, **options):
    stream = io.BytesIO()
    scipy.io.savemat(stream, variables, **options)
    return stream.getvalue()


def cells(*texts):
    return np.array(texts, dtype=object).reshape(-1, 1)


def mat(network):
    dense = [[float(r.net.get(m.id, 0)) for r in network.reactions] for m in network.molecules]
    model = {
        "S": scipy.sparse.csc_matrix(dense),
        "mets": cells(*network.molecule),
        "rxns": cells(*network.reaction),
    }
    return matlab({"model": model})


def cantera(network):
    return yaml.safe_dump(
        {
            "phases": [{"name": "gas", "kinetics": "gas"}],
            "species": [{"name": m.id, "composition": {"C": 1}} for m in network.molecules],
            "reactions": [{"equation": _equation(r)} for r in network.reactions],
        }
    )


def chemkin(network):
    lines = "".join(f"{_equation(r, '')}  1.0E+13 0.0 0.0\n" for r in network.reactions)
    return f"ELEMENTS C END\nSPECIES\n{' '.join(network.molecule)}\nEND\nREACTIONS\n{lines}END\n"


def metatool(network):
    kinds = (" ".join(r.id for r in network.reactions if r.reversible == kind) for kind in (True, False))
    lines = "".join(f"{r.id} : {_side(r.reactants)} = {_side(r.products)} .\n" for r in network.reactions)
    return (
        "-ENZREV\n{}\n-ENZIRREV\n{}\n".format(*kinds)
        + f"-METINT\n{' '.join(network.molecule)}\n-CAT\n{lines}"
    )


WRITERS = {
    "sbml": sbml,
    "cobra-json": cobra_json,
    "cobra-yaml": cobra_yaml,
    "table": table,
    "workbook": workbook,
    "matrix": matrix,
    "mat": mat,
    "cantera": cantera,
    "chemkin": chemkin,
    "metatool": metatool,
}
