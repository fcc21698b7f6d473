from types import SimpleNamespace

import pytest

from calcs.inspection import ALL_READINGS
from qms.inspections.due import kinds_due, to_inspect
from qms.inspections.models import Inspection
from qms.inspections.pages.sketch import sketch_of
from qms.orders.models import Isolator
from tests.qms.scene import ISO
from tests.qms.screens import MARKUP, Screen, url, visit

TOO_HIGH = {"heights_mm": [270] * 4}


@pytest.fixture
def units(scene):
    scene.ready_project()
    return scene.make(2, inspected=False)


def typed(readings):
    boxes = {}
    for name, value in readings.items():
        places = {f"_{n}": each for n, each in enumerate(value)} if isinstance(value, list) else {"": value}
        boxes |= {f"readings.{name}{place}": str(each) for place, each in places.items()}
    return boxes


def form_for(scene, unit, kind="dimensions"):
    return visit(scene, "operator", url("record-inspection", unit.serial, kind))


def test_dimensions_are_entered_beside_their_limits_and_the_next_work_is_offered(scene, units):
    """The height of 257 mm may be off by 1.5 % (GB 20688.3, 8.4)."""
    form = form_for(scene, units[0])
    assert "Nominal 257. From 253.145 to 260.855." in form.text
    result = form.send(typed(scene.nominal_readings(units[0])), temperature_c="23,5", instruments=scene.gauge.pk)
    assert "Check tolerances: Queued" in result.text
    assert url("record-inspection", units[0].serial, "appearance") in result.links
    assert url("record-inspection", units[1].serial, "dimensions") in result.links

    scene.work()
    assert f"{units[0]}: Dimensions Pass" in visit(scene, "operator", result.address).text
    assert Inspection.objects.get().temperature_c == 23.5


def test_the_temperature_is_offered_again_for_two_hours_after_it_was_typed(scene, units, monkeypatch):
    now_s = 1e9
    clock = SimpleNamespace(time=lambda: now_s)
    monkeypatch.setattr("qms.inspections.pages.sitting.time", clock)
    boxes, form = typed(scene.nominal_readings(units[0])), form_for(scene, units[0])

    def again():
        return Screen(form.client, form.client.get(form.address))

    form.send(boxes, temperature_c="24,5 ℃", instruments=scene.gauge.pk)
    now_s += 7_199
    kept = again()
    assert (kept.values["temperature_c"], kept.values["instruments"]) == ("24.5", [str(scene.gauge.pk)])
    assert form_for(scene, units[1]).values["temperature_c"] == ""  # in another browser
    kept.send(boxes)
    now_s += 1
    assert again().values["temperature_c"] == ""


@pytest.mark.parametrize("is_round", [True, False])
def test_the_sketch_marks_every_box(is_round):
    design = SimpleNamespace(geometry=SimpleNamespace(is_circular=is_round), connection=None)
    sketch = sketch_of(design, ALL_READINGS["dimensions"])
    marked = {(mark.reading, mark.place) for mark in sketch["above"] + sketch["side"]}
    assert marked == {(each.name, place) for each in ALL_READINGS["dimensions"] for place in range(each.count)}


def test_appearance_has_no_default_answer(scene, units):
    form = form_for(scene, units[0], "appearance")
    assert not any("".join(value) for name, value in form.values.items() if name.startswith("readings."))
    assert form.send().errors == {"__all__": "No value was given."}
    form.send(typed(scene.nominal_readings(units[0], "appearance")))
    scene.work()
    assert "appearance_not_passed" not in scene.blockers(units[0])


def test_three_heights_of_four_are_incomplete(scene, units):
    boxes = typed(scene.nominal_readings(units[0])) | {"readings.heights_mm_2": ""}
    result = form_for(scene, units[0]).send(boxes, temperature_c="23", instruments=scene.gauge.pk)
    scene.work()
    page = visit(scene, "operator", result.address)
    assert "Dimensions Incomplete" in page.text
    assert url("record-inspection", units[0].serial, "dimensions") in page.links


def test_a_refusal_keeps_every_reading(scene, units):
    boxes = typed(scene.nominal_readings(units[0]))
    refused = form_for(scene, units[0]).send(boxes, measured_at="2020-01-01T10:00")
    assert refused.errors == {"measured_at": "This is before the isolator was cured."}
    assert boxes.items() <= refused.values.items()
    assert list(refused.send({"readings.heights_mm_0": "nan", "measured_at": ""}).errors) == ["readings.heights_mm"]
    assert not Inspection.objects.exists()


def test_a_correction_starts_from_the_record_and_both_stay_in_view(scene, units):
    first = scene.inspect(units[0])
    form = visit(scene, "operator", url("inspection-correct", first.pk))
    form.send({"readings.heights_mm_0": "258"}, reason=MARKUP)
    second = Inspection.objects.latest("pk")
    assert second.readings == first.readings | {"heights_mm": [258, 257, 257, 257]}
    assert second.measured_at == first.measured_at

    page = visit(scene, "operator", first)
    assert "Superseded (was: Pass)" in page.text
    assert page.shows_as_text(MARKUP)
    assert second.get_absolute_url() in page.links


def test_a_failure_is_voided_only_by_a_second_person(scene, units):
    failure = scene.inspect(units[0], readings=TOO_HIGH, actor=scene.quality)
    assert "roles: Quality" in visit(scene, "operator", url("inspection-correct", failure.pk)).send(reason="Slip").text
    own = visit(scene, "quality", url("inspection-void", failure.pk))
    assert "someone else in quality" in own.text
    assert own.send(reason="Gauge fault").values["reason"] == "Gauge fault"
    assert scene.status(units[0]) == "held"

    voided = visit(scene, "second_quality", url("inspection-void", failure.pk)).send(reason="Gauge fault")
    assert "Voided (was: Fail)" in voided.text
    assert scene.status(units[0]) == "made"


def test_there_is_no_form_for_what_cannot_be_inspected(scene):
    scene.ready_project(ISO)
    [made], [planned] = scene.make(1, inspected=False), scene.issue(1)
    assert [form_for(scene, made, kind).status for kind in ("dimensions", "appearance", "x")] == [200, 404, 404]
    assert form_for(scene, planned).status == 409


def test_outsiders_see_only_their_own(scene, units):
    inspection = scene.inspect(units[0])
    scene.add_user("stranger", "engineer")
    assert [visit(scene, name, inspection).status for name in ("engineer", "stranger", "laboratory")] == [200, 404, 404]


def test_what_is_due_follows_the_evidence(scene, units):
    def due():
        found = to_inspect(Isolator.objects.filter(pk=unit.pk)).first()
        return kinds_due(found) if found else []

    unit = units[0]
    assert due() == ["dimensions", "appearance"]
    scene.inspect(unit, "appearance", work=False)
    scene.inspect(unit, readings={"heights_mm": [257]})
    assert due() == ["dimensions"]
    scene.inspect(unit)
    scene.inspect(unit, readings=TOO_HIGH)
    assert due() == []
    scene.rework(unit.nonconformances.get())
    assert due() == ["dimensions"]
    scene.inspect(unit)
    assert due() == []
