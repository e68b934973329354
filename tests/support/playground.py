"""A reader's visit to the playground. It notes errors, and any request to another address."""

import base64
import os
import zlib
from urllib.parse import urlencode

# Generous, for a busy machine. Nothing here is a test of speed.
PATIENCE_MS = 90_000
IS_COMPILED = bool(os.environ.get("SASL_SKI_TEST_WASM"))


def link(text, **fields):
    """Made as docs/playground.md says, and not by the page's own code."""
    code = base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")
    return "#" + urlencode({"v": 1, **fields, "code": code})


def new_context(browser, **options):
    context = browser.new_context(**{"reduced_motion": "reduce", **options})
    context.set_default_timeout(PATIENCE_MS)
    return context


class Visit:
    """One tab."""

    def __init__(self, context, address):
        self.context, self.address, self.trouble = context, address, []
        self.page = context.new_page()
        self.page.on("request", self._note_request)
        self.page.on("pageerror", self.trouble.append)
        self.page.on("console", self._note_message)

    def _note_request(self, request):
        if not request.url.startswith((self.address.removesuffix("playground/"), "blob:", "data:")):
            self.trouble.append(request.url)

    def _note_message(self, message):
        # A worker learns that it is to stop by failing to read a blob.
        if not message.location["url"].startswith("blob:") or "ERR_FILE" not in message.text:
            self.trouble.append(message.text)

    def load(self, link=""):
        self.page.goto(self.address + link)
        return self._opened()

    def reload(self):
        self.page.reload()
        return self._opened()

    def _opened(self):
        self.page.wait_for_selector("#library option", state="attached")
        return self

    def follow(self, link):
        """Within the loaded page. Opening anything refills the menu."""
        self.page.evaluate("link => { library.replaceChildren(); location.hash = link }", link)
        self._opened()

    def back(self):
        self.page.evaluate("library.replaceChildren(), history.back()")
        return self._opened()

    def open(self, text, **fields):
        self.page.evaluate("history.replaceState(null, '', '#')")
        self.follow(link(text, **fields))

    def text(self):
        return "\n".join(self.page.locator(".cm-line").all_text_contents())

    def field(self, name):
        return self.page.input_value(f"[data-field={name}] >> nth=0")

    def saved(self):
        """The titles under Your programs."""
        options = self.page.locator("[label='Your programs'] option").all_text_contents()
        return [title.partition(" · ")[0] for title in options]

    def type(self, text):
        """In place of the whole program."""
        self.page.focus(".cm-content")
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(text)

    def paste(self, text):
        self.page.click(".cm-content")
        self.page.keyboard.press("ControlOrMeta+a")
        script = """(box, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }"""
        self.page.locator(".cm-content").evaluate(script, text)

    def value(self):
        """What was printed and what was reported, once the run has ended."""
        ends = ",".join(f"[data-state={end}]" for end in ("done", "failed", "stopped", "broken"))
        self.page.wait_for_selector(f"#value:is({ends})", state="attached")
        return self.page.text_content("#output"), self.page.text_content("#reports")

    def view(self, name):
        self.page.click(f"[data-view={name}]")
        self.page.wait_for_selector(f"#{name}-view:not([data-state=working])")
        assert self.page.text_content(f"#{name}-view .message") == ""
        return self.page.locator(f"#{name}-view")

    def frame(self, name="steps"):
        self.view(name)
        self.page.wait_for_selector(f"#{name}-view iframe:only-child:not(.coming)")
        return self.page.query_selector(f"#{name}-view iframe").content_frame()

    def choose(self, **fields):
        for name, value in fields.items():
            self.page.select_option(f"#settings [data-field={name}]", value)

    def shared(self, box="#link"):
        self.page.evaluate("box => document.querySelector(box).value = ''", box)
        self.page.click("#share")
        self.until(f"document.querySelector('{box}').value")
        found = self.page.input_value(box)
        self.page.keyboard.press("Escape")
        return found

    def ask(self, job, text, name="program.sasl", typed="", **more):
        """Hands a job straight to an idle worker. Gives what it printed, and its reply."""
        script = """async (request) => {
            const [post, heard] = [postMessage, []];
            self.postMessage = (message) => heard.push(message);
            self.lease ??= URL.createObjectURL(new Blob(["."]));
            await onmessage({ data: { request, lease } });
            self.postMessage = post;
            return [heard.map(({ progress }) => progress?.text ?? "").join(""), heard.at(-1)];
        }"""
        request = {"job": job, "name": name, "text": text, "input": typed, **more}
        printed, last = self.page.workers[0].evaluate(script, request)
        assert "crash" not in last, last
        return printed, last["reply"]

    def until(self, condition, frame=None):
        """Playwright's own wait needs `eval`, which the page forbids."""
        for _ in range(PATIENCE_MS // 50):
            if (frame or self.page).evaluate(f"Boolean({condition})"):
                return
            self.page.wait_for_timeout(50)
        raise TimeoutError(condition)
