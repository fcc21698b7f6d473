from datetime import timedelta

from django.core.files.base import ContentFile
from django.db import connection
from django.utils import timezone

from qms.laboratory import previews, staging
from qms.laboratory.drops import Entry, record_drop
from qms.laboratory.matching import match_name
from qms.laboratory.models import RigProfile, RoutineTest, StagedFile
from qms.laboratory.selectors import trial_of
from qms.laboratory.staging import stage_files
from tests.qms.api.client import Api
from tests.qms.laboratory.files import named, with_two_forces
from tests.qms.scene import days_ago, document, refused
from tests.qms.screens import url, visit


def test_names_are_matched_by_whole_serials_and_never_by_a_guess(scene, units):
    def match(name, actor=scene.operator):
        found = match_name(actor, name)
        return [isolator.serial for isolator in found.isolators], found.kind

    for name, expected in {
        "a-1.csv": (["A-1"], ""),
        "2026_A-10_Shear2.CSV": (["A-10"], "shear"),
        "A-1-2-compression.csv": (["A-1-2"], "compression"),
        "Ａ－１剪切.txt": (["A-1"], "shear"),
        "A-1 A-1 shear compression.csv": (["A-1"], ""),
        "A-1+A-1-2 shear.csv": (["A-1", "A-1-2"], "shear"),
        "A-100.csv": ([], ""),
        "BA-1.csv": ([], ""),
        "ÄA-1.csv": ([], ""),
    }.items():
        assert match(name) == expected, name
    scene.close_lot(units[0])
    assert (match("A-1.csv", scene.laboratory)[0], match("A-1-2.csv", scene.laboratory)[0]) == (["A-1"], [])


def test_a_drop_is_reviewed_put_right_and_saved(scene, units):
    shear = scene.generated_file(units[0])
    files = [
        named(shear, "A-1 shear.csv"),
        named(scene.generated_file(units[0], "compression"), "a-1 compression.csv"),
        with_two_forces(scene.generated_file(units[1]), "A-1-2.csv", " (kN)"),
        with_two_forces(scene.generated_file(units[2]), "unnamed.csv", " (kN)"),
        named(shear, "A-10 shear.csv"),
        ContentFile(b"no table", name="A-10 notes.txt"),
    ]
    review = visit(scene, "operator", url("rig-files-drop")).send(files=files)
    row = {file.name: f"files.{file.pk}." for file in StagedFile.objects.all()}
    for words in ("2 of 6 ready", "does not say which kind", "no known serial", "This is a copy of A-1 shear.csv."):
        assert words in review.text
    assert visit(scene, "quality", review.address).status == 404

    states = {
        f"{each}{name}": v for each in row.values() for name, v in (("damaged", "False"), ("residual_offset_mm", "1"))
    }
    shared = {"kind": "shear", "temperature_c": "23", "axial_force_kn": "3390"}
    review = review.send(shared | states | {row["unnamed.csv"] + "isolator": "a-10"})
    assert "Nothing was saved." in review.text
    left_out = {f"{row[name]}is_left_out": "on" for name in ("A-10 shear.csv", "A-10 notes.txt")}
    review = review.send(left_out, preview=row["A-1-2.csv"].split(".")[1])
    review = review.send({row["A-1-2.csv"] + "read_options.force": "4"}, preview="")
    assert "4 of 6 ready" in review.text
    assert "Read like A-1-2.csv" in review.text
    unsaid = review.send({row["A-1 shear.csv"] + "damaged": ""})
    assert list(unsaid.errors) == [row["A-1 shear.csv"] + "damaged"]
    assert not RoutineTest.objects.exists()

    assert "4 tests have been recorded." in review.send().text
    scene.work()
    tests = {(t.isolator.serial, t.kind, t.file.name, trial_of(t).result.verdict) for t in RoutineTest.objects.all()}
    assert tests == {
        ("A-1", "shear", "A-1 shear.csv", "pass"),
        ("A-1", "compression", "a-1 compression.csv", "pass"),
        ("A-1-2", "shear", "A-1-2.csv", "pass"),
        ("A-10", "shear", "unnamed.csv", "pass"),
    }
    assert RigProfile.objects.get().options["force"] == "Force B"


def test_a_drop_is_read_outside_the_lock_and_saved_whole_or_not_at_all(scene, units, monkeypatch):
    def read(*arguments):
        depths.append(len(connection.savepoint_ids))
        return read_recording(*arguments)

    depths, read_recording = [], previews.read_recording
    monkeypatch.setattr(previews, "read_recording", read)
    files = [named(scene.generated_file(unit), f"{unit} shear.csv") for unit in units]
    staged = stage_files(actor=scene.operator, files=files)
    entries = [Entry(file, damaged=False, residual_offset_mm=n) for file, n in zip(staged, (1, 1, -1), strict=True)]
    with refused("invalid", "files.2.residual_offset_mm"):
        record_drop(actor=scene.operator, entries=entries, temperature_c=23)
    assert depths == [len(connection.savepoint_ids)] * 3
    with refused("file_expired"):
        record_drop(actor=scene.quality, entries=entries[:1], temperature_c=23)
    assert (RoutineTest.objects.count(), StagedFile.objects.count()) == (0, 3)


def test_staged_files_have_limits_and_expire(scene, file_store, monkeypatch):
    def stage(count, size=10):
        return stage_files(actor=scene.operator, files=[ContentFile(b"1" * size, name="a.csv")] * count)

    monkeypatch.setattr(staging, "MAX_FILE_BYTES", 1_000)
    monkeypatch.setattr(staging, "MAX_KEPT_FILES", 2)
    with refused("invalid", "files"):
        stage(101, 1)
    with refused("too_large", "files"):
        stage(7, 143)
    with days_ago(1):
        stage(1)
    assert not StagedFile.objects.visible_to(scene.operator).exists()
    [oldest], kept = stage(1, 1_000), stage(2)
    assert oldest.expires_at > timezone.now() + timedelta(hours=23)
    assert list(StagedFile.objects.order_by("pk")) == kept
    assert {f"staged/{path.name}" for path in (file_store / "staged").iterdir()} == {file.path for file in kept}


def test_the_api_previews_reviews_and_records(scene, units):
    api, other = Api(scene.token("operator")), Api(scene.token("quality"))
    files = [with_two_forces(scene.generated_file(unit), f"{unit} shear.csv", " (kN)") for unit in units]
    first, second, third = (api.create("rig-files/", file=file) for file in files)
    assert other.refusal("POST", first["url"] + "preview/", {"kind": "shear"})[0] == 404
    assert other.refusal("POST", "rig-files/review/", {"files": [{"file": first["id"]}]})[2] == "files.0.file"
    problem = api.act(first["url"] + "preview/", kind="shear")["problem"]
    assert (problem["field"], [each["value"] for each in problem["candidates"]]) == ("read_options.force", ["3", "4"])
    choice = {"read_options": {"force": "4"}}
    shown = api.act(first["url"] + "preview/", kind="shear", **choice)
    reviewed = api.act("rig-files/review/", files=[{"file": first["id"], **choice}, {"file": second["id"]}])["files"]
    assert [(each["isolator"], each["problems"]) for each in reviewed] == [("A-1", []), ("A-1-2", [])]

    entry = {"file": first["id"], "previewed": shown["digest"], "damaged": False, "residual_offset_mm": 1}
    shared = {"rig": scene.rig.pk, "temperature_c": 23, "axial_force_kn": 3390}
    changed = shared | {"files": [entry | {"read_options": {"force": "3"}}]}
    assert api.refusal("POST", "rig-files/record/", changed) == (409, "preview_needed", "files.0.previewed")
    [test] = api.create("rig-files/record/", files=[entry | choice], **shared)["tests"]
    scene.work()
    assert api.get(test["url"])["result"]["verdict"] == "pass"
    [profile] = api.list("rig-profiles/")
    assert api.act(second["url"] + "preview/", kind="shear", rig=scene.rig.pk)["profile"] == profile["id"]
    assert [api.send("DELETE", each["url"]).status_code for each in (profile, third)] == [204, 204]
    assert (api.list("rig-profiles/"), api.list("rig-files/")) == ([], [second])


def test_a_laboratory_drops_files_with_one_report(scene, units):
    scene.close_lot()
    files = [named(scene.generated_file(unit, "compression"), f"{unit} compression.csv") for unit in units[:2]]
    review = visit(scene, "laboratory", url("rig-files-drop")).send(files=files)
    assert "rig" not in review.values
    review = review.send(laboratory="Generated", report=document(), preview="")
    review.send({name: "False" for name in review.values if name.endswith(".damaged")}, temperature_c="23")
    scene.work()
    assert [(t.report.name, trial_of(t).has_passed) for t in RoutineTest.objects.all()] == [("report.pdf", True)] * 2
