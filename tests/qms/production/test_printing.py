from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.utils import translation

from qms.accounts.services import create_token
from qms.audit.models import Event
from qms.factory.services import remove_emblem, save_settings, set_emblem
from qms.nonconformances.services import scrap_isolator
from qms.production.models import LabelPrint, PrintFile
from qms.production.printing import print_labels
from qms.production.services import remake_labels
from qms.production.tasks import make_print_file
from tests.labeling.printer import printed, scanned
from tests.labeling.reading import glyphs, page_sizes_mm, page_texts
from tests.labeling.samples import picture
from tests.qms.api.client import Api
from tests.qms.scene import refused
from tests.qms.screens import MARKUP, url, visit


@pytest.fixture
def units(scene):
    scene.ready_project()
    return scene.make(3, inspected=False)


def file_of(scene, asked):
    scene.work(documents=True)
    return visit(scene, "operator", url("label-print-file", asked.pk)).file


def test_a_run_is_printed_and_a_reprint_needs_its_reason(scene, units):
    labels = url("run-labels", scene.run.pk)
    assert labels not in visit(scene, "operator", scene.run).links
    assert "has not been made yet" in visit(scene, "operator", labels).send().errors["ticked"]
    scene.work(documents=True)
    assert labels in visit(scene, "operator", scene.run).links
    scrap_isolator(actor=scene.quality, isolator=units[1], reason="Dropped")

    form = visit(scene, "operator", labels)
    assert "No emblem has been uploaded" in form.text
    assert list(form.send(format="a4", start_position=99).errors) == ["start_position"]
    assert "Make the file to print: Queued" in form.send(format="a4", start_position=2).text
    first = LabelPrint.objects.get()
    [sheet] = page_texts(file_of(scene, first))
    assert [unit.serial in sheet for unit in units] == [True, False, True]
    assert url("label-print-file", first.pk) in visit(scene, "operator", first).links
    assert "ticked" not in visit(scene, "operator", labels).values

    again = visit(scene, "operator", url("label", units[0].serial.lower()))
    assert (again.values["format"], list(again.send(reason=" ").errors)) == ("a4", ["reason"])
    assert again.send(format="zpl_300", layout="one_line", reason=MARKUP).shows_as_text(MARKUP)
    [dots] = printed(file_of(scene, LabelPrint.objects.latest("pk")))
    assert (len(dots), scanned(dots)) == (355, [f"http://testserver/v/{units[0].public_token}"])
    event = Event.objects.get(action="label.reprinted")
    assert (event.actor, event.reason) == ("operator", MARKUP)
    assert event.after == {"format": "zpl_300", "serials": [units[0].serial], "reprinted": [units[0].serial]}

    assert "(Scrapped)" in visit(scene, "operator", url("label", units[1].serial)).send().text
    named = visit(scene, "operator", url("labels")).send(pasted=f"{units[2]} {units[1]}", reason="Torn")
    assert named.errors == {"pasted": f"This cannot be done with: {units[1]} (Scrapped)."}
    assert LabelPrint.objects.count() == 2

    story = visit(scene, "quality", units[0])
    assert "Reprinted ZPL, 300 dpi operator" in story.text
    assert story.shows_as_text(MARKUP)
    assert "Reprinted" not in visit(scene, "engineer", units[0]).text


def test_the_api_prints_and_offers_the_file_only_while_it_should(scene, units, monkeypatch):
    api = Api(create_token(actor=scene.admin, name="printer", user=scene.users["operator"])[1])
    scene.work(documents=True)
    run, serials = {"run": scene.run.pk}, {"serials": [units[0].serial]}
    for body, field in (
        ({}, "serials"),
        (run | serials, "serials"),
        ({"serial_range": {"start": "1", "count": 1001}}, "serials"),
        (run | {"start_position": 2}, "start_position"),
        (run | {"format": "png"}, "format"),
    ):
        assert api.refusal("POST", "label-prints/", body) == (400, "invalid", field)
    whole = api.start("label-prints/", **run)
    assert api.refusal("GET", whole["url"] + "file/")[:2] == (409, "documents_not_ready")
    one = api.start("label-prints/", **serials, format="zpl_203", reason="Torn")
    assert (one["file_url"], one["labels"]) == (None, [{"isolator": units[0].serial, "is_reprint": True}])
    scene.work(documents=True)
    make_print_file.handler(one["id"])
    assert PrintFile.objects.count() == 2
    assert [row["id"] for row in api.list(f"label-prints/?isolator={units[2]}")] == [whole["id"]]
    whole_url, one_url = (api.get(each["url"])["file_url"] for each in (whole, one))
    assert len(page_texts(api.download(whole_url))) == 3

    scrap_isolator(actor=scene.quality, isolator=units[2], reason="Dropped")
    assert api.refusal("GET", whole_url)[:2] == (409, "wrong_status")
    assert [len(dots) for dots in printed(api.download(one_url))] == [240]
    monkeypatch.setattr("qms.production.printing.OFFERED_FOR", timedelta(0))
    assert api.refusal("GET", one_url)[:2] == (409, "print_expired")


def test_a_print_says_what_the_kept_label_says_in_any_language(scene, units):
    def print_one(**choices):
        return print_labels(actor=scene.operator, serials=[units[0].serial], reason="Torn", **choices)

    set_emblem(actor=scene.admin, file=ContentFile(picture(), "emblem.png"))
    scene.work(documents=True)
    original = file_of(scene, print_one())
    assert glyphs(original)[0].left_mm > 30
    remove_emblem(actor=scene.admin)
    save_settings(actor=scene.admin, name="W" * 40)
    with translation.override("tr"):  # which writes decimal commas
        later = file_of(scene, print_one())
    assert (glyphs(later), page_sizes_mm(later)) == (glyphs(original), page_sizes_mm(original))

    remake_labels(actor=scene.operator, run=scene.run)
    scene.work(documents=True)
    first = glyphs(file_of(scene, print_one()))[0]
    assert (first.character, first.left_mm < 4) == ("W", True)
    with refused("invalid", "format"):
        print_one(format="a4", layout="one_line")
