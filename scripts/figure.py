"""Draw the figures of the README and the docs into docs/images.

    python -m scripts.figure [FOLDER]

FOLDER holds the public networks, at any depth. Without it, only the paper's two examples are drawn.
"""

import sys
from pathlib import Path

import explorer

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"

PUBLIC = {
    "flow.svg": ("iML1515.xml.gz", {"reacton": "carbon", "sources": "glucose"}),
    "composition.svg": ("e_coli_core.xml.gz", {"figure": "composition"}),
    "structure.svg": ("gri30.yaml", {"reacton": "carbon"}),
}


def main(folder: Path | None) -> None:
    IMAGES.mkdir(exist_ok=True)
    for name in ("toy", "ecoli37"):
        print(explorer.draw(explorer.decompose(explorer.example(name)), IMAGES / f"{name}.svg").title)
    for image, (file, options) in PUBLIC.items() if folder else ():
        path = next(folder.rglob(file), None)
        if path is None:
            raise SystemExit(f"There is no {file} in {folder}.")
        print(explorer.draw(explorer.decompose(explorer.read(path)), IMAGES / image, **options).title)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
