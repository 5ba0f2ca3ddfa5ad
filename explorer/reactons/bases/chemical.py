"""The chemical basis: the atoms, gathered into the largest groups that no closed reaction breaks."""

from collections.abc import Callable, Mapping, Sequence

from explorer.algebra.coordinates import Frame, express
from explorer.algebra.vectors import Law, by_weight, primitive
from explorer.model.numbers import Number
from explorer.reactons.bases.cone import Cone, fill, is_reacton
from explorer.reactons.bases.local_search import Lightener
from explorer.reactons.bases.subtraction import independent, relations, subtract, times_in, without_sums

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
    fill(frame, cone)
    signed = [law for law in frame.laws if not is_reacton(law)]
    reactons = subtract([*filter(is_reacton, frame.laws), *spare], is_closed)
    if len(reactons) + len(signed) > len(laws):
        reactons = without_sums(reactons)
    frame = Frame(laws)
    for law in (*reactons, *signed):
        frame.keep(law)
    return frame
