"""A sparse matrix with named rows and columns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from explorer.model.numbers import Amount

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, repr=False)
class Matrix:
    """A matrix whose `entries` are given by (row index, column index), without zeros.

    >>> half = Matrix.of({"R1": {"A": -2, "B": 1}}, rows=("A", "B"))
    >>> half.shape, half.numpy().tolist(), half.sympy().tolist()
    ((2, 1), [[-2.0], [1.0]], [[-2], [1]])
    """

    rows: tuple[str, ...]
    columns: tuple[str, ...]
    entries: Mapping[tuple[int, int], Amount]

    @staticmethod
    def of(columns: Mapping[str, Mapping[str, Amount]], rows: tuple[str, ...]) -> "Matrix":
        """Build a matrix from its named `columns`, each with its entries by name among the `rows`."""
        index = {row: i for i, row in enumerate(rows)}
        entries = {
            (index[row], j): value
            for j, column in enumerate(columns.values())
            for row, value in column.items()
            if value
        }
        return Matrix(rows, tuple(columns), entries)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self.rows), len(self.columns)

    def reduced(self) -> "Matrix":
        """Return the matrix without its rows and columns of zeros."""
        rows = {i: new for new, i in enumerate(sorted({i for i, _ in self.entries}))}
        columns = {j: new for new, j in enumerate(sorted({j for _, j in self.entries}))}
        return Matrix(
            tuple(self.rows[i] for i in rows),
            tuple(self.columns[j] for j in columns),
            {(rows[i], columns[j]): value for (i, j), value in self.entries.items()},
        )

    def numpy(self) -> "NDArray[np.float64]":
        """Return a dense array of floats."""
        import numpy as np

        array = np.zeros(self.shape)
        for place, value in self.entries.items():
            array[place] = float(value)
        return array

    def sympy(self) -> Any:
        """Return a sympy matrix, in which whole numbers and fractions are exact."""
        import sympy

        return sympy.SparseMatrix(*self.shape, dict(self.entries))

    def __repr__(self) -> str:
        return f"<Matrix {len(self.rows)} x {len(self.columns)}>"
