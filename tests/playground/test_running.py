"""The playground with its Python loaded."""

import tomllib
from xml.etree import ElementTree

import pytest

import sasl_ski
from tests.support.playground import IS_COMPILED
from tests.support.running import ROOT, cli

COURSE = tomllib.loads((ROOT / "playground" / "course.toml").read_text("utf-8"))["lesson"]
FAC = "def fac n = if n = 0 then 1 else n * fac (n - 1) . fac 3"
ENDLESS = "def loop n = if n < 0 then 0 else loop (n + 1) . [1, 2, loop 0]"


def test_every_lesson_prints_what_the_command_line_does(playground, monkeypatch, tmp_path):
    assert {lesson["lang"] for lesson in COURSE} == set(sasl_ski.choices()["lang"])
    for number, lesson in enumerate(COURSE):
        if "no end" in lesson["title"]:
            continue
        text = lesson.get("text") or (ROOT / "examples" / lesson["file"]).read_text("utf-8")
        (tmp_path / "input").write_text(lesson.get("input", ""))
        with open(tmp_path / "input") as typed:
            monkeypatch.setattr("sys.stdin", typed)
            expected = cli("-e", text, "--lang", lesson["lang"]).out
        playground.page.select_option("#library", f"lesson:{number}")
        assert playground.value() == (expected, ""), lesson["title"]
        # The views of the long programs are slow, and are left to `make playground-matrix`.
        if IS_COMPILED or "text" in lesson:
            playground.view(lesson.get("view", "steps"))


def test_every_engine_algorithm_and_strategy(playground):
    playground.open(FAC, view="code")
    engines = playground.page.locator("[data-field=engine] option").all_text_contents()
    assert set(sasl_ski.choices()["engine"]) - set(engines) == {"native"}
    settings = [{"engine": name} for name in engines] + [{"engine": "stepper"}]
    settings += [{"abstraction": name} for name in sasl_ski.choices()["abstraction"]]
    chosen = {}
    for setting in [*settings, {"strategy": "strict"}]:
        playground.choose(**setting)
        chosen |= setting
        counts = []
        sasl_ski.compile(FAC).print(on_counts=counts.append, **chosen)
        assert playground.value() == ("6\n", "")
        assert playground.page.inner_text("#status").startswith(f"{counts[-1].steps} steps")


def test_a_fault_is_underlined_in_place_and_goes_when_mended(playground):
    playground.open("1 ?", lang="sasl")
    # Two UTF-16 units, and a letter with a separate accent, come before it.
    playground.type("# 😀\nLET cafe\u0301 = 1 IN cafe\u0301 + TRUE END ?")
    assert "must be Int, but this is Bool" in playground.value()[1]
    assert playground.page.text_content(".cm-lintRange-error") == "TRUE"
    assert playground.page.text_content(".cm-content .keyword") == "LET"
    playground.type("1 + 6 / 0 ?")
    assert "division by zero" in playground.value()[1]
    assert "/" in playground.page.text_content(".cm-lintRange-error >> nth=0")
    playground.type("6 * 7 ?")
    assert playground.value() == ("42\n", "")
    assert playground.page.locator(".cm-lintRange").count() == 0


def test_code_explanation_comparison_and_downloads(playground):
    text = "DEF FUN sq; sq x = x * x ENDFUN; END. sq 7 ?"
    playground.open(text, strategy="lazy", step=1, view="code")
    code = playground.view("code")
    assert code.locator("#types-listing .listing").inner_text() == "sq :: Int -> Int"
    assert "sq = λx. * x x" in code.locator("#lambda-listing").inner_text()
    assert "sq = S * I" in code.locator("#combinators-listing").inner_text()
    explanation = playground.frame("explain")
    explanation.click("#last")
    assert "S * I" in explanation.inner_text("#term")
    comparison = playground.view("compare")
    row = comparison.locator("tr", has_text="skibc").locator("td").all_inner_texts()
    [expected] = sasl_ski.compile(text).compare(
        engine="graph", abstraction="skibc", strategy="lazy"
    )
    assert row[2:5] == [str(expected[key]) for key in ("code_size", "steps", "cells")]
    assert comparison.locator("img").evaluate("image => image.decode().then(() => image.width)")

    playground.page.click("#download")
    files = {}
    for button in playground.page.locator("[data-file]").all():
        # Chromium drops the eleventh download in a second.
        if len(files) == 10:
            playground.page.wait_for_timeout(1000)
        with playground.page.expect_download() as coming:
            button.click()
        files[coming.value.suggested_filename] = coming.value.path().read_text("utf-8")
    playground.page.keyboard.press("Escape")
    assert len(files) == 13
    assert files["program.sasl"] == text
    assert files["step-1.dot"].startswith("digraph")
    assert files["comparison.csv"].startswith("program,engine")
    assert "49" in files["trace.txt"]
    for name, content in files.items():
        if name.endswith((".svg", ".graphml")):
            assert len(ElementTree.fromstring(content))
        assert ("\\begin{" in content) == name.endswith(".tex")


def test_frames_come_as_they_are_neared_and_a_link_holds_the_step(playground):
    playground.open(ENDLESS, max_steps=5000, step=3)
    viewer = playground.frame()
    playground.until("jump.value === '3' && total.textContent > 30", viewer)
    assert int(viewer.inner_text("#total")) < 150
    viewer.click("#forward")
    playground.until("location.hash.includes('&step=4&')")
    playground.open(ENDLESS, max_steps=5000, step=2000)
    playground.until("jump.value === '2000'", playground.frame())
    assert playground.page.input_value("#tabs [data-field=from]") == "1990"


def test_an_endless_run_streams_lets_the_views_work_and_stops(playground):
    playground.open(ENDLESS, timeout=600)
    playground.until("output.textContent.startsWith('[1,2')")
    assert "loop = " in playground.view("code").inner_text()
    assert playground.page.inner_text("#run") == "Stop"
    workers = playground.page.workers
    playground.page.click("#run")
    assert playground.value()[0].startswith("[1,2")
    assert playground.page.inner_text("#status").startswith("stopped")
    playground.type("1 + 1")
    assert playground.value()[0] == "2\n"
    assert playground.page.workers == workers


@pytest.mark.parametrize(
    ("text", "fields", "start", "says"),
    [
        (ENDLESS, {"timeout": 1}, "[1,2", "time limit of 1 s"),
        (ENDLESS, {"max_steps": 50}, "[1,2", "step limit of 50"),
        (f'def x = "{"long" * 99}" : x . x', {}, '["long', "200,000 characters"),
        (
            f"def keep x xs = if x = 0 then xs else keep (x + 1) (x : xs) . [1, keep {'9' * 30000} nil]",  # noqa: E501
            {"max_memory": 32, "timeout": 600},
            "[1",
            "memory limit of 32 MB",
        ),
    ],
    ids=["time", "steps", "output", "memory"],
)
def test_a_limit_keeps_what_was_printed(playground, text, fields, start, says):
    playground.open(text, view="code", **fields)
    printed, report = playground.value()
    assert printed.startswith(start)
    assert says in report


@pytest.mark.parametrize("engine", ["environment", "rewrite"])
def test_a_long_chain_is_freed_without_overflowing_the_stack(playground, engine):
    """A run that is stopped leaves its whole stack behind. A picture of it keeps it for longer."""
    text = "def f n = 1 + f (n + 1) . f 0"
    playground.open(text, view="code", engine=engine, max_steps=25_000)
    assert "step limit" in playground.value()[1]
    playground.view("code")
    if engine == "environment" and IS_COMPILED:
        playground.ask("steps", text, options={"engine": engine}, to=25_001, **{"from": 25_000})


def test_a_crash_loses_no_text_and_the_page_recovers_offline(playground):
    playground.open("1", view="code")
    playground.value()
    for worker in playground.page.workers:
        # The next run's first output is followed by what an overflow of the stack would cause.
        worker.evaluate("""() => {
            const post = postMessage;
            self.postMessage = (message) => {
                post(message);
                if (message.progress?.text.includes("77")) reportError(new RangeError("overflow"));
            };
        }""")
    playground.context.set_offline(True)
    try:
        playground.type(text := ENDLESS.replace("1, 2", "77"))
        printed, report = playground.value()
        assert printed.startswith("[77")
        assert "Python crashed" in report
        assert playground.text() == text
        playground.until("navigator.serviceWorker.controller")
        playground.type("2 + 2")
        assert playground.value() == ("4\n", "")
        playground.page.reload()
        assert playground.value() == ("4\n", "")
    finally:
        playground.context.set_offline(False)
    playground.trouble[:] = [each for each in playground.trouble if "overflow" not in str(each)]


def test_a_job_that_crashes_before_it_prints_is_tried_again(playground):
    playground.open("1", view="code")
    playground.view("code")
    for worker in playground.page.workers:
        worker.evaluate("() => { onmessage = () => postMessage({ crash: 'overflow' }) }")
    playground.type("3 + 4")
    assert playground.value() == ("7\n", "")


def test_a_program_is_only_ever_text(playground):
    markup = "</script><img src=x onerror=console.log(1)><script>console.log(2)</script>"
    playground.open(f'|| {markup}\ndef s = "{markup}" . s', lang="course")
    assert playground.value() == (f'"{markup}"\n', "")
    assert markup in playground.view("code").inner_text()
    assert markup in playground.view("compare").inner_text()
    for frame in map(playground.frame, ("explain", "steps")):
        assert frame.locator("img").count() == 0
        assert frame.evaluate("origin") == "null"
    assert markup in frame.text_content(".source")
    playground.type(markup)
    assert markup in playground.value()[1]
    assert playground.page.locator("img:not(.chart), body script").count() == 0
