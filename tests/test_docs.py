"""Run the examples in the README and in docs/.

A `python` block is executed, or doctested if it has prompts; the blocks of one page share their names. In a
`console` block each `$ reactons` line is run, and every line shown under it must be in its output. A block
with `title="NAME"` is a file. Public networks are at hand under their bare names.
"""

import doctest
import re
import shlex

import pytest

from explorer import examples
from tests.support import ROOT, SHARED, reactons, shared

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
DATABASE = re.compile(r"\$ reactons (demo|load|trace|query|list|drop)|NEO4J_URI")
PUBLIC_FILE = re.compile(r"\.(gz|xml|dat|yaml|rxn|xlsx?)\b|formose_huck|e_coli_core\.json")


def squeezed(text):
    return " ".join(text.split())


def page_id(page):
    return str(page.relative_to(ROOT))


def run_console(block):
    for example in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        command, *shown = example.splitlines()
        program, *arguments = shlex.split(command, comments=True)
        assert program == "reactons"
        run = reactons(*arguments)
        assert run.returncode in (0, 1) or any(line.startswith("error:") for line in shown), run.stderr
        output = squeezed(run.stderr + run.stdout)
        for line in shown:
            if line.strip(" .─"):
                assert squeezed(line) in output, f"{command}\n{run.stderr}{run.stdout}"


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
    return [block for block in blocks if block[0] in ("python", "console") or block[1]]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("page", [page for page in PAGES if runnable(page)], ids=page_id)
def test_examples(page, tmp_path, monkeypatch, request):
    blocks = runnable(page)
    code = "\n".join(block for _, title, block in blocks if not title)
    files = [examples.TOY, examples.ECOLI37, examples.ECOLI37_FLUX]
    if SHARED.is_dir() or PUBLIC_FILE.search(code):
        files += [*shared("networks").glob("*/*"), *shared("transfers/mapped").iterdir()]
    for file in files:
        (tmp_path / file.name).symlink_to(file)
    monkeypatch.chdir(tmp_path)
    if DATABASE.search(code):
        for name, value in request.getfixturevalue("neo4j_server").env.items():
            monkeypatch.setenv(name, value)
        assert reactons("query", "--write", "--cypher", "MATCH (n) DETACH DELETE n").returncode == 0
        assert reactons("demo").returncode == 0
    names = {}
    for language, title, block in blocks:
        if title:
            (tmp_path / title).write_text(block, encoding="utf-8")
        elif language == "console":
            run_console(block)
        else:
            run_python(block, names, page)


@pytest.mark.parametrize("page", PAGES, ids=page_id)
def test_links(page):
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)[^)]*\)", re.sub(r"`[^`\n]*`", "", text))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"({page_id(page)})" not in readme] == []
