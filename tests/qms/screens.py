"""Pages as a user sees them: their words, their links, and their form as a browser would send it."""

from html.parser import HTMLParser
from urllib.parse import urlencode

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

MARKUP = '<img src=x onerror="alert(1)">'


def url(name, *arguments, **query):
    return reverse(name, args=arguments) + (f"?{urlencode(query)}" if query else "")


def visit(scene, account, address):
    """`address` is a URL or a record."""
    client = Client()
    client.force_login(scene.users[account])
    address = address if isinstance(address, str) else address.get_absolute_url()
    return Screen(client, client.get(address, follow=True))


def queries_of(scene, account, address):
    client = visit(scene, account, address)
    with CaptureQueriesContext(connection) as captured:
        assert client.client.get(client.address).status_code == 200
    return len(captured)


class Screen(HTMLParser):
    """Of the page's main part. `values` is what its form holds, and `options` what can be ticked, by field."""

    def __init__(self, client, response):
        super().__init__()
        self.client, self.response, self.status = client, response, response.status_code
        self.address = response.wsgi_request.get_full_path()
        self.links, self.values, self.options, self._words, self._textarea = [], {}, {}, [], None
        is_page = response["Content-Type"].startswith("text/html")
        self.html = response.content.decode() if is_page else ""
        self.feed(self.html.partition("<main")[2].partition(">")[2])
        self.text = " ".join("".join(self._words).split())

    @property
    def errors(self):
        return {name: " ".join(messages) for name, messages in self.response.context["form"].errors.items()}

    @property
    def file(self):
        return b"".join(self.response.streaming_content)

    def shows_as_text(self, words):
        return words in self.text and words not in self.html

    def send(self, changes=None, **more):
        """A value of None leaves its field out."""
        values = {name: v for name, v in (self.values | (changes or {}) | more).items() if v is not None}
        return Screen(self.client, self.client.post(self.address, values, follow=True))

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        self._words.append("" if tag in ("sub", "a", "strong", "q") else " ")
        if tag == "a":
            self.links.append(attrs["href"])
        elif tag == "textarea":
            self._textarea = attrs["name"]
        elif tag == "select":
            self._select = attrs["name"]
        elif tag == "option":
            self.options.setdefault(self._select, []).append(attrs["value"])
            if "selected" in attrs or self._select not in self.values:
                self.values[self._select] = attrs["value"]
        elif tag == "input" and "name" not in attrs:
            pass
        elif tag == "input" and attrs["type"] in ("checkbox", "radio"):
            self.options.setdefault(attrs["name"], []).append(attrs.get("value", "on"))
            if "checked" in attrs:
                self.values.setdefault(attrs["name"], []).append(attrs.get("value", "on"))
        elif tag == "input" and attrs["type"] != "file":
            self.values[attrs["name"]] = attrs.get("value", "")

    def handle_endtag(self, tag):
        self._textarea = None

    def handle_data(self, data):
        if self._textarea:
            self.values[self._textarea] = data.removeprefix("\n")
        else:
            self._words.append(data)
