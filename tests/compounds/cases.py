"""The small models in files/."""

from pathlib import Path

import explorer

FILES = Path(__file__).with_name("files")


def case(name):
    return explorer.read(FILES / name)
