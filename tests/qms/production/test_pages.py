from datetime import timedelta

import pytest
from django.utils import timezone

from qms.production.models import Run
from qms.production.selectors import makings_of
from tests.qms.scene import GOOD_BATCH, example
from tests.qms.screens import MARKUP, queries_of, url, visit


@pytest.fixture(autouse=True)
def project(scene):
    return scene.ready_project()


def details(scene, **changes):
    return {
        "cured_at": f"{timezone.now() - timedelta(days=2):%Y-%m-%dT%H:%M}",
        "inner_batches": [scene.batch.pk],
        "cover_batches": [scene.batch.pk],
        "shim_heats": [scene.shim_heat.pk],
        "flange_heats": [scene.flange_heat.pk],
        **changes,
    }


@pytest.mark.parametrize(
    "picked",
    [
        {"way": "ticked", "ticked": ["A-008", "A-009"]},
        {"way": "range", "range.prefix": "A-", "range.start": "008", "range.count": "2", "ticked": ["A-010"]},
        {"way": "pasted", "pasted": "a-008,\r\nA-009\n", "ticked": ["A-010"]},
    ],
)
def test_isolators_are_logged_in_each_way_from_several_batches(scene, picked):
    units = scene.issue(serials=["A-008", "A-009", "A-010"])
    batches = [scene.batch, scene.add_batch()]
    form = visit(scene, "operator", url("log-made"))
    run = form.send(details(scene, inner_batches=[batch.pk for batch in batches]) | picked)

    assert run.address == Run.objects.get().get_absolute_url()
    assert [scene.status(unit) for unit in units] == ["made", "made", "planned"]
    assert [material.batch for material in Run.objects.get().materials.filter(use="inner")] == batches


def test_a_refusal_names_its_field_and_keeps_the_input(scene):
    [made], [planned] = scene.make(1, inspected=False), scene.issue(1)
    form = visit(scene, "operator", url("log-made"))
    refused = form.send(details(scene, way="pasted", pasted=f"{planned} {made}", mould="M-7"))
    assert refused.errors == {"pasted": f"This cannot be done with: {made} (Made)."}
    assert (refused.values["mould"], refused.values["pasted"]) == ("M-7", f"{planned} {made}")
    assert refused.values["shim_heats"] == [str(scene.shim_heat.pk)]
    assert list(refused.send(pasted=str(planned), cover_batches=[]).errors) == ["cover_batches"]
    assert refused.send(way="ticked").errors == {"ticked": "Name at least one isolator."}
    assert list(refused.send({"way": "range", "range.start": "x", "range.count": "1"}).errors) == ["range.start"]
    assert scene.status(planned) == "planned"


def test_only_materials_that_fit_are_offered_and_a_failed_one_says_so(scene):
    [unit] = scene.issue(1)
    failed = scene.add_batch(GOOD_BATCH | {"tensile_strength_mpa": 5})
    fitting = {"inner_batches": [failed, scene.batch], "flange_heats": [scene.flange_heat]}
    scene.add_heat(40, grade="SM490A")
    scene.ready_specification(example("hdr-1000") | {"compound": "OTHER"})
    fitting["flange_heats"].insert(0, scene.flange_heat)

    form = visit(scene, "operator", url("log-made", serial=unit.serial))
    assert {name: form.options[name] for name in fitting} == {n: [str(s.pk) for s in f] for n, f in fitting.items()}
    assert f"{failed} · {failed.mixed_on} · FAILED" in form.text
    assert form.values["ticked"] == [unit.serial]


def test_an_older_batch_is_chosen_from_a_list(scene, monkeypatch):
    monkeypatch.setattr("qms.production.pages.material_fields.MOST_TICKS", 1)
    [unit], newer = scene.issue(1), scene.add_batch()
    form = visit(scene, "operator", url("log-made", serial=unit.serial))
    assert form.options["inner_batches"] == [str(newer.pk)]
    form.send(details(scene, inner_batches=[], cover_batches=[newer.pk]) | {"other.inner": [scene.batch.pk]})
    assert Run.objects.get().materials.get(use="inner").batch == scene.batch


def test_it_asks_which_specification_when_several_have_planned_isolators(scene):
    assert "No isolator is planned" in visit(scene, "operator", url("log-made")).text
    first = scene.issue(2)[0].specification
    second = scene.ready_specification()
    scene.issue(1)
    links = visit(scene, "operator", url("log-made")).links
    assert {url("log-made", specification=each.pk) for each in (first, second)} <= set(links)
    assert visit(scene, "operator", url("log-made", specification="x")).status == 404


def test_a_correction_moves_the_ticked_isolators_and_leaves_the_record_in_view(scene):
    moved, kept = scene.make(2, inspected=False)
    other = scene.add_batch()
    form = visit(scene, "quality", url("run-correct", scene.run.pk))
    form.send(ticked=[moved.serial], inner_batches=[other.pk], reason="Wrong batch")

    makings = makings_of([moved.pk, kept.pk])
    assert makings[kept.pk].run == scene.run
    assert makings[moved.pk].run.cured_at == scene.run.cured_at
    assert makings[moved.pk].run.materials.get(use="inner").batch == other
    assert f"{moved} Moved to another run" in visit(scene, "quality", scene.run).text
    assert "Wrong batch" in visit(scene, "quality", moved).text


def test_a_mould_stays_text(scene):
    [unit] = scene.make(1, inspected=False, mould=MARKUP)
    assert all(visit(scene, "quality", page).shows_as_text(MARKUP) for page in (scene.run, url("runs"), unit))


def test_an_engineer_sees_only_the_runs_of_their_projects(scene):
    scene.make(1, inspected=False)
    scene.add_user("stranger", "engineer")
    assert [visit(scene, name, scene.run).status for name in ("engineer", "stranger")] == [200, 404]
    assert scene.project.code not in visit(scene, "stranger", url("runs")).html


def test_queries_do_not_grow(scene):
    def counts():
        scene.issue(3)
        pages = (url("runs"), scene.run, url("log-made"), url("run-correct", scene.run.pk))
        return [queries_of(scene, "quality", page) for page in pages]

    scene.make(1, inspected=False)
    few = counts()
    scene.make(4, inspected=False, inner_batches=[scene.add_batch(), scene.add_batch()])
    assert counts() == few
