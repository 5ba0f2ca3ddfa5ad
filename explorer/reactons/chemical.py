"""The chemical basis: the atoms, gathered into the largest groups that no closed reaction breaks."""

from collections.abc import Callable, Sequence
from math import gcd

from explorer.reactons.cone import Cone, fill, is_reacton
from explorer.reactons.frame import Frame
from explorer.reactons.kernel import kernel
from explorer.reactons.lightening import Lightener
from explorer.reactons.vectors import Law, add, by_weight, total, transpose

_ROUNDS = 4


def chemical_basis(
    laws: Sequence[Law],
    atoms: Sequence[Law],
    pools: Sequence[Law],
    is_closed: Callable[[Law], bool],
    charges: bool,
) -> list[Law]:
    """Turn a kernel into a basis in which each of `atoms` is a non-negative sum of reactons.

    The atoms come first, then the closed `pools`, then light rays. Lighter members are subtracted from
    heavier ones while counts stay non-negative, which moves atoms into the lighter one's formula. A member
    that is left with no atoms is free to give way to a lighter ray, and then the subtraction starts over.
    Without `charges` there are no electrons among the atoms, so their law is sought within that of hydrogen.
    """
    cone = Cone(laws)
    lightener = Lightener(laws, cone, splitting=not charges)
    rays = list(filter(is_reacton, laws))
    for _ in range(_ROUNDS):
        frame = Frame(laws)
        spare = [atom for atom in by_weight(atoms) if frame.keep(atom) is None]
        for ray in (*by_weight(pools), *by_weight(rays)):
            frame.keep(ray)
        fill(frame, cone)
        signed = [law for law in frame.laws if not is_reacton(law)]
        reactons = _subtract([*filter(is_reacton, frame.laws), *spare], is_closed)
        if len(reactons) + len(signed) > len(laws):
            reactons = _without_sums(reactons)
        frame = Frame(laws)
        for law in (*reactons, *signed):
            frame.keep(law)
        with_atoms = set().union(*map(frame.coordinates, atoms))
        free = [place for place, law in enumerate(frame.laws) if place not in with_atoms and is_reacton(law)]
        lighter = [
            found
            for place in free
            if not is_closed(frame.laws[place]) and (found := lightener.lighten(frame, place))
        ]
        if not any(_times(ray, atom) for ray in lighter for atom in atoms if ray != atom):
            break
        rays = list(filter(is_reacton, frame.laws))
    return frame.laws


def _subtract(laws: Sequence[Law], is_closed: Callable[[Law], bool]) -> list[Law]:
    """Take each law out of the others as often as it fits, lightest first. A closed pool stays closed."""
    columns = [dict(law) for law in by_weight(laws)]
    holders = {key: list(row) for key, row in transpose(columns).items()}
    changed = True
    while changed:
        changed = False
        for light in sorted(columns, key=total):
            if not light:
                continue
            for heavy in (columns[place] for place in min(map(holders.__getitem__, light), key=len)):
                times = 0 if heavy is light else _times(light, heavy)
                if times and (not is_closed(heavy) or is_closed(light)):
                    add(heavy, -times, light)
                    if (divisor := _divisor(heavy)) > 1:
                        heavy.update({key: n // divisor for key, n in heavy.items()})
                    changed = True
    return by_weight(filter(None, columns))


def _times(light: Law, heavy: Law) -> int:
    """Return how many times one law fits into another."""
    if len(light) > len(heavy) or not light.keys() <= heavy.keys():
        return 0
    return min(heavy[key] // n for key, n in light.items())


def _divisor(law: Law) -> int:
    return 1 if 1 in law.values() else gcd(*law.values())


def _without_sums(laws: list[Law]) -> list[Law]:
    """Leave out the laws that are seen to be non-negative sums of others."""
    for relation in kernel(transpose(laws).values(), range(len(laws))):
        for sign in (1, -1):
            side = [place for place, n in relation.items() if sign * n > 0]
            if len(side) == 1:
                return _without_sums(laws[: side[0]] + laws[side[0] + 1 :])
    return laws
