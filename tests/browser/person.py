"""Someone at a browser, who goes by what pages say."""

from playwright.sync_api import expect

PASSWORD = "generated-for-tests"
PATIENCE_MS = 60_000  # only a failing test waits this long


def _upload(file):
    name, content = file
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


class Person:
    def __init__(self, page, faults):
        self.page, self.main = page, page.locator("main")
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", lambda line: line.type == "error" and faults.append(f"{page.url}: {line.text}"))
        page.on("pageerror", lambda error: faults.append(f"{page.url}: {error}"))
        page.on("response", lambda answer: answer.status >= 500 and faults.append(f"{answer.url}: {answer.status}"))

    def sign_in(self, name):
        self.page.goto("/")
        self.submit("Sign in", login=name, password=PASSWORD)
        return self

    def menu(self, label):
        self._go(self.page.locator("#menu").get_by_role("link", name=label, exact=True))

    def follow(self, label, *, beside=""):
        """`beside` is other text in the link's row."""
        place = self.main.locator("li, tr").filter(has_text=beside) if beside else self.main
        self._go(place.get_by_role("link", name=label, exact=True).first)

    def scan(self, typed):
        """Ends on the isolator's page, by way of its next task if it has one."""
        with self.page.expect_navigation():
            self.page.locator("#find").fill(typed)
            self.page.keyboard.press("Enter")
        if (isolator := self.main.locator(".scanned a")).count():
            self._go(isolator)

    def fill(self, fields):
        """By name. A tuple is a file's name and bytes, and a dict holds the label of a list's option."""
        for name, value in fields.items():
            field = self.page.locator(f'[name="{name}"]')
            if isinstance(value, tuple):
                field.set_input_files(_upload(value))
            elif isinstance(value, dict):
                field.select_option(**value)
            else:
                field.fill(str(value))

    def tick(self, label):
        self.main.get_by_label(label).check()

    def choose(self, name, value):
        self.main.locator(f'[name="{name}"][value="{value}"]').check()

    def press(self, label):
        self._go(self.main.get_by_role("button", name=label, exact=True).first)

    def submit(self, label, fields=None, **more):
        self.fill((fields or {}) | more)
        self.press(label)
        expect(self.main.locator("[data-focus]")).to_have_text([])  # waits out a page that loads again by itself

    def send_unseen(self, address, fields):
        """Sends a page's form in this session without drawing it: for the repeats of one that was filled in."""
        token = self.page.locator('[name="csrfmiddlewaretoken"]').first.input_value()
        parts = {name: _upload(value) if isinstance(value, tuple) else str(value) for name, value in fields.items()}
        answer = self.page.request.post(address, multipart=parts | {"csrfmiddlewaretoken": token}, max_redirects=0)
        assert answer.status == 302, answer.text()

    def sees(self, words, *, within="main"):
        """Waits, since pages load again by themselves when a worker has finished."""
        expect(self.page.locator(within)).to_contain_text(words, timeout=PATIENCE_MS)
        expect(self.main.locator("progress")).to_have_count(0, timeout=PATIENCE_MS)
        self.page.wait_for_load_state()

    def sees_status(self, words):
        self.sees(words, within=".heading-line")

    def download(self, label):
        address = self.main.get_by_role("link", name=label).first.get_attribute("href")
        answer = self.page.request.get(address)
        assert answer.ok, answer.status
        return answer.body()

    def _go(self, element):
        with self.page.expect_navigation():
            element.click()
