"""In Python, errors and `help` name the arguments that the functions really take."""

import inspect
import re

import pytest

import explorer
from explorer.cli.options import _FLAGS
from explorer.model.errors import ExplorerError
from tests.support import reactons_here

TOY = explorer.example("toy")


@pytest.mark.parametrize(
    ("function", "keywords", "named"),
    [
        (explorer.decompose, {"fluxes": False, "bounds": {"R1": (0, 1)}}, {"fluxes", "bounds"}),
        (explorer.decompose, {"solvent": ["none", "X1"]}, {"solvent"}),
        (explorer.decompose, {"reactor": "kiln"}, {"reactor"}),
        (explorer.decompose, {"bounds": {"R1": (None, 3)}}, {"bounds"}),
        (explorer.decompose, {"bounds": {"R1": 3}}, {"bounds"}),
        (explorer.decompose, {"fluxes": [1, 1, 1]}, {"fluxes"}),
        (explorer.decompose, {"molecules": {"X1": "CH2O"}}, {"molecules"}),
        (explorer.draw, {"targets": "X2"}, {"sources"}),
        (explorer.draw, {"sources": "X1", "figure": "system"}, {"sources", "figure"}),
    ],
)
def test_an_error_names_arguments_of_the_function_that_was_called(function, keywords, named):
    with pytest.raises(explorer.InputError) as caught:
        function(TOY if function is explorer.decompose else explorer.decompose(TOY), **keywords)
    assert "--" not in str(caught.value)
    assert set(re.findall(r"`(\w+)[`=]", str(caught.value))) == named
    assert named <= set(inspect.signature(function).parameters)


def test_a_command_still_names_its_flag(tmp_path):
    assert (
        "with --from." in reactons_here("draw", "example:toy", "--to", "X2", "-o", tmp_path / "a.svg").stderr
    )


def test_several_windows_are_refused_with_advice_for_python(tmp_path):
    (tmp_path / "decay.txt").write_text("A -> B ; k=1\n@initial A 1\n")
    with pytest.raises(explorer.InputError, match=r"Give `time` one window; or call `decompose` for each\.$"):
        explorer.decompose(explorer.read(tmp_path / "decay.txt"), time="0:1:2")


def test_every_shared_flag_has_its_keyword():
    for name, flag in _FLAGS.items():
        keyword = "fluxes=False" if name == "no_flux" else name
        assert {str(ExplorerError(spelling)) for spelling in flag.spellings.split()} == {f"`{keyword}`"}


def test_a_stored_network_s_questions_show_all_their_arguments():
    own = [*inspect.signature(explorer.Decomposition.trace).parameters][1:]
    assert [*inspect.signature(explorer.Database.trace).parameters] == ["self", *own, "network", "state"]
