"""A type-test programme, from its start to the engineer's approval, in Chromium and with the real worker."""

from playwright.sync_api import expect

from tests.browser import office
from tests.labeling.reading import page_texts
from tests.qms.type_tests.bench import lead_rubber_file

STRESS_MPA = 12  # 3,390 kN on the example LRB
BY_FREQUENCY = "Dependence of shear properties on frequency"
STRENGTHS_KN = {0.02: 57, 0.1: 60, 0.5: 63}


def open_programme(quality):
    quality.menu("Type tests")
    quality.follow("LRB-600 r1 (P-1)")


def record(quality, fields):
    quality.tick("RIG-1")
    usual = {"conditions.stress_mpa": STRESS_MPA, "conditions.temperature_c": 23}
    quality.submit("Save", usual | fields | {"conditions.damaged": {"label": "No"}}, piece={"label": "A1"})
    quality.sees_status("Warning")  # one piece, where three are recommended
    quality.sees("Pieces tested")


def test_a_programme_reaches_the_engineer(person):
    office.set_up(person(), ["quality", "engineer"])
    quality = person().sign_in("quality")
    office.add_instrument(quality, "RIG-1", "rig")
    office.add_design(quality)
    office.add_project(quality, "P-1")
    office.add_specification(quality)
    quality.follow("Start a programme")
    quality.submit("Start the programme")
    quality.follow("Add a piece")
    piece = {"piece_class": "Full-size isolator", "scragged": "No", "earlier_use": "None"}
    quality.submit("Save", {f"piece.{name}": {"label": label} for name, label in piece.items()} | {"piece.name": "A1"})

    quality.follow("Compressive stiffness")
    quality.follow("Record a test")
    quality.choose("source", "typed")
    record(quality, {"conditions.swing": "0,3", "points.0.kv_kn_per_mm": 1712.5})

    open_programme(quality)
    quality.follow(BY_FREQUENCY)
    quality.follow("Declare the ranges")
    sides = (("min", -20), ("max", 20))
    quality.submit("Save", {f"declared.{side}_{of}_change_percent": v for side, v in sides for of in ("kd", "qd")})
    quality.follow("Record a test")
    for slot, (frequency_hz, qd) in enumerate(STRENGTHS_KN.items()):
        if slot:
            quality.press("Add another file")
        quality.fill({f"file_{slot}": ("rig.csv", lead_rubber_file(qd=qd, frequency_hz=frequency_hz).read())})
    record(quality, {})

    quality.follow("Fit a curve")
    expect(quality.main.locator("img.plot").first).not_to_have_js_property("naturalWidth", 0)
    quality.submit("Adopt the fit")
    quality.sees("A fit was adopted as correction curves")

    open_programme(quality)
    quality.press("Make the report")
    quality.sees("type-test-TP1-1.pdf")
    words = " ".join(" ".join(page_texts(quality.download("type-test-TP1-1.pdf"))).split())
    assert [expected for expected in ("1712.5", BY_FREQUENCY, "Calibration of RIG-1") if expected not in words] == []
    quality.press("Submit")

    engineer = person().sign_in("engineer")
    engineer.follow("Review", beside="TP1-1")
    engineer.sees(BY_FREQUENCY)
    office.approve(engineer)
    open_programme(quality)
    quality.sees("Approved", within="#reports")
