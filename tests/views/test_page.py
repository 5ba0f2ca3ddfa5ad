"""The HTML page and the figures' text, in real Chromium."""

from contextlib import contextmanager

import pytest

from explorer import draw
from explorer.views.notebook import notebook_html
from tests.chromium import launched
from tests.views.samples import HOSTILE, anaerobic_core, core, example, hostile, real


@pytest.fixture(scope="module")
def chromium():
    with launched() as browser:
        yield browser


@contextmanager
def opened(chromium, path):
    """Open a file with no network, and see that it asks for nothing else and logs no error."""
    context = chromium.new_context(offline=True, viewport={"width": 1300, "height": 850})
    page = context.new_page()
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", errors.append)
    page.on("console", lambda message: errors.append(message.text))
    page.goto(path.as_uri())
    yield page
    context.close()
    assert (requests, errors) == ([path.as_uri()], [])


@pytest.fixture(scope="module")
def core_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "core.html"
    draw([core(), anaerobic_core()], path, "carbon", sources="glucose")
    return path


@pytest.fixture
def page(chromium, core_file):
    with opened(chromium, core_file) as page:
        yield page


def title(page):
    return page.locator("#canvas text").first.text_content()


def total(page, kind):
    return sum(page.locator(f"[data-kind={kind}]").evaluate_all("all => all.map(g => +g.dataset.flow)"))


def test_a_state_a_reacton_and_a_figure_can_be_chosen(page):
    assert title(page) == "Trace of carbon from D-Glucose in e_coli_core, aerobic"
    assert page.locator("[data-molecule=etoh_e]").count() == 0
    page.select_option("#state", label="anaerobic")
    assert page.locator("[data-molecule=etoh_e]").count() == 1
    page.select_option("#reacton", label="nitrogen")
    page.get_by_role("button", name="Flow").click()
    assert title(page) == "Flow of nitrogen in e_coli_core, anaerobic"
    page.select_option("#reacton", label="all reactons")
    assert title(page) == "Reactons in e_coli_core"


def test_the_threshold_gathers_flows_and_keeps_the_total(page):
    ribbons = []
    for level in range(int(page.get_attribute("#threshold", "max")) + 1):
        page.fill("#threshold", str(level))
        ribbons.append(page.locator("[data-kind=ribbon]").count())
        assert total(page, "entry") == pytest.approx(60) == total(page, "exit")
    assert len(ribbons) > 4
    assert ribbons == sorted(set(ribbons), reverse=True)
    assert f"under {page.text_content('#threshold-value')}," in page.text_content("#canvas")


def test_search_marks_reactions_and_brings_a_gathered_molecule_into_view(page):
    page.fill("#search", "gapd")
    assert page.locator(".found").count() == 1
    assert page.locator(".dim").count() > 20
    page.fill("#threshold", page.get_attribute("#threshold", "max"))
    page.fill("#search", "GLUTAMINE")
    assert page.locator("[data-molecule=gln__L_c]").count() == 0
    page.locator("#results li > button").first.click()
    box = page.locator(".found[data-molecule=gln__L_c]").bounding_box()
    assert 0 < box["y"] < 850


def test_hover_gives_the_reaction_and_the_flow(page):
    upper, lower = (
        page.locator(f"[data-kind=molecule][data-molecule={m}] rect").bounding_box()
        for m in ("glc__D_e", "g6p_c")
    )
    page.mouse.move(lower["x"] + lower["width"] / 2, (upper["y"] + lower["y"]) / 2 + 2)
    first, second = page.inner_text("#tip").split("\n")
    assert first == "D-Glucose → D-Glucose 6-phosphate: 60 (100%)"
    assert second.startswith("60 by GLCpts")


def test_zoom_pan_and_save(page):
    picture = page.locator("#canvas svg")
    width = picture.bounding_box()["width"]
    page.click("#zoom-in")
    assert picture.bounding_box()["width"] == pytest.approx(1.3 * width, abs=1)
    page.mouse.move(800, 500)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    page.wait_for_selector(f"#canvas svg:not([width='{picture.get_attribute('viewBox').split()[2]}'])")
    top = picture.bounding_box()["y"]
    page.mouse.down()
    page.mouse.move(800, 300, steps=4)
    page.mouse.up()
    assert picture.bounding_box()["width"] > 1.5 * width
    assert picture.bounding_box()["y"] < top - 150
    page.click("#fit")
    assert picture.bounding_box()["height"] < 850
    with page.expect_download() as saved:
        page.click("#save")
    assert (
        saved.value.path().read_text(encoding="utf-8") == draw(core(), None, "carbon", sources="glucose").svg
    )


def test_names_stay_text_on_the_page(chromium, tmp_path):
    draw(hostile(), tmp_path / "page.html", "carbon")
    with opened(chromium, tmp_path / "page.html") as page:
        for name in HOSTILE:
            page.fill("#search", name)
            assert page.locator("#results li > button").first.text_content() == name
        page.locator("#canvas [data-kind=molecule] text").first.hover()
        assert page.inner_text("#tip") == "<b>x & y (CH4)"
        assert page.locator("b, i, img").count() == 0
        assert page.title() == "hostile · Reacton Explorer"


def test_a_page_with_no_state_offers_the_chart_and_the_transfers(chromium, tmp_path):
    draw(example("ecoli37", fluxes=False), tmp_path / "page.html")
    with opened(chromium, tmp_path / "page.html") as page:
        assert title(page) == "Reactons in ecoli37"
        assert page.is_hidden("#state") and page.is_hidden("#threshold")
        page.fill("#search", "glucose")
        page.locator("#results small button").first.click()
        assert title(page).startswith("Transfers of carbon")


def test_a_notebook_shows_a_table_and_a_figure(chromium, tmp_path):
    for result, rows in ((example("toy"), 6), (hostile(), len(hostile().traced))):
        (tmp_path / "cell.html").write_text(f"<meta charset=utf-8>{notebook_html(result)}", encoding="utf-8")
        with opened(chromium, tmp_path / "cell.html") as page:
            assert page.locator("tbody tr").count() == rows
            assert page.locator("b, i, script").count() == 0
            assert page.locator("img").evaluate("image => image.naturalWidth") >= 500


@pytest.mark.parametrize(
    "figure",
    [
        lambda: draw(example("toy")),
        lambda: draw(example("ecoli37"), reacton="carbon"),
        lambda: draw(core()),
        lambda: draw(real("metabolic/iML1515.xml.gz", only="C"), sources="glucose"),
        lambda: draw(real("combustion/gri30.yaml"), reacton="carbon"),
    ],
    ids=["toy", "ecoli37", "core", "iML1515", "gri30"],
)
def test_no_label_covers_another_or_is_cut_off(chromium, tmp_path, figure):
    (tmp_path / "figure.svg").write_text(figure().svg, encoding="utf-8")
    with opened(chromium, tmp_path / "figure.svg") as page:
        boxes = "all => all.map(one => one.getBoundingClientRect().toJSON())"
        [frame], labels = (page.locator(tag).evaluate_all(boxes) for tag in ("svg", "text"))
    assert len(labels) > 15
    for index, a in enumerate(labels):
        assert a["left"] >= 0 and a["right"] <= frame["right"] and a["bottom"] <= frame["bottom"]
        for b in labels[:index]:
            across = min(a["right"], b["right"]) - max(a["left"], b["left"])
            assert across <= 0 or min(a["bottom"], b["bottom"]) - max(a["top"], b["top"]) <= 2
