"""Fetch Neo4j's jars into the user's cache, and trust none whose SHA-256 sum differs from jars.lock."""

import hashlib
import shutil
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import NamedTuple

from explorer import downloads
from explorer.model import progress
from explorer.model.errors import ServerError
from explorer.server.files import holding, need_room

_THREADS = 6
_SURPLUS = 1_000_000  # bytes past a jar's size, so that a page sent in its place fails by its sum
_ADVICE = (
    "When you run the command again, the files that arrived are kept. Behind a proxy set "
    "HTTPS_PROXY, and for a mirror of Maven Central set REACTONS_MAVEN_MIRROR."
)


class Jar(NamedTuple):
    """One line of jars.lock."""

    group: str
    artifact: str
    version: str
    classifier: str
    size: int
    sha256: str

    @property
    def name(self) -> str:
        """The file's name, as Maven gives it."""
        return "-".join(filter(None, [self.artifact, self.version, self.classifier])) + ".jar"

    def is_at(self, path: Path) -> bool:
        """Whether `path` holds this jar, whole and undamaged."""
        try:
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest() == self.sha256
        except FileNotFoundError:
            return False


def locked_jars() -> tuple[Jar, ...]:
    """Return every jar of the server and of Browser."""
    jars = []
    for line in Path(__file__).with_name("jars.lock").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            coordinates, size, sha256 = line.split()
            group, artifact, version, *classifier = coordinates.split(":")
            jars.append(Jar(group, artifact, version, "".join(classifier), int(size), sha256))
    return tuple(jars)


def locked(artifact: str) -> Jar:
    """Return one jar by its Maven name: `neo4j` is the server's own, and `neo4j-browser` Browser's."""
    return next(jar for jar in locked_jars() if jar.artifact == artifact)


def jar_folder() -> Path:
    """Return where this release of Neo4j is kept: under REACTONS_CACHE, or the user's cache folder."""
    return downloads.cache_folder() / f"neo4j-{locked('neo4j').version}"


def fetch(jars: Sequence[Jar], folder: Path) -> None:
    """See that `folder` holds these jars and no others, downloading those that are missing or damaged."""
    names = {jar.name for jar in jars}
    for stray in [path for path in folder.glob("*.jar") if path.name not in names]:
        stray.unlink(missing_ok=True)
    if not _lacking(jars, folder):
        return
    folder.mkdir(parents=True, exist_ok=True)
    with holding(folder / "download.lock", "Waiting for another command's download of Neo4j"):
        scratch = folder / "arriving"
        try:
            scratch.mkdir(exist_ok=True)
            _download_all(_lacking(jars, folder), folder, scratch)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)


def _lacking(jars: Sequence[Jar], folder: Path) -> list[Jar]:
    return [jar for jar in jars if not jar.is_at(folder / jar.name)]


def _download_all(jars: Sequence[Jar], folder: Path, scratch: Path) -> None:
    total = sum(jar.size for jar in jars)
    need_room(folder, total, "to download Neo4j", "REACTONS_CACHE")
    activity = f"Downloading Neo4j ({max(1, round(total / 1e6))} MB, once)"
    progress.report(activity)
    pool = ThreadPoolExecutor(_THREADS)
    try:
        sizes = {pool.submit(_download, jar, folder, scratch): jar.size for jar in jars}
        arrived = 0
        for download in as_completed(sizes):
            download.result()
            arrived += sizes[download]
            progress.report(f"{activity}: {10 * arrived // total * 10}%")
    finally:
        pool.shutdown(cancel_futures=True)


def _download(jar: Jar, folder: Path, scratch: Path) -> None:
    from jgo.constants import MAVEN_CENTRAL_URL

    mirror = downloads.mirror("REACTONS_MAVEN_MIRROR")
    source = "the mirror in REACTONS_MAVEN_MIRROR" if mirror else "Maven Central"
    try:
        downloads.download(
            "/".join(
                [mirror or MAVEN_CENTRAL_URL, *jar.group.split("."), jar.artifact, jar.version, jar.name]
            ),
            scratch / jar.name,
            source=source,
            flaw=lambda path: None if jar.is_at(path) else "the file's SHA-256 sum is not the expected one",
            limit=jar.size + _SURPLUS,
        )
    except downloads.DownloadError as error:
        raise ServerError(
            f"Cannot download {jar.name}, a part of Neo4j, from {source}: {error}. {_ADVICE}"
        ) from None
    (scratch / jar.name).replace(folder / jar.name)
