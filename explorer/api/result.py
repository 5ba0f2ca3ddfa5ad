"""A decomposition, with the questions that can be asked of it."""

from collections.abc import Iterable
from typing import Any

from explorer.flows import couplings, matrices
from explorer.flows.tracing import trace_by_name
from explorer.model.decomposition import Decomposed
from explorer.model.errors import NotFoundError, StateError
from explorer.model.flow import Path, State, Trace
from explorer.model.lookup import find_reacton
from explorer.model.matrix import Matrix
from explorer.model.reacton import Reacton
from explorer.model.wording import near


class Decomposition(Decomposed):
    """A network's reactons, partial reactions, transfers and paths.

    Wherever a method takes a reacton or a molecule, its id, name or formula will do.
    """

    def reacton(self, name: str | Reacton) -> Reacton:
        """Find a reacton or an element."""
        if isinstance(name, Reacton):
            return name
        return find_reacton(name, self.traced.values(), self.network.molecule)

    def paths_of(self, reacton: str | Reacton) -> tuple[Path, ...]:
        """Return one reacton's linear fluxes, and then its cycles."""
        wanted = self.reacton(reacton).id
        return tuple(path for path in self.paths if path.reacton == wanted)

    def trace(
        self,
        reacton: str | Reacton,
        source: str | Iterable[str],
        to: str | Iterable[str] = (),
        *,
        backward: bool = False,
        routes: int | None = None,
    ) -> Trace:
        """Follow a reacton from one or several molecules, as `reactons trace` does.

        >>> from explorer import decompose, example
        >>> decompose(example("ecoli37")).trace("carbon", "glucose").fates
        (Fate(molecule='CO2', reaction=None, flow=6.0, share=1.0),)
        """
        traced = self.reacton(reacton)
        if self.state and traced.id not in self.flows:
            raise StateError(f"{traced.id} is a balance law, which has paths only with --only {traced.id}.")
        sources, targets = ([names] if isinstance(names, str) else list(names) for names in (source, to))
        return trace_by_name(
            self.flows.get(traced.id),
            self.transfers,
            self.network.molecule,
            traced,
            sources,
            targets,
            backward,
            routes,
            reactions=self.network.reaction,
        )

    def couplings(self, path: str | Path) -> dict[str, tuple[str, ...]]:
        """Return the paths that share a reaction with this one, by id, each with those reactions."""
        return couplings.couplings(self._path(path), self.paths)

    def links(self, path: str | Path) -> dict[str, tuple[str, ...]]:
        """Return the paths that a molecule holds together with this one, each with those molecules."""
        return couplings.links(self._path(path), self.paths, self.traced)

    def matrix(self, reacton: str | Reacton | None = None, *, steady: bool = False) -> Matrix:
        """Return the stoichiometric matrix, or one reacton's; its `reduced()` is the paper's reduced matrix.

        With `steady`, each column is times its flux, and the external column F comes last.
        """
        traced = None if reacton is None else self.reacton(reacton)
        return matrices.stoichiometric_matrix(self.network, traced, self._state() if steady else None)

    def reacton_matrix(self) -> Matrix:
        """Return the count of each reacton in each molecule: the paper's sigma."""
        return Matrix.of({r.id: r.counts for r in self.reactons}, tuple(self.network.molecule))

    def unit_matrix(self, reacton: str | Reacton) -> Matrix:
        """Return the paper's square matrix of unit transfers, where the flows are small whole numbers."""
        self._state()
        return matrices.unit_matrix(self.paths_of(reacton))

    def to_json(self) -> dict[str, Any]:
        """Return the values that `reactons decompose --json` prints."""
        from explorer.views.report import to_json

        return to_json(self)

    def to_networkx(self) -> Any:
        """Return the graph that Neo4j would hold, as a networkx graph."""
        from explorer.views.export import to_networkx

        return to_networkx(self)

    def _repr_html_(self) -> str:
        from explorer.views.notebook import notebook_html

        return notebook_html(self)

    def _state(self) -> State:
        if self.state is None:
            raise StateError(f"{self.network.name} was decomposed without a state.")
        return self.state

    def _path(self, path: str | Path) -> Path:
        paths = {each.id: each for each in self.paths}
        if isinstance(path, str) and path not in paths:
            raise NotFoundError(f"No path is called {path!r}.{near(path, paths)}")
        return paths[path] if isinstance(path, str) else path
