"""Time `make demo` in a fresh clone of the last commit: the first time, and after that.

The first time, pip's cache and the cache of jars are empty, so the network's speed counts.

    python -m benchmarks.demo
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import reactons, run

ROOT = Path(__file__).resolve().parents[1]


def main() -> None:
    for name in [name for name in os.environ if name.startswith("NEO4J_")]:
        del os.environ[name]
    with tempfile.TemporaryDirectory() as folder:
        clone = Path(folder, "clone")
        subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
        env = {name: str(Path(folder, name)) for name in ("REACTONS_HOME", "REACTONS_CACHE", "PIP_CACHE_DIR")}
        demo = ["make", "-C", str(clone), "demo", f"PYTHON={sys.executable}"]
        stop = reactons("server", "stop")
        try:
            _report("the first time", run(demo, env).seconds)
            _report("again, with the server up", run(demo, env).seconds)
            run(stop, env)
            _report("again, with the server stopped", run(demo, env).seconds)
        finally:
            run(stop, env)


def _report(case: str, seconds: float) -> None:
    print(f"make demo, {case}: {seconds:.1f} s", flush=True)


if __name__ == "__main__":
    main()
