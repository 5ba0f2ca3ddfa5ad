"""Which groups of atoms count as cofactors."""

from collections.abc import Mapping

from explorer.model.numbers import Number

SKELETON = ("C", "N", "P", "S")
"""The elements by which a cofactor is known. H and O come and go as it is charged."""

LARGE = 8
"""A group with this many carbons, or without formulas this many reactons, is a cofactor if it goes round.

Sugars and the acids of the TCA cycle are smaller. Their cycles do not return the same atoms.
"""


def is_cofactor(atoms: Mapping[str, Number]) -> bool:
    """Whether a molecule with these atoms is a carrier when it goes round whole.

    >>> is_cofactor({"C": 21, "N": 7, "P": 3, "S": 1}), is_cofactor({"C": 5, "N": 1}), is_cofactor({"C": 4})
    (True, True, False)
    """
    carbon, marks = atoms.get("C", 0), atoms.get("N", 0) + atoms.get("S", 0)
    return carbon >= LARGE or (carbon >= 2 and marks > 0 and carbon + marks >= 4)
