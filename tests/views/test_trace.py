"""A trace in the terminal."""

from explorer.views.trace import print_trace, print_traces
from tests.flows.networks import decomposed, model


def printed(capsys, decomposition, *arguments):
    print_trace(decomposition.trace(*arguments), decomposition.network.molecule, "carbon")
    return capsys.readouterr().out


def test_a_genome_scale_trace_fits_a_screen(capsys):
    text = printed(capsys, model("iML1515.xml.gz"), "carbon", "glucose")
    assert len(text.splitlines()) <= 42
    assert all(words in text for words in ("49 molecules", "EX_co2_e", "PDH", "Smaller routes carry"))


def test_serial_numbers_give_way_to_names(capsys):
    text = "s_0001 -> s_0002\ns_0002 -> end\n@external s_0001 end\n@name s_0001 [red]sugar\n@name s_0002 acid"
    assert "[red]sugar > acid > end" in printed(capsys, decomposed(text), "S1", "s_0001")


def test_the_passes_do_not_repeat_the_exits(capsys):
    text = "a: S -> A\nb: S -> B\nc: A -> X\nd: B -> X\ne: B -> Y\n@external S X Y"
    found = decomposed(text, fluxes={"a": 1, "b": 4, "c": 1, "d": 1, "e": 3})
    assert "so much has passed: B 80.0%, A 20.0%." in printed(capsys, found, "S1", "S")


def test_a_state_with_no_flow_has_no_shares(capsys):
    text = "a: S -> X\nb: T -> X\n@external S T X"
    states = {name: decomposed(text, fluxes={name: 2}) for name in "ab"}
    print_traces(
        {name: one.trace("S1", "S") for name, one in states.items()}, states["a"].molecules, "carbon", 5
    )
    out = capsys.readouterr().out
    assert "0 to 2" in out and "0% to" not in out and "In b: None of it passes" in out
