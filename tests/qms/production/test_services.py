from datetime import timedelta

import pypdfium2
import pytest
import zxingcpp
from django.utils import timezone

from qms.factory.services import save_settings
from qms.production.models import Label, Run
from qms.production.selectors import labels_of
from qms.production.services import correct_making, log_made, remake_labels
from tests.qms.scene import GOOD_BATCH, ISO, example, refused


@pytest.fixture(autouse=True)
def project(scene):
    return scene.ready_project(ISO)


def test_materials_must_be_those_that_the_design_names(scene):
    [unit], usual = scene.issue(), scene.run_details()
    thin, other_grade = scene.add_heat(2.9), scene.add_heat(5, grade="SM490A", yield_mpa=350, tensile_mpa=520)
    scene.specify(example("hdr-1000"))
    for field, named in (
        ("inner_batches", []),
        ("cover_batches", [scene.add_batch()]),
        ("shim_heats", [thin]),
        ("shim_heats", [other_grade]),
        ("flange_heats", []),
    ):
        with refused("wrong_material", field):
            log_made(actor=scene.operator, serials=[unit.serial], **usual | {field: named})
    with refused("invalid", "cured_at"):
        log_made(
            actor=scene.operator, serials=[unit.serial], **usual | {"cured_at": timezone.now() - timedelta(days=7)}
        )
    with refused("invalid", "serials"):
        log_made(actor=scene.operator, serials=[unit.serial, scene.issue()[0].serial], **usual)
    with refused("unknown_serial"):
        log_made(actor=scene.operator, serials=[unit.serial, "nobody"], **usual)
    assert (Run.objects.count(), scene.status(unit)) == (0, "planned")


def test_parting_a_unit_from_a_failed_batch_takes_a_second_person(scene):
    [unit], usual = scene.issue(), scene.run_details()
    failed = scene.add_batch(GOOD_BATCH | {"elongation_percent": 300})
    log_made(actor=scene.quality, serials=[unit.serial], **usual | {"inner_batches": [failed]})
    assert scene.status(unit) == "held"
    with refused("second_person_needed"):
        correct_making(actor=scene.quality, serials=[unit.serial], reason="Wrong batch", **usual)
    correct_making(actor=scene.second_quality, serials=[unit.serial], reason="Wrong batch", **usual)
    assert (scene.status(unit), unit.makings.count()) == ("made", 2)


def test_a_worker_labels_each_unit_and_again_only_when_the_text_changes(scene):
    units = scene.make(2, inspected=False)
    scene.work(documents=True)
    for unit in units:
        [page] = pypdfium2.PdfDocument(labels_of([unit.pk])[unit.pk].file.open().read())
        text = page.get_textpage().get_text_range().replace(" ", "")
        assert all(part in text for part in ("GeneratedWorks", "LRB", unit.serial, "D-600"))
        [code] = zxingcpp.read_barcodes(page.render(scale=3).to_pil())
        assert code.text == f"http://testserver/v/{unit.public_token}"
    for expected in (2, 4):
        remake_labels(actor=scene.operator, run=scene.run)
        scene.work(documents=True)
        assert Label.objects.count() == expected
        save_settings(actor=scene.admin, name="Renamed Works")
