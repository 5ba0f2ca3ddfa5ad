"""What settles how a file is read: the keywords of `read`, as the command line spells them."""

from dataclasses import dataclass
from typing import Annotated

from explorer.model.options import File, Flag


@dataclass(frozen=True)
class Reading:
    """Each field is a keyword of `read`, whose docstring explains it."""

    format: Annotated[str | None, Flag("--format", "NAME", "The file's format, if its content misleads.")] = (
        None
    )
    thermo: Annotated[File | None, Flag("--thermo", "FILE", "A Chemkin mechanism's thermo data.", "file")] = (
        None
    )
    part: Annotated[
        str | None, Flag("--part", "NAME", "The sheet, column, MAT variable or Cantera phase, of several.")
    ] = None
    encoding: Annotated[str | None, Flag("--encoding", "NAME", "The text encoding, such as cp1252.")] = None
    decimal: Annotated[str | None, Flag("--decimal", "MARK", "The decimal mark in tables: . or ,")] = None
    glued: Annotated[
        str | None, Flag("--glued", "WHAT", "What terms such as 2A and 2pg are: coefficients or names.")
    ] = None
