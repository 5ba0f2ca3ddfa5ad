"""Steps 1 to 3 in one call: close a network, take the kernel, and choose its reactons."""

from collections.abc import Collection, Sequence
from typing import Literal

from explorer.algebra.vectors import Law, by_weight, combine, primitive, transpose
from explorer.model.errors import InputError
from explorer.model.network import Network
from explorer.model.progress import report
from explorer.model.reacton import Basis, BasisKind
from explorer.reactons.bases.chemical import chemical_basis
from explorer.reactons.bases.cone import conservation_laws, is_reacton, ray_basis, restrict
from explorer.reactons.bases.elements import trace_elements
from explorer.reactons.bases.minimal import lightest_among, minimal_basis
from explorer.reactons.bases.naming import conserved_atoms, make_reactons
from explorer.reactons.closing.closure import Closure, close_network
from explorer.reactons.diagnosis.caveats import caveats


def find_reactons(
    network: Network,
    basis: BasisKind | None = None,
    *,
    open: Collection[str] = (),
    close: Collection[str] = (),
    elements: Collection[str] = (),
) -> Basis:
    """Find the reactons: a basis, in non-negative integers, of the laws that the closed reactions conserve.

    `basis` is `chemical` by default where at least half of the molecules have a formula, and else `minimal`.
    `open` and `close` override what is open, by reaction. `elements` are traced beside the usual ones.

    >>> from explorer.formats.equations.text import parse_text
    >>> [dict(reacton.counts) for reacton in find_reactons(parse_text("Mono -> 0.25 Tet")).reactons]
    [{'Mono': 1, 'Tet': 4}]
    """
    if basis not in (None, "chemical", "minimal"):
        raise InputError(f"There is no basis {basis!r}: choose chemical or minimal.")
    report("Closing the network")
    closure = close_network(network, open, close)
    if basis == "chemical" and not closure.contents and closure.changed:
        raise InputError(
            f"The chemical basis needs formulas, and {network.name} has none. "
            "Give them, or use the minimal basis."
        )
    kind: BasisKind = basis or ("chemical" if closure.formulas else "minimal")

    report("Finding the reactons")
    laws = conservation_laws(closure.closed.values(), closure.changed)
    pools = by_weight(filter(is_reacton, ray_basis(restrict(laws, closure.boundary))))
    atoms = conserved_atoms(closure) if closure.formulas or kind == "chemical" else {}
    columns = [counts for counts in atoms.values() if min(counts.values()) > 0]
    status: Literal["optimal", "best found"] | None = None
    if kind == "chemical":
        found = chemical_basis(laws, columns, pools, closure.keeps, closure.charges)
    else:
        found, proved = minimal_basis(laws, [*pools, *map(primitive, columns)])
        status = "optimal" if proved else "best found"
        if columns and not proved:
            chemical = chemical_basis(laws, columns, pools, closure.keeps, closure.charges)
            found = lightest_among(laws, [*found, *chemical])
    _verify(found, closure)

    signed = by_weight(dict(sorted(law.items())) for law in found if not is_reacton(law))
    reactons, naming = make_reactons(closure, laws, by_weight(filter(is_reacton, found)), signed, atoms)
    traced, tracing = trace_elements(closure, elements)
    warnings = (*closure.warnings, *caveats(closure, kind, reactons, len(pools)), *naming, *tracing)
    return Basis(
        kind=kind,
        network=closure.network,
        opened=closure.opened,
        reactons=reactons,
        elements=traced,
        signed_laws=tuple(signed),
        status=status,
        warnings=warnings,
        kinds=closure.kinds,
        chemistry=closure.chemistry if closure.kinds else None,
        scales=closure.scales,
    )


def _verify(laws: Sequence[Law], closure: Closure) -> None:
    """Check, exactly, that every closed reaction conserves every law."""
    rows = transpose(laws)
    for key, net in closure.closed.items():
        if combine((n, rows[molecule]) for molecule, n in net.items() if molecule in rows):
            raise ArithmeticError(f"{key} breaks a law that was found. This is a bug: please report it.")
