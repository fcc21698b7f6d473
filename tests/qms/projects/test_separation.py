"""Whatever an outsider can reach says nothing of a project that shares materials, instruments and a type test."""

import html
import re

from django.core import mail
from django.test import Client

from qms.accounts.services import change_user
from qms.api_urls import ROUTES
from qms.approvals.services import withdraw
from qms.dossiers.services import request_dossier
from qms.instruments.services import record_fault
from qms.jobs.models import Job
from qms.lots.services import close_site_lot
from qms.materials.services.rubber import add_correction_set, record_batch_test
from qms.materials.services.steel import declare_grade_limit
from qms.type_tests.services.records import void_record
from tests.qms.api.history import CURVE
from tests.qms.dossiers.handover import Drafted, finish_documents
from tests.qms.scene import GOOD_BATCH, PASSWORD, document, refused
from tests.qms.screens import url
from tests.qms.substitutions.lending import SECRET, add_borrower, add_lender, substitute
from tests.qms.type_tests.bench import Bench

LINK = re.compile(r'(?:href|src|hx-get)="(/[^"#]*)|"http://testserver(/api/[^"]*)"')
SKIPPED = re.compile(r"/static/|.*/items/(?!inner.tensile|isolator.shear/)\w")  # two items stand for all, to save time
TOLD = "Seen on ZEBRA.1 for the Zebra clinic"


def ship_one(scene, serial, note):
    (unit,) = scene.make(serials=[serial])
    scene.accept_lot()
    scene.release(unit)
    finish_documents(scene)
    scene.ship(unit, number=note)
    close_site_lot(actor=scene.quality, project=scene.project)
    scene.work()


def two_projects(scene):
    """Each has a shipped isolator. Then their batch, heat and gauge are found wrong, in words that name the lender."""
    add_lender(scene)
    scene.attach_programme(title="Zebra programme")
    report = scene.attach_type_test(number="ZEBRA-1/TT", file=document("zebra.pdf"))
    scene.approve_waiting(scene.lender)
    scene.shared_record = Bench(scene).record("inner.tensile")  # of the compound, so it counts for both
    shared = scene.batch, scene.shim_heat, scene.flange_heat = scene.add_batch(), scene.add_heat(5), scene.add_heat(40)
    ship_one(scene, "ZEBRA.1", "ZEBRA-DN")
    request_dossier(actor=scene.quality, project=scene.project)
    Job.objects.filter(kind="dossier.build").update(status="failed", error=TOLD)

    add_borrower(scene)
    scene.batch, scene.shim_heat, scene.flange_heat = shared
    substitute(scene, report=report, copy=document("blacked-out.pdf"))
    scene.approve_waiting()
    Bench(scene)
    ship_one(scene, "OWN.1", "OWN-DN")
    record_fault(actor=scene.quality, instrument=scene.gauge, description=TOLD)
    scene.report(scene.shim_heat, "material", description=TOLD)
    weak = GOOD_BATCH | {"tensile_strength_mpa": 9.87}
    tested = {"tested_on": scene.batch.mixed_on, "instruments": [scene.tester]}
    record_batch_test(actor=scene.quality, batch=scene.batch, values=weak, **tested)
    approved = scene.tested.project.approval_requests.last()
    withdraw(actor=scene.lender, request=approved, comment=TOLD, secret=PASSWORD)
    finish_documents(scene)


def crawl(client, starts):
    """The headers and body of all that links lead to, by address."""
    found, waiting = {}, list(starts)
    while waiting:
        address = waiting.pop()
        if address in found or SKIPPED.match(address):
            continue
        answer = client.get(address)
        assert answer.status_code < 500, address
        found[address] = f"{answer.status_code} {answer.headers} {answer.getvalue().decode(errors='replace')}"
        waiting += [html.unescape(page or api) for page, api in LINK.findall(found[address])]
        waiting += [answer.url] if answer.status_code == 302 else []
    return found


def test_no_link_leads_an_engineer_or_a_laboratory_to_a_name_of_the_other_project(scene, settings):
    settings.MAIL_IS_SET_UP = True
    for name in ("engineer", "laboratory"):
        change_user(actor=scene.admin, user=scene.users[name], email=f"{name}@example.com")
    two_projects(scene)
    starts = [url("home"), url("find", q="EBRA.1"), *(f"/api/v1/{route.prefix}/" for route in ROUTES)]
    for name in ("engineer", "laboratory"):
        client = Client(headers={"Authorization": f"Bearer {scene.token(name)}"})
        client.force_login(scene.users[name])
        found = crawl(client, starts)
        assert [address for address, shown in found.items() if SECRET in shown.lower()] == []
        assert {url("isolator", "OWN.1"), "/api/v1/isolators/OWN.1/"} < set(found)
        if name == "engineer":
            weak = scene.batch.nonconformances.get()
            assert all("9.87" in found[each] for each in (weak.get_absolute_url(), "/api/v1/nonconformances/"))
            assert url("type-record", scene.shared_record.pk) in found
    assert mail.outbox
    for told in (Drafted(scene).text, *(each.message().as_string() for each in mail.outbox)):
        assert SECRET not in told.lower()


def test_what_every_project_reads_cannot_name_one(scene):
    add_lender(scene)
    bench, item = Bench(scene), "inner.tensile"
    record = bench.record(item, note="Zebra stripes, as on ZEBRA-12", work=False)
    limit = {"grade": "Q235", "up_to_mm": 16, "min_yield_mpa": 235, "min_tensile_mpa": 370}
    for field, values in (
        ("note", {"note": "For the zebra  CLINIC."}),
        ("reason", {"supersedes": record, "reason": "Zebra Trust asked"}),
        ("specimen.name", {"specimen": record.specimen | {"name": "ZEBRA-1/a"}}),
        ("report", {"report": document("zebra-1_tensile.pdf"), "laboratory": "Generated"}),
    ):
        with refused("names_another_project", field):
            bench.record(item, **values)
    with refused("names_another_project", "reason"):
        void_record(actor=scene.quality, record=record, reason=TOLD)
    with refused("names_another_project", "source"):
        add_correction_set(actor=scene.quality, compound=bench.compound, curves=[CURVE], source=TOLD)
    with refused("names_another_project", "source"):
        declare_grade_limit(actor=scene.quality, source=TOLD, **limit)
