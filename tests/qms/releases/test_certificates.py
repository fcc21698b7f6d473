import hashlib
from datetime import UTC, datetime, time, timedelta
from unittest.mock import Mock, patch

import pypdfium2
import pytest
import zxingcpp
from django.utils import timezone, translation

from qms.audit.verification import verify_chain
from qms.factory.models import Factory
from qms.jobs.models import Job
from qms.projects.services import change_project
from qms.releases.models import Certificate
from qms.releases.tasks import issue_certificates
from tests.qms.scene import GB
from tests.qms.screens import url, visit

NAME = '<b>St "Generated"</b> & 医院 {{ 1 }}'


def text_of(pdf):
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf)).split())


def test_a_certificate_shows_the_proof_as_it_was_released(scene, client):
    scene.ready_project(GB, name=NAME, customer="Generated customer")
    [unit] = scene.make(serials=["LRB.007"])
    scene.close_lot()
    scene.test(unit, "compression")
    shear = scene.test(unit, file=scene.generated_file(unit))
    [release] = scene.release(unit)
    change_project(actor=scene.quality, project=scene.project, name="Renamed")
    with translation.override("zh-hans"):
        scene.work(documents=True)
    issue_certificates.handler(release.pk, last_id=release.pk)

    certificate = Certificate.objects.get()
    pdf = certificate.file.open().read()
    text = text_of(pdf)
    for expected in ("LRB.007", "D-600", "GB 20688.3-2006", scene.batch.number, scene.flange_heat.number, "1 of 1"):
        assert expected in text
    assert NAME.replace(" ", "") in text.replace(" ", "")
    assert "Values typed from the report of Generated" in text
    assert f"Cycle 3 of the rig's file. Tested at 23 °C. SHA-256 {shear.file.sha256}" in text
    assert "53.41 … 72.26" in text  # Q_d = 62.83 kN ± 15 %
    assert "Generated sample data" not in text
    assert certificate.chain_head in text
    assert verify_chain(printed_head=certificate.chain_head).faults == []

    [code] = zxingcpp.read_barcodes(pypdfium2.PdfDocument(pdf)[0].render(scale=2).to_pil())
    page = client.get(code.text).content.decode()
    for shown in ("LRB.007", "LRB", "D-600", "Released", hashlib.sha256(pdf).hexdigest()):
        assert shown in page
    for private in ("医院", "Renamed", scene.project.code, "Generated customer", scene.batch.number):
        assert private not in page


def test_an_untested_unit_and_generated_data_are_said_so_in_the_languages_of_the_release(scene, small_minimums):
    scene.ready_project()
    change_project(actor=scene.quality, project=scene.project, certificate_language="zh-hans+en")
    Factory.objects.update(has_generated_data=True)
    units = scene.make(3)
    scene.accept_lot()
    scene.release(next(unit for unit in units if not scene.reload(unit).is_drawn))
    change_project(actor=scene.quality, project=scene.project, certificate_language="en")
    scene.work(documents=True)
    text = text_of(Certificate.objects.get().file.open().read())
    for expected in ("2 of 3", "was not itself tested", "Generated sample data", "合格证书", "屈服力平均值"):
        assert expected in text


@timezone.override("Asia/Shanghai")  # as a request has it
def test_a_test_at_half_past_midnight_in_shanghai_has_that_date_everywhere(scene):
    Factory.objects.update(time_zone="Asia/Shanghai")
    scene.ready_project(GB, certificate_language="zh-hans")
    [unit] = scene.make()
    scene.close_lot()
    scene.test(unit, "compression")
    day_in_utc = timezone.now().date() + timedelta(days=2)
    day = day_in_utc + timedelta(days=1)
    clock = Mock(wraps=datetime, now=lambda tz: datetime.combine(day_in_utc, time(16, 30), UTC))
    with patch("django.utils.timezone.datetime", clock):
        test = scene.test(unit)
        scene.release(unit)
    Job.objects.update(due_at=timezone.now())
    scene.work(documents=True)

    page = visit(scene, "quality", test).text
    assert f"{day} 00:30" in page
    assert str(day_in_utc) not in page
    for chosen, is_listed in ((day, True), (day_in_utc, False)):
        assert (f"{day} 00:30" in visit(scene, "quality", url("audit", since=chosen, until=chosen)).text) is is_listed
    text = text_of(Certificate.objects.get().file.open().read())
    assert f"{day} 00:30" in text
    assert f"剪切试验，{day}" in text.replace(" ", "")
    assert str(day_in_utc) not in text
    assert "Certificate" not in text


@pytest.mark.parametrize("address", ["/v/A-1", "/v/1", "/v/%00", "/v/" + "x" * 500])
def test_only_the_labels_address_opens_the_public_page(scene, client, address):
    scene.add_project()
    scene.specify()
    [unit] = scene.issue(serials=["A-1"])
    assert client.get(address).status_code == 404
    assert "No certificate is in force" in client.get(f"/v/{unit.public_token}").content.decode()
