import hashlib

import pytest

from qms.laboratory.services import void_test
from qms.releases.models import Certificate, Shipment
from tests.qms.screens import MARKUP, queries_of, url, visit


@pytest.fixture
def units(scene, small_minimums, monkeypatch):
    """Three that pass the gate, and one that is not inspected."""
    monkeypatch.setattr("qms.releases.tasks.render_certificate", lambda release, head: b"%%PDF-%d" % release.pk)
    scene.ready_project()
    units = [*scene.make(3), *scene.make(1, inspected=False)]
    scene.accept_lot()
    return units


def serials(units):
    return [unit.serial for unit in units]


def test_those_that_pass_the_gate_are_offered_and_released(scene, units):
    form = visit(scene, "quality", url("release"))
    assert form.options["ticked"] == serials(units[:3])
    assert "ticked" not in form.values
    assert f"{units[3]} Dimensions: not inspected yet." in form.text
    assert "2 isolators have been released" in form.send(ticked=serials(units[:2])).text
    assert [scene.status(unit) for unit in units] == ["released", "released", "made", "made"]


def test_one_is_released_from_its_page(scene, units):
    address = url("release", serial=units[0].serial)
    assert address in visit(scene, "quality", units[0]).links
    assert url("release", serial=units[3].serial) not in visit(scene, "quality", units[3]).links
    page = visit(scene, "quality", address).send()
    assert page.address == units[0].get_absolute_url()
    assert "Make certificates: Queued" in page.text
    assert [scene.status(unit) for unit in units[:2]] == ["released", "made"]


def test_a_blocked_release_shows_each_unit_s_blockers_and_releases_none(scene, units):
    form = visit(scene, "quality", url("release"))
    failure = scene.inspect(units[1], readings={"heights_mm": [270] * 4})
    refused = form.send(way="pasted", pasted=" ".join(serials(units)))
    assert f"{units[1]} Dimensions: the inspection failed." in refused.text
    assert f"{units[3]} Dimensions: not inspected yet." in refused.text
    assert failure.get_absolute_url() in refused.links
    assert refused.values["pasted"] == " ".join(serials(units))
    assert "released" not in map(scene.status, units)


def test_a_shipment_waits_for_its_documents_and_then_lists_its_certificates(scene, units):
    scene.release(*units[:2])
    form = visit(scene, "quality", url("ship"))
    assert form.options["ticked"] == serials(units[:2])
    refused = form.send(ticked=serials(units[:2]), number=MARKUP, destination=MARKUP)
    assert "has not been made yet" in refused.errors["ticked"]

    scene.work(documents=True)
    page = refused.send()
    assert [scene.status(unit) for unit in units[:3]] == ["shipped", "shipped", "made"]
    assert all(each.shows_as_text(MARKUP) for each in (page, visit(scene, "quality", url("shipments"))))
    for certificate in Certificate.objects.all():
        assert url("certificate", certificate.pk) in page.links
        served = visit(scene, "engineer", url("certificate", certificate.pk)).file
        assert hashlib.sha256(served).hexdigest() == certificate.file.sha256

    scene.add_user("stranger", "engineer")
    for address in (page.address, url("certificate", certificate.pk)):
        assert [visit(scene, name, address).status for name in ("stranger", "laboratory")] == [404, 404]
    assert scene.project.code not in visit(scene, "stranger", url("shipments")).html


def test_a_withdrawn_certificate_is_marked_wherever_it_appears(scene, units):
    unit = units[0]
    scene.release(unit)
    shipment = scene.ship(unit)
    first = Certificate.objects.get()
    failure = scene.test(unit, ratio=1.4)
    for page in (unit, shipment):
        text = visit(scene, "engineer", page).text
        assert ("Certificate suspended" in text, "Withdrawn" in text, "In force" in text) == (True, True, False)
    assert "withdrawn-" in visit(scene, "quality", url("certificate", first.pk)).response["Content-Disposition"]
    assert "Suspended certificates 1" in visit(scene, "quality", url("home")).text

    void_test(actor=scene.quality, test=failure, reason="Rig fault")
    assert "stays suspended until quality releases it again" in visit(scene, "quality", unit).text
    visit(scene, "quality", url("release", serial=unit.serial)).send()
    scene.work(documents=True)
    second = Certificate.objects.latest("pk")
    assert f"{first} Withdrawn Now in force: {second}" in visit(scene, "quality", shipment).text


def test_queries_do_not_grow(scene, units):
    def counts(*shipped):
        scene.release(*shipped)
        before = queries_of(scene, "quality", url("ship"))
        scene.ship(*shipped)
        pages = (url("shipments"), Shipment.objects.latest("pk"))
        return [before, *(queries_of(scene, "quality", page) for page in pages)]

    assert counts(units[0]) == counts(*units[1:3])
