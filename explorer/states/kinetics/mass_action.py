"""Mass action, by scipy: LSODA for a small system, and BDF with a sparse Jacobian for a large one."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from explorer.model.errors import InputError
from explorer.model.network import Network
from explorer.model.numbers import Number
from explorer.states.kinetics.course import STALLED, STRETCH, Array, IntegrationError, Rates, Steps, silenced
from explorer.states.kinetics.quantities import Clock, known_name, quantity

_MOST_DENSE = 300


class Step(NamedTuple):
    """One direction of a `reaction`, which runs with this `sign` at `constant` times its reactants' amounts.

    A step of no reaction is one that the network lacks.
    """

    reaction: str | None
    sign: int
    constant: float
    reactants: Mapping[str, Number]
    products: Mapping[str, Number]


def typed_steps(
    network: Network, settings: Mapping[str, Any]
) -> tuple[list[Step], dict[str, float], dict[str, float]]:
    """Return the steps of a `network` with constants, its starting amounts, and what `settings` changed.

    A setting is a molecule's id, `reaction.k`, or `reaction.kr` for the way back.
    """
    constants = {
        f"{reaction.id}.{name}": constant
        for reaction in network.reactions
        for name, constant in zip(("k", "kr"), reaction.rates[0].constants, strict=False)
    }
    start = {m.id: float(network.initial.get(m.id, 0)) for m in network.molecules if not m.implicit}
    changed = {}
    for text, value in settings.items():
        name = known_name(str(text), [*start, *constants], "a molecule or a rate constant")
        changed[name] = (start if name in start else constants)[name] = quantity(str(text), value)
    steps = []
    for reaction in network.reactions:
        left, right = (
            {id: n for id, n in side.items() if id in start}
            for side in (reaction.reactants, reaction.products)
        )
        steps.append(Step(reaction.id, 1, constants[f"{reaction.id}.k"], left, right))
        if f"{reaction.id}.kr" in constants:
            steps.append(Step(reaction.id, -1, constants[f"{reaction.id}.kr"], right, left))
    if negative := [id for id, amount in start.items() if amount < 0]:
        raise InputError(f"{negative[0]} starts at a negative amount.")
    return steps, start, changed


class MassActionCourse:
    """The Course of `steps` from the amounts in `start`, with those in `held` kept there.

    `tolerance` is relative, and `floor` absolute. Without `counting` there are no extents, which is quicker.
    The solver does not step past `horizon`.
    """

    driven = False

    def __init__(
        self,
        steps: Sequence[Step],
        start: Mapping[str, float],
        held: Sequence[str],
        clock: Clock,
        *,
        tolerance: float,
        floor: float,
        horizon: float,
        counting: bool = True,
    ) -> None:
        import scipy
        from scipy import integrate, sparse

        self.engine = f"scipy {scipy.__version__}"
        self.clock, self.time = clock, 0.0
        self.molecules = [id for id in start if id not in held]
        self.reactions = list(dict.fromkeys(step.reaction for step in steps if step.reaction is not None))
        self._tolerance, self.floor = tolerance, floor
        place = {id: i for i, id in enumerate(self.molecules)}
        column = {id: j for j, id in enumerate(self.reactions)}
        self._count = n = len(place)
        # Each step has a row of factors. Unused places point at an amount that is always 1.
        width = max((len(step.reactants) for step in steps), default=1) or 1
        self._factors = np.full((width, len(steps)), n)
        self._orders = np.ones((width, len(steps)))
        self._constants = np.array([step.constant for step in steps], dtype=float)
        changes: list[tuple[int, int, float]] = []
        for k, step in enumerate(steps):
            for slot, (id, order) in enumerate(step.reactants.items()):
                if id in place:
                    self._factors[slot, k], self._orders[slot, k] = place[id], order
                    changes.append((place[id], k, -float(order)))
                else:
                    self._constants[k] *= np.float64(start[id]) ** float(order)
            changes += [(place[id], k, float(count)) for id, count in step.products.items() if id in place]
            if step.reaction is not None:
                changes.append((n + column[step.reaction], k, step.sign))
        rows, columns, values = zip(*changes, strict=True)
        whole = sparse.csr_array((values, (rows, columns)), shape=(n + len(column), len(steps)))
        self._net = whole[n:]
        self._powers = self._orders != 1
        self._fractional = self._orders % 1 != 0
        self._size = size = whole.shape[0] if counting else n
        self._dense = size <= _MOST_DENSE
        self._matrix = whole[:size].toarray() if self._dense else whole[:size]
        self._state = np.concatenate([[start[id] for id in self.molecules], np.zeros(size - n)])
        floors = np.concatenate([np.full(n, floor), np.full(size - n, 1e100 if n else floor)])
        method = integrate.LSODA if self._dense else integrate.BDF
        with silenced():
            self._solver = method(
                lambda _, state: self._matrix @ (self._constants * self._terms(state).prod(axis=0)),
                0.0,
                self._state,
                horizon,
                rtol=tolerance,
                atol=floors,
                jac=self._jacobian,
                first_step=self._first_step(floors, horizon) if self._dense else None,
            )

    def _first_step(self, floors: Array, horizon: float) -> float | None:
        """Return a step within the life of the most fleeting molecule.

        LSODA's own guess goes by the starting rates alone. After a slow initiation it is far too long for the
        explicit method with which LSODA starts.
        """
        rates = self._matrix @ (self._constants * self._terms(self._state).prod(axis=0))
        change = np.abs(rates / (floors + self._tolerance * np.abs(self._state))).max()
        pace = max(np.abs(self._jacobian(0, self._state)).max(), change * self._tolerance**0.5)
        return min(1e-3 / pace, 1e-6 * horizon) if horizon and 0 < pace < np.inf else None

    def _bases(self, state: Array) -> Array:
        bases: Array = np.append(state[: self._count], 1.0)[self._factors]
        if self._fractional.any():
            bases[self._fractional] = np.maximum(bases[self._fractional], 0)
        return bases

    def _terms(self, state: Array) -> Array:
        terms = self._bases(state)
        return np.power(terms, self._orders, out=terms, where=self._powers)

    def _slopes(self, state: Array) -> Array:
        """Return the derivative of each step's rate by each of its factors."""
        terms, bases = self._terms(state), self._bases(state)
        bases[self._fractional] += self.floor
        others = [np.delete(terms, slot, axis=0).prod(axis=0) for slot in range(len(terms))]
        slopes = self._constants * self._orders * bases ** (self._orders - 1) * others
        return np.where(self._factors < self._count, slopes, 0)

    def _jacobian(self, _: float, state: Array) -> Any:
        from scipy import sparse

        used = self._factors < self._count
        places = (np.nonzero(used)[1], self._factors[used])
        slopes = sparse.csr_array((self._slopes(state)[used], places), shape=(used.shape[1], self._size))
        return self._matrix @ slopes.toarray() if self._dense else (self._matrix @ slopes).tocsc()

    def advance(self, until: float) -> Steps:
        """Run on to `until`, or for one stretch."""
        solver = self._solver
        times, states = [self.time], [self._state]
        with silenced():
            while times[-1] < until and len(times) < (STRETCH if self._dense else 100):
                if solver.t <= times[-1]:
                    try:
                        failure = solver.step()
                    except (ValueError, RuntimeError):
                        failure = "an amount is not finite"
                    if failure or not (np.abs(solver.y) < 1e150).all() or solver.t <= times[-1]:
                        raise IntegrationError(self.clock.show(times[-1]), STALLED)
                times.append(min(solver.t, until))
                states.append(solver.y.copy() if solver.t <= until else solver.dense_output()(until))
        self.time, self._state = times[-1], states[-1]
        rows = np.array(states)
        return Steps(np.array(times), rows[:, : self._count], rows[:, self._count :])

    def rates(self) -> Rates:
        """Return the rates where it stands."""
        with silenced():
            running = self._constants * self._terms(self._state).prod(axis=0)
            slopes = np.abs(self._slopes(self._state)).sum(axis=0)
        gross = abs(self._net) @ np.abs(running)
        noise = self._tolerance * gross + self.floor * (abs(self._net) @ slopes)
        return Rates(self._net @ running, 10 * noise, gross)
