"""The viewer, in headless Chromium. Every test also checks for errors and for network requests."""

import os
import shutil
from collections import Counter
from itertools import combinations
from xml.etree import ElementTree

import pytest

import sasl_ski
from sasl_ski.frontend.core.source import Source
from sasl_ski.reducer.machine import Counters
from sasl_ski.viz import viewer
from sasl_ski.viz.traces.pairs import Row
from sasl_ski.viz.traces.steps import MarkedText, Scene, Step
from sasl_ski.viz.viewer.data import Frames, Side
from tests.support.pictures import AWKWARD, AWKWARD_STRING, FAC
from tests.support.running import ROOT, cli


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("there is no Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def fac(tmp_path_factory):
    path = tmp_path_factory.mktemp("viewer") / "fac.html"
    assert cli("trace", "-e", FAC + " 1 / 0 ?", "-o", path).status == 1
    return path


@pytest.fixture
def visit(browser):
    contexts, trouble = [], []

    def opened(path, link="", **options):
        contexts.append(browser.new_context(**{"reduced_motion": "reduce", **options}))
        page = contexts[-1].new_page()
        page.on("pageerror", trouble.append)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request))
        page.goto(path.as_uri() + link)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert trouble == []


def step(page):
    return int(page.input_value("#jump"))


def test_keys_buttons_slider_and_jump(visit, fac):
    page = visit(fac)
    for key, number in [("ArrowLeft", 0), ("ArrowRight", 1), ("End", 44), ("ArrowLeft", 43)]:
        page.keyboard.press(key)
        assert step(page) == number
    page.click("#first")
    page.click("#forward")
    assert step(page) == 1
    page.locator("#slider").fill("8")
    assert (step(page), page.inner_text(".expression mark")) == (8, "B fac (C - 1) 3")
    assert page.inner_text(".equation") == "B f g x = f (g x)"
    assert page.locator(".matches dd").all_inner_texts() == ["fac", "C - 1", "3"]
    assert page.inner_text(".totals") == "8 steps, 7 cells allocated"
    page.fill("#jump", "10")
    page.keyboard.press("Enter")
    assert (page.inner_text(".expression mark"), page.inner_text(".source mark")) == ("- 3 1", "-")
    assert page.url.endswith("#step=10")

    page.check("#dull")
    page.keyboard.press("ArrowRight")
    assert step(page) == 12
    page.fill("#jump", "41")
    page.keyboard.press("Enter")
    page.select_option("#speed", label="fast")
    page.click("#play")
    page.wait_for_selector("#remark:visible")
    assert "division by zero" in page.inner_text("#remark")
    assert (step(page), page.get_attribute("#play", "aria-pressed")) == (44, "false")


def test_a_link_opens_its_step(visit, fac):
    page = visit(fac, "#step=43")
    assert page.inner_text(".equation") == "6"
    page.keyboard.press("ArrowRight")
    page.reload()
    assert page.url.endswith("#step=43&query=2")
    assert page.inner_text(".expression") == "/ 1 0"
    page.goto(fac.as_uri() + "#step=nonsense")
    page.wait_for_selector("#first:disabled")


def test_arguments_travel_with_their_letters_before_the_next_redex_is_marked(visit, fac):
    page = visit(fac, "#step=7", reduced_motion="no-preference")
    page.clock.install(time=0)
    page.clock.pause_at(60)
    page.keyboard.press("ArrowRight")
    letters, places = page.locator(".nodes .carried text"), []
    for _ in range(3):
        assert sorted(letters.all_text_contents()) == ["f", "g", "x", "x"]
        assert page.inner_text(".equation") == "S f g x = f x (g x)"
        assert page.locator(".graph.unmarked").count() == 1
        places.append(tuple(each.get_attribute("transform") for each in letters.all()))
        page.clock.run_for(400)
    assert all(len(set(way)) == 3 for way in zip(*places, strict=True))
    page.clock.run_for(400)
    assert page.locator(".carried, .leaving, .unmarked").count() == 0
    assert page.inner_text(".equation") == "B f g x = f (g x)"


def boxes(page):
    return page.evaluate("""[...document.querySelectorAll(".nodes .body")]
        .map((body) => body.getBoundingClientRect().toJSON())""")


def overlap(one, other):
    sides = ("left", "right"), ("top", "bottom")
    return all(one[low] < other[high] and other[low] < one[high] for low, high in sides)


def test_a_name_opens_in_place_stays_open_and_folds_again(visit, fac):
    page = visit(fac, "#step=2")
    drawn = page.locator(".nodes .node > text")
    before = drawn.all_text_contents()
    page.click(".nodes .name")
    opened = Counter(drawn.all_text_contents()) - Counter(before)
    del opened["@"]
    assert opened == Counter(
        ["STRICT", "S", "C", "B", "COND", "C", "==", "0", "1", "S", "*", "B", "fac", "C", "-", "1"]
    )
    assert not any(overlap(*two) for two in combinations(boxes(page), 2))
    page.keyboard.press("ArrowRight")
    assert "STRICT" in drawn.all_text_contents()
    page.keyboard.press("ArrowLeft")
    page.locator(".node[aria-expanded=true]").press("Enter")
    assert drawn.all_text_contents() == before


def test_stubs_open_to_what_a_larger_picture_has(visit, tmp_path):
    def leaves(name, *flags):
        assert (
            cli("trace", "-e", FAC, "--from", 12, "--to", 13, "-o", tmp_path / name, *flags).status
            == 0
        )
        page = visit(tmp_path / name, "#step=13")
        opened = 0
        while opened < 20 and (shut := page.locator(".nodes :is(.stub, .term)")).count():
            shut.first.press("Enter")
            opened += 1
        return opened, set(page.locator(".nodes .node > text").all_text_contents())

    (none, whole), (some, cut) = leaves("whole.html"), leaves("cut.html", "--max-nodes", 12)
    assert (none, some > 0, cut) == (0, True, whole)


def test_the_panel_has_the_stack_the_code_and_a_library_and_can_be_hidden(visit, tmp_path):
    program = "def f x = 1 + sum [x] . f 2"
    flags = "--lang", "course", "--to", 6, "-o", tmp_path / "p.html"
    assert cli("trace", "-e", program, *flags).status == 0
    page = visit(tmp_path / "p.html", "#step=6", viewport={"width": 1280, "height": 720})
    assert "prelude" in page.inner_text(".file")
    marked = page.inner_text(".source mark")
    assert page.inner_text(".code .current").startswith(f"{marked} = ")
    listed = cli("compile", "--lang", "course", "-e", program).out.splitlines()
    assert page.locator(".code div").all_inner_texts() == listed
    assert page.locator(".stack li").all_inner_texts()[-1] == "+ 1 □"
    assert (
        page.evaluate(
            "(pane => pane.scrollWidth - pane.clientWidth)(document.querySelector('.source'))"
        )
        == 0
    )
    page.keyboard.press("p")
    assert (page.is_visible("aside"), page.locator(".graph").bounding_box()["width"]) == (
        False,
        1280,
    )
    assert page.text_content(".equation") in page.inner_text(".caption")


def test_labels_can_be_read_and_the_redex_is_in_view(visit, tmp_path):
    flags = "--from", 300, "--to", 300, "-o", tmp_path / "p.html"
    assert cli("trace", ROOT / "examples" / "quicksort.sasl", *flags).status == 0
    page = visit(tmp_path / "p.html", viewport={"width": 1280, "height": 720})
    assert page.evaluate("document.querySelector('.view').getCTM().a * look.fontSize") >= 13
    stage = page.locator(".graph").bounding_box()
    for node in page.locator(".nodes .redex").all():
        box = node.bounding_box()
        assert stage["x"] <= box["x"] <= stage["x"] + stage["width"] - box["width"]
        assert stage["y"] <= box["y"] <= stage["y"] + stage["height"] - box["height"]


def test_two_machines_wait_for_each_other_and_links_name_both(visit, tmp_path):
    flags = "--engine", "graph,environment", "--to", 12, "-o", tmp_path / "p.html"
    assert cli("trace", "-e", FAC, *flags).status == 0
    page = visit(tmp_path / "p.html", "#step=9")
    page.keyboard.press("ArrowRight")
    page.reload()
    assert page.url.endswith("#step=9&beside=10")
    assert page.locator(".standing").all_text_contents() == ["waiting", ""]
    page.keyboard.press("ArrowRight")
    assert page.locator(".standing").all_text_contents() == ["same operation"] * 2
    assert page.locator(".expression mark").all_inner_texts() == ["- 3 1"] * 2
    totals = ["10 steps, 9 cells allocated", "11 steps, 1 cell allocated"]
    assert page.locator(".totals").all_inner_texts() == totals


def test_a_page_round_it_sets_and_follows_the_step_and_sends_more(visit, tmp_path):
    program = sasl_ski.compile(FAC)
    (host := tmp_path / "host.html").write_text(
        "<script>addEventListener('message', ({data}) => (window.told = data))</script>"
        + program.trace(to=3)._repr_html_(),
        "utf-8",
    )
    page = visit(host)

    def send(until, **message):
        page.evaluate("message => frames[0].postMessage(message, '*')", message)
        page.wait_for_function(until)
        return page.evaluate("told")

    told = send("window.told?.step === 2", type="sasl-ski:go", step=2)
    assert (told["link"], told["last"], told["more"]) == ("#step=2", 3, True)
    told = send("told.last === 43", type="sasl-ski:more", html=program.trace(from_=2).html())
    assert (told["step"], told["more"]) == (2, False)
    send("told.step === 8", type="sasl-ski:go", link="#step=8")
    inside = page.frames[1]
    assert (inside.inner_text(".equation"), inside.get_attribute("#slider", "max")) == (
        "B f g x = f (g x)",
        "43",
    )
    inside.click("#forward")
    page.wait_for_function("told.step === 9")

    inside.page.emulate_media(reduced_motion="no-preference")
    for wanted, time in ((False, 0), (True, 500)):
        send("true", type="sasl-ski:motion", wanted=wanted)
        inside.wait_for_function(f"motionTime(500) === {time}")

    page.evaluate("frames[0].postMessage({type: 'sasl-ski:address', prefix: 'host#p=1&'}, '*')")
    send("told.step === 5", type="sasl-ski:go", step=5)
    inside.evaluate("void (navigator.clipboard.writeText = (text) => (window.copied = text))")
    inside.click("#link")
    assert inside.evaluate("copied") == "host#p=1&step=5"


def test_pan_zoom_theme_and_saving_a_frame(visit, fac):
    page = visit(fac, "#step=8", color_scheme="dark")
    views = [page.get_attribute(".view", "transform")]
    page.mouse.move(100, 300)
    page.mouse.down()
    page.mouse.move(160, 340)
    page.mouse.up()
    views.append(page.get_attribute(".view", "transform"))
    for key in "+0":
        page.keyboard.press(key)
        views.append(page.get_attribute(".view", "transform"))
    assert (len(set(views)), views[-1]) == (3, views[0])

    background = "getComputedStyle(document.body).backgroundColor"
    dark = page.evaluate(background)
    with page.expect_download() as download:
        page.click("#save")
    saved = ElementTree.parse(download.value.path())
    assert download.value.suggested_filename == "step-0008.svg"
    assert {"fac", "B", "3"} <= set(saved.getroot().itertext())
    page.click("#theme")
    assert page.evaluate(background) == "rgb(255, 255, 255)" != dark


def test_awkward_text_stays_text_and_fits_a_phone(visit, tmp_path):
    (source := tmp_path / "<i>&.sasl").write_text(AWKWARD, "utf-8")
    assert cli("trace", source, "-o", tmp_path / "p.html").status == 0
    page = visit(tmp_path / "p.html", "#step=1", viewport={"width": 360, "height": 640})
    assert page.text_content(".source") == AWKWARD
    assert page.inner_text(".source mark") == "<"
    assert "<i>&.sasl" in page.text_content("h1")
    assert AWKWARD_STRING in page.locator(".nodes text").all_text_contents()
    assert page.evaluate("window.escaped") is None
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    box = page.locator("#forward").bounding_box()
    assert box["y"] + box["height"] <= 640


def test_a_machine_with_no_graph_shows_its_panels_and_earlier_steps(visit, tmp_path):
    scene = Scene(MarkedText("(λx. x) y", 0, 9), panels=(("Environment", "x = <y>"),))
    steps = [Step(number, 1, "β", scene, Counters({}, 0)) for number in range(3)]
    frames = Frames(Source("p.lam", ""))
    for each in steps:
        frames.add(Row((each,)))
    data = frames.data([Side()], lambda text: [])
    (tmp_path / "p.html").write_text(viewer.page("p.lam", data), "utf-8")
    page = visit(tmp_path / "p.html", "#step=1")
    assert page.inner_text(".panels .lines") == "x = <y>"
    assert (page.locator(".history li").count(), page.is_visible(".graph")) == (2, False)


def test_two_hundred_steps_are_the_default_and_fit_in_three_megabytes(tmp_path):
    done = cli("trace", ROOT / "examples" / "factorial.sasl", "-o", tmp_path / "p.html")
    assert done.err == "note: the trace stops at step 200; `--to N` goes on to step N\n"
    assert (tmp_path / "p.html").stat().st_size < 3_000_000
