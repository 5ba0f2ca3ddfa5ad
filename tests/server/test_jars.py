"""Downloading, against a repository on this machine that cuts and alters what it sends."""

import hashlib
import random
import re
import shutil
import socket
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from types import SimpleNamespace

import pytest

from explorer import downloads
from explorer.model import progress
from explorer.model.errors import InputError, ServerError
from explorer.server import jars
from tests.server.mirror import serving

FILES = {
    "first-1.0.jar": random.Random(1).randbytes(50_000),
    "second-1.0-osx.jar": random.Random(2).randbytes(70_000),
}
JARS = [
    jars.Jar("org.example", artifact, "1.0", classifier, len(content), hashlib.sha256(content).hexdigest())
    for (artifact, classifier), content in zip(
        [("first", ""), ("second", "osx")], FILES.values(), strict=True
    )
]


@pytest.fixture(autouse=True)
def slept(monkeypatch):
    seconds = []
    monkeypatch.setattr(downloads, "sleep", seconds.append)
    return seconds


@pytest.fixture
def mirror(monkeypatch):
    with serving(dict(FILES)) as server:
        monkeypatch.setenv("REACTONS_MAVEN_MIRROR", server.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server


def held(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*.jar")}


def test_the_lock_names_each_file_once_with_a_sum():
    locked = jars.locked_jars()
    assert len({jar.name for jar in locked}) == len(locked) > 200
    assert all(re.fullmatch("[0-9a-f]{64}", jar.sha256) and jar.size > 0 for jar in locked)
    assert jars.locked("neo4j").version.startswith("5.26.")


def test_jars_come_from_the_mirror_once_and_with_progress(mirror, tmp_path):
    reports = []
    with progress.listening(reports.append):
        jars.fetch(JARS, tmp_path)
    jars.fetch(JARS, tmp_path)
    assert held(tmp_path) == FILES
    assert sorted(mirror.paths) == [
        "/maven/org/example/first/1.0/first-1.0.jar",
        "/maven/org/example/second/1.0/second-1.0-osx.jar",
    ]
    assert reports[-1].startswith("Downloading Neo4j") and reports[-1].endswith("100%")


@pytest.mark.parametrize("fault", ["cut", "cut unnoticed", "altered", (503, None)])
def test_a_bad_download_is_fetched_again(mirror, tmp_path, fault):
    mirror.faults["first-1.0.jar"] = [fault, fault]
    jars.fetch(JARS, tmp_path)
    assert held(tmp_path) == FILES
    assert mirror.asked == {"first-1.0.jar": 3, "second-1.0-osx.jar": 1}


@pytest.mark.parametrize(("fault", "reason"), [("cut", "was cut"), ("altered", "SHA-256")])
def test_a_download_that_stays_bad_is_named_and_never_kept(mirror, tmp_path, fault, reason):
    mirror.faults["second-1.0-osx.jar"] = [fault] * 3
    with pytest.raises(ServerError, match=rf"second-1\.0-osx\.jar.*{reason}"):
        jars.fetch(JARS, tmp_path)
    assert set(held(tmp_path)) == {"first-1.0.jar"}
    jars.fetch(JARS, tmp_path)
    assert held(tmp_path) == FILES
    assert mirror.asked["first-1.0.jar"] == 1


@pytest.mark.parametrize(
    ("status", "reason", "requests", "seconds"),
    [
        (401, "wants a login", 1, 0),
        (403, "forbids access", 1, 0),
        (404, "no such file", 1, 0),
        (429, "too many requests", 4, 2 + 10 + 30),
        (503, "out of service", 4, 2 + 10 + 30),
    ],
)
def test_a_refusal_is_named_and_only_a_passing_one_is_waited_for(
    mirror, tmp_path, slept, status, reason, requests, seconds
):
    mirror.faults["first-1.0.jar"] = [(status, None)] * 9
    with pytest.raises(ServerError, match=rf"first-1\.0\.jar.*{reason}.* \(HTTP {status}\)"):
        jars.fetch(JARS, tmp_path)
    assert (mirror.asked["first-1.0.jar"], sum(slept)) == (requests, seconds)


@pytest.mark.parametrize("form", ["seconds", "date"])
def test_the_wait_that_a_server_asks_for_is_kept_and_shown(mirror, tmp_path, slept, form):
    then = format_datetime(datetime.now(UTC) + timedelta(seconds=100), usegmt=True)
    mirror.faults["first-1.0.jar"] = [(429, "100" if form == "seconds" else then)]
    reports = []
    with progress.listening(reports.append):
        jars.fetch(JARS, tmp_path)
    assert held(tmp_path) == FILES and 30 < sum(slept) <= 100
    assert any(re.match(rf"Waiting {sum(slept)} s .*HTTP 429", report) for report in reports)


def test_a_wait_of_hours_is_told_and_not_kept(mirror, tmp_path, slept):
    mirror.faults["first-1.0.jar"] = [(503, "7200")]
    with pytest.raises(ServerError, match="asks for a wait of 120 minutes"):
        jars.fetch(JARS, tmp_path)
    assert not slept


def test_what_a_killed_download_left_is_not_trusted(mirror, tmp_path):
    left = tmp_path / "arriving/first-1.0.jar"
    left.parent.mkdir(parents=True)
    left.write_bytes(FILES["first-1.0.jar"][:100])
    jars.fetch(JARS, tmp_path)
    assert held(tmp_path) == FILES
    assert not left.exists()


def test_a_damaged_jar_is_replaced_and_a_stray_one_leaves_the_class_path(mirror, tmp_path):
    jars.fetch(JARS, tmp_path)
    (tmp_path / "first-1.0.jar").write_bytes(FILES["first-1.0.jar"][::-1])
    (tmp_path / "first-0.9.jar").touch()
    jars.fetch(JARS, tmp_path)
    assert held(tmp_path) == FILES
    assert mirror.asked == {"first-1.0.jar": 2, "second-1.0-osx.jar": 1}


def test_several_at_once_download_each_jar_once(mirror, tmp_path):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(jars.fetch, [JARS] * 4, [tmp_path] * 4))
    assert held(tmp_path) == FILES
    assert set(mirror.asked.values()) == {1}


def test_a_silent_mirror_is_reported_without_its_password(monkeypatch, tmp_path):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("REACTONS_MAVEN_MIRROR", f"http://me:hush@127.0.0.1:{closed.getsockname()[1]}")
        with pytest.raises(ServerError, match="REACTONS_MAVEN_MIRROR: there is no answer") as caught:
            jars.fetch(JARS, tmp_path)
    assert "hush" not in str(caught.value)


def test_a_mirror_that_is_no_address_is_refused(monkeypatch, tmp_path):
    monkeypatch.setenv("REACTONS_MAVEN_MIRROR", "my mirror")
    with pytest.raises(InputError, match="must start with https://"):
        jars.fetch(JARS, tmp_path)


def test_a_full_disk_is_found_before_the_download(mirror, monkeypatch, tmp_path):
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: SimpleNamespace(free=1000))
    with pytest.raises(ServerError, match=r"too full to download Neo4j.*REACTONS_CACHE"):
        jars.fetch(JARS, tmp_path)
    assert not mirror.asked
