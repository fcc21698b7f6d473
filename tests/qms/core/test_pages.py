"""The framework: fields, forms, lists and the frame around every page."""

import re
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from pathlib import Path

import pytest
from django import forms
from django.core.exceptions import ValidationError
from django.db import connection
from django.template import Context, Template
from django.test import Client

import qms
from calcs.checks import Check
from calcs.inspection import Reading
from calcs.text import text
from qms.accounts.models import Token
from qms.core.access import may_open, roles_of
from qms.core.errors import Invalid
from qms.core.pages import Fieldset, IntegerField, NumberField, Page, SerialsField, reading_fields
from qms.core.pages.display import subscripts
from qms.core.pages.fields import NumbersField
from qms.core.pages.forms import Form
from qms.factory.models import Factory
from qms.factory.services import save_settings
from qms.orders.models import OrderLine
from qms.projects.models import Project
from qms.projects.pages import Projects
from tests.qms.screens import MARKUP, url, visit


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("1.5", 1.5),
        ("1,5", 1.5),
        (" １２，５\u3000", 12.5),
        ("６００。２", 600.2),
        ("−3", -3),
        ("0,150", 0.15),
        ("1150,250", 1150.25),
        ("1.150", 1.15),
        ("2.7e-5", 0.000027),
        ("", None),
    ],
)
def test_numbers_as_people_type_them(typed, number):
    assert NumberField(required=False).clean(typed) == number


@pytest.mark.parametrize(
    "typed", ["nan", "inf", "1e999", "1,150", "１，１５０", "1,150.5", "1 150", "1_0", "5 mm", "2²", "-"]
)
def test_what_is_not_one_clear_number_is_refused(typed):
    with pytest.raises(ValidationError):
        NumberField().clean(typed)


def test_numbers_as_gauges_type_them():
    field = NumberField(unit="mm")
    sent = ("+012.34", "+ 12.34mm\r", "12,34 MM\t", "＋１２．３４ｍｍ", "12.34㎜", "ー１２。３４", "-000.00")
    assert [str(field.clean(each)) for each in sent] == ["12.34"] * 5 + ["-12.34", "0.0"]
    for each in ("0.486 in", "12.34 m", "12.34 mm 12.35 mm", "12.3412.35", "mm", "+-1"):
        with pytest.raises(ValidationError, match="Give a number in mm"):
            field.clean(each)
    with pytest.raises(ValidationError, match="two things"):
        field.clean("+1,150 mm")


def test_an_ambiguous_comma_is_explained():
    with pytest.raises(ValidationError, match=r"Type 1150 or 1\.150"):
        NumberField().clean("1,150")


def test_whole_numbers_lists_and_serials():
    assert IntegerField().clean("２０") == 20
    with pytest.raises(ValidationError, match="whole"):
        IntegerField().clean("2,5")
    assert NumbersField().clean("1,5; -2, 3e-2") == [1.5, -2, 0.03]
    assert SerialsField().clean("A-1\r\nA-2,Ａ-３；A-4\t") == ["A-1", "A-2", "A-3", "A-4"]


def test_readings_that_are_left_out_are_none_and_keep_their_places():
    asked = [Reading("heights", "Heights", count=4), Reading("cracks", "Cracks", type="boolean"), Reading("d", "D")]
    fieldsets = [Fieldset(reading_fields(asked, "readings"))]
    form = Form(fieldsets, {"readings.heights_0": "257,1", "readings.heights_2": "256"}, initial={})
    assert form.is_valid()
    assert form.nested_values() == {"readings": {"heights": [257.1, None, 256, None], "cracks": None, "d": None}}


@pytest.mark.parametrize(
    ("named", "lands_on"),
    [
        ("loads.force", "loads.force"),
        ("force", "loads.force"),
        ("items.3", "items"),
        ("old_name", "items"),
        ("height", "__all__"),
        ("unknown.key", "__all__"),
        ("", "__all__"),
    ],
)
def test_a_refusal_lands_on_its_field_and_is_never_lost(named, lands_on):
    fields = {name: forms.CharField(required=False) for name in ("loads.force", "a.height", "b.height", "items")}
    form = Form([Fieldset(fields)], {}, initial={})
    form.add_refusal(Invalid("Wrong.", field=named), {"old_name": "items"})
    assert list(form.errors) == [lands_on]
    assert form.errors[lands_on][0].endswith("Wrong.")


def test_a_check_shows_its_value_limits_clause_and_a_word_with_an_icon():
    check = Check.at_most(
        "s", text("Shim stress"), clause="7.5", value=215.01, limit=215, unit="MPa", working=("σ_s = 2λ·P",)
    )
    html = Template("{% checks_table checks %}").render(Context({"checks": [check]}))
    for part in ("215.01", "≤ 215", "MPa", "7.5", "σ<sub>s</sub> = 2λ·P", '#bad"/></svg>Fail'):
        assert part in html


def test_subscripts_leave_names_and_markup_alone():
    assert subscripts("K_h,t t_r² design_force <b>") == "K<sub>h,t</sub> t<sub>r</sub>² design_force &lt;b&gt;"


def line_form(scene):
    scene.add_project()
    scene.specify()
    scene.issue()
    form = visit(scene, "quality", url("line-new", scene.order.pk))
    form.values |= {"specification": scene.specification.pk, "quantity": "7"}
    return form


def test_a_form_sent_twice_saves_once_but_other_values_save_again(scene):
    form = line_form(scene)
    first, second = form.send(), form.send()
    assert first.address == second.address == scene.order.get_absolute_url()
    assert "The line has been added." in second.text
    form.send(quantity="8")
    assert list(OrderLine.objects.values_list("quantity", flat=True)) == [1, 7, 8]


def test_a_form_sent_twice_at_the_same_moment_saves_once(committed_scene):
    form = line_form(committed_scene)

    def send(_number):
        client = Client()
        client.cookies = form.client.cookies
        try:
            return client.post(form.address, form.values).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(send, range(4))) == [302] * 4
    assert OrderLine.objects.filter(quantity=7).count() == 1


def test_a_refused_form_can_be_sent_again(scene):
    form = visit(scene, "admin", url("token-new"))
    form.values |= {"name": "ERP", "user": scene.operator.user_id, "expires_at": "2001-01-01T00:00"}
    assert form.send().errors == form.send().errors == {"expires_at": "This lies in the past."}
    assert not Token.objects.exists()


def test_lists_are_paged_and_keep_their_filters(scene, monkeypatch):
    monkeypatch.setattr(Projects, "page_size", 2)
    for code in ("A-1", "A-2", "B-1", "A-3"):
        scene.add_project(code=code, members=())
    first = visit(scene, "quality", url("projects", search="a-"))
    assert "1–2 of 3" in first.text
    assert "?search=a-&page=2" in first.links
    last = visit(scene, "quality", url("projects", search="a-", page="99"))
    assert re.findall(r"[AB]-\d", last.text) == ["A-1"]


@pytest.mark.parametrize("query", [{"standard": "none"}, {"search": "\x00"}])
def test_a_bad_filter_shows_its_error_and_no_rows(scene, query):
    project = scene.add_project()
    page = visit(scene, "quality", url("projects", **query))
    assert page.response.context["filters"].errors.keys() == query.keys()
    assert project.code not in page.text


def test_times_are_in_the_factorys_zone(scene):
    save_settings(actor=scene.admin, time_zone="Asia/Shanghai")
    scene.token()
    Token.objects.update(created_at=datetime(2026, 3, 1, 16, 30, tzinfo=UTC))
    assert "2026-03-02 00:30" in visit(scene, "admin", url("tokens")).text


def test_the_menu_and_the_buttons_go_by_role(scene):
    assert url("project-new") in visit(scene, "quality", url("projects")).links
    page = visit(scene, "engineer", url("projects"))
    assert url("approvals") in page.html
    for name in ("project-new", "designs", "audit", "accounts"):
        assert url(name) not in page.html
        assert not may_open(scene.engineer, url(name))


def test_a_view_that_declares_no_roles_is_closed():
    assert roles_of(Page.as_view()) == roles_of(lambda request: None) == set()


def test_generated_data_is_announced(scene):
    assert "generated sample data" not in visit(scene, "quality", url("projects")).text
    Factory.objects.update(has_generated_data=True)
    assert "generated sample data" in visit(scene, "quality", url("projects")).text


def test_error_pages(scene, monkeypatch):
    assert "Not for your role" in visit(scene, "operator", url("accounts")).text
    assert "Not found" in visit(scene, "engineer", url("accounts")).text
    assert "Not found" in Client().get("/nowhere/").text
    assert "The form has expired" in Client(enforce_csrf_checks=True).post(url("account_login")).text

    monkeypatch.setattr(Projects, "get_filters", lambda page: 1 / 0)
    client = Client(raise_request_exception=False)
    client.force_login(scene.users["quality"])
    response = client.get(url("projects"))
    assert response.status_code == 500
    assert "Something went wrong" in response.text
    assert "ZeroDivisionError" not in response.text


def test_a_poll_after_signing_out_loads_the_whole_page(scene):
    response = Client().get(url("job-progress", 1), headers={"HX-Request": "true"})
    assert response["HX-Refresh"] == "true"


def test_pages_need_no_inline_script_or_style(scene):
    assert "default-src 'self'" in visit(scene, "quality", url("projects")).response["Content-Security-Policy"]
    templates = [path.read_text() for path in Path(qms.__file__).parent.glob("*/templates/**/*.html")]
    pages = [source for source in templates if "<!doctype" not in source or "<script" in source]  # not PDFs
    assert len(pages) > 50
    assert not [s for s in pages if re.search(r"<script(?![^>]* src=)|<style|\sstyle=|\son[a-z]+=", s)]


def test_health_needs_no_account(db, client):
    assert client.get("/healthz").json() == {"status": "ok"}


def test_an_error_that_repeats_what_was_typed_stays_text(scene):
    page = visit(scene, "quality", url("project-new")).send(standard=MARKUP)
    assert page.shows_as_text(MARKUP)
    assert not Project.objects.exists()
