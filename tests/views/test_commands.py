"""`reactons draw` and `reactons export`: their reports, their errors, and the files that they leave."""

import errno
import json
import os

import pytest

from explorer import InputError, draw, examples, export
from tests.support import reactons, shared
from tests.views.samples import example, write_hostile


def test_draw_needs_no_program_and_gives_the_same_bytes_each_time(tmp_path):
    for seed in "12":
        arguments = (
            "draw",
            examples.ECOLI37,
            "--flux",
            examples.ECOLI37_FLUX,
            "-o",
            f"{seed}.html",
            "--json",
        )
        done = reactons(*arguments, cwd=tmp_path, env={"PATH": "", "PYTHONHASHSEED": seed})
        report = json.loads(done.stdout)
        assert (report["format"], report["figure"], len(report["molecules"])) == ("html", "system", 16)
    assert (tmp_path / "1.html").read_bytes() == (tmp_path / "2.html").read_bytes()


def test_further_states_come_from_bounds_and_from_flux_files(tmp_path):
    (tmp_path / "idle.csv").write_text("reaction,flux\nSUCDi,5\nFRD7,5\n")
    done = reactons(
        *(
            "draw",
            shared("networks/metabolic/e_coli_core.xml.gz"),
            "-o",
            "core.html",
            "--only",
            "C",
            "--json",
        ),
        *("--from", "glucose", "--state", "air", "--also", "loop:idle.csv"),
        *("--also", "lean:EX_o2_e=0:1000", "--also", "lean:EX_glc__D_e=-7:0"),
        cwd=tmp_path,
    )
    assert json.loads(done.stdout)["states"] == ["air", "loop", "lean"]
    page = (tmp_path / "core.html").read_text(encoding="utf-8")
    assert all(
        words in page for words in ("60 that enters", "42 that enters", "Ethanol out", "Nothing to draw")
    )


def test_export_reports_what_it_wrote(tmp_path):
    done = reactons("export", write_hostile(tmp_path), "-o", "[red]v1.2/", "--json", cwd=tmp_path)
    report = json.loads(done.stdout)
    assert {tmp_path / name for name in report["files"]} == set((tmp_path / "[red]v1.2").iterdir())
    done = reactons("export", examples.TOY, "-o", "[red].cypher", cwd=tmp_path)
    assert done.stdout.startswith("Wrote [red].cypher: ")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("draw", "-o", "old.png"), ".png is not a known suffix. Use .svg"),
        (("export", "-o", "old.png"), ".png is not a known suffix. Use .graphml"),
        (("draw", "-o", "none/a.svg"), "there is no folder none"),
        (("export", "-o", "old.svg/tables"), "there is no folder old.svg"),
        (("export", "-o", "old.svg/"), "it is not a folder"),
        (("draw", "-o", "old.svg", "--reacton", "gold"), "No reacton is called 'gold'"),
        (("draw", "-o", "old.svg", "--also", "b:R1=1:1"), "shows one state"),
        (("draw", "-o", "new.html", "--also", "R1"), "write NAME:FLUXFILE"),
        (("draw", "-o", "new.html", "--also", "b:missing.csv"), "State b: "),
    ],
)
def test_bad_input_gets_one_message_and_changes_no_file(tmp_path, arguments, message):
    (tmp_path / "old.svg").write_text("old")
    done = reactons(arguments[0], examples.TOY, *arguments[1:], cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr and "Traceback" not in done.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("write", "name"),
    [(draw, "a.svg"), (draw, "a.html"), (export, "a.graphml"), (export, "a.cypher"), (export, "a")],
)
def test_a_full_disk_leaves_what_was_there(tmp_path, monkeypatch, write, name):
    def contents():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}

    def full(_):
        room.append(1)
        if len(room) > (3 if name == "a" else 0):
            raise OSError(errno.ENOSPC, "No space left on device")

    write(example("toy", fluxes=False), tmp_path / name)
    before = contents()
    monkeypatch.setattr(os, "fsync", full)
    for target in (name, f"new-{name}"):
        room = []
        with pytest.raises(InputError, match="no space left on device"):
            write(example("toy"), tmp_path / target)
    assert contents() == before


def test_a_folder_that_may_not_be_written_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # no mode would stop root
    with pytest.raises(InputError, match="you may not write in the folder"):
        draw(example("toy"), tmp_path / "a.svg")


@pytest.mark.skipif(os.name == "nt", reason="links and modes are those of POSIX")
def test_a_link_and_a_mode_are_kept(tmp_path):
    (tmp_path / "real.svg").touch(0o600)
    (tmp_path / "link.svg").symlink_to("real.svg")
    draw(example("toy"), tmp_path / "link.svg")
    assert (tmp_path / "real.svg").read_text(encoding="utf-8").startswith("<svg")
    assert (tmp_path / "real.svg").stat().st_mode & 0o777 == 0o600


def test_the_states_of_a_page_are_of_one_network_and_named_apart(tmp_path):
    with pytest.raises(InputError, match="Two states are called default"):
        draw([example("toy"), example("toy")], tmp_path / "a.html")
    with pytest.raises(InputError, match="of one network"):
        draw([example("toy"), example("ecoli37", state="other")], tmp_path / "a.html")
