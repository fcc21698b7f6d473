"""What a dossier says, and what it keeps to itself."""

import hmac
import re

from qms.approvals.services import add_comment
from qms.dossiers.changes import fingerprints_of
from qms.dossiers.draft import Inset
from qms.dossiers.services import request_dossier
from qms.instruments.services import record_fault
from qms.lots.services import close_site_lot
from qms.nonconformances.models import Nonconformance
from qms.nonconformances.services.dispositions import request_concession
from qms.nonconformances.services.opening import open_by_hand
from qms.nonconformances.services.scrapping import scrap_isolator
from qms.substitutions.services import submit_substitution
from qms.type_tests.reading import RigFile
from tests.qms.dossiers.handover import Drafted, finish_documents
from tests.qms.scene import ISO, document, example, refused
from tests.qms.type_tests.bench import SHEAR, Bench, lead_rubber_file


def test_a_shipment_has_its_lots_sample_and_follows_only_its_own_records(scene, small_minimums):
    scene.ready_project()
    units = scene.make(4)
    scene.accept_lot()
    drawn = [unit for unit in units if scene.reload(unit).is_drawn]
    own, spare = (unit for unit in units if unit not in drawn)
    scene.release(*units)
    finish_documents(scene)
    shipment = scene.ship(own)

    made = Drafted(scene, shipment=shipment)
    assert "no blocker: 1 of 1" in made.cover
    assert made.imprint.reservations == []
    assert {path.split("/")[1] for path in made.files if path.startswith("isolators/")} == {*map(str, [own, *drawn])}
    assert made.text.count("Not in this shipment.") == made.text.count("Shear, test") == 2
    assert made.text.count("Dimensions, inspection") == 1
    assert re.search(r"Height.*? \d+\.?\d* \d+\.?\d* … \d+\.?\d* mm [^✓]+✓ Pass", made.text)
    seed = bytes.fromhex(re.search(r"Seed of the draw (\w{64})", made.text)[1])
    ranked = sorted(map(str, units), key=lambda serial: hmac.digest(seed, serial.encode(), "sha256"))
    assert re.findall(r" \d (O-\S+) LRB\S* r1 \w{16} (\S)", made.text) == list(zip(ranked, "11––", strict=True))

    before = fingerprints_of(made.draft.scope)
    scene.ship(spare, drawn[0])
    scene.issue(1)
    assert fingerprints_of(Drafted(scene, shipment=shipment).draft.scope) == before

    scene.lot = close_site_lot(actor=scene.quality, project=scene.project, shipment_id=shipment.pk)
    scene.work()
    scene.test(scene.reload(own), ratio=1.4, actor=scene.laboratory)
    failed = Drafted(scene, shipment=shipment)
    assert f"Shipped, with the certificate suspended (1): {own}." in failed.cover
    assert f"Site lot {scene.lot}" in failed.text
    assert re.search(r"Shear, site test .*?✗ Fail", failed.text)
    assert any(path.startswith(f"isolators/{own}/withdrawn-certificate-") for path in failed.files)
    with refused("invalid", "shipment"):
        request_dossier(actor=scene.quality, project=scene.add_project(), shipment=shipment)


def test_the_first_page_names_what_is_not_in_order(scene):
    scene.ready_project(ISO)
    held, scrapped, conceded = scene.make(3, inspected=False)
    (planned,) = scene.issue(1)
    for unit in (held, conceded):
        scene.inspect(unit, readings={"offsets_mm": [9, 9]})
    scrap_isolator(actor=scene.quality, isolator=scrapped, reason="Dropped")
    words = {"justification": "There is room", "cause": "A worn mould", "corrective_action": "A new mould"}
    case = Nonconformance.objects.get(isolator=conceded)
    request = request_concession(actor=scene.quality, nonconformance=case, **words)
    add_comment(actor=scene.quality, request=request, text="See the survey", file=document("survey.pdf"))
    scene.approve_waiting()

    made = Drafted(scene)
    assert made.imprint.reservations == [
        f"Held (1): {held}.",
        f"Made, but not released (1): {conceded}.",
        f"Not made yet, so not released (1): {planned}.",
        f"Scrapped (1): {scrapped}.",
        f"Outside a limit, under the engineer's concession (1): {conceded}.",
        f"Open nonconformances (1): {Nonconformance.objects.get(isolator=held)}.",
        "Ordered, but with no serial yet: 1.",
    ]
    assert all(each in made.cover for each in made.imprint.reservations)
    assert all(said in made.text for said in (*words.values(), "See the survey", "Dropped", "Conceded by"))
    assert sum(path.startswith(f"approvals/request-{request.pk}-concession-") for path in made.files) == 2


def test_it_holds_nothing_of_a_project_that_shares_its_batch_gauge_and_type_test(scene):
    scene.ready_project(code="RIVAL", name="Rival tower", customer="Rival Holdings")
    revision, report = scene.specification.revision, scene.specification.type_test_reports.get()
    scene.make(serials=["RIVAL.1"])
    scene.add_project(code="OWN", name="Tower")
    loads = example()["loads"]
    scene.specify(revision=revision, loads={"max_force_kn": loads["max_force_kn"] - 100})
    scene.submit_specification()
    copy = document("rival-copy.pdf")
    submit_substitution(
        actor=scene.quality, specification=scene.specification, report=report, reason="Alike", copy=copy
    )
    scene.approve_waiting()
    (unit,) = scene.make(1)
    told = "Seen on rival.1 for RIVAL TOWER (Rival Holdings), and 100 mm from Tower"
    record_fault(actor=scene.quality, instrument=scene.gauge, description=told)
    open_by_hand(actor=scene.quality, subject=scene.batch, aspect="material", description="Rival's rubber blooms")

    made = Drafted(scene)
    assert "rival" not in f"{made.text} {list(made.files)}".lower()
    assert "Seen on [withheld] for [withheld] ([withheld]), and 100 mm from Tower" in made.text
    assert f"Concerns {unit} Opened" in made.text
    assert "✓ Pass: Substitution" in made.text
    assert report.file not in made.files.values()
    assert any("substitution-" in path for path in made.files if path.startswith("type-tests/"))


def test_the_factorys_own_type_test_is_bound_in_with_its_rig_files(scene):
    scene.ready_project()
    bench = Bench(scene)
    record = bench.record(SHEAR, files=[RigFile(lead_rubber_file())], report=document(), laboratory="Generated")
    finish_documents(scene)
    report = bench.submit()

    made = Drafted(scene)
    insets = [part.file.sha256 for part in made.draft.parts if isinstance(part, Inset)]
    assert report.file.sha256 in insets
    assert scene.specification.type_test_reports.earliest("pk").file.sha256 not in insets  # an upload
    assert {record.rig_file(1), record.report} < set(made.files.values())
    assert re.search(rf"piece {record.piece_name}, \S+ record {record.pk} · ✓ Pass", made.text)

    assert "Compressive stiffness GB 20688.3 Table 4 ✓ Pass" in made.text
    bench.record(conditions={"damaged": True})
    assert "Compressive stiffness GB 20688.3 Table 4 ✗ Fail" in Drafted(scene).text
