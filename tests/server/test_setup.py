"""What can be known of the local server without starting one."""

import json
import os
import shutil
import socket
from types import SimpleNamespace

import pytest

from explorer.model.errors import InputError, ServerError
from explorer.server import failures
from explorer.server.local import LocalServer
from explorer.server.settings import ANY_PORTS, Ports, free_ports, heap_options
from tests.support import reactons


def test_free_ports_are_kept():
    ports = free_ports(ANY_PORTS)
    assert ports.bolt != ports.http
    assert free_ports(ports) == ports


def test_two_wishes_for_one_port_get_two_ports():
    port = free_ports(ANY_PORTS).bolt
    assert len(set(free_ports(Ports(port, port)))) == 2


def test_a_taken_port_is_passed_over():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        taken = listener.getsockname()[1]
        assert taken not in free_ports(Ports(taken, taken))


@pytest.mark.parametrize(("heap", "option"), [("4g", 4096), ("1500m", 1500), ("1.5 GB", 1536)])
def test_the_heap_can_be_set(monkeypatch, heap, option):
    monkeypatch.setenv("REACTONS_HEAP", heap)
    assert heap_options() == [f"-Xmx{option}m"]


@pytest.mark.parametrize("heap", ["4", "lots", "-1g", "4g -Dx=y"])
def test_a_heap_that_is_no_size_is_refused_before_any_download(monkeypatch, tmp_path, heap):
    monkeypatch.setenv("REACTONS_HEAP", heap)
    monkeypatch.setenv("REACTONS_CACHE", str(tmp_path / "cache"))
    with pytest.raises(InputError, match="a size such as 4g"):
        LocalServer(tmp_path).start()
    assert not (tmp_path / "cache").exists()


@pytest.mark.parametrize(
    "pid", [b"", b"-1", b"0", b"\xff\x00", b"9" * 30, str(os.getpid()).encode()], ids=range(6)
)
def test_a_pid_file_alone_is_no_server(tmp_path, pid):
    server = LocalServer(tmp_path)
    server.files.create()
    server.files.password.write_text("secret")
    server.files.pid.write_bytes(pid)
    assert server.status() is None
    assert not server.stop()


def test_status_and_stop_make_no_files(tmp_path):
    for command in ("status", "stop"):
        done = reactons("server", command, "--json", env={"REACTONS_HOME": str(tmp_path / "none")})
        assert (done.returncode, json.loads(done.stdout)["running"]) == (0, False)
    assert not list(tmp_path.iterdir())


def test_a_home_that_is_a_file_is_one_clear_error(tmp_path):
    (tmp_path / "file").touch()
    done = reactons("server", "start", env={"REACTONS_HOME": str(tmp_path / "file")})
    assert done.returncode == 2
    assert "Set REACTONS_HOME" in done.stderr and "Traceback" not in done.stderr


def test_a_full_disk_is_found_before_a_start(monkeypatch, tmp_path):
    measure = shutil.disk_usage
    full = SimpleNamespace(free=3_000_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda at: full if at.is_relative_to(tmp_path) else measure(at))
    with pytest.raises(ServerError, match=r"too full to start Neo4j.* has 3 MB free.*REACTONS_HOME"):
        LocalServer(tmp_path, ANY_PORTS).start()


@pytest.mark.parametrize(
    ("logged", "words"),
    [
        ("Caused by: java.io.IOException: No space left on device", "is full"),
        ("# There is insufficient memory for the Java Runtime Environment to continue.", "too little memory"),
        ("Terminating due to java.lang.OutOfMemoryError: Java heap space", "given too little memory"),
        ("2026 ERROR Failed to start\nCaused by: x.Y: first\nCaused by: x.Z: the root", "It says: the root."),
        ("2026 INFO  Starting...", "kills it for lack of memory"),
    ],
)
def test_a_failed_start_is_explained(tmp_path, logged, words):
    log = tmp_path / "console.log"
    log.write_text(logged)
    message = failures.explain(log, tmp_path)
    assert words in message and message.endswith(str(log))


def test_a_store_that_does_not_open_is_explained_from_the_debug_log(tmp_path):
    (tmp_path / "console.log").write_text("2026 INFO  Started.\n2026 INFO  Stopped.\n")
    (tmp_path / "debug.log").write_text(
        "Caused by: java.io.IOException: No space left on device\n"  # of an earlier day
        "2026 ERROR [o.n.d.d.DatabaseLifecycles] Failed to start DatabaseId{e758d0df[neo4j]}\n"
        "Caused by: java.lang.IllegalStateException: Failed to read current store version.\n"
    )
    message = failures.explain(tmp_path / "console.log", tmp_path)
    assert "left as it is. It says: Failed to read current store version." in message
