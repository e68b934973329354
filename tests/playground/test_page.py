"""What the playground does before its Python has come: the opening, keys and layout."""

import ast
import gzip

import pytest

import sasl_ski
from tests.support.playground import IS_COMPILED, link
from tests.support.running import ROOT


def test_the_site_is_under_8_mb_gzipped(site):
    sizes = (len(gzip.compress(path.read_bytes(), 1)) for path in site.iterdir())
    assert sum(sizes) < 8_000_000


def test_the_worker_uses_only_public_names():
    for path in (ROOT / "playground" / "worker").glob("*.py"):
        assert "from sasl_ski" not in (text := path.read_text("utf-8"))
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Attribute) and (owner := ast.unparse(node.value)) != "self":
                assert owner != "sasl_ski" or node.attr in sasl_ski.__all__
                assert not node.attr.startswith("_") or node.attr.endswith("__")


def test_it_opens_on_a_stepping_picture_and_takes_typing_at_once(waiting):
    visit = waiting(reduced_motion="no-preference")
    visit.until("jump.value > 0", visit.frame())
    assert visit.page.is_visible("#progress")
    assert visit.page.url == visit.address
    visit.type("1 + 1")
    assert visit.text() == "1 + 1"


def test_it_says_whether_the_machines_are_compiled(waiting):
    visit = waiting(link("1"))
    assert visit.page.is_visible("#slowness") != IS_COMPILED
    visit.page.click("#about")
    assert ("run on the stepper" in visit.page.inner_text("#about-dialog")) != IS_COMPILED


def test_a_failed_load_is_told(waiting):
    visit = waiting(link("1"))
    visit.page.add_init_script("fetch = async () => new Response('not what was built')")
    assert "could not be started" in visit.reload().value()[1]


def test_the_keyboard_reaches_everything(waiting):
    visit, reached = waiting(link("1")), []
    for _ in range(24):
        visit.page.keyboard.press("Tab")
        reached.append(visit.page.evaluate("(it => it.id || it.ariaLabel)(document.activeElement)"))
    assert {"library", "share", "more", "Program", "run", "divider", "wide"} <= set(reached)
    visit.page.focus("[data-view=steps]")
    visit.page.keyboard.press("ArrowLeft")
    assert visit.page.is_visible("#compare-view")
    for _ in range(3):
        visit.page.press("#library", "ArrowDown")
    assert visit.text() == "S K K a\n"


@pytest.mark.parametrize(("width", "scheme"), [(320, "dark"), (1920, "light")])
def test_it_fits_the_window_in_the_readers_colours(waiting, width, scheme):
    visit = waiting(viewport={"width": width, "height": 700}, color_scheme=scheme)
    assert visit.page.get_attribute("html", "data-theme") == scheme
    assert visit.page.is_visible("#editor") == (width > 800)
    for tab in visit.page.locator("[role=tab]:visible").all():
        tab.click()
        assert visit.page.evaluate("document.documentElement.scrollWidth") == width
