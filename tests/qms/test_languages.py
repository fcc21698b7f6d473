"""Simplified Chinese: the catalogue, the switch, and all that must not depend on a user's language."""

import re
import warnings
from collections import deque
from html import unescape

import pytest
from django.apps import apps
from django.test import Client
from django.urls import resolve
from django.utils import translation

from deploy import catalogue
from labeling.plots import add_graph, new_figure, svg_of
from qms.accounts.models import User
from qms.approvals.services import submit
from qms.mail.models import Message
from qms.mail.password_reset import request_password_reset
from qms.specifications.approval_kinds import SAMPLING
from tests.qms.api.history import fill
from tests.qms.mail.post_office import set_up_mail
from tests.qms.scene import ISO
from tests.qms.screens import url

HAN = re.compile("[\u4e00-\u9fff]")
# What the scene's people typed, what is stored in English, proper names, and the words of formulas and commands.
NOT_OURS = re.compile(
    r"Generated( [A-Za-z]+)?|A worn mould|The same mould, a size up|Leans|Bent|More|\nshear\n"
    r"|quality|operator|engineer|laboratory|admin"
    r"|Scrapped \(|Open nonconformances \(|Ordered, but.*"
    r"|Isolator QMS|English|Excel|Python|Mises|Kelly|Konstantinidis|(GB|ISO) [\d.-]+ (Table|Annex)"
    r"|\b(max|min|sin|cos|acos|sqrt|rad|dpi|limit)\b|printf .*"
)


def test_the_catalogue_has_every_string_and_no_other_and_is_compiled():
    strings, translations = catalogue.source_strings(), catalogue.read_translations()
    assert catalogue.lacking(strings, translations) == [], "Translate these: see docs/languages.md."
    files = (catalogue.PO_FILE.read_bytes(), catalogue.MO_FILE.read_bytes())
    is_current = files == catalogue.catalogue_files(strings, translations)
    assert is_current, "Run `make catalogue`."


@pytest.mark.parametrize(
    ("english", "chinese", "fits"),
    [
        ("%(a)s of %(b)d", "%(b)d 中的 %(a)s", True),
        ("20 % of all", "全部的 20%", True),
        ("Pass", "", False),
        ("%(a)s of %(b)d", "%(a)s", False),
        ("%(a)s", "%(a)d", False),
        ("%(a)s per cent", "%(a)s %", False),
        ("20 %% of all", "全部的 20 %", False),
        ("20 per cent", "20 %%", False),
        ("<b>Pass</b>", "<b>合格", False),
    ],
)
def test_a_translation_keeps_its_placeholders(english, chinese, fits):
    assert catalogue.fits(english, chinese) is fits


def test_strings_are_found_however_they_are_marked(tmp_path):
    (tmp_path / "a.py").write_text('_("a" "b"); text("c", x=1); ngettext("d", "ds", n); pgettext("e", "f"); _(name)')
    (tmp_path / "a.html").write_text(
        """{% translate "it's 5 %" %} {% badge x _("g") %} _("plain")
        {% blocktranslate trimmed count n=2 %}one
          {{ n }}{% plural %}many{% endblocktranslate %}"""
    )
    found = [tuple(each.values()) for name in ("a.py", "a.html") for each in catalogue.strings_in(tmp_path / name)]
    assert found == [("ab",), ("c",), ("d", "ds"), ("e", "f"), ("it's 5 %%",), ("g",), ("one %(n)s", "many")]


def language_of(response):
    return re.search('<html lang="(.*?)"', response.content.decode())[1]


def test_the_language_is_the_accounts_or_else_the_browsers(scene):
    login, switch, here = url("account_login"), url("language"), "http://testserver/projects/?q=1"
    visitor = Client(headers={"Accept-Language": "zh-CN,zh;q=0.9"})
    assert language_of(visitor.get(login)) == "zh-hans"
    assert 'value="en" lang="en">English<' in visitor.get(login).text
    assert visitor.post(switch, {"language": "en"}, headers={"Referer": "https://example.com/"}).url == url("home")
    assert language_of(visitor.get(login)) == "en"
    assert visitor.post(switch, {"language": "de"}).status_code == 400

    desk, tablet = Client(), Client(headers={"Accept-Language": "zh-CN"})
    for client in (desk, tablet):
        client.force_login(scene.users["quality"])
    assert [language_of(client.get(here)) for client in (desk, tablet, desk)] == ["en", "zh-hans", "zh-hans"]
    assert desk.post(switch, {"language": "en"}, headers={"Referer": here}).url == here
    assert language_of(tablet.get(here)) == "en"
    tablet.logout()
    assert language_of(tablet.get(login)) == "zh-hans"


def test_the_api_translates_its_sentences_and_keeps_its_codes(scene):
    headers = {"Authorization": f"Bearer {scene.token('quality')}"}
    english, chinese = (
        Client(headers=headers | {"Accept-Language": language}).post("/api/v1/projects/", {}, "application/json").json()
        for language in ("en", "zh-CN")
    )
    assert chinese["code"] == english["code"]
    assert [each["field"] for each in chinese["errors"]] == [each["field"] for each in english["errors"]]
    assert HAN.search(chinese["detail"])
    assert not HAN.search(english["detail"])


def test_mail_is_in_its_readers_language(scene, settings):
    set_up_mail(scene, settings, "quality", "engineer")
    User.objects.update(language="en")
    User.objects.filter(role="engineer").update(language="zh-hans")
    scene.add_project(ISO)
    scene.approve(submit(actor=scene.quality, kind=SAMPLING, subject=scene.project))
    request_password_reset(name_or_address="engineer")
    with translation.override("zh-hans"):
        scene.add_project(ISO)
        scene.approve(submit(actor=scene.quality, kind=SAMPLING, subject=scene.project))
        request_password_reset(name_or_address="quality")
    for address, is_chinese in (("engineer@example.com", True), ("quality@example.com", False)):
        messages = Message.objects.filter(address=address)
        assert len(messages) == 3
        assert {bool(HAN.search(words)) for each in messages for words in (each.subject, each.body)} == {is_chinese}


def english_in(html):
    labels = re.findall(r'\b(?:aria-label|placeholder|title|alt)="([^"]*)"', html)
    html = re.sub(r"(?s)<(code|pre|style|script|textarea|sub)\b.*?</\1>", " ", html)
    words = NOT_OURS.sub(" ", unescape("\n".join([*re.split("<[^>]*>", html), *labels])))
    return set(re.findall(r"(?<![A-Za-z\d_.@/-])[A-Za-z][a-z]{2,}(?![A-Za-z\d_@/-]|\.[a-z])", words))


def test_no_template_has_words_that_are_not_marked():
    marked = r"(?s){% blocktranslate.*?{% endblocktranslate %}|{%.*?%}|{{.*?}}|{#.*?#}"
    templates = (catalogue.ROOT / "qms").glob("*/templates/**/*.html")
    found = {path.name: english_in(re.sub(marked, "0", path.read_text(encoding="utf-8"))) for path in templates}
    assert {name: words for name, words in found.items() if words} == {}
    assert english_in('<p title="Hint">合格 not <code>code</code> report.pdf</p>') == {"Hint", "not"}


def main_pages(scene):
    """One page of each list and each kind of record, by following links. Their routes have one-word names."""
    client, seen = Client(headers={"Accept-Language": "zh-CN"}), {"audit", "factory"}  # stored words, and time zones
    for account in ("quality", "admin"):
        client.force_login(scene.users[account])
        waiting = deque(["/"])
        seen.discard("home")
        while waiting:
            address = waiting.popleft()
            name = resolve(address.partition("?")[0]).url_name
            if name not in seen and "-" not in name:
                seen.add(name)
                response = client.get(address, follow=True)
                if response["Content-Type"].startswith("text/html"):
                    assert (response.status_code, language_of(response)) == (200, "zh-hans"), address
                    waiting += map(unescape, re.findall(r'<a [^>]*href="(/(?!api/)[^"#]*)', response.text))
                    yield name, response.text


def test_work_done_in_chinese_is_stored_in_english_and_shown_in_chinese(scene):
    with translation.override("zh-hans"):
        scene.add_project()  # so that no step is replayed from a run in English
        shipped, _scrapped = fill(scene)
    rows = ((model, row) for model in apps.get_models() if model is not Message for row in model.objects.values())
    assert [(model, row) for model, row in rows if HAN.search(str(row))] == []
    for language in ("en", "zh-hans"):
        with translation.override(language):
            assert scene.blockers(shipped) == []  # no approval has lapsed

    pages = dict(main_pages(scene))
    assert {"isolator", "project", "specification", "lot", "approval", "batch", "job", "accounts"} <= set(pages)
    assert {name: words for name, html in pages.items() if (words := english_in(html))} == {}


def test_chinese_in_a_plot_is_measured_and_drawn_by_a_font_that_has_it():
    with new_figure(3, 2) as figure, warnings.catch_warnings(action="error", category=UserWarning):
        add_graph(figure, (0.2, 0.2, 0.7, 0.7), "位移", "力")
        assert re.search("'Noto Sans CJK SC'[^>]*>位移<", svg_of(figure))
