import pytest
from django.core.files.base import ContentFile

from qms.laboratory.models import RigProfile, RoutineTest
from qms.laboratory.previews import preview_file
from qms.laboratory.profiles import profile_from
from qms.laboratory.selectors import trial_of
from qms.laboratory.tasks import _read
from tests.qms.laboratory.files import with_two_forces
from tests.qms.screens import MARKUP, url, visit
from tests.qms.tables.test_real_files import content, expected_rows, summary


def preview(text, given=None, profile=None):
    return preview_file(ContentFile(text.encode()), "shear", given or {}, [profile] if profile else [])


def profile_of(text, **given):
    return profile_from(preview(text, given), "shear", "first.csv")


def test_a_profile_never_pins_a_unit_that_a_file_states():
    profile = profile_of("Stroke (mm),Force A (kN),Force B (kN)\n1,2,3\n2,4,6\n", force="3")
    later = preview("Stroke (cm),Force A (N),Force B (N)\n1,2000,3000\n2,4000,6000\n", profile=profile)
    assert (later.profile, later.extremes) == (profile, {"displacement": (10, 20), "force": (3, 6)})


@pytest.mark.parametrize(
    "header", ["Stroke (mm),Force B,Force A", "Stroke (mm),Force A,Force B (N)", "Stroke (mm),Force C,Force B"]
)
def test_a_profile_is_only_for_files_with_its_columns(header):
    profile = profile_of("Stroke (mm),Force A,Force B\n1,2,3\n2,4,6\n", force="3", force_unit="kN")
    assert preview("Stroke (mm),Force A,Force B\n1,5,7\n2,6,8\n", profile=profile).extremes["force"] == (7, 8)
    other = preview(f"{header}\n1,5,7\n2,6,8\n", profile=profile)
    assert other.profile is None
    assert other.options.get("force_unit") != "kN"


def test_a_profile_s_decimal_mark_only_answers_a_question():
    doubtful = "Stroke (mm);Force (kN)\n1,150;2,250\n2,150;4,500\n"
    assert preview(doubtful).question.field == "decimal"
    profile = profile_of(doubtful, decimal=",")
    assert preview(doubtful, profile=profile).extremes["force"] == (2.25, 4.5)
    assert preview("Stroke (mm);Force (kN)\n0.5;2.250\n1.5;4.500\n", profile=profile).extremes["force"] == (2.25, 4.5)


def test_a_profile_s_broken_column_is_not_replaced_and_its_unit_stays_with_its_column():
    header = "Displacement (mm),Crosshead (mm),Force (kN)\n"
    profile = profile_of(header + "1,2,3\n2,4,6\n", displacement="2", displacement_unit="cm")
    broken = header + "".join(f"{n},{n if n < 20 else 'NaN'},{n}\n" for n in range(40))
    assert (preview(broken).refusal, preview(broken, profile=profile).refusal.code) == (None, "unreadable_file")
    assert preview(broken, preview(broken, profile=profile).for_worker).refusal
    assert preview(header + "1,2,3\n2,4,6\n", {"displacement": "1"}, profile).extremes["displacement"] == (1, 2)


def test_a_choice_is_previewed_kept_for_the_rig_and_forgotten(scene, units):
    def form(unit, kind="shear"):
        return visit(scene, "operator", url("record-test", unit.serial, kind))

    first, second, third = units
    conditions = {name: str(value) for name, value in scene.conditions(first).items()}
    asked = form(first).send(file=with_two_forces(scene.generated_file(first), "a.csv", " (kN)"), preview="file")
    assert (asked.errors, asked.options["read_options.force"]) == ({}, ["3", "4"])
    wrong = asked.send({"read_options.force": "3"}, preview="file")
    changed = wrong.send(conditions | {"read_options.force": "4"})
    assert "reads differently from its last preview" in changed.text
    plot = changed.response.context["reading"]["plot_url"]
    assert [visit(scene, account, plot).status for account in ("operator", "quality")] == [200, 404]
    changed.send()

    in_newtons = with_two_forces(scene.generated_file(second), "b.csv", " (N)", 1000)
    shown = form(second).send(conditions, file=in_newtons)
    assert f"The profile of {scene.rig} was applied" in shown.text
    shown.send()
    scene.work()
    assert [trial_of(test).result.verdict for test in RoutineTest.objects.all()] == ["pass", "pass"]

    def asks(kind):
        file = with_two_forces(scene.generated_file(third), "c.csv", " (kN)")
        return "Several columns could be the force" in form(third, kind).send(file=file, preview="file").text

    assert (asks("shear"), asks("compression")) == (False, True)
    assert "Force column: Force B" in visit(scene, "operator", url("rig-profiles")).text
    visit(scene, "operator", url("rig-profile-forget", RigProfile.objects.get().pk)).send()
    assert asks("shear")


def test_a_preview_shows_what_was_skipped_and_keeps_text_as_text(scene, units):
    rows = "".join(f"{n},{'NaN' if n == 9 else n * 2},0\n" for n in range(40))
    file = ContentFile(f"Stroke (mm),Force (kN),{MARKUP}\n{rows}".encode(), name="a.csv")
    form = visit(scene, "operator", url("record-test", "A-1", "shear"))
    shown = form.send(file=file, preview="file")
    assert all(words in shown.text for words in ("39 rows read, 1 skipped", "Dead channels", "78 kN"))
    assert "<img src=x" not in shown.html
    replaced = shown.send({"read_options.force_unit": "N"}, file=scene.generated_file(units[0]), preview="file")
    assert replaced.response.context["reading"]["preview"].options["force_unit"] == "kN"
    assert list(form.send(preview="file").errors) == ["file"]
    assert list(form.send(file=ContentFile(b"%PDF-1.4\x00\x01", name="a.pdf"), preview="file").errors) == ["file"]


def test_a_file_over_the_limit_is_refused_and_not_kept(scene, units, monkeypatch):
    for limit in ("qms.laboratory.staging.MAX_FILE_BYTES", "qms.tables.limits.MAX_BYTES"):
        monkeypatch.setattr(limit, 1_000)
    form = visit(scene, "operator", url("record-test", "A-1", "shear"))
    for button in ({"preview": "file"}, {"temperature_c": "23", "damaged": "False"}):
        refused = form.send(button, file=scene.generated_file(units[0]))
        assert (" MB" in refused.errors["file"], refused.values["kept.file"]) == (True, "")


def test_each_real_file_is_previewed_and_recorded_as_its_expected_row(scene, units):
    form = visit(scene, "operator", url("record-test", "A-1", "shear"))
    for name, expected in expected_rows().items():
        shown = form.send(file=ContentFile(content(name), name=name), preview="file")
        seen = shown.response.context["reading"]["preview"]
        shown.send(temperature_c="23", damaged="False")
        recorded = summary(_read(RoutineTest.objects.get(file__name=name)))
        assert recorded == pytest.approx(expected, rel=5e-6), name
        extremes = tuple(recorded[key] for key in ("min_mm", "max_mm", "min_kn", "max_kn"))
        assert (seen.rows, *seen.extremes["displacement"], *seen.extremes["force"]) == (recorded["rows"], *extremes)
