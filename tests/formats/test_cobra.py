"""COBRA JSON, YAML and MAT files."""

import math
import sys
from fractions import Fraction

import h5py
import numpy as np
import pytest

from explorer.formats.read import read
from tests.formats import samples
from tests.formats.files import chemistry, columns, externals, load, refusal
from tests.formats.writers import cells, matlab

MAT_COLUMNS = {"r1": {"a[c]": -1, "b[e]": Fraction(1, 3)}, "r2": {"b[e]": Fraction(-1, 10000)}}


def test_json_with_numbers_as_text(tmp_path):
    network = load(tmp_path, samples.JSON)
    assert columns(network) == {"r": {"a": Fraction(-2, 10**6), "b": Fraction(1, 10)}}
    assert chemistry(network) == {"a": ("CH4", -2), "b": (None, None)}
    assert (network.reactions[0].bounds, network.objective) == ((-math.inf, 1000), {"r": 1})


def test_a_metabolite_that_is_listed_twice_is_summed(tmp_path):
    assert load(tmp_path, samples.JSON.replace('"b": 0.1', '"b": 1, "b": 2')).reactions[0].products == {
        "b": 3
    }


def test_yaml_keeps_every_scalar_as_written(tmp_path):
    network = load(tmp_path, samples.YAML)
    assert columns(network) == {"off": {"NO": Fraction(-1, 10**6), "1e3": 2}}
    assert (chemistry(network)["NO"], network.reactions[0].bounds) == (("NO", 0), (-math.inf, 5))


def test_yaml_with_quotes_that_raven_did_not_escape(tmp_path):
    name = 'the "5\'" end, C/C=C\\C'
    assert load(tmp_path, samples.YAML.replace("é", f'"{name}"')).molecule["1e3"].name == name


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (samples.JSON[:-20], "line 4, column"),
        (samples.JSON.replace("0.1", '"much"'), "entry 1 of reactions: r: 'much' is not a number"),
        (samples.YAML.replace("-1e-06", "[]"), "line 13: off: the coefficient of 'NO' is not a number"),
        (samples.YAML.replace("  - !!omap\n    - id: off", "  - [\n    - id: off"), "not valid YAML"),
        ('{"PGI": 1.5}', "If it holds fluxes"),
        ('[{"map_name": "core"}, {}]', "Escher map"),
    ],
)
def test_refusals(tmp_path, text, message):
    assert message in refusal(tmp_path, text)


@pytest.mark.parametrize("compressed", [False, True])
def test_mat_of_the_cobra_toolbox(tmp_path, compressed):
    network = load(tmp_path, matlab({"note": "x", "iXY1": samples.mat_model()}, do_compression=compressed))
    assert columns(network) == MAT_COLUMNS
    assert chemistry(network) == {"a[c]": ("C3H6", None), "b[e]": ("C9H18", -1)}
    assert [(m.name, m.compartment) for m in network.molecules] == [("é", "c"), ("b[e]", "e")]
    assert [r.bounds for r in network.reactions] == [(-math.inf, 10), (0, 20)]
    assert network.objective == {"r2": -1}


def test_mat_of_raven_with_a_dense_matrix_and_padded_names(tmp_path):
    model = {"S": np.array([[-1], [2]]), "mets": np.array(["m1 ", "m22"]), "rxns": cells("r"), "rev": 1}
    model |= {"comps": cells("c", "x"), "metComps": [2, 1], "unconstrained": [1, 0]}
    network = load(tmp_path, matlab({"model": model}))
    assert network.reactions[0].equation == "m1 <-> 2 m22"
    assert ([m.compartment for m in network.molecules], externals(network)) == (["x", "c"], ["m1"])


def test_mat_with_a_bare_matrix_or_several_models(tmp_path):
    assert columns(load(tmp_path, matlab({"S": np.array([[-1], [2]])}))) == {"R1": {"X1": -1, "X2": 2}}
    both = matlab({"wild": {"S": np.eye(3)}, "mutant": samples.mat_model()})
    assert "(wild, mutant): choose one with" in refusal(tmp_path, both)
    assert columns(load(tmp_path, both, part="mutant")) == MAT_COLUMNS
    assert "(x) is a model" in refusal(tmp_path, matlab({"x": 1}))
    assert "lb should have 2 entries" in refusal(
        tmp_path, matlab({"m": samples.mat_model() | {"lb": [1, 2, 3]}})
    )


def test_mat_version_7_3(tmp_path, monkeypatch):
    path = tmp_path / "model.mat"
    with h5py.File(path, "w", userblock_size=512) as file:
        matrix = file.create_group("model/S")
        matrix.attrs["MATLAB_sparse"] = 2
        matrix["data"], matrix["ir"], matrix["jc"] = [-1, 1 / 3, -1e-4], [0, 1, 1], [0, 2, 3]
        file["model/lb"] = [[-5.0, 0.0]]
        for field, texts in {"mets": ["a[c]", "b[e]"], "rxns": ["r1", "r2"]}.items():
            for text in texts:
                file[f"#refs#/{text}"] = np.array([[ord(letter)] for letter in text], dtype="u2")
                file[f"#refs#/{text}"].attrs["MATLAB_class"] = np.bytes_("char")
            references = [[file[f"#refs#/{text}"].ref for text in texts]]
            cell = file.create_dataset(f"model/{field}", data=references, dtype=h5py.ref_dtype)
            cell.attrs["MATLAB_class"] = np.bytes_("cell")
    with path.open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    network = read(path)
    assert (columns(network), network.reactions[0].bounds) == (MAT_COLUMNS, (-5, math.inf))
    assert "damaged" in refusal(tmp_path, path.read_bytes()[:2000])
    monkeypatch.setitem(sys.modules, "h5py", None)
    assert "pip install 'reacton-explorer[hdf5]'" in refusal(tmp_path, path.read_bytes())
