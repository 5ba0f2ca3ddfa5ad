"""Pair one reaction's reactants with its products, as chemistry does."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from explorer.model.network import Reaction
from explorer.model.numbers import Number, exact
from explorer.transfers.abstractions import Member, abstract_in_lump, pass_group, pass_hydrogen
from explorer.transfers.boundary import hand_on
from explorer.transfers.links import MOST_PAIRS, SOLVENT, Amounts, Pairing, PairingDraft
from explorer.transfers.moves import Part, Side, Step
from explorer.transfers.oxygen import limit_oxygen
from explorer.transfers.pieces import NO_SKELETON, averaged, restricted, size, skeleton
from explorer.transfers.search import MOST_PARTS, Plan, best_plans
from explorer.transfers.survey import Survey

_WEIGHT_OF_RECURRENCE = 20


class _Study(NamedTuple):
    """A reaction before ties are broken: its sure links, and the plans for the `left` and `right` rest.

    It is `turned` if it was studied backwards, as happens to one of its two spellings.
    """

    turned: bool
    draft: PairingDraft
    unknown: frozenset[str] = SOLVENT
    left: Sequence[Member] = ()
    right: Sequence[Member] = ()
    plans: tuple[Plan, ...] = ()


class Pairer:
    """Pairs the reactions of one network. Each is paired once."""

    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self._studies: dict[str, _Study] = {}
        self._votes: dict[str, Counter[Hashable]] = {}

    def pair(self, reaction: Reaction) -> Pairing:
        """Return a reaction's links."""
        study = self._study(reaction)
        draft, left, right = study.draft, study.left, study.right
        if study.plans:
            plan = study.plans[0] if len(study.plans) == 1 else self._favourite(study)
            for step in sorted(plan.steps, key=lambda step: _filling_order(step, left, right)):
                a, b = left[step.source], right[step.target]
                ruled = step.ruled and all(_has(other, step) for other in study.plans if other is not plan)
                # ATP has the atoms of dGTP, and gives it only a phosphoryl.
                intact = a[0][:6] == b[0][:6] and step.piece[:5] == a[0][:5]
                draft.add((a[2], b[2]), step.copies, skeleton(step.piece), ruled, intact)
        links = {(b, a): link for (a, b), link in draft.links.items()} if study.turned else draft.links
        limit_oxygen(reaction, links, self.survey.pieces)
        return Pairing(links, study.unknown)

    def _study(self, reaction: Reaction) -> _Study:
        if (study := self._studies.get(reaction.id)) is None:
            study = self._studies[reaction.id] = self._examine(reaction)
        return study

    def _examine(self, reaction: Reaction) -> _Study:
        """Try each way to pair a reaction in turn, the surest first, on the spelling that sorts first."""
        left, right = sorted(reaction.reactants.items()), sorted(reaction.products.items())
        turned = right < left
        draft = PairingDraft(dict(right), dict(left)) if turned else PairingDraft(dict(left), dict(right))
        abstract_in_lump(draft, self.survey)
        self._keep_identities(draft)
        if not draft.left or not draft.right or pass_hydrogen(draft, self.survey):
            return _Study(turned, draft)
        if len(draft.left) * len(draft.right) > MOST_PAIRS:
            return _Study(turned, draft)
        sources, targets = self._members(draft.left), self._members(draft.right)
        balance = _balance(sources, targets)
        unknown = SOLVENT
        opened = reaction.id in self.survey.basis.opened
        recipe = opened and len(sources) + len(targets) > MOST_PARTS
        if any(balance.values()) or recipe or (opened and not balance):
            if recipe or balance.get("C", 1):
                hand_on(draft, self.survey)
                return _Study(turned, draft)
            even = {symbol for symbol, excess in balance.items() if not excess}
            sources, targets = _restrict(sources, even), _restrict(targets, even)
            unknown = SOLVENT | (balance.keys() - even)
        plans = best_plans(_side(sources), _side(targets))
        explained = draft.links or any(step.ruled for step in plans[0].steps)
        if not explained and pass_group(draft, self.survey):
            return _Study(turned, draft, frozenset())
        return _Study(turned, draft, unknown, sources, targets, plans)

    def _keep_identities(self, draft: PairingDraft) -> None:
        """Link a catalyst with itself, and a substance with itself in another compartment."""
        substance, pieces = self.survey.substance, self.survey.pieces
        made: dict[str, list[str]] = {}
        for b in draft.right:
            made.setdefault(substance[b], []).append(b)
        pairs = [(a, b) for a in draft.left for b in made.get(substance[a], ())]
        if len(pairs) > 1:
            pairs.sort(key=lambda pair: pair[0] != pair[1])
        for pair in pairs:
            if pair[0] in draft.left and pair[1] in draft.right:
                piece = pieces.get(pair[0])
                draft.add(pair, draft.use(pair), skeleton(piece) if piece else None, True, True)

    def _members(self, amounts: Amounts) -> list[Member]:
        """List the molecules of a side that have a skeleton, in an order that their ids hardly affect."""
        members = []
        for molecule, copies in amounts.items():
            if (piece := self.survey.pieces.get(molecule)) and piece[:5] != NO_SKELETON:
                piece, fold = averaged(piece)
                members.append((piece, copies if fold == 1 else exact(copies * fold), molecule))
        return sorted(members)

    def _favourite(self, study: _Study) -> Plan:
        """Choose among plans of nearly equal cost by what the same substances do in clearer reactions."""

        def cost(plan: Plan) -> float:
            votes = [self._votes_of(substance)[deed] for substance, deed in set(self._deeds(study, plan))]
            support = sum(n / (n + 2) for n in sorted(votes)) / len(votes)
            return plan.cost - _WEIGHT_OF_RECURRENCE * support

        return min(study.plans, key=cost)

    def _deeds(self, study: _Study, plan: Plan) -> Iterator[tuple[str, Hashable]]:
        """Yield what each substance does in a plan: what piece it gives or takes, and with whom."""
        substance = self.survey.substance
        for step in plan.steps:
            a, b = substance[study.left[step.source][2]], substance[study.right[step.target][2]]
            atoms = step.piece[:5]
            yield from ((a, atoms), (b, atoms), (a, (atoms, b)), (b, (atoms, a)))

    def _votes_of(self, substance: str) -> Counter[Hashable]:
        """Count a substance's deeds in the closed reactions that have one best plan and are not lumped."""
        if substance not in self._votes:
            studies = map(self._study, self.survey.reactions.get(substance, ()))
            self._votes[substance] = Counter(
                deed
                for study in studies
                if len(study.plans) == 1 and all(step.copies == 1 for step in study.plans[0].steps)
                for doer, deed in self._deeds(study, study.plans[0])
                if doer == substance
            )
        return self._votes[substance]


def _balance(left: Sequence[Member], right: Sequence[Member]) -> Amounts:
    """Return what the right side holds more than the left, for each symbol in a skeleton."""
    excess: Amounts = {}
    for sign, members in ((-1, left), (1, right)):
        for piece, copies, _ in members:
            for symbol, count in skeleton(piece):
                excess[symbol] = excess.get(symbol, 0) + sign * count * copies
    return excess


def _restrict(members: Sequence[Member], symbols: set[str]) -> list[Member]:
    parts = ((restricted(piece, symbols), copies, molecule) for piece, copies, molecule in members)
    return [member for member in parts if member[0][:5] != NO_SKELETON]


def _side(members: Sequence[Member]) -> Side:
    return tuple(Part(owner, piece, copies) for owner, (piece, copies, _) in enumerate(members))


def _has(plan: Plan, step: Step) -> bool:
    return any(other[:2] == step[:2] and other.piece[:5] == step.piece[:5] for other in plan.steps)


def _filling_order(step: Step, left: Sequence[Member], right: Sequence[Member]) -> tuple[bool, Number]:
    """Put first the steps that move a whole molecule, which takes its O and H along, the largest first."""
    atoms = step.piece[:5]
    return atoms != left[step.source][0][:5] and atoms != right[step.target][0][:5], -size(step.piece)
