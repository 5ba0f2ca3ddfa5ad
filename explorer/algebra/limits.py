"""Limits on the size of an answer and on the work for it. They count steps, so they hold on any machine."""

from explorer.model.errors import InputError

COUNTS, COUNTS_PER_ENTRY = 500_000, 20
"""The most counts in a network's laws, and how many more for each coefficient. Human-GEM has 85,000."""

TERMS, TERMS_PER_ENTRY = 1_500_000, 50
"""The same for the terms of its partial reactions."""

STEPS, STEPS_PER_ENTRY = 10_000_000, 200
"""The same for the arithmetic of one exact search, in machine words."""

PATH_STEPS, PATH_STEPS_PER_FLOW = 5_000_000, 20
"""The most steps in all the paths of a state, and how many more for each transfer that runs."""

STORED_STEPS = 1_000_000
"""The most of them in a graph, where each is two edges. UMIST's rate22 in a dark cloud has 440,000."""

POOL_STEPS, POOL_STEPS_PER_FLOW, JOINED_POOLS = 15_000_000, 200, 1_500
"""The same for splitting one flow, or for solving its pools besides a block of so many joined ones."""

FATE_PAIRS, FATES = 30_000_000, 1_500_000
"""The most pairs of a molecule and an exit in a reacton's table of fates, and the most with a share."""

_ADVICE = (
    "Take a part of the network, or leave out the reactions that join most of it with --open-reaction. "
    "`reactons check` finds reactions that do not balance."
)


class Budget:
    """A `limit` on something that is counted as it is spent. `excess` says, with {} for it, what ran over.

    `advice` says what to do then.
    """

    def __init__(self, limit: int, excess: str, advice: str = _ADVICE) -> None:
        self.spent, self._limit, self._excess, self._advice = 0, limit, excess, advice

    def spend(self, amount: int) -> None:
        """Count `amount`, and raise InputError if that passes the limit."""
        self.spent += amount
        if self.spent > self._limit:
            raise InputError(f"{self._excess.format(f'{self._limit:,}')}, which is the limit. {self._advice}")


def counts_budget(entries: int) -> Budget:
    """Limit the counts in the laws of a matrix with so many `entries`."""
    return Budget(
        COUNTS + COUNTS_PER_ENTRY * entries,
        "So many molecules hold so many reactons that the answer would have over {} counts",
    )


def terms_budget(entries: int) -> Budget:
    """Limit the terms in the partial reactions of a network with so many `entries`."""
    return Budget(
        TERMS + TERMS_PER_ENTRY * entries,
        "So many reactions move so many reactons that the partial reactions would have over {} terms",
    )


def steps_budget(entries: int) -> Budget:
    """Limit the arithmetic on a matrix with so many `entries`."""
    return Budget(
        STEPS + STEPS_PER_ENTRY * entries,
        "The reactions are so entangled that solving them exactly would take over {} steps",
    )


def paths_budget(flows: int) -> Budget:
    """Limit the steps in the paths of a state in which so many transfers, its `flows`, run."""
    return Budget(
        PATH_STEPS + PATH_STEPS_PER_FLOW * flows,
        "So many long paths share their reactions that together they would have over {} steps",
        "Keep fewer reactons with --only, find no state with --no-flux, or lump the longest pathways.",
    )


def stored_paths_budget() -> Budget:
    """Limit the steps of the paths that a graph holds for one state."""
    return Budget(
        STORED_STEPS,
        "The paths of this state are so many and so long that its graph would hold over {} of their steps",
        "Keep fewer reactons with --only, or store no state, with --no-flux.",
    )


def pools_budget(flows: int) -> Budget:
    """Limit the arithmetic on pools that so many `flows` join."""
    return Budget(
        POOL_STEPS + POOL_STEPS_PER_FLOW * flows,
        "The flows are so entangled that following them would take over {} steps",
        "Take a part of the network, or leave its smallest fluxes out of the state.",
    )


def fates_budget(limit: int) -> Budget:
    """Put a `limit` on a table of every molecule's fates."""
    return Budget(
        limit,
        "So many molecules have so many exits or origins that their table would have over {} entries",
        "Store no state, with --no-flux, and ask for single molecules with `reactons trace --file`.",
    )


def words(number: int) -> int:
    """Weigh a step of arithmetic by the size of a `number` in it."""
    size = number.bit_length() >> 7
    return 1 + size + size * size // 16
