"""How long iML1515's page takes to make, to open in Chromium, and to answer.

python -m benchmarks.page
"""

import shutil
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.measure import NETWORKS, reactons, run

RUNS = 5
_PAINTED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def timings(page: Page, file: Path) -> dict[str, float]:
    """Time each step until the browser has painted its result."""
    steps = {
        "open": lambda: page.goto(file.as_uri()),
        "lowest threshold": lambda: page.fill("#threshold", "0"),
        "search": lambda: page.fill("#search", "phosphate"),
        "another reacton": lambda: page.select_option("#reacton", label="nitrogen"),
    }
    seconds = {}
    for label, step in steps.items():
        start = time.perf_counter()
        step()
        page.evaluate(_PAINTED)
        seconds[label] = time.perf_counter() - start
    return seconds


def main() -> None:
    model = NETWORKS / "metabolic" / "iML1515.xml.gz"
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        for name in ("figure.svg", "page.html"):
            file = Path(folder) / name
            usage = run(reactons("draw", model, "--from", "glucose", "-o", file))
            print(f"make {name}: {usage}; the file has {file.stat().st_size / 1e6:.2f} MB")
        rounds = []
        for _ in range(RUNS):
            with playwright.chromium.launch(executable_path=shutil.which("chromium")) as browser:
                rounds.append(timings(browser.new_page(offline=True), file))
    for label in rounds[0]:
        print(f"{label}: {statistics.median(one[label] for one in rounds):.2f} s")


if __name__ == "__main__":
    main()
