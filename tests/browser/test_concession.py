"""An isolator is too high. The engineer concedes it, and its certificate says so."""

import re

from tests.browser.person import PASSWORD
from tests.qms.nonconformances.steps import failed
from tests.qms.releases.test_certificates import text_of


def test_a_concession_goes_from_a_failed_inspection_to_the_certificate(committed_scene, person):
    scene = committed_scene
    scene.ready_project()
    (unit,) = scene.make(1, inspected=False)
    scene.inspect(unit, "appearance")
    number = str(failed(scene, unit))
    scene.accept_lot()

    quality = person().sign_in("quality")
    quality.follow(number)
    quality.follow("Ask for a concession")
    case = {"justification": "The pit has room", "cause": "A thick shim", "corrective_action": "Shims are gauged"}
    quality.submit("Submit to the engineer", case)
    quality.sees("Waiting for the engineer")

    engineer = person().sign_in("engineer")
    engineer.follow("Review")
    engineer.sees("The pit has room")
    engineer.tick("270 mm")
    engineer.submit("Approve", secret=PASSWORD)
    engineer.sees_status("Approved")

    quality.scan(unit.serial)
    quality.follow("Release")
    quality.press("Release")
    scene.work(documents=True)
    quality.scan(unit.serial)
    quality.sees_status("Released")
    quality.sees("Conceded by engineer")
    certificate = text_of(quality.download(re.compile(r"^C-\d+$")))
    assert "except for the deviations listed under Concessions" in certificate
    assert f"{number}: accepted for use as it is by engineer" in certificate
    assert "Height 270 253.145 … 260.855 mm GB 20688.3 8.3 ⚠ Conceded" in certificate  # 257 mm ± 1.5 %
    assert "Fail" not in certificate
