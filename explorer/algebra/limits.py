"""Limits on the size of an answer and on the work for it. They count steps, so they hold on any machine."""

from explorer.model.errors import InputError

COUNTS, COUNTS_PER_ENTRY = 500_000, 20
"""The most counts in a network's laws, and how many more for each coefficient. Human-GEM has 85,000."""

TERMS, TERMS_PER_ENTRY = 1_500_000, 50
"""The same for the terms of its partial reactions."""

STEPS, STEPS_PER_ENTRY = 10_000_000, 200
"""The same for the arithmetic of one exact search, in machine words."""

_ADVICE = (
    "Take a part of the network, or leave out the reactions that join most of it with --open-reaction. "
    "`reactons check` finds reactions that do not balance."
)


class Budget:
    """A `limit` on something that is counted as it is spent. `excess` says, with {} for it, what ran over."""

    def __init__(self, limit: int, excess: str) -> None:
        self.spent, self._limit, self._excess = 0, limit, excess

    def spend(self, amount: int) -> None:
        """Count `amount`, and raise InputError if that passes the limit."""
        self.spent += amount
        if self.spent > self._limit:
            raise InputError(f"{self._excess.format(f'{self._limit:,}')}, which is the limit. {_ADVICE}")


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


def words(number: int) -> int:
    """Weigh a step of arithmetic by the size of a `number` in it."""
    size = number.bit_length() >> 7
    return 1 + size + size * size // 16
