"""Links and saved work: their formats, and that nothing typed is lost or hidden."""

import json
import random
from urllib.parse import parse_qsl, urlencode

from tests.support.playground import link

# Version 1 of both formats, which every later release must read. Add to these; never change them.
RELEASED_CODE = "eJwLVvAGwkQABoUBqw"
RELEASED_FIELDS = {
    "lang": "lambda",
    "notation": "spaced",
    "normal_form": "combinators",
    "strategy": "strict",
    "engine": "rewrite",
    "abstraction": "bulk",
    "order": "name",
    "max_steps": 70,
    "timeout": 3,
    "max_memory": 64,
    "view": "code",
    "from": 1,
    "step": 2,
    "query": 4,
    "sweep": "1..5",
    "input": "λ &\n",
}
RELEASED_LINK = "#" + urlencode({"v": 1, **RELEASED_FIELDS, "code": RELEASED_CODE})
RELEASED_RECORD = {"v": 1, "time": 1, "fields": {**RELEASED_FIELDS, "text": "S K K a"}}
IF_LEFT_OUT = {"engine": "graph", "abstraction": "skibc", "timeout": "10", "max_memory": "256"}
KEY = "sasl-ski:program:"
READS = "READ INTERACTIVE ?"


def fields_of(address):
    return dict(parse_qsl(address.partition("#")[2]))


def stored(visit):
    return {key: json.loads(it) for key, it in visit.page.evaluate("({...localStorage})").items()}


def test_version_1_of_the_link_is_read_and_written(waiting):
    visit = waiting(RELEASED_LINK)
    assert (visit.text(), visit.field("order")) == ("S K K a", "name")
    assert visit.page.is_visible("#code-view")
    assert fields_of(visit.shared()) == fields_of(RELEASED_LINK)
    visit.follow("#v=1&text=6+*+7+%3F&unknown=1")
    assert (visit.text(), visit.page.is_visible("#notice")) == ("6 * 7 ?", False)
    assert {name: visit.field(name) for name in IF_LEFT_OUT} == IF_LEFT_OUT
    assert visit.page.is_visible("#steps-view")


def test_version_1_of_saved_work_is_read_and_written_and_a_later_one_left_alone(waiting):
    visit, later = waiting(link("1")), {"v": 2, "time": 2, "fields": {"text": "later"}}
    for name, record in (("a", RELEASED_RECORD), ("b", later)):
        visit.page.evaluate(
            "([key, it]) => localStorage[key] = it", [KEY + name, json.dumps(record)]
        )
    assert fields_of(visit.load().shared()) == fields_of(RELEASED_LINK)
    visit.type("S")
    records = stored(visit)
    kept = {
        name: it for name, it in RELEASED_FIELDS.items() if name not in ("from", "step", "query")
    }
    assert records[KEY + "a"].pop("time") > 1
    assert records == {KEY + "a": {"v": 1, "fields": {**kept, "text": "S"}}, KEY + "b": later}


def test_a_link_opens_as_it_was_shared(waiting):
    visit = waiting(link("λx. x 😀\n\t&#%+", lang="lambda", abstraction="bulk", timeout=3, step=7))
    visit.choose(strategy="strict")
    other = waiting(visit.shared().removeprefix(visit.address))
    assert other.text() == "λx. x 😀\n\t&#%+"
    chosen = [other.field(name) for name in ("lang", "abstraction", "strategy", "timeout")]
    assert chosen == ["lambda", "bulk", "strict", "3"]


def test_a_bad_link_gets_a_message_and_the_readers_work_stays(waiting):
    visit = waiting()
    visit.type("my work")
    whole = link("def f x = x + 1 . f 2")
    for bad, says in [
        (whole[:-3], "damaged"),
        (whole[:-9] + "A" + whole[-8:], "damaged"),
        ("#v=1&lang=sa", "damaged"),
        ("#v=1&code=%%%", "damaged"),
        ("#nonsense", "damaged"),
        (whole.replace("v=1", "v=2"), "later version"),
        (link(" " * 20_000_000), "too large"),
        ("#v=1&text=" + "x" * 70_000, "too large"),
    ]:
        visit.follow(bad)
        assert says in visit.page.inner_text("#notice"), bad[:50]
        assert visit.text() == "my work"
    visit.open("1", engine="native", lang="__proto__", step="<b>")
    assert "lang=__proto__ or engine=native or step=<b>" in visit.page.inner_text("#notice")
    assert (visit.text(), visit.field("engine")) == ("1", "graph")


def test_a_program_too_large_for_a_link_is_still_saved(waiting):
    visit, noise = waiting(), random.Random(0).randbytes(60_000).hex("\n", 40)
    visit.paste(noise)
    visit.page.click("#share")
    visit.page.wait_for_selector("#share-status:has-text('too large for a link')")
    visit.page.reload()
    visit.page.wait_for_selector(f".cm-line:has-text('{noise[:80]}')")


def test_a_reload_keeps_an_edit_that_reaches_the_address_while_it_loads(waiting):
    """Chromium then loads the old address, and drops `history.state`."""
    visit = waiting(link("first"))

    def hold_until_the_address_changes(route):
        with visit.page.expect_event("framenavigated", lambda frame: frame.url != before):
            pass
        route.continue_()

    before = visit.page.url
    visit.page.route(visit.address, hold_until_the_address_changes)
    with visit.page.expect_event("load"):
        visit.page.evaluate("""() => {
            document.querySelector(".cm-content").focus();
            document.execCommand("insertText", false, "the ");
            setTimeout(() => location.reload());
        }""")
    visit.page.wait_for_selector("#library option", state="attached")
    assert visit.text() == "the first"
    visit.type("second")
    visit.follow(link("theirs"))
    assert (visit.back().text(), visit.saved()) == ("second", ["second"])


def test_reload_and_back_keep_what_the_address_has_not_caught_up_with(waiting):
    visit = waiting(link(READS, lang="turner", input="old"))
    visit.page.fill("[data-field=input]", "new")
    assert visit.reload().field("input") == "new"
    visit.page.fill("[data-field=input]", "newer")
    visit.follow(link("theirs"))
    assert visit.reload().text() == "theirs"
    assert (visit.back().text(), visit.field("input")) == (READS, "newer")
    visit.type("mine")
    visit.page.goto("about:blank")
    visit.page.go_back()
    visit.page.wait_for_selector(".cm-line:text-is('mine')")
    visit.page.select_option("#library", "lesson:1")
    assert visit.reload().text() == "S K K a\n"
    assert visit.saved() == ["mine"]


def test_no_link_example_or_other_tab_overwrites_work(waiting):
    first = waiting(link("1"))
    first.type("mine")
    first.open("theirs")
    first.type("theirs, changed")
    first.page.select_option("#library", "lesson:1")
    first.type("a lesson, changed")
    second = waiting()
    assert second.text() == "a lesson, changed"
    second.type("in the second tab")
    first.until("library.textContent.includes('second tab')")
    assert first.reload().text() == "a lesson, changed"
    others = ["in the second tab", "mine", "theirs, changed"]
    assert sorted(first.saved()) == ["a lesson, changed", *others]
    first.page.once("dialog", lambda dialog: dialog.accept())
    first.page.click("#forget")
    assert sorted(first.saved()) == others


def test_work_that_cannot_be_saved_is_told_and_not_left_unasked(waiting):
    visit = waiting(link("1"))
    visit.type("saved")
    visit.page.evaluate("""() => {
        for (let size = 2 ** 23; size >= 1; size /= 2) {
            try { localStorage[size] = "x".repeat(size) } catch {}
        }
    }""")
    visit.type(text := "there is no room for this")
    assert "will not save" in visit.page.inner_text("#notice")
    assert visit.reload().text() == text
    visit.page.once("dialog", lambda dialog: dialog.dismiss())
    visit.page.select_option("#library", "lesson:1")
    assert visit.text() == text


def test_the_embedded_form_is_compact_and_keeps_edits_in_the_tab_alone(waiting, site):
    visit = waiting(link("1 + 2", engine="super"))
    frame = visit.shared("#embed-code")
    other = frame.replace("engine=super", "engine=rewrite")
    (site.parent / "course.html").write_text(f'<link rel="icon" href="data:,">{frame}{other}')
    visit.page.goto(f"{visit.address}../course.html")
    inside, beside = (visit.page.frame_locator(f"iframe >> nth={at}") for at in (0, 1))
    inside.locator(".cm-line:text-is('1 + 2')").click()
    visit.page.keyboard.type("3")
    assert not inside.locator("header").is_visible()
    inside.locator("#leave-embed[href*='engine=super']").wait_for()
    visit.page.reload()
    assert [each.locator(".cm-line").inner_text() for each in (inside, beside)] == [
        "1 + 23",
        "1 + 2",
    ]
    visit.page.once("dialog", lambda dialog: dialog.accept())
    inside.locator("#reset").click()
    inside.locator(".cm-line:text-is('1 + 2')").wait_for()
    assert stored(visit) == {}
