"""Rewrite explorer/server/jars.lock: every jar of the local Neo4j, with its SHA-256 sum.

For maintainers, after changing a version below. Needs Maven (`mvn`) on the PATH.

    python scripts/lock_neo4j.py
"""

import hashlib
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

NEO4J = "5.26.30"  # docker-compose.yml pins the same release
BROWSER = "5.24.0"  # the classic Browser, which takes a style and a guide from an address
PLUGIN = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1"
LOCK = Path(__file__).resolve().parents[1] / "explorer" / "server" / "jars.lock"

POM = f"""<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>local</groupId><artifactId>lock</artifactId><version>0</version>
  <dependencies>
    <dependency><groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>{NEO4J}</version></dependency>
    <dependency>
      <groupId>org.neo4j.client</groupId><artifactId>neo4j-browser</artifactId><version>{BROWSER}</version>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
  </dependencies>
</project>
"""

HEADER = """\
# The jars of the local Neo4j: group:artifact:version[:classifier], size in bytes, SHA-256.
# Made by scripts/lock_neo4j.py. Do not edit.
"""


def lock_line(jar: Path, repository: Path) -> str:
    """Describe a jar from its place in a folder that is laid out as a Maven repository."""
    *group, artifact, version, name = jar.relative_to(repository).parts
    classifier = re.sub(rf"^{re.escape(f'{artifact}-{version}')}-?|\.jar$", "", name)
    coordinates = ":".join(filter(None, [".".join(group), artifact, version, classifier]))
    content = jar.read_bytes()
    return f"{coordinates} {len(content)} {hashlib.sha256(content).hexdigest()}\n"


def main() -> None:
    maven = shutil.which("mvn") or sys.exit("Maven (mvn) is not on the PATH.")
    with tempfile.TemporaryDirectory() as folder:
        repository = Path(folder, "jars")
        Path(folder, "pom.xml").write_text(POM, encoding="utf-8")
        options = ["-DincludeScope=runtime", "-Dmdep.useRepositoryLayout", f"-DoutputDirectory={repository}"]
        subprocess.run([maven, "-B", "-q", f"{PLUGIN}:copy-dependencies", *options], cwd=folder, check=True)
        lines = sorted(lock_line(jar, repository) for jar in repository.rglob("*.jar"))
    LOCK.write_text(HEADER + "".join(lines), encoding="utf-8", newline="\n")
    print(f"{len(lines)} jars in {LOCK}")


if __name__ == "__main__":
    main()
