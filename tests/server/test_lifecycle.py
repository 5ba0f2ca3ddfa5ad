"""One real server's hard life.

A start is slow, so each fixture below puts several mishaps in the way of one start and notes what happened,
and each test checks one of them. They run in the order in which they are written.
"""

import json
import os
import shutil
import socket
import stat
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from types import SimpleNamespace
from urllib.parse import urlsplit

import psutil
import pytest
from neo4j import GraphDatabase
from neo4j.exceptions import AuthError

from explorer.model.errors import ServerError
from explorer.server import jars, process
from explorer.server.java import find_java
from explorer.server.local import LocalServer
from explorer.server.settings import ANY_PORTS, Ports
from tests.server.mirror import serving
from tests.support import reactons

STARTER = """
import sys
from explorer.server.local import LocalServer
from explorer.server.settings import Ports
print(LocalServer(sys.argv[1], Ports(int(sys.argv[2]), int(sys.argv[3]))).start().pid)
"""


def starter(server, ports=ANY_PORTS, **variables):
    command = [sys.executable, "-c", STARTER, str(server.home), *map(str, ports)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env={**os.environ, **variables})


def wait_for(condition, child):
    while not (found := condition()):
        assert child.poll() is None
        time.sleep(0.01)
    return found


def kill(server):
    found = process.search(server.files.root)
    found.process.kill()
    while found.alive:
        time.sleep(0.01)


def ask(running, cypher, password=None):
    with GraphDatabase.driver(running.uri, auth=(running.username, password or running.password)) as driver:
        return [record[0] for record in driver.execute_query(cypher).records]


def ports_of(running):
    return Ports(urlsplit(running.uri).port, urlsplit(running.browser_url).port)


@contextmanager
def watching_command_lines():
    """Collect the command line of each descendant of this process, as `ps` would show it."""
    seen, done = set(), threading.Event()

    def watch():
        while not done.wait(0.1):
            for child in psutil.Process().children(recursive=True):
                with suppress(psutil.Error):
                    seen.add(" ".join(child.cmdline()))

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield seen
    finally:
        done.set()
        watcher.join()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    server = LocalServer(tmp_path_factory.mktemp("life") / "Jürgen's models & more", ANY_PORTS)
    yield server
    server.stop()


@pytest.fixture(scope="module")
def bystander():
    with subprocess.Popen(
        [sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=subprocess.PIPE
    ) as child:
        yield child


@pytest.fixture(scope="module")
def crowd(server):
    """The first start is killed while it makes the store. Then eight start at once, with both ports taken."""
    with starter(server) as first:
        wait_for((server.files.data / "databases/system/neostore").exists, first)
        first.kill()
    kill(server)
    with ExitStack() as stack:
        listeners = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(2)]
        taken = Ports(*(listener.getsockname()[1] for listener in listeners))
        command_lines = stack.enter_context(watching_command_lines())
        children = [stack.enter_context(starter(server, taken, LC_ALL="C")) for _ in range(8)]
        pids = [child.communicate()[0].strip() for child in children]
    running = server.status()
    ask(running, "CREATE (:Kept {n: 42})")
    return SimpleNamespace(running=running, pids=pids, taken=taken, command_lines=command_lines)


def test_a_first_start_that_was_killed_is_made_good(crowd):
    assert ask(crowd.running, "MATCH (n:Kept) RETURN n.n") == [42]


def test_eight_starters_end_with_one_server(crowd, server):
    assert crowd.pids == [str(crowd.running.pid)] * 8
    assert [pid for pid in psutil.pids() if process.recognise(pid, server.files.root)] == [crowd.running.pid]


def test_taken_ports_are_stepped_round(crowd):
    assert not set(ports_of(crowd.running)) & set(crowd.taken)


def test_it_listens_on_loopback_only(crowd):
    sockets = psutil.Process(crowd.running.pid).net_connections("inet")
    listening = {(s.laddr.ip.removeprefix("::ffff:"), s.laddr.port) for s in sockets if not s.raddr}
    assert listening == {("127.0.0.1", port) for port in ports_of(crowd.running)}


def test_the_password_is_in_no_command_line(crowd):
    assert any("set-password" in line for line in crowd.command_lines)
    assert any("CommunityEntryPoint" in line for line in crowd.command_lines)
    assert not any(crowd.running.password in line for line in crowd.command_lines)
    assert crowd.running.password not in str(psutil.Process(crowd.running.pid).environ())


def test_the_password_is_in_one_private_file_and_in_no_log(crowd, server):
    files = [path for path in server.home.rglob("*") if path.is_file() and "lock" not in path.name]
    assert [path for path in files if crowd.running.password.encode() in path.read_bytes()] == [
        server.files.password
    ]
    assert crowd.running.password not in repr(crowd.running)
    if os.name == "posix":
        assert stat.S_IMODE(server.files.password.stat().st_mode) == 0o600
        assert stat.S_IMODE(server.files.root.stat().st_mode) == 0o700


def test_neo4js_own_first_password_does_not_work(crowd):
    with pytest.raises(AuthError):
        ask(crowd.running, "RETURN 1", password="neo4j")


def test_status_reports_it_without_the_password(crowd, server):
    env = {"REACTONS_HOME": str(server.home)}
    for command in ("start", "status"):
        text = reactons("server", command, env=env).stdout
        assert crowd.running.uri in text and "reactons server stop" in text
        assert crowd.running.password not in text
    assert json.loads(reactons("server", "status", "--json", env=env).stdout) == {
        "running": True,
        "home": str(server.home),
        "pid": crowd.running.pid,
        "uri": crowd.running.uri,
        "url": crowd.running.browser_url,
        "java": {"path": find_java().path, "version": find_java().version},
    }


def test_a_lost_or_wrong_pid_file_starts_no_second_server(crowd, server, bystander):
    server.files.pid.unlink()
    assert server.status() == crowd.running
    server.files.pid.write_text(str(bystander.pid))
    assert server.start() == crowd.running


def test_another_home_does_not_stop_it(crowd, server, tmp_path):
    other = LocalServer(tmp_path)
    other.files.create()
    for name in ("server.pid", "password"):
        shutil.copy(server.files.root / name, other.files.root)
    assert other.status() is None
    assert not other.stop()
    assert server.status() == crowd.running


def test_a_password_that_is_refused_says_what_to_do(crowd, server):
    server.files.pid.unlink()
    server.files.password.write_text("not the password")
    with pytest.raises(ServerError, match=r"refuses the password.*delete that file"):
        server.start()


@pytest.fixture(scope="module")
def revived(crowd, server, bystander, tmp_path_factory):
    """The server is killed, its pid passes on, a jar rots, the password is lost, and a starter dies."""
    kill(server)
    server.files.pid.write_text(str(bystander.pid))
    after_kill = server.status()
    server.files.password.unlink()
    cache = tmp_path_factory.mktemp("cache")
    folder = shutil.copytree(jars.jar_folder(), cache / jars.jar_folder().name)
    jar = folder / jars.locked("neo4j-kernel").name
    with serving({jar.name: jar.read_bytes()}) as mirror:
        os.truncate(jar, 1000)
        variables = {"REACTONS_CACHE": str(cache), "REACTONS_MAVEN_MIRROR": mirror.url}
        with starter(server, no_proxy="127.0.0.1", **variables) as child:
            orphan = wait_for(lambda: process.search(server.files.root), child)
            child.kill()
    return SimpleNamespace(running=server.start(), after_kill=after_kill, orphan=orphan, jar=jar)


def test_a_hard_kill_loses_nothing(revived):
    assert revived.after_kill is None
    assert ask(revived.running, "MATCH (n:Kept) RETURN n.n") == [42]


def test_a_damaged_jar_is_fetched_again(revived):
    assert jars.locked("neo4j-kernel").is_at(revived.jar)


def test_a_lost_password_is_replaced(crowd, revived):
    assert revived.running.password != crowd.running.password
    assert ask(revived.running, "RETURN 1") == [1]


def test_a_server_whose_starter_died_is_taken_over(revived):
    assert revived.running.pid == revived.orphan.process.pid


def test_stop_ends_it_and_no_other_process(revived, server, bystander):
    server.files.pid.write_text(str(bystander.pid))
    env = {"REACTONS_HOME": str(server.home)}
    assert "is stopped" in reactons("server", "stop", env=env).stdout
    assert not revived.orphan.alive
    assert bystander.poll() is None
    again = reactons("server", "stop", env=env)
    assert (again.returncode, "not running" in again.stdout) == (0, True)


@pytest.mark.parametrize(("heap", "words"), [("8m", "given too little memory"), ("1000000000g", "memory")])
def test_a_heap_that_cannot_work_is_reported_in_plain_words(revived, server, monkeypatch, heap, words):
    server.stop()
    monkeypatch.setenv("REACTONS_HEAP", heap)
    with pytest.raises(ServerError, match=f"did not start.*{words}.*REACTONS_HEAP"):
        server.start()
    assert server.status() is None
