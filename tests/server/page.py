"""Neo4j Browser in a real Chromium, worked as a person works it. scripts/screenshot.py uses this too."""

from playwright.sync_api import expect

PATIENCE = 90_000  # milliseconds: a server that has just started plans its first queries slowly

_NODES = """nodes => nodes.map(node => ({
  caption: [...node.querySelectorAll("text")].map(line => line.textContent).join(" ").trim(),
  colour: node.querySelector("circle.b-outline").getAttribute("fill"),
  radius: Number(node.querySelector("circle.b-outline").getAttribute("r")),
  labels: node.__data__.labels,
  name: node.__data__.propertyMap.name,
}))"""


class BrowserPage:
    """A Playwright `page` that shows Neo4j Browser."""

    def __init__(self, page):
        self.page = page
        page.set_default_timeout(PATIENCE)
        self.frames = page.get_by_test_id("frame")
        self.top = self.frames.first
        self.side = page.get_by_test_id("guidesDrawer")

    def log_in(self, url, password):
        """Open Browser, type the password, and wait for the guide."""
        self.page.goto(url)
        self.page.get_by_test_id("password").fill(password)
        self.page.get_by_test_id("connect").click()
        self.page.locator("pre.runnable").first.wait_for()

    def move_guide_aside(self):
        """Follow the guide's link to the side panel."""
        self.page.get_by_text("Keep this guide beside the answers").click()
        self.side.locator("pre.runnable").first.wait_for()

    def turn_to(self, number):
        """Show a slide in the side panel, counting from 1, and return its questions."""
        self.side.get_by_test_id(f"pagination-{number}").click()
        return self.side.locator("pre.runnable").all()

    def run(self, button):
        """Click something that runs a query, and wait for the answer in a new frame on top."""
        self.page.evaluate("document.querySelector('[data-testid=frame]').dataset.earlier = 'yes'")
        button.click()
        expect(self.top).not_to_have_attribute("data-earlier", "yes", timeout=PATIENCE)
        self.top.get_by_test_id("frame-loaded-contents").wait_for()

    def nodes(self):
        """Return the nodes that the top frame draws."""
        if self.top.get_by_test_id("cypherFrameSidebarVisualization").count():
            self.top.locator("g.node").first.wait_for()
        return self.top.locator("g.node").evaluate_all(_NODES)

    def rows(self):
        """Return the text of each row of the top frame's table."""
        return self.top.locator("tbody tr").all_inner_texts()

    def run_editor(self):
        """Run what is in the editor."""
        self.run(self.page.get_by_test_id("editor-Run"))
