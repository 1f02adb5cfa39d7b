"""Using the playground in a browser."""

import threading
from contextlib import contextmanager
from urllib.parse import urlencode

from regalg.playground.site import loopback_server

_PATIENCE_MS = 180_000


@contextmanager
def serving(folder):
    with loopback_server(folder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


class Visitor:
    """`problems` gathers the console's errors, and each request for anything but the site's own files."""

    def __init__(self, browser, address):
        self.address, self.problems = address, []
        context = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
        context.set_default_timeout(_PATIENCE_MS)
        context.on("request", self._check)
        self.page = context.new_page()
        self.page.on("pageerror", lambda error: self.problems.append(str(error)))
        self.page.on("console", lambda said: said.type == "error" and self.problems.append(said.text))

    def _check(self, request):
        is_own = request.url.startswith((self.address, "blob:"))
        if not is_own or request.method != "GET" or "?" in request.url:
            self.problems.append(request.url)

    def arrive(self, address=None):
        self.page.goto(address or self.address)
        self.wait()

    def wait(self):
        self.page.wait_for_selector("#results[aria-busy=false]", state="attached")

    def wait_for_python(self, state="ready"):
        self.page.wait_for_selector(f"#status[data-python={state}]", state="attached")

    def follow(self, **fields):
        """Follow a link to the open page, such as `a="ab*", open="Parse tree"`."""
        self.page.evaluate(
            """fragment => {
                history.replaceState(null, "", `#${fragment}`);
                dispatchEvent(new HashChangeEvent("hashchange"));
            }""",
            urlencode(fields),
        )
        self.wait()

    def type(self, text, box="a"):
        self.page.fill(f"#{box}", text)
        self.wait()

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()
        self.wait()

    def panel(self, title):
        return self.page.locator(f'.panel[data-title="{title}"]:not([inert])')

    def texts(self, title, selector):
        return self.panel(title).locator(selector).all_text_contents()

    def messages(self, kind):
        return self.page.locator(f"#messages .{kind}").all_text_contents()

    def download(self, title, kind, folder):
        with self.page.expect_download() as started:
            self.click(f"Download {title} as {kind}")
        path = folder / started.value.suggested_filename
        started.value.save_as(path)
        return path
