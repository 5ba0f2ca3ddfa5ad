"""Open Neo4j Browser, with a query in its editor if wanted."""

import os
import sys
import webbrowser
from urllib.parse import quote

from explorer.server.local import Running

_LONGEST_REQUEST = 6000  # Neo4j's web server refuses a request of 8 kB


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


def open_query(where: Running | str, cypher: str) -> bool:
    """Open a server's Browser, or the one at an address, with `cypher` ready to run."""
    return open_page(query_url(where if isinstance(where, str) else where.browser_url, cypher))
