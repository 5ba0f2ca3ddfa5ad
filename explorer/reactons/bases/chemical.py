"""The chemical basis: the atoms, gathered into the largest groups that no closed reaction breaks."""

from collections.abc import Callable, Mapping, Sequence
from itertools import islice, permutations
from math import gcd

from explorer.algebra.coordinates import Frame, express
from explorer.algebra.kernel import kernel
from explorer.algebra.vectors import Law, add, by_weight, combine, primitive, total, transpose
from explorer.model.numbers import Number
from explorer.reactons.bases.cone import Cone, fill, is_loose, is_reacton
from explorer.reactons.bases.local_search import Lightener

_ROUNDS = 4
_SHORT = 100


def chemical_basis(
    laws: Sequence[Law],
    atoms: Sequence[Mapping[str, Number]],
    pools: Sequence[Law],
    is_closed: Callable[[Law], bool],
    charges: bool,
) -> list[Law]:
    """Turn a kernel into a basis in which each of `atoms` is a non-negative sum of reactons.

    The atoms come first, then the closed `pools`, then light rays. Lighter members are subtracted from
    heavier ones while counts stay non-negative, which moves atoms into the lighter one's formula. A member
    that is left with no atoms is free to give way to a lighter ray, and then the subtraction starts over.
    Without `charges` there are no electrons among the atoms, so their law is sought within that of hydrogen.

    Atoms that depend on one another, as C, H and O do in sugars, can leave a formula negative or fractional.
    Then they are first reduced among themselves.
    """
    cone = Cone(laws)
    lightener = Lightener(laws, cone, splitting=not charges)

    def grown(start: Sequence[Law]) -> list[Law]:
        rays = list(filter(is_reacton, laws))
        for _ in range(_ROUNDS):
            frame = _gathered(laws, start, (*by_weight(pools), *by_weight(rays)), cone, is_closed)
            with_atoms = set().union(*map(frame.coordinates, start))
            free = [
                place
                for place, law in enumerate(frame.laws)
                if place not in with_atoms and is_reacton(law) and not is_closed(law)
            ]
            lighter = list(filter(None, (lightener.lighten(frame, place) for place in free)))
            if not any(_may_take_atoms(ray, start, frame.laws) for ray in lighter):
                break
            rays = list(filter(is_reacton, frame.laws))
        return frame.laws

    def faults(basis: list[Law]) -> tuple[int, int]:
        shares = [n for column in express(laws, basis, atoms) for n in column.values()]
        return sum(n < 0 for n in shares), sum(n.denominator > 1 for n in shares)

    columns = list(map(primitive, atoms))
    basis = grown(columns)
    if any(faults(basis)) and relations(columns):
        starts = (independent(columns), without_sums(subtract(columns, lambda _: False)))
        return min([basis, *map(grown, starts)], key=faults)
    return basis


def _may_take_atoms(ray: Law, atoms: Sequence[Law], basis: Sequence[Law]) -> bool:
    """Say whether subtracting again could give a ray atoms. A long one gets only what is left over."""
    hosts = atoms if len(ray) <= _SHORT else filter(is_reacton, basis)
    return any(times_in(ray, host) for host in hosts if host is not ray)


def _gathered(
    laws: Sequence[Law],
    atoms: Sequence[Law],
    rays: Sequence[Law],
    cone: Cone,
    is_closed: Callable[[Law], bool],
) -> Frame:
    """Complete the atoms to a basis, with the first of `rays` that will do, and subtract."""
    frame = Frame(laws)
    spare = [atom for atom in by_weight(atoms) if frame.keep(atom) is None]
    for ray in rays:
        frame.keep(ray)
    fill(frame, cone, is_loose(laws))
    signed = [law for law in frame.laws if not is_reacton(law)]
    reactons = subtract([*filter(is_reacton, frame.laws), *spare], is_closed)
    if len(reactons) + len(signed) > len(laws):
        reactons = without_sums(reactons)
    frame = Frame(laws)
    for law in (*reactons, *signed):
        frame.keep(law)
    return frame


def subtract(laws: Sequence[Law], is_closed: Callable[[Law], bool]) -> list[Law]:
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
                times = 0 if heavy is light else times_in(light, heavy)
                if times and (not is_closed(heavy) or is_closed(light)):
                    add(heavy, -times, light)
                    if (divisor := _divisor(heavy)) > 1:
                        heavy.update({key: n // divisor for key, n in heavy.items()})
                    changed = True
    return by_weight(filter(None, columns))


def times_in(light: Law, heavy: Law) -> int:
    """Return how many times one law fits into another."""
    if len(light) > len(heavy) or not light.keys() <= heavy.keys():
        return 0
    return min(heavy[key] // n for key, n in light.items())


def _divisor(law: Law) -> int:
    return 1 if gcd(*islice(law.values(), 50)) == 1 else gcd(*law.values())


def without_sums(laws: list[Law]) -> list[Law]:
    """Leave out the laws that are seen to be non-negative sums of others."""
    for relation in relations(laws):
        for sign in (1, -1):
            side = [place for place, n in relation.items() if sign * n > 0]
            if len(side) == 1:
                return without_sums(laws[: side[0]] + laws[side[0] + 1 :])
    return laws


def relations(laws: Sequence[Law]) -> list[dict[int, int]]:
    """Return the ways in which multiples of these laws add up to nothing."""
    return kernel(map(dict, {tuple(row.items()) for row in transpose(laws).values()}), range(len(laws)))


def independent(laws: Sequence[Law]) -> list[Law]:
    """Subtract laws that depend on one another, as little as may be, until they no longer do or none fits."""
    kept = without_sums(list(laws))
    while tangled := sorted(set().union(*relations(kept))):
        options = []
        for i, j in permutations(tangled, 2):
            if times := times_in(kept[i], kept[j]):
                rest = primitive(combine([(1, kept[j]), (-times, kept[i])]))
                options.append(without_sums([law for law in (*kept[:j], rest, *kept[j + 1 :]) if law]))
        if not options:
            break
        kept = min(options, key=lambda option: (len(option), sum(map(total, option))))
    return kept
