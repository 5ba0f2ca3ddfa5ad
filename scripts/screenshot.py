"""Make docs/images/browser.png: Neo4j Browser after the demo, with carbon traced from glucose.

It starts a Neo4j of its own in a temporary home, and needs Chromium on the PATH.

    python -m scripts.screenshot
"""

import json
import tempfile

from tests.chromium import launched
from tests.server.page import BrowserPage
from tests.support import ROOT, reactons

IMAGE = ROOT / "docs" / "images" / "browser.png"
TRACE_SLIDE = 3


def photograph(url: str, password: str) -> None:
    """Log in, click the guide's trace, and save the window."""
    with launched() as chromium:
        page = chromium.new_page(viewport={"width": 1560, "height": 615}, device_scale_factor=1.25)
        browser = BrowserPage(page)
        browser.log_in(url, password)
        browser.move_guide_aside()
        browser.run(browser.turn_to(TRACE_SLIDE)[0])
        browser.nodes()
        page.mouse.move(0, 0)
        page.wait_for_timeout(5000)  # the layout has no signal for coming to rest
        IMAGE.parent.mkdir(parents=True, exist_ok=True)
        page.screenshot(path=IMAGE)


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        env = {"REACTONS_HOME": home, "NEO4J_URI": ""}
        try:
            login = json.loads(reactons("demo", "--json", env=env, check=True).stdout)
            photograph(login["url"], login["password"])
        finally:
            reactons("server", "stop", env=env)
    print(f"Wrote {IMAGE}")


if __name__ == "__main__":
    main()
