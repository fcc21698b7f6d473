from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from django.core.files.base import ContentFile

from qms.instruments.services import change_instrument
from qms.laboratory.models import RoutineTest
from qms.laboratory.plots import loops_svg
from tests.qms.laboratory.files import with_two_forces
from tests.qms.scene import document
from tests.qms.screens import MARKUP, queries_of, url, visit


@pytest.fixture
def unit(scene):
    scene.ready_project()
    scene.rig = scene.add_instrument("rig", friction_kn=0.5)
    return scene.make(1)[0]


def form_for(scene, unit, kind="shear", account="operator"):
    return visit(scene, account, url("record-test", unit.serial, kind))


def conditions(scene, unit):
    return {name: str(value) for name, value in scene.conditions(unit).items()}


def typed(scene, unit):
    values = {f"values.{key}": str(value) for key, value in scene.typed_values(unit).items()}
    return conditions(scene, unit) | values | {"source": "typed", "laboratory": "Generated"}


@pytest.mark.parametrize("kind", ["compression", "shear"])
def test_a_rig_file_is_judged_and_plotted(scene, unit, kind):
    file = scene.generated_file(unit, kind)
    waiting = form_for(scene, unit, kind).send(conditions(scene, unit), file=file)
    assert "Judge a test: Queued" in waiting.text
    scene.work()

    test = RoutineTest.objects.get()
    page = visit(scene, "operator", test)
    assert f"{test} Pass" in page.text
    assert "3, judged" in page.text
    assert "3: Force (kN)" in page.text
    assert "Typed values" not in page.text
    assert "Cycle 3, judged" in visit(scene, "operator", url("routine-test-plot", test.pk)).response.text
    file.seek(0)
    assert visit(scene, "operator", url("routine-test-file", test.pk)).file == file.read()


def test_damage_is_never_a_default_and_a_refusal_keeps_the_file(scene, unit):
    form = form_for(scene, unit)
    assert (form.options["damaged"], form.values.get("damaged")) == (["False", "True"], None)
    refused = form.send(conditions(scene, unit), damaged=None, file=scene.generated_file(unit), note="Rig 2")
    assert list(refused.errors) == ["damaged"]
    assert "rig.csv is kept" in refused.text
    assert "Choose the file again" not in refused.text

    refused.send(damaged="False")
    test = RoutineTest.objects.get()
    assert (test.file.name, test.note, test.damaged) == ("rig.csv", "Rig 2", False)


def test_a_kept_file_is_only_its_sender_s(scene, unit):
    refused = form_for(scene, unit).send(file=scene.generated_file(unit))
    other = form_for(scene, unit, account="quality")
    answer = other.send(conditions(scene, unit) | {"kept.file": refused.values["kept.file"]})
    assert answer.errors == {"file": "The file is no longer kept. Choose it again."}


def test_damage_needs_no_file(scene, unit):
    form = form_for(scene, unit)
    assert list(form.send(conditions(scene, unit)).errors) == ["file"]
    form.send(conditions(scene, unit), damaged="True")
    scene.work()
    page = visit(scene, "operator", RoutineTest.objects.get())
    assert "Shear Fail" in page.text
    assert unit.nonconformances.get().get_absolute_url() in page.links


def test_an_ambiguous_file_asks_one_question_after_another(scene, unit):
    asked = form_for(scene, unit).send(conditions(scene, unit), file=with_two_forces(scene.generated_file(unit)))
    assert list(asked.errors) == ["read_options.force"]
    assert "The file's first rows" in asked.text
    assert "read_options.force" not in asked.values
    assert asked.values["temperature_c"] == conditions(scene, unit)["temperature_c"]

    asked = asked.send({"read_options.force": asked.options["read_options.force"][-1]})
    assert {"N", "kN"} <= set(asked.options["read_options.force_unit"])
    previewed = asked.send({"read_options.force_unit": "kN"})
    assert previewed.errors == {"__all__": "Look at how the file is read, and then save again."}
    assert not RoutineTest.objects.exists()
    previewed.send()
    scene.work()
    page = visit(scene, "operator", RoutineTest.objects.get())
    assert "Shear Pass" in page.text
    assert "Force column 4: Force B" in page.text


def test_a_file_that_is_no_table_is_refused_and_not_kept(scene, unit):
    refused = form_for(scene, unit).send(conditions(scene, unit), file=ContentFile(b"no table", name="x.csv"))
    assert (list(refused.errors), refused.values["kept.file"]) == (["file"], "")


def test_typed_values_need_their_report_and_are_marked_everywhere(scene, unit):
    lot = scene.close_lot()
    refused = form_for(scene, unit, account="laboratory").send(typed(scene, unit), laboratory=MARKUP, note=MARKUP)
    assert refused.errors == {"report": "Typed values need the laboratory's report."}
    refused.send(report=document())
    scene.work()

    test = RoutineTest.objects.get()
    assert test.values == scene.typed_values(unit)
    assert all("Typed values" in visit(scene, "quality", page).text for page in (test, unit, url("routine-tests")))
    assert "Shear (typed)" in visit(scene, "quality", lot).text
    assert visit(scene, "quality", test).shows_as_text(MARKUP)
    assert visit(scene, "quality", url("routine-test-report", test.pk)).file == document().read()
    assert visit(scene, "quality", url("routine-test-plot", test.pk)).status == 404


def test_a_correction_keeps_the_file_and_what_was_not_changed(scene, unit):
    first = scene.test(unit, file=scene.generated_file(unit), note="Rig 2")
    change_instrument(actor=scene.quality, instrument=scene.rig, friction_kn=3)
    visit(scene, "quality", url("routine-test-correct", first.pk)).send(temperature_c="22", reason="Misread")
    second = RoutineTest.objects.latest("pk")
    same = ("file", "read_options", "friction_kn", "note", "damaged", "frequency_hz", "axial_force_kn", "tested_on")
    assert [getattr(second, name) for name in same] == [getattr(first, name) for name in same]
    assert second.temperature_c == 22
    assert "Voided (was: Pass)" in visit(scene, "operator", first).text


def test_a_voided_failure_stays_in_view(scene, unit):
    test = scene.test(unit, ratio=1.4)
    assert str(test) in visit(scene, "quality", url("routine-tests", verdict="fail")).text
    assert str(test) not in visit(scene, "quality", url("routine-tests", verdict="pass")).text
    visit(scene, "quality", url("routine-test-void", test.pk)).send(reason="Load cell fault")
    for page in (test, unit, url("routine-tests")):
        assert "Voided (was: Fail)" in visit(scene, "quality", page).text


def test_outsiders_reach_only_the_tests_that_are_theirs_to_see(scene, unit):
    def statuses(account):
        names = ("routine-test", "routine-test-plot", "routine-test-file")
        return {visit(scene, account, url(name, test.pk)).status for name in names}

    test = scene.test(unit, ratio=1.4, file=scene.generated_file(unit, ratio=1.4))
    scene.add_user("stranger", "laboratory")
    assert (statuses("engineer"), statuses("laboratory")) == ({200}, {404})
    assert form_for(scene, unit, account="laboratory").status == 404

    scene.close_lot()
    assert (statuses("laboratory"), statuses("stranger")) == ({200}, {404})
    assert "NC-" not in visit(scene, "laboratory", test).text
    assert url("routine-test-correct", test.pk) not in visit(scene, "laboratory", test).links
    assert unit.serial not in visit(scene, "stranger", url("routine-tests")).html


def test_the_list_does_not_grow_in_queries(scene, unit):
    scene.test(unit)
    few = queries_of(scene, "quality", url("routine-tests"))
    scene.pass_tests(*scene.make(2, inspected=False))
    assert queries_of(scene, "quality", url("routine-tests")) == few


def test_plots_made_at_once_are_those_made_alone():
    traces = [{"all": [[0, 0], [n, 2], [3, n]], "judged": [[0, 0], [n, 2]]} for n in range(1, 5)]
    alone = [loops_svg(trace, 3) for trace in traces]
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(loops_svg, traces, [3] * 4)) == alone
    lines = {name: ElementTree.fromstring(alone[0]).find(f".//*[@id='{name}']/*") for name in ("all", "judged")}
    assert {name: line.get("d").count("L") for name, line in lines.items()} == {"all": 2, "judged": 1}
