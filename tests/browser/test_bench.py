"""An operator inspects isolators with a scanner, a digital gauge and a keyboard, and never points at anything."""

import re

from playwright.sync_api import expect

from qms.inspections.models import Inspection
from tests.browser.person import PASSWORD, PATIENCE_MS

BETWEEN_READINGS_MS = 200  # an Enter that follows another sooner is a gauge's echo


def test_entry_by_keyboard_alone(committed_scene, person):
    """A 620 mm isolator, 257 mm high."""
    scene = committed_scene
    scene.ready_project()
    first, second = scene.make(2, inspected=False)
    assert scene.gauge
    operator = person()
    page, keys = operator.page, operator.page.keyboard
    page.set_viewport_size({"width": 768, "height": 1024})

    def send(typed):
        for part in re.split("(\t)", typed):
            keys.press("Tab") if part == "\t" else keys.type(part)

    def leave(typed="\n"):
        page.wait_for_timeout(BETWEEN_READINGS_MS)
        with page.expect_navigation():
            send(typed)

    def is_at(name):
        expect(page.locator(":focus")).to_have_attribute("name", name)

    def goes_on_to(label):
        scene.work()
        operator.sees_status("Pass")
        expect(page.locator(":focus")).to_have_text(label, timeout=PATIENCE_MS)
        leave()

    page.goto("/")
    page.locator('[name="login"]').focus()
    leave(f"operator\t{PASSWORD}\n")
    leave(f"https://earlier.example/v/{second.public_token}\n")
    is_at("temperature_c")
    leave(f"https://earlier.example/v/{first.public_token}\n")  # into a box of the other's empty form
    operator.sees_status(f"{first}: Dimensions")

    send("23,5\n \n")
    is_at("readings.diameters_mm_0")
    send("+620.10 mm\n\n")
    expect(page.locator(".spot.current")).to_have_attribute("data-box", "readings.diameters_mm_1")
    send(f"/v/{second.public_token}\n")
    operator.sees("Save or cancel this form")
    send("24.41 in\n")
    operator.sees("not one clear number")
    send("619,875\n")
    operator.sees("could mean two things")
    send("700")
    operator.sees("Outside its limits")
    keys.press("Control+a")
    keys.insert_text("６１９．９")
    send("\n261\t260\t\t260\n")  # one height is skipped, and another is high but their mean is not
    nominal = scene.nominal_readings(first)
    send("".join(f"{value:+08.2f}\n" for name in list(nominal)[2:] for value in nominal[name]))
    is_at("readings.heights_mm_2")
    send("\t" * 11)
    expect(page.locator(":focus")).to_have_text("Save")
    keys.press("Enter")
    operator.sees("This is still empty")
    is_at("readings.heights_mm_2")
    send("260\n")
    expect(operator.main.locator(".doubtful")).to_have_count(0)
    send("\t" * 10)
    assert not Inspection.objects.exists()
    leave()
    saved = Inspection.objects.get()
    assert saved.readings == nominal | {"diameters_mm": [620.1, 619.9], "heights_mm": [261, 260, 260, 260]}

    goes_on_to("Enter appearance")
    send("0\n" * 8 + "\n")  # no sizes are asked for after a count of 0, and the echo saves nothing
    expect(page.locator(":focus")).to_have_text("Save")
    leave()
    goes_on_to(f"Next: {second}")
    operator.sees_status(f"{second}: Appearance")
    assert {"dimensions_not_passed", "appearance_not_passed"}.isdisjoint(scene.blockers(first))

    page.goto(f"/inspect/{second}/dimensions/")
    is_at("readings.diameters_mm_0")  # since the temperature and the gauge are kept
