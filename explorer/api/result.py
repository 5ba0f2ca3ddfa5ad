"""A decomposition, with the questions that can be asked of it."""

from typing import Any

from explorer.api import labelling, questions
from explorer.flows import couplings, matrices
from explorer.model.decomposition import Decomposed
from explorer.model.errors import NotFoundError, StateError
from explorer.model.flow import Path, State
from explorer.model.matrix import Matrix
from explorer.model.reacton import Reacton
from explorer.model.wording import near


class Decomposition(Decomposed):
    """A network's reactons, partial reactions, transfers and paths.

    Wherever a method takes a reacton or a molecule, its id, name or formula will do, and for a path its id.
    """

    trace = questions.trace
    label = labelling.label
    pathways = questions.pathways
    cores = questions.cores

    def paths_of(self, reacton: str | Reacton) -> tuple[Path, ...]:
        """Return one reacton's linear fluxes, and then its cycles."""
        wanted = self.reacton(reacton).id
        return tuple(path for path in self.paths if path.reacton == wanted)

    def couplings(self, path: str | Path) -> dict[str, tuple[str, ...]]:
        """Return the paths that share a reaction with `path`, by id, each with those reactions."""
        return couplings.couplings(self._path(path), self.paths)

    def links(self, path: str | Path) -> dict[str, tuple[str, ...]]:
        """Return the paths that a molecule holds together with `path`, by id, each with those molecules."""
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
        """Return the paper's square matrix of a `reacton`'s unit transfers.

        Raises:
            InputError: Its flows are not small whole numbers.
            StateError: There is no state.
        """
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
