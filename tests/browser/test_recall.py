"""A batch fails after a delivery. Quality goes from the failure to the shipped unit, and then holds its mould."""

from django.urls import reverse


def test_a_late_failure_leads_to_the_shipped_isolator_and_on_to_its_mould(committed_scene, person):
    scene = committed_scene
    scene.ready_project()
    (shipped,) = scene.make(1, mould="M 7")
    scene.accept_lot()
    scene.release(shipped)
    scene.ship(shipped, number="DN-7")
    suspect, scene.batch = scene.batch, scene.add_batch()
    (other,) = scene.make(1, inspected=False, mould="m7")

    quality = person().sign_in("quality")
    quality.menu("Batches")
    quality.follow(str(suspect))
    quality.follow("Record a test")
    quality.tick(scene.tester.code)
    quality.submit("Save", {"values.tensile_strength_mpa": 2})
    quality.follow("Recall")
    quality.sees(scene.project.code, within="#projects")
    row = quality.main.locator("tr").filter(has_text=shipped.serial).inner_text()
    assert all(words in row for words in ("Certificate suspended", "DN-7"))
    with quality.page.expect_download() as download:
        quality.main.get_by_role("link", name="Export to CSV").click()
    exported = download.value.path().read_text("utf-8-sig")
    assert (shipped.serial in exported, other.serial in exported) == (True, False)

    quality.follow(shipped.serial)
    quality.follow("What went into it")
    quality.follow("Recall", beside="M 7")
    quality.follow("Hold them all")
    quality.submit("Hold the isolators", aspect={"value": "material"}, description="The mould ran cold")
    quality.sees("Held", within=f"tr:has-text('{other.serial}')")

    passer_by = person()
    passer_by.page.goto(reverse("public-isolator", args=[shipped.public_token]))
    passer_by.sees("The certificate is suspended.")
