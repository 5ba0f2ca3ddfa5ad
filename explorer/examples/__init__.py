"""The example networks, as files. Private: the public names are in `explorer.__all__`."""

import os
from pathlib import Path

from explorer.model.errors import NotFoundError

PREFIX = "example:"
TOY = Path(__file__).with_name("toy.txt")
ECOLI37 = Path(__file__).with_name("ecoli37.txt")
ECOLI37_FLUX = Path(__file__).with_name("ecoli37_flux.csv")
CENTRAL = Path(__file__).with_name("central.yml")

_FILES = {"toy": (TOY, None), "ecoli37": (ECOLI37, ECOLI37_FLUX), "central": (CENTRAL, None)}


def is_example(path: str | os.PathLike[str]) -> bool:
    """Whether `path` is a name such as `example:central`. A file that is really called so wins."""
    return os.fspath(path).startswith(PREFIX) and not os.path.exists(path)


def files_of(name: str) -> tuple[Path, Path | None]:
    """Return the network's file of the example `name`, and the file of its fluxes if it has one."""
    if name not in _FILES:
        raise NotFoundError(f"No example is called {name!r}. There are: {', '.join(_FILES)}.")
    return _FILES[name]
