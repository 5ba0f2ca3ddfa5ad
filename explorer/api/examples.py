"""The example networks, ready to decompose."""

from typing import Literal

from explorer.formats.read import read_example
from explorer.model.network import Network

Name = Literal["toy", "ecoli37", "central"]


def example(name: Name) -> Network:
    """Return a network that comes with the package. Where a file is asked for, it is `example:NAME`.

    Args:
        name: `toy` is the paper's worked example, and `ecoli37` a reconstruction of its E. coli network with
            a steady state. `central` is a textbook's central metabolism, with formulas, genes and growth.

    >>> example("toy")
    <Network toy: 6 molecules, 3 reactions>
    """
    return read_example(name)
