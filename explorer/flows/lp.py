"""Linear programs over reaction rates, solved by HiGHS."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from explorer.model.errors import StateError
from explorer.model.numbers import Amount

Status = Literal["optimal", "infeasible", "unbounded"]


class Program:
    """Variables given as sparse columns with their bounds, and named rows with theirs."""

    def __init__(
        self,
        columns: Sequence[Mapping[str, Amount]],
        limits: Sequence[tuple[float, float]],
        rows: Mapping[str, tuple[float, float]],
    ) -> None:
        import highspy

        self.highs: Any = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("small_matrix_value", 1e-12)
        self.highs.setOptionValue("primal_feasibility_tolerance", 1e-9)
        index = {row: i for i, row in enumerate(rows)}
        starts, places, values = [], [], []
        for column in columns:
            starts.append(len(places))
            for row, value in column.items():
                if row in index:
                    places.append(index[row])
                    values.append(float(value))
        lows, highs = [low for low, _ in rows.values()], [high for _, high in rows.values()]
        self.highs.addRows(len(rows), lows, highs, 0, [], [], [])
        lows, highs = [low for low, _ in limits], [high for _, high in limits]
        self.highs.addCols(
            len(columns), [0.0] * len(columns), lows, highs, len(places), starts, places, values
        )

    def minimize(self, costs: Sequence[float]) -> tuple[Status, list[float]]:
        self.highs.changeColsCost(len(costs), list(range(len(costs))), costs)
        self.highs.run()
        status = self.highs.getModelStatus().name
        return {"kOptimal": "optimal", "kInfeasible": "infeasible", "kUnbounded": "unbounded"}[status], list(
            self.highs.getSolution().col_value
        )


def least_rates(
    columns: Mapping[str, Mapping[str, Amount]], gains: Mapping[str, int], floors: Mapping[str, int]
) -> dict[str, float] | None:
    """Return the least rates, each at or above its floor, that make at least `gains` of each molecule."""
    limits = [(floors.get(reaction, 0), math.inf) for reaction in columns]
    program = Program(list(columns.values()), limits, {m: (gain, math.inf) for m, gain in gains.items()})
    status, rates = program.minimize([1.0] * len(columns))
    return dict(zip(columns, rates, strict=True)) if status == "optimal" else None
