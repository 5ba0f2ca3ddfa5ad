"""Find a database's Neo4j Browser, and open it, with a query in its editor if wanted."""

import os
import re
import sys
import webbrowser
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import quote, urlsplit

from explorer.model.errors import ExplorerError
from explorer.server.settings import GUIDE, USUAL_PORTS

if TYPE_CHECKING:
    from explorer.graph.connection import Connection

_LONGEST_REQUEST = 6000  # Neo4j's web server refuses a request of 8 kB
_AURA_BROWSER = "https://browser.neo4j.io/"
_SETTINGS = """
SHOW SETTINGS YIELD name, value WHERE name STARTS WITH 'server.http' OR name = 'browser.post_connect_cmd'
"""


class Pages(NamedTuple):
    """The address of a database's Browser, and of our guide if that Browser plays it."""

    url: str
    guide: str | None


def find_pages(db: "Connection") -> Pages:
    """Ask a database where its Browser is. One that will not say is taken to have the usual port."""
    try:
        with db.session() as session:
            settings = {row["name"]: row["value"] or "" for row in session.run(_SETTINGS)}
    except ExplorerError:
        settings = {}
    return pages_of(db.uri, db.username, settings)


def pages_of(uri: str, username: str, settings: dict[str, str]) -> Pages:
    """Work out the addresses from the database's own, and from its settings.

    >>> pages_of("neo4j://lab:7687", "me", {})
    Pages(url='http://lab:7474/browser/?dbms=neo4j://me@lab:7687', guide=None)
    """
    parts = urlsplit(uri)
    host = re.sub(r":\d*$", "", parts.netloc) or "localhost"
    login = f"?dbms={quote(parts.scheme)}://{quote(username, safe='')}@{parts.netloc}"
    if host.endswith(".neo4j.io"):
        return Pages(_AURA_BROWSER + login, None)
    scheme = "https" if settings.get("server.https.enabled") == "true" else "http"
    port = settings.get(f"server.{scheme}.advertised_address", "").rpartition(":")[2] or USUAL_PORTS.http
    guide = re.search(rf"play (\S+/{re.escape(GUIDE)})", settings.get("browser.post_connect_cmd", ""))
    return Pages(f"{scheme}://{host}:{port}/browser/{login}", guide[1] if guide else None)


def query_url(page: str, cypher: str) -> str:
    r"""Return the address of Browser's `page` with `cypher` in the editor.

    Browser cuts the text at `&` or `#`, so those go as the escapes that Cypher reads anywhere.

    >>> query_url("http://host/browser/", "RETURN '#'")
    'http://host/browser/?cmd=edit&arg=RETURN%20%27%5Cu0023%27'
    """
    argument = quote(cypher.replace("&", r"\u0026").replace("#", r"\u0023"), safe="")
    if len(argument) > _LONGEST_REQUEST:  # a fragment is not sent, and Browser reads it all the same
        return f"{page}#&cmd=edit&arg={argument}"
    return f"{page}{'&' if '?' in page else '?'}cmd=edit&arg={argument}"


def open_page(url: str) -> bool:
    """Open an address in the user's web browser, and return whether there was one."""
    desktop = sys.platform in ("win32", "darwin") or any(
        os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    )
    return desktop and webbrowser.open(url)  # with no desktop, Python would run a text browser such as lynx
