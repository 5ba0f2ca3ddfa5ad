"""Fetch the public files that tests and benchmarks read into ../shared, beside the checkout.

public_files.tsv gives each one's place on GitHub, its licence, and the SHA-256 sum of the file there. Where
our name ends in .gz and theirs does not, it is compressed here. A file that is there already is only checked.

    python -m scripts.fetch_public_files [FOLDER]
"""

import csv
import gzip
import hashlib
import sys
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path
from urllib.parse import quote

from explorer import downloads
from explorer.model import progress

MANIFEST = Path(__file__).with_name("public_files.tsv")
GITHUB = "https://raw.githubusercontent.com"
LARGEST = 10**9

Row = Mapping[str, str]


def public_files() -> list[Row]:
    """Return the rows of the manifest."""
    with MANIFEST.open(encoding="utf-8", newline="") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def is_packed_here(row: Row) -> bool:
    """Whether the file of this `row` is kept compressed, though its source is not."""
    return row["file"].endswith(".gz") and not row["path"].endswith(".gz")


def matches(row: Row, path: Path, packed: bool) -> bool:
    """Whether `path`, unpacked if it is `packed`, has the sum in this `row`."""
    try:
        content = gzip.decompress(path.read_bytes()) if packed else path.read_bytes()
    except (gzip.BadGzipFile, EOFError, zlib.error):
        return False
    return hashlib.sha256(content).hexdigest() == row["sha256"]


def fetch(row: Row, folder: Path, address: str = GITHUB) -> str | None:
    """See that the file of this `row` is in `folder`, from the server at `address`. Return any failure."""
    path = folder / row["file"]
    if path.exists():
        return None if matches(row, path, is_packed_here(row)) else "it differs; delete it to fetch it again"
    progress.report(f"Fetching {row['file']} (licence: {row['licence']})")
    path.parent.mkdir(parents=True, exist_ok=True)
    arrived = path.with_name(f"{path.name}.arrived")
    try:
        downloads.download(
            f"{address}/{row['repository']}/{row['commit']}/{quote(row['path'])}",
            arrived,
            source="GitHub",
            flaw=lambda file: None if matches(row, file, False) else "its SHA-256 sum is another",
            limit=LARGEST,
        )
    except downloads.DownloadError as error:
        return str(error)
    if is_packed_here(row):
        arrived.write_bytes(gzip.compress(arrived.read_bytes(), mtime=0))
    arrived.replace(path)
    return None


def write_counts(rows: Iterable[Row], folder: Path) -> None:
    """Write the table of known counts in these `rows` where the tests look for it, unless it is there."""
    table = folder / "networks" / "manifest.tsv"
    if not table.exists():
        counted = [(r["file"].partition("/")[2], r["species"], r["reactions"]) for r in rows if r["species"]]
        lines = map("\t".join, [("file", "species", "reactions"), *counted])
        table.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def main(folder: Path) -> None:
    rows = public_files()
    with progress.listening(print):
        failures = [f"{row['file']}: {failure}" for row in rows if (failure := fetch(row, folder))]
    write_counts(rows, folder)
    print(f"{len(rows) - len(failures)} of {len(rows)} files are in {folder}")
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else MANIFEST.resolve().parents[2] / "shared")
