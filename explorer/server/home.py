"""The local Neo4j's own folder: what is in it, and making it ready for a start."""

import secrets
import shutil
from pathlib import Path

from explorer.model import progress
from explorer.model.errors import ServerError
from explorer.server import failures, process
from explorer.server.files import need_room, plain_disk_errors, write_private
from explorer.server.settings import GUIDE, Ports, configuration

_ROOM = 80_000_000  # bytes: Browser's files, an empty store and its logs


class Home:
    """The folder `neo4j` in the user's REACTONS_HOME. Nothing beside it is touched."""

    def __init__(self, parent: Path) -> None:
        self.root = parent / "neo4j"
        self.data = self.root / "data"
        self.browser = self.root / "extra" / "browser"
        self.log = self.root / "logs" / "console.log"
        self.password = self.root / "password"
        self.pid = self.root / "server.pid"
        self.lock = self.root / "server.lock"
        self.unfinished = self.root / "first-start"  # there from making a store until it first answers

    def create(self) -> None:
        """Make the folder, for this user alone."""
        self.root.mkdir(mode=0o700, parents=True, exist_ok=True)

    def install(self) -> Path:
        """Make all that a start needs, or mend it, and return the folder of jars. No server may be up."""
        from explorer.server import jars

        folder = jars.jar_folder()
        with plain_disk_errors(folder, "REACTONS_CACHE"):
            jars.fetch(jars.locked_jars(), folder)
        progress.report("Starting Neo4j")
        need_room(self.root, _ROOM, "to start Neo4j", "REACTONS_HOME")
        for name in ("conf", "logs", "web"):  # without web/, though empty, Browser is not served
            (self.root / name).mkdir(exist_ok=True)
        self._unpack_browser(folder / jars.locked("neo4j-browser").name)
        if self.unfinished.exists() or not self.data.exists():
            self._clear_for_new_store()
        if not self.password.exists():
            self._new_password(folder)
        return folder

    def configure(self, ports: Ports) -> None:
        """Write the settings for a start on these ports, and the guide that goes with them."""
        from explorer.server import guide

        address = ports.page(GUIDE)
        write_private(self.browser / GUIDE, guide.guide(address))
        write_private(self.root / "conf" / "neo4j.conf", configuration(ports, guide.login_commands(address)))

    def logged(self) -> str:
        """Return what the last Java program printed."""
        return failures.read_log(self.log)

    def _unpack_browser(self, jar: Path) -> None:
        import zipfile

        stamp = self.browser.with_name(f"{jar.stem}.unpacked")
        if stamp.exists() and self.browser.exists():
            return
        shutil.rmtree(self.browser.parent, ignore_errors=True)
        with zipfile.ZipFile(jar) as archive:
            members = [name for name in archive.namelist() if name.startswith("browser/")]
            archive.extractall(self.browser.parent, members)
        stamp.touch()

    def _clear_for_new_store(self) -> None:
        """A store whose making was cut may never open. It has never answered, so it holds nothing."""
        self.unfinished.touch()
        self.password.unlink(missing_ok=True)
        if self.data.exists():
            shutil.rmtree(self.data)

    def _new_password(self, jars: Path) -> None:
        """Logins live in Neo4j's `system` database, which it makes anew; the networks are in another."""
        for logins in ("databases/system", "transactions/system", "dbms"):
            if (self.data / logins).exists():
                shutil.rmtree(self.data / logins)
        password = secrets.token_hex(12)
        if not process.set_first_password(self.root, jars, password, self.log):
            raise ServerError(failures.explain(self.log, self.root.parent))
        write_private(self.password, f"{password}\n")
