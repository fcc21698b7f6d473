"""Quality finds another customer's type test, the engineer approves it, and the isolator is released."""

from playwright.sync_api import expect

from tests.browser import office
from tests.qms.substitutions.lending import SECRET, add_borrower, add_lender, sized
from tests.qms.type_tests.bench import BY_FREQUENCY, Bench


def test_a_substitution_goes_from_search_to_approval_to_release(committed_scene, person):
    scene = committed_scene
    add_lender(scene, isolation_frequency_hz=0.4)
    bench = Bench(scene)
    bench.record(BY_FREQUENCY, piece=bench.piece("ZEBRA-007"))
    bench.submit()
    scene.specify(sized(560, code="ZEBRA-560"))
    scene.attach_type_test()
    scene.approve_waiting(scene.lender)
    add_borrower(scene)
    required = [item.id for item in scene.project.rules.type_tests.items]
    scene.attach_type_test(passed_items=[item for item in required if item != BY_FREQUENCY])
    scene.approve_waiting()
    (unit,) = scene.make(1)
    scene.accept_lot()

    quality = person().sign_in("quality")
    quality.scan(unit.serial)
    expect(quality.main).to_contain_text("No type test covers: Dependence of shear properties on frequency")
    quality.page.goto(scene.project.get_absolute_url())
    quality.follow("Find an earlier type test")
    expect(quality.main.locator("section").filter(has_text="Ruled out")).to_contain_text("Diameter")
    quality.follow("Choose")
    quality.submit("Submit to the engineer", reason="The same compound and layers, 20 mm wider")
    quality.sees_status("Waiting for the engineer")

    engineer = person().sign_in("engineer")
    engineer.follow("Review")
    expect(engineer.main.get_by_role("row", name="Diameter (mm) 600 620")).to_contain_text("Pass")
    engineer.main.locator("summary", has_text="on frequency").click()
    curve = engineer.main.locator("img.plot").first
    curve.scroll_into_view_if_needed()
    expect(curve).not_to_have_js_property("naturalWidth", 0, timeout=60_000)
    assert SECRET not in engineer.page.content().lower()
    expect(engineer.main.locator("#decision")).to_contain_text("Isolation frequency")
    office.approve(engineer)
    engineer.sees_status("Approved")

    quality.scan(unit.serial)
    quality.follow("Release")
    quality.submit("Release")
    assert scene.status(unit) == "released"
