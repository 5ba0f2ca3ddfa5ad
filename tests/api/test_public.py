"""The names that programs may rely on, and the options of decompose."""

import json
import pickle
import subprocess
import sys

import pytest

import explorer
from explorer import examples

RELEASED = """
Decomposition ExplorerError FormatError Formula InputError Matrix Molecule Network NotFoundError Path Reaction
Reacton State StateError Trace __version__ check conservation decompose draw example export from_cantera
from_cobra from_matrix read
"""


def test_the_public_names():
    assert set(explorer.__all__) == {*RELEASED.split(), "Database", "DatabaseError", "ServerError", "connect"}
    assert all(getattr(explorer, name).__doc__ for name in explorer.__all__)


def test_the_toy_needs_no_database_and_no_sympy():
    code = "import explorer, sys; explorer.decompose(explorer.example('toy')); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert {"neo4j", "sympy", "scipy", "typer"}.isdisjoint(loaded.split())


def test_a_decomposition_pickles_and_is_frozen():
    toy = explorer.decompose(explorer.example("toy"))
    assert pickle.loads(pickle.dumps(toy)).to_json() == json.loads(json.dumps(toy.to_json()))
    with pytest.raises(AttributeError):
        toy.paths = ()


def test_only_keeps_what_was_named_as_it_was():
    network = explorer.example("ecoli37")
    whole, carbon = explorer.decompose(network), explorer.decompose(network, only="carbon")
    assert [reacton.name for reacton in carbon.reactons] == ["carbon"]
    assert carbon.paths == whole.paths_of("carbon")
    assert {transfer.reacton for transfer in carbon.transfers} == {whole.reacton("carbon").id}


def test_options_record_what_a_flux_file_held(tmp_path):
    network = explorer.read(examples.ECOLI37)
    text = examples.ECOLI37_FLUX.read_text()
    (tmp_path / "same.csv").write_text(text.replace(",", "\t"))
    (tmp_path / "other.csv").write_text(text.replace("R25,0", "R25,1"))
    first, same, other = (
        explorer.decompose(network, fluxes=path).options
        for path in (examples.ECOLI37_FLUX, tmp_path / "same.csv", tmp_path / "other.csv")
    )
    assert first == same != other


def test_the_unit_matrix_says_when_it_does_not_fit():
    scaled = explorer.decompose(explorer.example("toy"), fluxes=dict.fromkeys(["R1", "R2", "R3"], 2**0.5))
    with pytest.raises(explorer.InputError, match="small whole numbers"):
        scaled.unit_matrix("CH2O")
