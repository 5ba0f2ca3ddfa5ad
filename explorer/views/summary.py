"""A decomposition in the terminal."""

from collections import Counter
from collections.abc import Sequence

from explorer.dynamics.answers import net_equation
from explorer.model.decomposition import Decomposed
from explorer.model.flow import Autocatalysis, Path
from explorer.model.numbers import show
from explorer.model.wording import counted
from explorer.views.terminal import print_line, print_rest, print_table

_PROOFS = 3
_ORIGINS = {
    "given": "the fluxes given",
    "objective": "parsimonious FBA",
    "unique": "the only steady state",
    "kinetics": "simulated",
}


def headline(decomposition: Decomposed) -> list[str]:
    """Say in a few lines what was decomposed, and in which state."""
    network, state = decomposition.network, decomposition.state
    implicit = sum(molecule.implicit for molecule in network.molecules)
    basis = ", ".join(filter(None, (f"{decomposition.basis} basis", decomposition.status)))
    found = counted(len(decomposition.reactons), "reacton")
    kept = " and ".join(reacton.name for reacton in decomposition.traced.values())
    parts = [
        counted(len(network.molecules) - implicit, "molecule")
        + (f" (and {implicit} implicit)" if implicit else ""),
        counted(len(network.reactions), "reaction")
        + (f" ({len(decomposition.opened):,} open)" if decomposition.opened else ""),
        f"only {kept} ({basis})" if "only" in decomposition.options else f"{found} ({basis})",
        *([counted(len(decomposition.signed_laws), "signed law")] if decomposition.signed_laws else []),
    ]
    lines = [f"{network.name}: {', '.join(parts)}"]
    lines += [f"Recognised: {phrase}" for phrase in decomposition.kinds.values()]
    if state is None:
        return [*lines, "No state: the result is structural."]
    backwards = sum(flux < 0 for flux in state.fluxes.values())
    objective = "" if state.objective is None else f", objective {state.objective:.4g}"
    running = f"{len(state.fluxes):,} running" + (f", {backwards:,} of them backwards" if backwards else "")
    return [*lines, f"State {state.name}: {state.how or _ORIGINS[state.origin]}{objective}; {running}"]


def print_summary(decomposition: Decomposed, top: int) -> None:
    """Print the reactons and the largest paths, `top` rows of each."""
    for line in headline(decomposition):
        print_line(line)
    reactons = decomposition.elements + decomposition.reactons
    paths = Counter((path.reacton, path.kind) for path in decomposition.paths)
    width = None if decomposition.state else -2
    if reactons:
        print_line()
        print_table(
            ["id", "name", "formula", "kind", "molecules", "total count", "fluxes", "cycles"][:width],
            (
                [
                    reacton.id,
                    reacton.name,
                    reacton.formula,
                    "closed pool" if reacton.closed and reacton.kind == "group" else reacton.kind,
                    len(reacton.counts),
                    sum(reacton.counts.values()),
                    paths[reacton.id, "linear"],
                    paths[reacton.id, "cycle"],
                ][:width]
                for reacton in reactons[:top]
            ),
            "Reactons",
        )
        print_rest(len(reactons), top)
    shown = _worth_seeing(decomposition)
    if shown:
        print_line()
        rows = ([path.id, path.flow, _kind(path), _way(path)] for path in shown[:top])
        print_table(["path", "flow", "kind", "molecules"], rows, "Linear fluxes and cycles")
        print_rest(len(decomposition.paths), min(top, len(shown)))
    _print_autocatalysis(shown, min(top, _PROOFS))
    for law in decomposition.signed_laws[:top]:
        print_line(
            "Signed law: " + " ".join(f"{'+' if n > 0 else '-'} {show(abs(n))} {m}" for m, n in law.items())
        )
    print_rest(len(decomposition.signed_laws), top)


def _print_autocatalysis(paths: Sequence[Path], most: int) -> None:
    """Print the largest autocatalytic cycles. Those of several reactons that have one proof count as one."""
    proven: dict[frozenset[str], tuple[Path, Autocatalysis]] = {}
    for path in paths:
        if path.proof:
            proven.setdefault(frozenset(path.proof.rates), (path, path.proof))
    if proven:
        print_line()
        largest = sorted(proven.values(), key=lambda one: -one[0].flow)[:most]
        some = f", of which the largest {len(largest)} follow" if len(proven) > most else ""
        print_line(
            f"Autocatalysis: {counted(len(proven), 'proof')}{some}. `reactons cores` finds the minimal ones."
        )
        for path, proof in largest:
            print_line(f"Net reaction of {path.id}: {net_equation(proof.net)}")


def _worth_seeing(decomposition: Decomposed) -> list[Path]:
    """Carbon's paths first, if there are many; within a reacton, the largest first and carriers last."""
    order = {reacton.id: i for i, reacton in enumerate(decomposition.reactons + decomposition.elements)}
    if len(decomposition.paths) > 25:
        order.update((r.id, -1) for r in decomposition.traced.values() if r.name == "carbon")
    return sorted(decomposition.paths, key=lambda path: (order[path.reacton], path.carrier, -path.flow))


def _kind(path: Path) -> str:
    return "autocatalytic" if path.autocatalytic else "carrier" if path.carrier else path.kind


def _way(path: Path) -> str:
    return " > ".join(path.molecules + (path.molecules[:1] if path.kind == "cycle" else ()))
