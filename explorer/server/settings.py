"""The local Neo4j's ports, memory and settings."""

import os
import re
import socket
from collections.abc import Collection
from typing import NamedTuple

import psutil

from explorer.model.errors import InputError

HOST = "127.0.0.1"  # not "localhost", which may lead to another program's port on ::1
GUIDE = "reactons-guide.html"

_NEARBY_PORTS = 20

# Browser calls analytics and font hosts whatever its settings say; under this policy it cannot.
_CONTENT_POLICY = (
    "default-src 'self'; script-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; "
    "font-src 'self'; base-uri 'none'; object-src 'none'; frame-ancestors 'none'; "
    "connect-src 'self' ws://localhost:* ws://127.0.0.1:*"
)


class Ports(NamedTuple):
    """Where drivers and web browsers connect. As a wish, 0 is any free port."""

    bolt: int
    http: int

    def page(self, name: str = "") -> str:
        """Return the address of one of Browser's files."""
        return f"http://{HOST}:{self.http}/browser/{name}"


USUAL_PORTS = Ports(7687, 7474)
ANY_PORTS = Ports(0, 0)


def free_ports(wish: Ports) -> Ports:
    """Return the ports wished for where they are free, and else the next free ones."""
    bolt = _free_port(wish.bolt, ())
    return Ports(bolt, _free_port(wish.http, (bolt,)))


def _free_port(wish: int, taken: Collection[int]) -> int:
    for port in range(wish, min(wish + _NEARBY_PORTS, 65536)) if wish else ():
        # macOS and Windows let one address be bound while another program listens on all of them.
        if port not in taken and _bind(HOST, port) and _bind("", port):
            return port
    while (port := _bind(HOST, 0)) in taken:
        pass
    return port


def _bind(host: str, port: int) -> int:
    """Return the port that could be bound, or 0."""
    with socket.socket() as probe:
        if os.name == "posix":  # or a port would count as taken for a minute after a stop
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((host, port))
        except OSError:
            return 0
        return int(probe.getsockname()[1])


def heap_options() -> list[str]:
    """Return Java's options for a heap of up to REACTONS_HEAP, or else half the memory and at most 4 GB."""
    heap = os.environ.get("REACTONS_HEAP", "").strip()
    if not heap:
        # Java fills whatever it is given, and a load too large for the heap goes in batches.
        roomy = psutil.virtual_memory().total > 8 * 2**30
        return ["-Xms256m", "-Xmx4g" if roomy else "-XX:MaxRAMPercentage=50"]
    size = re.fullmatch(r"(\d+(?:\.\d+)?) ?([mg])b?", heap.lower())
    if not size:
        raise InputError(f"REACTONS_HEAP is {heap!r}, and must be a size such as 4g or 1500m.")
    return [f"-Xmx{round(float(size[1]) * (1024 if size[2] == 'g' else 1))}m"]


def configuration(ports: Ports, after_login: str) -> str:
    """Return the text of neo4j.conf, with the commands that Browser runs after a login."""
    page_cache = min(2048, psutil.virtual_memory().total // 2**20 // 8)
    settings = {
        "server.default_listen_address": HOST,
        "server.default_advertised_address": HOST,
        "server.bolt.listen_address": f"{HOST}:{ports.bolt}",
        "server.bolt.advertised_address": f"{HOST}:{ports.bolt}",
        "server.http.listen_address": f"{HOST}:{ports.http}",
        "server.http.advertised_address": f"{HOST}:{ports.http}",
        "server.memory.pagecache.size": f"{page_cache}m",
        "dbms.security.auth_enabled": "true",
        "dbms.usage_report.enabled": "false",
        "client.allow_telemetry": "false",
        # An empty store is then 2.5 MB, not 500, and a stop takes 1 s, not 10.
        "db.tx_log.preallocate": "false",
        "db.tx_log.rotation.retention_policy": "keep_none",
        "internal.dbms.bolt.netty_server_shutdown_quiet_period": "0",
        "dbms.security.http_static_content_security_policy_header": _CONTENT_POLICY,
        "browser.remote_content_hostname_whitelist": f"localhost,{HOST}",
        "browser.post_connect_cmd": after_login,
    }
    lines = [f"{key}={value}\n" for key, value in settings.items()]
    return "# Written anew at every start, so changes made here are lost.\n" + "".join(lines)
