"""Run Neo4j's Java programs, and know the server of one home from every other process.

A process id proves nothing, since ids are reused. The server is known by its owner and its command line,
which holds its home and its ports.
"""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from explorer.model.errors import ServerError
from explorer.server import java
from explorer.server.files import write_private
from explorer.server.settings import Ports, heap_options

_SERVER = "org.neo4j.server.CommunityEntryPoint"
_PORTS = "-Dreactons.ports="
_OPENED = ("java.nio", "java.io", "sun.nio.ch", "java.util.concurrent")
_OPTIONS = (
    *(f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in _OPENED),
    "-Dio.netty.tryReflectionSetAccessible=true",
    "-Dlog4j2.disable.jmx=true",
    "-XX:+UseG1GC",
    "-XX:G1PeriodicGCInterval=60000",  # an idle server gives its memory back
    "-XX:+ExitOnOutOfMemoryError",  # a dead server is started again, and a crippled one is not
)
_STOP_SECONDS = 30  # after a full disk, Neo4j never stops by itself


class ServerProcess(NamedTuple):
    """A Neo4j that was started for one home."""

    process: psutil.Process
    ports: Ports

    @property
    def alive(self) -> bool:
        """Whether it still runs."""
        try:
            return self.process.is_running() and self.process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    def end(self) -> None:
        """Ask it to stop, and kill it if it does not. Neo4j recovers what was committed either way."""
        for send in (self.process.terminate, self.process.kill):
            with suppress(psutil.NoSuchProcess):
                send()  # psutil refuses if the id has passed to another process
            deadline = time.monotonic() + _STOP_SECONDS
            while time.monotonic() < deadline:
                if not self.alive:
                    return
                time.sleep(0.05)
        raise ServerError(f"The local Neo4j (process {self.process.pid}) does not stop, even when killed.")


def recognise(pid: int, home: Path) -> ServerProcess | None:
    """Return the process `pid` if it is this user's server for `home`."""
    try:
        process = psutil.Process(pid)
        words = process.cmdline()
        if _SERVER in words and f"--home-dir={home}" in words and _owner(process) == _owner(psutil.Process()):
            (ports,) = (word.removeprefix(_PORTS) for word in words if word.startswith(_PORTS))
            bolt, http = ports.split(",")
            return ServerProcess(process, Ports(int(bolt), int(http)))
    except (psutil.Error, ValueError, OverflowError):
        pass
    return None


def search(home: Path) -> ServerProcess | None:
    """Return the server for `home`, looking among all processes."""
    return next(filter(None, (recognise(pid, home) for pid in psutil.pids())), None)


def java_of(pid: int) -> java.Java | None:
    """Return the Java that the server with the process id `pid` runs on, if that can still be told."""
    try:
        return java.examine(psutil.Process(pid).cmdline()[0])
    except (psutil.Error, IndexError):
        return None


def launch(home: Path, jars: Path, ports: Ports, log: Path) -> ServerProcess | None:
    """Start a server that outlives this process and its terminal. Return None if it ends at once."""
    command = [
        java.find_java().path,
        *heap_options(),
        *_OPTIONS,
        f"{_PORTS}{ports.bolt},{ports.http}",
        *("-cp", os.pathsep.join(["extra", str(jars / "*")])),  # Browser's files: the first ones found win
        _SERVER,
        f"--home-dir={home}",
        "--console-mode",  # log to standard output, so that one file holds Java's words and Neo4j's
        f"--config-dir={home / 'conf'}",
    ]
    child = _spawn(command, home, log)
    try:
        return ServerProcess(psutil.Process(child.pid), ports)
    except psutil.NoSuchProcess:
        return None
    finally:
        threading.Thread(target=child.wait, daemon=True).start()  # leave no zombie in a long-lived caller


def set_first_password(home: Path, jars: Path, password: str, log: Path) -> bool:
    """Set the password that a new store will have, and return whether that worked.

    Java reads the command from a private file, since anyone can read a command line.
    """
    command = home / "set-password.args"
    # One that an interrupted start left running must not have the last word.
    deadline = time.monotonic() + _STOP_SECONDS
    while _is_running(f"@{command}") and time.monotonic() < deadline:
        time.sleep(0.1)
    write_private(command, f"org.neo4j.cli.AdminTool dbms set-initial-password {password}\n")
    try:
        quick = ["-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"]
        words = [java.find_java().path, *quick, "-cp", str(jars / "*"), f"@{command}"]
        return _spawn(words, home, log).wait() == 0
    finally:
        command.unlink(missing_ok=True)


def _is_running(argument: str) -> bool:
    return any(argument in (other.info["cmdline"] or ()) for other in psutil.process_iter(["cmdline"]))


def _spawn(command: list[str], home: Path, log: Path) -> subprocess.Popen[bytes]:
    environment = java.environment() | {"NEO4J_HOME": str(home), "NEO4J_CONF": str(home / "conf")}
    if sys.platform == "linux" and sys.getfilesystemencoding() == "utf-8":
        environment["LC_ALL"] = "C.UTF-8"  # Java then reads any path, and logs the system's errors in English
    detached: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        detached = {"creationflags": subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP}
    with log.open("wb") as output:
        try:
            return subprocess.Popen(
                command,
                cwd=home,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                **detached,
            )
        except OSError as error:
            raise ServerError(
                f"Cannot run Java ({command[0]}): {error.strerror}. "
                "Set REACTONS_JAVA to another, or use a Neo4j of your own with --uri."
            ) from error


def _owner(process: psutil.Process) -> object:
    if sys.platform == "win32":
        return process.username()
    return process.uids().real
