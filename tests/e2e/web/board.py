"""The analysis board, as its user works it."""

from urllib.parse import parse_qsl, urlencode, urlsplit

from playwright.sync_api import expect

from service.calls import METRICS, metrics

HTTP = ("--http-listen", "127.0.0.1:0", *METRICS)


def url_of(server):
    """The address of the page on a server that was started with HTTP."""
    if not hasattr(server, "url"):
        metrics(server)  # Its line comes first.
        server.url = f"http://{server.process.stdout.readline().removeprefix('http on ').strip()}/"
    return server.url


class Board:
    def __init__(self, page, url):
        self.page = page
        self.url = url
        self.notice = page.locator("#notice")
        self.sentence = page.locator("#sentence")
        self.transcript = page.locator("#transcript button")
        self.values = page.locator("#cells .value:not(:empty)")

    def open(self, **fields):
        """Loads the page afresh, or follows a link within it."""
        known = self.page.url.startswith(self.url)
        if known:
            self.page.locator("#board").evaluate("board => board.ariaBusy = 'true'")
        self.page.goto(f"{self.url}#{urlencode(fields)}")
        self.await_position()

    def await_position(self):
        expect(self.page.locator("#board")).to_have_attribute("aria-busy", "false")

    def await_search(self):
        expect(self.page.locator("#verdict")).to_have_attribute("aria-busy", "false")

    def cell(self, name):
        return self.page.locator(f"[data-cell={name}]")

    def value(self, name):
        return self.cell(name).locator(".value")

    def click(self, *cells):
        for name in cells:
            self.await_position()
            self.cell(name).click()

    def keys(self, *keys):
        for key in keys:
            self.await_position()
            self.page.keyboard.press(key)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def paste(self, text):
        if not self.page.locator("#paste-dialog").is_visible():
            self.button("Paste").click()
        self.page.locator("#paste-text").fill(text)
        self.button("Open").click()

    def link(self):
        return dict(parse_qsl(urlsplit(self.page.url).fragment))

    def pieces(self):
        """What a screen reader says stands on each cell, such as {"e1": "White king"}."""
        self.await_position()
        cells = self.page.locator("[data-cell]:has(.piece)")
        labels = cells.evaluate_all("cells => cells.map(cell => cell.ariaLabel)")
        return dict(label.split(", ")[:2] for label in labels)
