"""Which way a row of a table runs, from its arrow, its columns of direction and its bounds."""

import math
import re
from functools import lru_cache

from explorer.formats.chemistry import is_blank
from explorer.formats.draft import Draft
from explorer.formats.equations.parser import ARROW, Equation
from explorer.formats.tables.headings import NO, YES

Bounds = tuple[float, float]

FORWARD: Bounds = (0.0, math.inf)
BACKWARD: Bounds = (-math.inf, 0.0)
BOTH: Bounds = (-math.inf, math.inf)

_WORDS = {
    **dict.fromkeys((">", "forward", "forwards", "fwd", "lefttoright", "l2r", "lr", "right"), FORWARD),
    **dict.fromkeys(("irreversible", "irrev"), FORWARD),
    **dict.fromkeys(("<", "backward", "backwards", "bwd", "righttoleft", "r2l", "rl", "left"), BACKWARD),
    "reverse": BACKWARD,
    **dict.fromkeys(("=", "<>", "both", "bothways", "reversible", "bidirectional", "bi"), BOTH),
    **dict.fromkeys(("blocked", "closed", "off"), (0.0, 0.0)),
}
_SIGNS = {"1": FORWARD, "+1": FORWARD, "+": FORWARD, "-1": BACKWARD}


def is_direction(cell: str) -> bool:
    """Whether a `cell` holds only an arrow, or a word for one."""
    return len(cell) < 30 and _direction(cell) is not None


@lru_cache(maxsize=256)
def _direction(cell: str) -> Bounds | None:
    if ARROW.fullmatch(cell):
        arrow = Equation((), (), cell)
        return BOTH if arrow.reversible else arrow.bounds or FORWARD
    word = re.sub(r"[-_ ']|only$", "", cell.casefold())
    return _WORDS.get(re.sub("^(?:physiol|irreversible)(?=.)", "", word))  # MetaCyc's


def row_limits(
    id: str, equation: Equation, direction: str, reversible: str, draft: Draft
) -> tuple[Bounds, bool]:
    """Return the range of flux that a row allows before its bounds, and whether that also limits them.

    `direction` and `reversible` are the cells of reaction `id`, and either wins over the arrow of `equation`.
    What cannot be read is named in `draft`.
    """
    arrow = BOTH if equation.reversible else equation.bounds or FORWARD
    if not is_blank(direction):
        if stated := _SIGNS.get(direction) or _direction(direction):
            return stated, True
        draft.remark("Directions that cannot be read were left out", f"{id} ({direction[:20]!r})")
    if reversible.casefold() in YES:
        return BOTH, False
    if reversible.casefold() in NO:
        return equation.bounds or FORWARD, False
    if reversible and (stated := _direction(reversible)):
        return stated, False
    if not is_blank(reversible):
        draft.remark("Reactions whose reversibility cannot be read follow their arrow", id)
    return arrow, False


def row_bounds(
    id: str, lower: float | None, upper: float | None, limits: Bounds, binding: bool, draft: Draft
) -> Bounds | None:
    """Complete the `lower` and `upper` bounds of reaction `id` from the `limits` of its direction.

    If those are `binding`, a bound that goes beyond them is cut back, and named in `draft`.
    """
    if lower is None and upper is None:
        return None if limits in (FORWARD, BOTH) else limits
    low = (-math.inf if (upper or 0) < 0 else limits[0]) if lower is None else lower
    high = (math.inf if low > 0 else limits[1]) if upper is None else upper
    if binding and (low < limits[0] or high > limits[1]):
        draft.remark("Bounds were cut back to the direction that their row states", id)
        return max(low, limits[0]), min(high, limits[1])
    return low, high
