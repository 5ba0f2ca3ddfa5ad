"""Fetch Neo4j's jars into the user's cache, and trust none whose SHA-256 sum differs from jars.lock."""

import hashlib
import logging
import os
import shutil
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import NamedTuple

from explorer.model import progress
from explorer.model.errors import InputError, ServerError
from explorer.server.files import holding, need_room

_ATTEMPTS = 3
_THREADS = 6
_SILENT_SECONDS = 30
_ADVICE = (
    "Check the network and run the command again: the files that arrived are kept. Behind a proxy set "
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
    import platformdirs

    cache = os.environ.get("REACTONS_CACHE") or platformdirs.user_cache_dir("reacton-explorer", False)
    return Path(cache).expanduser().resolve() / f"neo4j-{locked('neo4j').version}"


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
            _download_all(_lacking(jars, folder), folder, scratch)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)


def _lacking(jars: Sequence[Jar], folder: Path) -> list[Jar]:
    return [jar for jar in jars if not jar.is_at(folder / jar.name)]


def _download_all(jars: Sequence[Jar], folder: Path, scratch: Path) -> None:
    total = sum(jar.size for jar in jars)
    need_room(folder, total, "to download Neo4j", "REACTONS_CACHE")
    # jgo would print its own complaint about a bad file, which is simply fetched again here.
    logging.getLogger("jgo").addHandler(logging.NullHandler())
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
    """jgo takes any file that it finds for complete, so it works in `scratch`, and a good jar moves out."""
    from jgo.maven import MavenContext

    mirror = os.environ.get("REACTONS_MAVEN_MIRROR", "").strip()
    if mirror and not mirror.lower().startswith(("https://", "http://")):
        raise InputError("REACTONS_MAVEN_MIRROR must start with https:// or http://.")
    context = MavenContext(
        repo_cache=scratch,
        remote_repos={"mirror": mirror.rstrip("/")} if mirror else None,
        timeout=_SILENT_SECONDS,
    )
    artifact = context.project(jar.group, jar.artifact).at_version(jar.version).artifact(jar.classifier)
    arriving = artifact.cached_path
    assert arriving is not None
    for _ in range(_ATTEMPTS):
        arriving.unlink(missing_ok=True)
        reason = "its SHA-256 sum is not the expected one"
        try:
            artifact.resolve()
        except (RuntimeError, IndexError):  # IndexError: jgo met an empty checksum file
            reason = "the repository does not give it"
        except OSError as error:
            if error.errno is not None:  # the disk's errors have a number, and those of requests have none
                raise
            reason = _network_reason(error)
        if jar.is_at(arriving):
            os.replace(arriving, folder / jar.name)
            return
    source = "the mirror in REACTONS_MAVEN_MIRROR" if mirror else "Maven Central"
    raise ServerError(f"Cannot download {jar.name}, a part of Neo4j, from {source}: {reason}. {_ADVICE}")


def _network_reason(error: OSError) -> str:
    """Word a failure of requests, whose own message may hold the password of a proxy or a mirror."""
    return {
        "SSLError": "its certificate is not trusted (REQUESTS_CA_BUNDLE names a file of your own ones)",
        "ProxyError": "the proxy does not let the request through",
        "ChunkedEncodingError": "the connection was cut",
    }.get(type(error).__name__, "there is no answer")
