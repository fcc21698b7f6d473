"""An ambiguous file is previewed and its choice kept, and then several files and a pair are dropped at once."""

from playwright.sync_api import expect

from qms.laboratory.models import RoutineTest
from qms.laboratory.selectors import trial_of
from tests.browser.person import PATIENCE_MS
from tests.qms.laboratory.files import named, of_a_pair, with_two_forces


def chosen(file):
    return {"name": file.name, "mimeType": "text/csv", "buffer": file.read()}


def test_a_preview_a_profile_a_drop_and_a_pair(committed_scene, person):
    scene = committed_scene
    scene.ready_project()
    rig = scene.rig
    units = scene.make(serials=["A-1", "A-2", "A-3", "A-4"], inspected=False)
    shear = [scene.generated_file(unit) for unit in units]

    quality = person().sign_in("quality")
    quality.page.goto(scene.project.get_absolute_url())
    quality.follow("Ask for approval")
    quality.submit("Submit to the engineer")
    scene.approve_waiting()

    quality.page.goto("/record-test/A-1/shear/")
    quality.fill({"file": ("first.csv", with_two_forces(shear[0], unit=" (kN)").read()), "temperature_c": 23})
    quality.press("Preview the file")
    quality.sees("Several columns could be the force")
    quality.choose("read_options.force", "4")
    quality.press("Preview with these choices")
    expect(quality.main.locator("img.plot")).not_to_have_js_property("naturalWidth", 0, timeout=PATIENCE_MS)
    quality.sees("0 skipped")
    quality.choose("damaged", "False")
    quality.submit("Save", axial_force_kn=3390, residual_offset_mm=1)
    scene.work()
    quality.sees_status("Pass")
    quality.sees(rig.code)

    quality.menu("Routine tests")
    quality.follow("Upload rig files")
    box = quality.main.locator('[name="files"]')
    box.set_input_files([{"name": f"{n}.csv", "mimeType": "text/csv", "buffer": b"1"} for n in range(101)])
    quality.sees("over the limit of 100 files")
    files = [
        named(scene.generated_file(units[0], "compression"), "a-1_compression.csv"),
        with_two_forces(shear[1], "A-2 shear.csv", " (N)", 1000),
        of_a_pair(shear[2], "A-3+A-4 shear.csv"),
    ]
    box.set_input_files([chosen(file) for file in files])
    quality.submit("Review the files")
    for words in ("2 of 3 ready", f"By the profile of {rig}", "several serials: A-3, A-4"):
        quality.sees(words)
    pair = quality.main.locator(".dropped > li").filter(has_text="A-3+A-4")
    pair.get_by_label("Isolator", exact=True).fill("A-3")
    pair.get_by_label("Other isolator").fill("A-4")
    for offset in quality.main.locator('[name$="residual_offset_mm"]:visible').all():
        offset.fill("1")
    quality.main.get_by_role("button", name="Mark the rest as undamaged").click()
    quality.submit("Save the tests", temperature_c=23, axial_force_kn=3390)
    quality.sees("4 tests have been recorded.")
    scene.work()
    assert [trial_of(test).has_passed for test in RoutineTest.objects.all()] == [True] * 5
    quality.follow("A-4: Shear")
    quality.sees_status("Double shear")
    quality.follow("A-3")
    quality.sees_status("A-3: Shear")

    quality.menu("Routine tests")
    quality.follow("Rigs' profiles")
    quality.follow("Forget")
    quality.submit("Forget the profile")
    quality.sees("No choice has been kept yet.")
