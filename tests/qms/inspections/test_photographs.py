import hashlib
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import ExifTags, Image

from qms.core.errors import Invalid
from qms.dossiers.changes import fingerprints_of
from qms.inspections import pictures
from qms.inspections.models import Inspection, Photograph
from qms.inspections.selectors import photographs_of
from qms.inspections.services import add_photographs
from tests.qms.api.client import Api
from tests.qms.dossiers.handover import Drafted
from tests.qms.inspections.camera import photograph
from tests.qms.screens import url, visit


def test_only_whole_images_within_the_limits_are_stored(file_store, monkeypatch):
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)  # as it is once a PDF has been made
    monkeypatch.setattr(pictures, "MAX_MEGAPIXELS", 1)
    monkeypatch.setattr(pictures, "MAX_BYTES", 50_000)
    cut = photograph(size=(900, 900)).read()[:2_000]
    for faulty, words in [
        ([SimpleUploadedFile("a.jpg", b"<svg onload='alert(1)'/>")], "a.jpg is not a whole"),
        ([SimpleUploadedFile("cut.jpg", cut)], "cut.jpg is not a whole"),
        ([photograph("a.png", kind="GIF")], "a.png is not a whole"),
        ([photograph(size=(1_000, 1_001))], "larger than"),
        ([SimpleUploadedFile("a.jpg", photograph().read() + bytes(50_000))], "larger than"),
        ([photograph()] * 12, "at most 12"),
    ]:
        with pytest.raises(Invalid, match=words):
            pictures.read_pictures([photograph(), *faulty])
    assert not file_store.exists()
    taken = [photograph("a.html", size=(1_000, 1_000)), photograph("b.PNG", kind="PNG"), photograph("c", kind="WEBP")]
    assert [each.file.name for each in pictures.read_pictures(taken)] == ["a.html.jpg", "b.PNG", "c.webp"]


def test_photographs_are_kept_by_hash_and_shown_to_the_project_alone(scene, monkeypatch):
    scene.ready_project()
    [unit] = scene.make(1, inspected=False)
    notes = Image.Exif()
    notes.update({ExifTags.Base.Orientation: 6, ExifTags.Base.Artist: "the camera's owner"})
    sideways = photograph(size=(2_560, 1_280), exif=notes).read()

    form = visit(scene, "operator", url("record-inspection", unit.serial, "appearance"))
    form.values["readings.uneven_count"] = "0"
    assert list(form.send(photographs=[SimpleUploadedFile("a.jpg", b"words")]).errors) == ["photographs"]
    assert not Inspection.objects.exists()
    page = form.send(photographs=[SimpleUploadedFile("side.jpg", sideways), photograph()])
    inspection, first = Inspection.objects.get(), Photograph.objects.earliest("pk")
    addresses = [url(name, first.pk) for name in ("photograph-preview", "photograph-file")]
    assert set(addresses) <= set(page.links)

    preview, original = (visit(scene, "engineer", address) for address in addresses)
    shown = preview.file
    assert (preview.response["Content-Type"], preview.response["X-Content-Type-Options"]) == ("image/jpeg", "nosniff")
    assert (Image.open(BytesIO(shown)).size, b"owner" in shown) == ((640, 1_280), False)
    assert (original.file, original.response["Content-Disposition"][:10]) == (sideways, "attachment")
    scene.add_user("stranger", "engineer")
    assert {visit(scene, name, each).status for name in ("stranger", "laboratory") for each in addresses} == {404}

    monkeypatch.setattr(pictures, "MAX_PHOTOGRAPHS", 3)
    more = visit(scene, "operator", url("photographs-add", inspection.pk))
    more.send(photographs=[photograph(), photograph(colour="red")])
    assert "at most 3" in more.send(photographs=[photograph("b.jpg", "blue")]).errors["photographs"]
    again = {"inspection": inspection.pk, "file": SimpleUploadedFile("again.jpg", sideways)}
    answer = Api(scene.token("operator")).create("photographs/", **again)
    assert (answer["id"], answer["file"]["sha256"]) == (first.pk, hashlib.sha256(sideways).hexdigest())

    correction = scene.inspect(unit, "appearance", supersedes=inspection, reason="A slip", actor=scene.quality)
    earlier, later = ([each.file for each in kept] for kept in photographs_of([inspection.pk, correction.pk]).values())
    assert (len(earlier), earlier) == (3, later)
    assert "voided or superseded" in more.send(photographs=[photograph("c.jpg")]).text


def test_the_dossier_encloses_a_photograph_and_is_outdated_by_a_new_one(scene):
    scene.ready_project()
    [unit] = scene.make(1, inspected=False)
    inspection = scene.inspect(unit, pictures=pictures.read_pictures([photograph()]))
    made = Drafted(scene)
    assert f"isolators/{unit}/dimensions-{inspection.pk}-photograph-1.jpg" in made.files
    assert hashlib.sha256(photograph().read()).hexdigest() in made.text
    before = fingerprints_of(made.draft.scope)["results"]
    red = pictures.read_pictures([photograph(colour="red")])
    add_photographs(actor=scene.quality, inspection=inspection, pictures=red)
    assert fingerprints_of(made.draft.scope)["results"] != before
