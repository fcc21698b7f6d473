"""A project with at least one record of every kind."""

from unittest.mock import patch

from django.test import override_settings

from qms.approvals.services import add_comment
from qms.dossiers.services import request_dossier
from qms.inspections.pictures import read_pictures
from qms.instruments.services import record_fault
from qms.materials.services.rubber import add_correction_set
from qms.materials.services.steel import declare_grade_limit
from qms.nonconformances.services import record_unrelated_cause, scrap_isolator
from qms.production.printing import print_labels
from qms.projects.invitations import invite
from qms.type_tests.reading import RigFile
from tests.qms.imports.sheets import at, previewed, typed_row
from tests.qms.inspections.camera import photograph
from tests.qms.replay import replayable
from tests.qms.scene import document
from tests.qms.substitutions.lending import substitute_within_the_project
from tests.qms.type_tests.bench import BY_FREQUENCY, SHEAR, Bench, lead_rubber_file

CURVE = {"property": "qd_kn", "variable": "frequency", "form": "independent"}


def add_curves(scene):
    add_correction_set(actor=scene.quality, compound=scene.batch.compound, curves=[CURVE], source="Generated")


@replayable
def fill(scene):
    """Returns a shipped isolator and a scrapped one. The certificate is a stand-in, since a real one is slow."""
    scene.ready_project()
    shipped, scrapped = scene.make(2)
    scene.inspect(scrapped, readings={"offsets_mm": [9, 9]}, pictures=read_pictures([photograph()]))
    scrap_isolator(actor=scene.quality, isolator=scrapped, reason="Leans")
    record_unrelated_cause(actor=scene.second_quality, isolator=scrapped, cause="A worn mould")
    scene.close_lot(shipped)
    scene.test(shipped, "compression", actor=scene.laboratory)
    scene.test(shipped, file=scene.generated_file(shipped), read_options={"force": "3"})
    typed = typed_row(scene, shipped) | {"Tested on": at(1, "")}
    previewed(scene, "tests", [typed], actor=scene.laboratory, report=document())
    scene.release(shipped)
    with patch("qms.releases.tasks.render_certificate", return_value=b"%PDF-1.4 generated for tests"):
        scene.ship(shipped)
    print_labels(actor=scene.operator, serials=[shipped.serial])
    with patch("qms.specifications.tasks.render_verification", return_value=b"%PDF-1.4 a report generated for tests"):
        scene.work(reports=True)
    add_comment(actor=scene.quality, request=scene.project.approval_requests.first(), text="More", file=document())
    with patch("qms.approvals.tasks.render_record", return_value=b"%PDF-1.4 a record generated for tests"):
        scene.work(records=True)
    request_dossier(actor=scene.quality, project=scene.project)
    with patch("qms.dossiers.building.Typesetter.write", lambda _self, pdf: pdf.write(b"%PDF-1.4 generated for tests")):
        scene.work()
    add_curves(scene)
    limit = {"up_to_mm": 16, "min_yield_mpa": 235, "min_tensile_mpa": 370, "source": "Generated"}
    declare_grade_limit(actor=scene.quality, grade=scene.number("Q"), **limit)
    record_fault(actor=scene.quality, instrument=scene.add_instrument("gauge"), description="Bent")
    with override_settings(MAIL_IS_SET_UP=True):
        invite(
            actor=scene.quality, project=scene.project, email=f"{scene.number('lab')}@example.com", role="laboratory"
        )
        scene.work()
    substitute_within_the_project(scene)
    bench = Bench(scene)
    bench.record(SHEAR, files=[RigFile(lead_rubber_file())], report=document(), laboratory="Generated")
    bench.declare(BY_FREQUENCY)
    bench.report()
    return shipped, scrapped
