"""The question of what a labelling experiment would measure."""

from collections.abc import Iterable, Mapping

from explorer.model.atoms import Labelling
from explorer.model.subject import Subject


def label(
    subject: Subject,
    /,
    tracers: Mapping[str, str | Mapping[str, float]] | str | Iterable[str],
    of: str | Iterable[str] = (),
    *,
    natural: bool = False,
) -> Labelling:
    """Return the 13C in each molecule at isotopic steady state, as `reactons label` does.

    Args:
        tracers: Each fed molecule's pattern from C1, or its patterns with their fractions; or texts such as
            "glucose=111111:0.2". What the fractions leave over is unlabelled.
        of: The molecules to report. By default, all with numbered carbons that the feed reaches.
        natural: Give every carbon that a pattern does not label its natural 1.07% of 13C.

    Raises:
        InputError: A tracer is not taken up, has no known structure, or does not fit its pattern.
        StateError: There is no state.

    >>> from explorer import decompose
    >>> from explorer.formats.equations.text import parse_text
    >>> split = decompose(parse_text("cut: A (abc) -> B (bc) + C (a)"), fluxes={"cut": 1})
    >>> label(split, {"A": {"010": 0.2}}, "B").molecules["B"]
    Labelled(positions=(0.2, 0.0), masses=(0.8, 0.2, 0.0), lost=0.0)
    """
    from explorer.atoms import labelling

    return labelling.label(subject, tracers, [of] if isinstance(of, str) else list(of), natural)
