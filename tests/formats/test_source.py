"""Files as people save them, and the limits."""

import bz2
import gzip
import hashlib
import io
import lzma
import random
import struct
import tracemalloc
import zipfile
import zlib

import pytest

from explorer.formats.decoding import limits
from explorer.formats.read import read
from explorer.model.errors import FormatError, InputError
from tests.formats import samples
from tests.formats.files import load, refusal, write
from tests.formats.writers import matlab


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "empty lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "no last line end": str.rstrip,
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "zip": lambda text: zipped(model=text),
}


@pytest.mark.parametrize("format", samples.TEXTS)
def test_every_way_of_saving_gives_the_same_network(tmp_path, format):
    clean = load(tmp_path, samples.TEXTS[format])
    assert clean.format == format
    for way, save in SAVED.items():
        found = load(tmp_path, save(samples.TEXTS[format]))
        assert (found.molecules, found.reactions) == (clean.molecules, clean.reactions), way


@pytest.mark.parametrize("format", sorted(samples.TEXTS.keys() - {"sbml", "cobra-json"}))
def test_typographic_spaces_and_minus_signs(tmp_path, format):
    clean = load(tmp_path, samples.TEXTS[format])
    found = load(tmp_path, samples.TEXTS[format].replace(" ", "\u00a0").replace("-", "\u2212"))
    assert (found.molecules, found.reactions) == (clean.molecules, clean.reactions)


def test_a_code_page_is_assumed_aloud_and_can_be_named(tmp_path):
    content = "A -> глюкоза".encode("cp1251")
    assert "--encoding" in load(tmp_path, content).warnings[0]
    assert "глюкоза" in load(tmp_path, content, encoding="cp1251").molecule
    assert "line 1: this is not utf-8 text" in refusal(tmp_path, content, encoding="utf-8")
    declared = samples.SBML.replace("UTF-8", "windows-1251").replace("acétate", "ацетат").encode("cp1251")
    assert load(tmp_path, declared).molecules[0].name == "ацетат"


def test_a_network_knows_its_file(tmp_path):
    content = gzip.compress(b"A -> B")
    network = read(write(tmp_path, content, "core.v2.xml.gz"))
    assert (network.name, network.source) == ("core", "core.v2.xml.gz")
    assert network.checksum == hashlib.sha256(content).hexdigest()


def test_a_combine_archive_gives_its_model(tmp_path):
    archive = zipped(**{"manifest.xml": "<omexManifest/>", "model.xml": samples.SBML, "run.sedml": ""})
    assert load(tmp_path, archive).format == "sbml"


def test_what_is_no_file(tmp_path):
    with pytest.raises(FormatError, match=r"absent\.xml: no such file"):
        read(tmp_path / "absent.xml")
    with pytest.raises(FormatError, match="a folder"):
        read(tmp_path)


@pytest.mark.parametrize(
    "options",
    [
        {"format": "pdf"},
        {"encoding": "zip"},
        {"decimal": ";"},
        {"thermo": "t"},
        {"part": "p"},
        {"glued": "x"},
    ],
)
def test_options_that_cannot_be_used(tmp_path, options):
    with pytest.raises(InputError, match=next(iter(options))):
        load(tmp_path, "A -> B", **options)


def nested_cells():
    body = b""
    for _ in range(150):
        array = struct.pack("<IIII IIii II", 6, 8, 1, 0, 5, 8, 1, 1, 1, 0) + body
        body = struct.pack("<II", 14, len(array)) + array
    return matlab({})[:128] + body


def doubling_aliases():
    levels = (f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 10)}]" for n in range(9))
    return "a0: &a0 [x]\n" + "\n".join(levels) + "\nphases:\n"


REFUSED = {
    "the file is empty": b" \n",
    "damaged or cut short": gzip.compress(samples.SBML.encode())[:200],
    "holds 2 files (a, b)": zipped(a="A -> B", b="B -> C"),
    "Git LFS pointer": b"version https://git-lfs",
    "binary data": bytes(range(256)),
    "line 1: it declares XML entities": b'<!DOCTYPE sbml [<!ENTITY a SYSTEM "a">]><sbml>&a;</sbml>',
    "it declares XML entities": zipped(**{"[Content_Types].xml": '<!DOCTYPE x [<!ENTITY a "b">]><x/>'}),
    "'!!python/name:os.getcwd' is not plain data": "phases:\n- !!python/name:os.getcwd ''\n",
    "limit of 10,000,000 values": doubling_aliases(),
    "limit of 10,000,000 lines": gzip.compress(b"A -> B" + b"\n" * 10_000_001),
    "limit of 1,000,000 characters": "A -> " + "B" * 1_000_000,
    "limit of 100 digits": "9" * 5000 + " A -> B",
    "limit on the size of a number": "1e999999999 A -> B",
    "past the limit, 1e-100 to 1e100": "1e-200 A -> B",
    "compressed more than 3 times": gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"A -> B")))),
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals(tmp_path, message):
    assert message in refusal(tmp_path, REFUSED[message])


@pytest.mark.parametrize("depth", [150, 100_000])
def test_nesting_is_limited(tmp_path, depth):
    xml = "<sbml>" + "<a>" * depth + "</a>" * depth + "</sbml>"
    lists = "[" * depth + "]" * depth
    for content in (xml, lists, f"phases:\n- {lists}", nested_cells()):
        assert "limit of 100 levels" in refusal(tmp_path, content)


def test_what_is_too_large_is_refused_in_little_memory(tmp_path):
    with open(tmp_path / "huge", "wb") as stream:
        stream.truncate(limits.BYTES + 1)
    write(tmp_path, gzip.compress(b" " * 10**7) * 40, "dense")
    write(tmp_path, gzip.compress(random.Random(1).randbytes(10**5).ljust(10**7)) * 60, "packed")
    claim = zlib.compress(struct.pack("<II", 14, limits.BYTES + 8))
    write(tmp_path, matlab({})[:128] + struct.pack("<II", 15, len(claim)) + claim, "matlab")
    tracemalloc.start()
    try:
        for name in ("huge", "dense", "packed", "matlab"):
            with pytest.raises(
                FormatError, match="limit of 250 times" if name == "dense" else "limit of 500 MB"
            ):
                read(tmp_path / name)
        assert tracemalloc.get_traced_memory()[1] < 80e6
    finally:
        tracemalloc.stop()
