"""What `reactons check` found, for the terminal and as JSON."""

import shlex
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from explorer.model.formula import Formula
from explorer.model.numbers import Number, plain
from explorer.model.wording import counted, listing
from explorer.reactons.closing.balance import describe, signed
from explorer.reactons.closing.closure import UNBALANCED
from explorer.reactons.diagnosis.check import Balance, Diagnosis
from explorer.reactons.diagnosis.leaks import Leak
from explorer.views.terminal import print_line, print_table

_MOST_ROWS = 15
_MOST_LEAKS = 5


def diagnosis_json(found: Diagnosis) -> dict[str, Any]:
    """Return the whole diagnosis as JSON values."""
    return {
        "format": 1,
        "network": found.network.name,
        "ok": found.ok,
        "reactions": [
            {
                "id": balance.reaction,
                "elements": balance.atoms_verdict,
                "charge": balance.charge_verdict,
                "atoms_gained": None if balance.atoms is None else _plain(balance.atoms),
                "charge_gained": None if balance.charge is None else plain(balance.charge),
                "implicit": _plain(balance.implicit),
                "open": balance.opened is not None,
                "reason": balance.opened,
            }
            for balance in found.balances.values()
        ],
        "unbalanced": list(found.unbalanced),
        "suspects": [
            {
                "molecules": list(suspect.molecules),
                "formula": str(suspect.formula),
                "charge": None if suspect.charge is None else plain(suspect.charge),
                "mended": suspect.mended,
                "broken": suspect.broken,
            }
            for suspect in found.suspects
        ],
        "massless": list(found.massless),
        "leaking": list(found.leaking),
        "leaks": [
            {
                "reactions": dict(leak.reactions),
                "net": _plain(leak.net),
                "smallest": leak.smallest,
                "mend": leak.mend,
                "alternatives": list(leak.alternatives),
            }
            for leak in found.leaks
        ],
        "to_open": list(found.to_open),
        "fewest": found.fewest,
        "kinds": dict(found.kinds),
        "warnings": list(found.warnings),
    }


def _plain(amounts: Mapping[str, Number]) -> dict[str, int | float]:
    return {key: plain(n) for key, n in amounts.items()}


def print_diagnosis(found: Diagnosis, everything: bool = False) -> None:
    """Print the counts, then what is wrong, worst first. Without `everything`, long lists are cut."""
    balances = list(found.balances.values())
    molecules = sum(not molecule.implicit for molecule in found.network.molecules)
    print_line(
        f"{found.network.name}: {counted(molecules, 'molecule')}, {counted(len(balances), 'reaction')}"
    )
    for phrase in found.kinds.values():
        print_line(f"Recognised: {phrase}")
    _print_counts(balances)
    problems = sorted((balance for balance in balances if balance.is_problem), key=lambda b: not b.opened)
    if everything:
        _print_balances(balances, "Reactions (products less reactants)")
    elif problems:
        _print_balances(problems[:_MOST_ROWS], "Out of balance (products less reactants)")
        _print_rest(len(problems) - _MOST_ROWS)
    if found.suspects:
        _print_suspects(found)
    if energy := sorted(set(found.massless) - set(found.leaking)):
        print_line()
        print_line(f"Massless, as a photon is, which is no error: {listing(energy)}")
    if found.leaking:
        _print_leaks(found, len(found.leaks) if everything else _MOST_LEAKS)
    print_line()
    summary = [f"{counted(len(problems), 'reaction')} out of balance"] if problems else []
    summary += [counted(len(found.to_open) or 1, "mass leak")] if found.leaking else []
    print_line(f"Problems: {' and '.join(summary)}." if summary else "No problem found.")


def _print_counts(balances: Sequence[Balance]) -> None:
    meant = [balance for balance in balances if not balance.opened or balance.is_problem]
    for label, verdicts in (
        ("Elements", Counter(balance.atoms_verdict for balance in meant)),
        ("Charge", Counter(balance.charge_verdict for balance in meant)),
    ):
        counts = ", ".join(f"{n:,} {verdict}" for verdict, n in sorted(verdicts.items()))
        print_line(f"{label}: {counts or 'nothing to check'}")
    reasons: dict[str, list[str]] = {}
    for balance in balances:
        if balance.opened:
            reasons.setdefault(UNBALANCED if balance.is_problem else balance.opened, []).append(
                balance.reaction
            )
    for reason, keys in reasons.items():
        print_line(f"Open, {reason} ({len(keys):,}): {listing(keys, 3)}")


def _print_balances(balances: Sequence[Balance], title: str) -> None:
    rows = [
        (
            balance.reaction,
            describe(balance.atoms) if balance.atoms else balance.atoms_verdict,
            signed(balance.charge) if balance.charge else balance.charge_verdict,
            _treatment(balance),
        )
        for balance in balances
    ]
    print_line()
    print_table(("reaction", "elements", "charge", "taken as"), rows, title)


def _treatment(balance: Balance) -> str:
    if balance.opened:
        return "open" if balance.is_problem and balance.atoms else f"open, {balance.opened}"
    return f"closed, with {', '.join(balance.implicit)}" if balance.implicit else "closed"


def _print_suspects(found: Diagnosis) -> None:
    rows = []
    for suspect in found.suspects:
        given = found.network.molecule[suspect.molecules[0]]
        now, then = (_composition(m.formula, m.charge) for m in (given, suspect))
        rows.append((listing(suspect.molecules, 3), now, then, suspect.mended, suspect.broken))
    print_line()
    print_table(
        ("molecules", "given as", "if it were", "would balance", "would break"), rows, "Likely causes"
    )


def _composition(formula: Formula | None, charge: Number | None) -> str:
    return f"{formula}" if charge is None else f"{formula}, charge {signed(charge)}"


def _print_leaks(found: Diagnosis, most: int) -> None:
    print_line()
    print_line(f"Massless through a leak ({len(found.leaking):,}): {listing(found.leaking)}")
    for number, leak in enumerate(found.leaks[:most], 1):
        print_line()
        _print_leak(number, leak, found)
    _print_rest(len(found.leaks) - most)
    if found.leaks:
        print_line()
        flags = " ".join(f"--open {shlex.quote(key)}" for key in found.to_open)
        print_line(f"To mend {'with the fewest' if found.fewest else 'with the fewest found'}: {flags}")


def _print_leak(number: int, leak: Leak, found: Diagnosis) -> None:
    rows = [(n, key, found.network.reaction[key].equation) for key, n in leak.reactions.items()]
    size = "smallest set" if leak.smallest else "smallest set found"
    print_table(("times", "reaction", "equation"), rows, f"Leak {number}: {leak.equation} ({size})")
    instead = f" Instead, you could open one of: {listing(leak.alternatives)}." if leak.alternatives else ""
    print_line(f"Open {leak.mend}.{instead}")


def _print_rest(hidden: int) -> None:
    if hidden > 0:
        print_line(f"... and {hidden:,} more, which --all lists.")
