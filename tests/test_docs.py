"""Run the examples in the README and in docs/.

A `python` block is executed, or doctested if it has prompts; the blocks of one page share their names. In a
`console` block each `$ reactons` line is run, and every line shown under it must be in its output. A `sh`
block is run too, unless it needs another program: then its `reactons` lines are only parsed. A command must
exit with 0, or with what its comment says, as in `# exits with 1`. A block with `title="NAME"` is a file.

The public files of ../shared/networks are at hand under their bare names. A page that uses one must name it
in its prose too, where it says how to get it.
"""

import doctest
import re
import shlex
import shutil
import webbrowser

import pytest

from explorer.graph.connection import Connection
from explorer.server.local import LocalServer
from tests.support import ROOT, SHARED, reactons_here, skip_for_want_of

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
DATABASE = re.compile(
    r"^(\$ )?reactons (demo|load|query|list|drop|browser|(trace|label|pathways|cores)(?!.*--file))"
    r"|NEO4J_URI|connect\(",
    re.MULTILINE,
)
OTHER_PROGRAMS = {
    *("make", "git", "cd", "python", "python3", "pip", "source", "export"),
    *("apt", "conda", "docker", "ssh", "cypher-shell"),
}
READ = re.compile(r"""(?:read\w*|load_\w+)\(["']([^"']+)""")
PUBLIC = re.findall(r"^networks/[^\t]+", (ROOT / "scripts/public_files.tsv").read_text("utf-8"), re.MULTILINE)
CONTENTS = """
MATCH (n) WITH count(n) AS nodes, collect(n.loaded) AS stamps RETURN nodes, stamps, COUNT { ()-->() } AS edges
"""


def squeezed(text):
    return " ".join(text.split())


def page_id(page):
    return str(page.relative_to(ROOT))


def commands(language, block):
    """Return each command of a block, with the lines shown under it."""
    block = block.replace("\\\n", " ")
    if language == "sh":
        return [(line, []) for line in block.splitlines() if shlex.split(line, comments=True)]
    examples = map(str.splitlines, re.split(r"^\$ ", block, flags=re.MULTILINE)[1:])
    return [(command, shown) for command, *shown in examples]


def run_commands(language, block):
    found = commands(language, block)
    others = {command.split()[0] for command, _ in found} - {"reactons"}
    assert others <= (OTHER_PROGRAMS if language == "sh" else set())
    for command, shown in found:
        program, *arguments = shlex.split(command, comments=True)
        if program != "reactons":
            continue
        stated = re.search(r"\s#.*\bexits with (\d)", command)
        run = reactons_here(*arguments, *(["--help"] if others else []))
        if "no such file" in run.stderr and not any("no such file" in line for line in shown):
            skip_without_shared()
        story = f"{command}\n{run.stderr}{run.stdout}"
        assert run.returncode == (int(stated[1]) if stated and not others else 0), story
        output = squeezed(run.stderr + run.stdout)
        for line in shown:
            if line.strip(" .─"):
                assert squeezed(line) in output, story


def skip_without_shared():
    if not (SHARED / "networks").is_dir():
        skip_for_want_of("A file of ../shared")


def public_files(code):
    """Return the public files that some `code` names."""
    words = set(re.findall(r"[\w./+-]+", code))
    return [file for file in map(SHARED.joinpath, PUBLIC) if file.name in words]


def lay_out(code, folder):
    """Put the files that some `code` names into `folder`, as copies, since an example may write to one."""
    for file in public_files(code):
        if file.exists():
            shutil.copyfile(file, folder / file.name)


@pytest.fixture(scope="module")
def as_after_the_demo(neo4j_server):
    """Return a function that leaves the demo's networks, and no others, in the database."""
    with Connection(neo4j_server.uri, neo4j_server.username, neo4j_server.password) as db:
        fresh = None

        def reset():
            nonlocal fresh
            if db.rows(CONTENTS) != fresh:
                db.write(lambda tx: tx.run("MATCH (n) DETACH DELETE n").consume())
                assert reactons_here("demo").returncode == 0
                fresh = db.rows(CONTENTS)

        yield reset
        db.write(lambda tx: tx.run("MATCH (n) DETACH DELETE n").consume())  # other tests use the same names


def run_python(block, names, page):
    if not block.startswith(">>>"):
        exec(compile(block, str(page), "exec"), names)
        return
    test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.DocTestRunner(optionflags=flags).run(test, clear_globs=False).failed == 0
    names.update(test.globs)


def runnable(page):
    blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
    return [block for block in blocks if block[0] in ("python", "console", "sh") or block[1]]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("page", [page for page in PAGES if runnable(page)], ids=page_id)
def test_examples(page, tmp_path, monkeypatch, request):
    blocks = runnable(page)
    code = "\n".join(block for _, title, block in blocks if not title).replace("\\\n", " ")
    lay_out(code, tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(webbrowser, "open", lambda url: True)
    request.addfinalizer(LocalServer().stop)  # a page may start one, in the tests' own home
    if DATABASE.search(code):
        for name, value in request.getfixturevalue("neo4j_server").env.items():
            monkeypatch.setenv(name, value)
        request.getfixturevalue("as_after_the_demo")()
    names = {}
    for language, title, block in blocks:
        if title:
            (tmp_path / title).write_text(block, encoding="utf-8")
        elif language != "python":
            run_commands(language, block)
        else:
            if any(not (tmp_path / name).exists() for name in READ.findall(block)):
                skip_without_shared()
            run_python(block, names, page)


@pytest.mark.parametrize(
    ("language", "block"),
    [
        ("console", "$ reactons check unbalanced.txt\n"),
        ("console", "$ reactons --version    # exits with 1\n"),
        ("console", "$ reactons --version\nsomething else\n"),
        ("sh", "reactons decompose --no-such-flag\n"),
        ("sh", "docker compose up\nreactons demo --no-such-flag\n"),
        ("sh", "reactions demo\n"),
    ],
)
def test_a_wrong_example_fails(language, block, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "unbalanced.txt").write_text("A -> B\nB -> 2 A\n")
    run_commands("console", "$ reactons check unbalanced.txt    # exits with 1\n")
    with pytest.raises(AssertionError):
        run_commands(language, block)


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", PAGES, ids=page_id)
def test_a_page_introduces_the_files_that_it_needs(page):
    needed = public_files("\n".join(block for _, title, block in runnable(page) if not title))
    assert [file.name for file in needed if f"`{file.name}`" not in prose(page)] == []


def anchors(page):
    """Return the anchors that GitHub gives to a page's headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)[^)]*\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        path, _, anchor = link.partition("#")
        target = page.parent / (path or page.name)
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    return broken


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=page_id)
def test_links(page):
    assert broken_links(page) == []


def test_a_wrong_link_fails(tmp_path):
    page = tmp_path / "a.md"
    links = "[1](#whats-in-it) [2](a.md#whats-in-it) [3](#comment) [4](a.md#whats) [5](b.md)"
    page.write_text(f"## What's in `it`?\n\n```sh\n# comment\n```\n{links}\n")
    assert broken_links(page) == ["#comment", "a.md#whats", "b.md"]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"({page_id(page)})" not in readme] == []
