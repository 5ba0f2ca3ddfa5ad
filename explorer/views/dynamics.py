"""Net pathways and autocatalytic cores in the terminal, and as JSON."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from explorer.dynamics.answers import Carried, Cores, Pathways, net_equation, rate_sum
from explorer.model.numbers import Amount, percent, plain, show
from explorer.model.wording import counted, listing
from explorer.views.terminal import print_across, print_line, print_rest, print_table

_OUTSIDE = {
    "exchanged": "exchanged with the outside",
    "background": "the background of most reactions",
    "hub": "hubs, at which the pathways would scatter",
    "reservoir": "reservoirs, through which all would cancel",
}
_NAMED = 30  # molecules in a line
_HELD, _LONG = 4, 12  # reactons in a cell, and letters in the name of one
_STEPS = 16  # reactions in a cell


def pathways_json(found: Pathways) -> dict[str, Any]:
    """Return the values that `reactons pathways --json` prints."""
    return {
        "kind": found.kind,
        "family": list(found.family),
        "total": found.total,
        "unexplained": found.unexplained,
        "unexplained_share": found.unexplained_share,
        "inner": list(found.inner),
        "outside": dict(found.outside),
        "pathways": [
            {
                "reactions": _plain(one.reactions),
                "net": _plain(one.net),
                "rate": one.rate,
                "share": one.share,
                "reactons": one.reactons._asdict(),
            }
            for one in found.pathways
        ],
        "names": dict(found.names),
        "notes": list(found.notes),
    }


def cores_json(found: Cores) -> dict[str, Any]:
    """Return the values that `reactons cores --json` prints."""
    return {
        "food": list(found.food),
        "complete": found.complete,
        "size": found.size,
        "larger": found.larger,
        "running": found.running,
        "cores": [
            {
                "id": core.id,
                "molecules": core.molecules,
                "reactions": core.reactions,
                "proof": core.proof,
                "net": _plain(core.net),
                "needs": core.needs,
                "rate": core.rate,
                "gain": core.gain,
                "reactons": core.reactons._asdict(),
            }
            for core in found.cores
        ],
        "relations": [relation._asdict() for relation in found.relations],
        "related": found.related,
        "names": dict(found.names),
        "notes": list(found.notes),
    }


def _plain(numbers: Mapping[str, Amount]) -> dict[str, int | float]:
    return {key: plain(n) for key, n in numbers.items()}


def pathways_title(found: Pathways) -> str:
    """Say what was asked."""
    return found.question[0].upper() + found.question[1:]


def _carried(carried: Carried, names: Mapping[str, str]) -> list[str]:
    return [
        listing((names[key] if len(names[key]) <= _LONG else key for key in ids), _HELD) for ids in carried
    ]


def _print_long_names(shown: Iterable[Carried], names: Mapping[str, str]) -> None:
    """Name the reactons that a table gave by id."""
    ids = {key for carried in shown for some in carried for key in some[:_HELD]}
    if long := [f"{key} is {name}" for key, name in names.items() if key in ids and len(name) > _LONG]:
        print_line(f"{'; '.join(long)}.")


def _steps(rates: Mapping[str, Amount]) -> str:
    first = dict(list(rates.items())[:_STEPS])
    return rate_sum(first) + (f" and {len(rates) - _STEPS} more" if len(rates) > _STEPS else "")


def _print_inner(found: Pathways) -> None:
    print_line(f"Inner molecules: {listing(found.inner, _NAMED) or 'none'} (--inner A,B to choose).")
    for reason, words in _OUTSIDE.items():
        if molecules := [key for key, why in found.outside.items() if why == reason]:
            print_line(f"Steady but left outside, as {words}: {listing(molecules, _NAMED // 2)}.")


def print_pathways(found: Pathways, top: int) -> None:
    """Print the `top` largest pathways, what the others hold, and the inner molecules."""
    if found.total:
        print_line(
            f"{pathways_title(found)}: {show(found.total, 5)}, in {counted(len(found.pathways), 'pathway')}"
        )
        print_line()
        rows = (
            [
                percent(p.share),
                p.rate,
                net_equation(p.net),
                _steps(p.reactions),
                *_carried(p.reactons, found.names),
            ]
            for p in found.pathways[:top]
        )
        print_table(["share", "rate", "net reaction", "reactions", "round", "through"], rows)
        if rest := found.pathways[top:]:
            share = percent(sum(one.share for one in rest))
            print_line(f"... and {len(rest):,} more, with {share} (--top N, or --json for all)")
        _print_long_names((one.reactons for one in found.pathways[:top]), found.names)
        print_line()
        print_line(f"Unexplained: {percent(found.unexplained_share)}.")
    if found.total or found.inner:
        _print_inner(found)
    for note in found.notes:
        print_line(note)


def print_pathways_across(states: Mapping[str, Pathways], top: int) -> None:
    """Print the totals and the shares of the `top` largest pathways in several states, side by side."""
    first = next(iter(states.values()))
    totals = {name: {"total": one.total, "unexplained": one.unexplained} for name, one in states.items()}
    print_across(pathways_title(first), totals, 2, lambda value: show(value, 4))
    shares = {
        name: {_steps(dict(sorted(p.reactions.items()))): p.share for p in reversed(one.pathways)}
        for name, one in states.items()
    }
    print_across("Shares of the pathways", shares, top)
    print_line()
    if len({one.inner for one in states.values()}) > 1:
        print_line(
            "The inner molecules differ between the states. Name them with --inner to compare like with like."
        )
    else:
        _print_inner(first)
    for name, one in states.items():
        for note in one.notes:
            print_line(f"{name}: {note}")


def cores_headline(found: Cores) -> str:
    """Say how many cores there are, and whether that is all of them."""
    one = len(found.cores) == 1
    count = counted(len(found.cores), "autocatalytic core") if found.cores else "No autocatalytic core"
    runs = (" runs" if one or not found.cores else " run") + " in this state" if found.running else ""
    size = counted(found.size, "molecule")
    if not found.larger:
        return f"{count}{runs}. The list is complete."
    return f"{count}{runs}. The list is complete {'' if found.complete else 'only '}up to {size}."


def print_cores(found: Cores, top: int) -> None:
    """Print the first `top` cores with their proofs, and the relations among those."""
    print_line(cores_headline(found))
    print_line(f"Food: {listing(found.food, _NAMED) or 'none'} (--food A,B to choose).")
    if len(sizes := Counter(len(core.molecules) for core in found.cores)) > 1 and len(found.cores) > top:
        print_line("By size: " + ", ".join(f"{n:,} of {size}" for size, n in sorted(sizes.items())) + ".")
    if any(core.needs for core in found.cores) and found.food:
        print_line(f"On the food alone: {sum(not core.needs for core in found.cores):,}.")
    shown = found.cores[:top]
    if shown:
        state = slice(0 if shown[0].rate is None else 2)
        print_line()
        print_table(
            ["core", *["rate", "gain"][state], "molecules", "round", "through"],
            (
                [c.id, *[c.rate, c.gain][state], c.molecules, *_carried(c.reactons, found.names)]
                for c in shown
            ),
        )
        print_rest(len(found.cores), top)
        _print_long_names((core.reactons for core in shown), found.names)
        print_line()
        width = 4 if any(core.needs for core in shown) else 3
        rows = ([core.id, rate_sum(core.proof), net_equation(core.net), core.needs][:width] for core in shown)
        print_table(["core", "reactions", "net reaction", "needs, beside food"][:width], rows, "Proofs")
    ids = {core.id for core in shown}
    if among := [r for r in found.relations if r.a in ids and r.b in ids]:
        among.sort(key=lambda relation: relation.kind != "destroy")
        print_line()
        print_table(
            ["a", "", "b", "through"],
            ([r.a, r.kind, r.b, listing(r.through)] for r in among[:top]),
            "Relations",
        )
        print_rest(len(found.relations), len(among[:top]))
    remarks = list(found.notes)
    if found.running and not shown:
        remarks.append("To see the cores that do not run, add --idle.")
    if shown:
        remarks.append("Structure permits this growth. Whether it happens depends on the kinetics.")
        print_line()
    for remark in remarks:
        print_line(remark)


def print_cores_across(states: Mapping[str, Cores], top: int) -> None:
    """Print the rates and gains of the `top` fastest cores in several states, side by side."""
    rates: dict[str, dict[str, float]] = {name: {} for name in states}
    gains: dict[str, dict[str, float]] = {name: {} for name in states}
    for name, one in states.items():
        print_line(f"{name}: {cores_headline(one)}")
        for core in one.cores:
            key = f"{', '.join(sorted(core.molecules))}: {', '.join(sorted(core.reactions))}"
            if core.rate and core.gain:
                rates[name][key], gains[name][key] = core.rate, core.gain
    print_across("Rates", rates, top, lambda value: show(value, 4))
    print_across("Gains", gains, top, lambda value: show(value, 4))
