"""The manifest of public files, and the script that fetches them, against a server on this machine."""

import gzip
import hashlib

from explorer import downloads
from scripts.fetch_public_files import fetch, is_packed_here, matches, public_files, write_counts
from tests.server.mirror import serving
from tests.support import shared


def test_the_manifest_has_the_sum_of_each_file_that_the_tests_read():
    rows = public_files()
    assert [row["file"] for row in rows if not matches(row, shared(row["file"]), is_packed_here(row))] == []
    networks = {f"networks/{path.parent.name}/{path.name}" for path in shared("networks").glob("*/*")}
    assert networks <= {row["file"] for row in rows}


def test_a_file_is_fetched_once_checked_and_packed(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(downloads, "sleep", lambda seconds: None)
    content = b"A -> B\n"
    row = {
        "file": "networks/toys/a.txt.gz",
        "repository": "owner/name",
        "commit": "abc",
        "path": "a b.txt",
        "licence": "MIT",
        "species": "2",
        "reactions": "1",
        "sha256": hashlib.sha256(content).hexdigest(),
    }
    path = tmp_path / row["file"]
    with serving({"a%20b.txt": content}) as server:
        address = server.url.rstrip("/")
        server.faults["a%20b.txt"] = ["altered"] * 3
        assert "SHA-256" in fetch(row, tmp_path, address) and not list(path.parent.iterdir())
        assert [fetch(row, tmp_path, address), fetch(row, tmp_path, address)] == [None, None]
        assert server.paths == ["/maven/owner/name/abc/a%20b.txt"] * 4
        assert gzip.decompress(path.read_bytes()) == content
        path.write_bytes(b"mine")
        assert "differs" in fetch(row, tmp_path, address) and path.read_bytes() == b"mine"
    write_counts([row], tmp_path)
    assert (tmp_path / "networks/manifest.tsv").read_text().splitlines()[1] == "toys/a.txt.gz\t2\t1"
