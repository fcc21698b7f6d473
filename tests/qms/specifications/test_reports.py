import hashlib
from unittest.mock import patch

import pypdfium2

from qms.jobs.models import Job
from qms.specifications.models import CalculationReport
from qms.specifications.services import change_specification
from qms.specifications.tasks import write_report
from tests.qms.scene import EN
from tests.qms.screens import MARKUP, url, visit


def test_a_report_is_made_once_from_what_was_stored(scene):
    scene.add_project(EN, name=MARKUP)
    specification = scene.specify()
    verification = specification.verifications.get()
    assert (write_report.queue, Job.objects.about(verification).get().status) == ("documents", "queued")
    assert visit(scene, "engineer", url("verification-report", verification.pk)).status == 404

    change_specification(
        actor=scene.engineer, specification=specification, loads=specification.loads | {"max_force_kn": 4321}
    )
    with patch("calcs.design.verification.Sheet", side_effect=AssertionError("calculated again")):
        write_report.handler(verification.pk)
        write_report.handler(verification.pk)

    pdf = visit(scene, "engineer", url("verification-report", verification.pk)).file
    assert CalculationReport.objects.get().file.sha256 == hashlib.sha256(pdf).hexdigest()
    printed = "".join("".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf)).split())
    for expected in (
        MARKUP,
        verification.definition_hash,
        "4500 kN",
        "S₂ = 600 / 110 = 5.45455",
        "EN 15129, Doshin 4.1.6",
        "† Defaults used",
        "limits.total_strain_limit",
        "Secant: 174.6 kN at 110 mm",
        "Stress fields in the shim",
    ):
        assert "".join(expected.split()) in printed
    assert "4321" not in printed
