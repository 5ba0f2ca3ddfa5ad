"""How `decompose --json` grows on shapes that no published model has at this size.

`python -m benchmarks.shapes [SHAPE ...]` runs each at two sizes, ten times apart, in processor time.
"""

import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.measure import reactons, run


def hub(n: int) -> Iterator[str]:
    """Many proteins that share one cofactor."""
    yield from (f"k{i}: P{i}a + GTP -> P{i}b + GDP" for i in range(n))
    yield "back: GDP -> GTP"


def recharged(n: int) -> Iterator[str]:
    """The same, where a second cofactor gives the first back, so that no molecule is a sum of others."""
    yield from (f"k{i}: P{i}a + GTP -> P{i}b + GDP" for i in range(n))
    yield "back: GDP + ATP -> GTP + ADP"


def weighed(n: int) -> Iterator[str]:
    """The same, with formulas."""
    yield from recharged(n)
    yield "@formula GTP C10H16N5O14P3\n@formula GDP C10H15N5O11P2"
    yield "@formula ATP C10H16N5O13P3\n@formula ADP C10H15N5O10P2"
    for i in range(n):
        yield f"@formula P{i}a C{50 + i}H80N9O9\n@formula P{i}b C{50 + i}H81N9O12P"


def switches(n: int) -> Iterator[str]:
    """Many phosphorylation cycles that share ATP."""
    for i in range(n):
        yield f"k{i}: P{i}a + ATP -> P{i}b + ADP\np{i}: P{i}b -> P{i}a + Pi"
    yield "back: ADP + Pi -> ATP"


def chain(n: int) -> Iterator[str]:
    """A complex that gains a new part at each step. The answer grows as the square."""
    yield from (f"c{i} + s{i} -> c{i + 1}" for i in range(n))


def wide(n: int) -> Iterator[str]:
    """One reaction with many molecules on each side."""
    yield " -> ".join(" + ".join(f"{side}{i}" for i in range(n)) for side in "ab")


def lump(n: int) -> Iterator[str]:
    """One reaction that makes one molecule of many."""
    yield " + ".join(f"a{i}" for i in range(n)) + " -> b"


def alkanes(n: int) -> Iterator[str]:
    """One reaction with many molecules on each side, and with formulas."""
    yield from wide(n)
    for i in range(n):
        for side, carbons in (("a", 2 * i + 2), ("b", 2 * i + 1 + 2 * (i % 2))):
            yield f"@formula {side}{i} C{carbons}H{2 * carbons + 2}"


def line(n: int) -> Iterator[str]:
    """A long pathway."""
    yield from (f"m{i} -> m{i + 1}" for i in range(n))


def polymer(n: int) -> Iterator[str]:
    """A chain that grows by one monomer at a time."""
    yield from (f"p{i} + p0 <-> p{i + 1}" for i in range(n))


def enzymes(n: int) -> Iterator[str]:
    """A pathway with an enzyme and its complex at each step."""
    yield from (f"m{i} + E{i} <-> C{i}\nC{i} -> E{i} + m{i + 1}" for i in range(n))


def ligands(n: int) -> Iterator[str]:
    """One receptor that binds many ligands."""
    yield from (f"R + L{i} <-> RL{i}" for i in range(n))


def apart(n: int) -> Iterator[str]:
    """Reactions that share no molecule."""
    yield from (f"a{i} + b{i} -> c{i} + d{i}" for i in range(n))


def exchange(n: int) -> Iterator[str]:
    """A group that is handed down a line of carriers."""
    yield from (f"x{i} + y{i + 1} -> y{i} + x{i + 1}" for i in range(n))


def tangle(n: int) -> Iterator[str]:
    """Random reactions, in which elimination fills in."""
    chance = random.Random(n)
    yield from ("m{} + m{} -> m{} + m{}".format(*chance.sample(range(n + n // 10), 4)) for _ in range(n))


def leaks(n: int) -> Iterator[str]:
    """Loops that each make mass, and share no molecule."""
    yield from (f"F{i} -> G{i}\nF{i} -> 2 J{i}\nback{i}: J{i} -> G{i}" for i in range(n))


def joined_leaks(n: int) -> Iterator[str]:
    """The same, joined by a cofactor."""
    for i in range(n):
        yield f"F{i} + ATP -> G{i} + ADP\nF{i} + ATP -> 2 J{i} + ADP\nback{i}: J{i} -> G{i}"


def feeding(n: int) -> Iterator[str]:
    """A pathway that feeds biomass at every step. Its paths grow as the square."""
    yield "in: -> m0"
    yield from (f"r{i}: m{i} -> m{i + 1}" for i in range(n))
    yield "biomass: " + " + ".join(f"0.01 m{i + 1}" for i in range(n)) + " ->"
    yield from (f"@formula m{i} C6H12O6" for i in range(n + 1))


SHAPES: dict[Callable[[int], Iterator[str]], int] = {
    hub: 200, recharged: 200, weighed: 200,
    switches: 200, chain: 100, wide: 300, lump: 300, alkanes: 300,
    line: 2000, polymer: 500, enzymes: 200, ligands: 200, apart: 200, exchange: 200,
}  # fmt: skip
BEYOND_USE = {chain: 3000, tangle: 2000}

_STATE = ("--maximize", "biomass", "--bound", "in=0:10")
BOUNDED: list[tuple[Callable[[int], Iterator[str]], int, tuple[str, ...], tuple[str, ...]]] = [
    (leaks, 1000, ("check",), ()),
    (joined_leaks, 1000, ("check",), ()),
    (feeding, 3000, ("decompose",), _STATE),
    (feeding, 3000, ("trace", "C", "--from", "m0", "--file"), _STATE),
]
"""Other work that must end, or be refused: a shape, its size, and the arguments before and after its file."""

_ENDED = "import subprocess, sys; sys.exit(subprocess.call(sys.argv[1:]) not in (0, 1, 2))"
_REFUSED = "import subprocess, sys; sys.exit(subprocess.call(sys.argv[1:]) != 2)"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "shape.txt")
        for shape, size in SHAPES.items():
            if sys.argv[1:] and shape.__name__ not in sys.argv[1:]:
                continue
            times = []
            for n in (size, 10 * size):
                path.write_text("\n".join(shape(n)) + "\n", encoding="utf-8")
                usage = run(reactons("decompose", path, "--json"))
                times.append(usage.cpu)
                print(f"{shape.__name__} of {n}: {usage}", flush=True)
            print(f"{shape.__name__}: {times[1] / times[0]:.1f} times")
        for shape, size in BEYOND_USE.items():
            if not sys.argv[1:] or shape.__name__ in sys.argv[1:]:
                path.write_text("\n".join(shape(size)) + "\n", encoding="utf-8")
                usage = run([sys.executable, "-c", _REFUSED, *reactons("decompose", path, "--json")])
                print(f"{shape.__name__} of {size} is refused in {usage}")
        for shape, size, before, after in BOUNDED:
            if not sys.argv[1:] or shape.__name__ in sys.argv[1:]:
                path.write_text("\n".join(shape(size)) + "\n", encoding="utf-8")
                usage = run([sys.executable, "-c", _ENDED, *reactons(*before, path, *after, "--json")])
                print(f"{before[0]} of {shape.__name__} of {size} ends in {usage}")


if __name__ == "__main__":
    main()
