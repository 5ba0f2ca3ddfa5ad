"""Models by id, from a server on this machine that answers as cobrapy expects BiGG and BioModels to."""

import gzip
import json
import socket
from pathlib import Path

import pytest

import explorer
from explorer import downloads
from explorer.formats.repositories import locate
from explorer.model.errors import InputError, NotFoundError
from tests.server.mirror import serving
from tests.support import reactons_here

SBML = b"""<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model id="m">
<listOfCompartments><compartment id="c"/></listOfCompartments>
<listOfSpecies><species id="A" compartment="c"/><species id="B" compartment="c"/></listOfSpecies>
<listOfReactions><reaction id="turn"><listOfReactants><speciesReference species="A"/></listOfReactants>
<listOfProducts><speciesReference species="B"/></listOfProducts></reaction></listOfReactions>
</model></sbml>
"""
MODEL = "BIOMD0000000064"
DOWNLOAD = f"{MODEL}?filename=a%20%26%20b.xml"


def listed(*names):
    return json.dumps({"additional": [], "main": [{"name": n, "fileSize": "9"} for n in names]}).encode()


@pytest.fixture
def server(monkeypatch, tmp_path):
    files = {"small.xml.gz": gzip.compress(SBML), MODEL: listed("notes.pdf", "a & b.xml"), DOWNLOAD: SBML}
    monkeypatch.setattr(downloads, "sleep", lambda seconds: None)
    monkeypatch.setenv("REACTONS_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serving(files) as mirror:
        for name in ("BIGG", "BIOMODELS"):
            monkeypatch.setenv(f"REACTONS_{name}_MIRROR", mirror.url)
        yield mirror


def cached(tmp_path):
    return [path.name for path in (tmp_path / "cache").rglob("*") if path.is_file()]


def test_a_bigg_model_is_downloaded_once(server, tmp_path):
    for spelling in ("bigg:small", "BiGG:small", Path("bigg:small")):
        assert gzip.decompress(Path(locate(spelling)).read_bytes()) == SBML
    assert (server.paths, cached(tmp_path)) == (["/maven/small.xml.gz"], ["small.xml.gz"])


def test_a_biomodel_is_found_in_its_list_of_files(server, tmp_path):
    for spelling in (f"biomodels:{MODEL}", "biomodels:64"):
        assert Path(locate(spelling)).read_bytes() == SBML
    assert server.paths == [f"/maven/files/{MODEL}", f"/maven/download/{DOWNLOAD}"]
    assert (server.accepts[0], cached(tmp_path)) == ("application/json", [f"{MODEL}.xml"])


def test_an_id_stands_for_a_file_in_python_and_in_commands(server):
    network = explorer.read("biomodels:64")
    assert (network.name, list(network.reaction)) == (MODEL, ["turn"])
    for command in ("check", "decompose"):
        assert reactons_here(command, "bigg:small").returncode == 0


def test_a_file_of_such_a_name_and_other_paths_are_left_alone(server, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("bigg:small").touch()
    paths = ["bigg:small", r"C:\models\a.xml", "bigg", "./bigg:other"]
    assert (list(map(locate, paths)), server.paths) == (paths, [])


@pytest.mark.parametrize("name", ["bigg:large", "biomodels:65", "biomodels:66"])
def test_a_missing_id_is_named(server, tmp_path, name):
    server.files["BIOMD0000000066"] = b"{}"
    with pytest.raises(NotFoundError, match=r"There is no model (large|BIOMD00000000)"):
        locate(name)
    assert not cached(tmp_path)


@pytest.mark.parametrize(
    "name", ["bigg:", "bigg:../small", "bigg:a?b", "biomodels:x/1", "biomodels:glycolysis"]
)
def test_what_is_no_id_is_never_asked_for(server, name):
    with pytest.raises(InputError, match=r"is no id of .* Write one as in"):
        locate(name)
    assert not server.paths


@pytest.mark.parametrize("fault", ["cut", "cut unnoticed", "altered"])
@pytest.mark.parametrize(
    ("name", "file"), [("bigg:small", "small.xml.gz"), ("biomodels:64", MODEL), ("biomodels:64", DOWNLOAD)]
)
def test_a_bad_download_is_never_kept(server, tmp_path, name, file, fault):
    server.faults[file] = [fault] * 4
    with pytest.raises(InputError, match=r"Cannot download .*(cut|not SBML|no list of files)"):
        locate(name)
    assert not cached(tmp_path)
    assert Path(locate(name)).is_file()  # after one more fault


def test_a_biomodel_in_another_language_says_so(server):
    server.files[MODEL] = listed("model.m")
    with pytest.raises(InputError, match=r"not in SBML.*model\.m"):
        locate("biomodels:64")


def test_with_no_network_the_cache_serves_and_the_rest_is_one_error(server, monkeypatch):
    kept = locate("bigg:small")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("REACTONS_BIGG_MIRROR", f"http://127.0.0.1:{closed.getsockname()[1]}")
        assert locate("bigg:small") == kept
        with pytest.raises(InputError, match="there is no answer"):
            locate("bigg:other")


def test_a_cache_that_cannot_be_written_is_named(server, tmp_path):
    (tmp_path / "cache").touch()
    with pytest.raises(InputError, match="Set REACTONS_CACHE"):
        locate("bigg:small")
