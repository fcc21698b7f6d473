import pytest

from qms.instruments.models import Calibration, Fault, Instrument
from qms.instruments.services import change_instrument
from qms.instruments.uses import instruments_of
from tests.qms.instruments.steps import calibrate, day, find_wrong, measure, measured_unit, uncalibrated
from tests.qms.scene import document
from tests.qms.screens import MARKUP, queries_of, url, visit


@pytest.fixture
def ready(scene):
    scene.ready_project()


def test_a_rig_is_added_calibrated_and_changed(scene):
    form = visit(scene, "quality", url("instrument-new"))
    page = form.send(code="R-1", kind="rig", name=MARKUP, friction_kn="1,5", moving_mass_kg="")
    rig = Instrument.objects.get()
    assert (rig.friction_kn, rig.moving_mass_kg) == (1.5, 0)
    assert "R-1 Not calibrated" in page.text
    assert page.shows_as_text(MARKUP)
    assert list(visit(scene, "quality", url("instrument-new")).send(code="r-1", kind="rig", name="A").errors) == [
        "code"
    ]

    form = visit(scene, "quality", url("calibration-new", rig.pk))
    refused = form.send(calibrated_on=day(), valid_until=day(-1), certificate=document())
    assert list(refused.errors) == ["valid_until"]
    assert "R-1 Calibrated" in refused.send(valid_until=day(31), certificate=document()).text
    first = Calibration.objects.get()
    assert visit(scene, "operator", url("calibration-certificate", first.pk)).file == document().read()
    assert "R-1" not in visit(scene, "quality", url("home")).text

    page = visit(scene, "quality", url("calibration-correct", first.pk)).send(valid_until=day(30), reason="A slip")
    assert "R-1 Due soon" in page.text
    assert "Superseded" in page.text
    assert url("calibration-new", rig.pk) in visit(scene, "quality", url("home")).links
    void = url("calibration-void", Calibration.objects.standing().get().pk)
    assert "R-1 Not calibrated" in visit(scene, "second_quality", void).send(reason="Another rig's").text
    assert "R-1 Out of use" in visit(scene, "quality", url("instrument-change", rig.pk)).send(is_in_use=None).text
    assert Instrument.objects.get().friction_kn == 1.5


def test_the_list_shows_each_state_in_a_fixed_number_of_queries(scene):
    valid = scene.gauge
    few = queries_of(scene, "operator", url("instruments"))
    overdue = scene.add_instrument("rig", valid_days=-1)
    assert queries_of(scene, "operator", url("instruments")) == few
    assert f"Gauge Calibrated {day(300)}" in visit(scene, "operator", url("instruments")).text
    page = visit(scene, "operator", url("instruments", show="to_calibrate"))
    assert f"Test rig Overdue {day(-1)}" in page.text
    assert (overdue.code in page.text, valid.code in page.text) == (True, False)


def test_forms_offer_those_in_use_with_the_users_last_ticked(scene, ready):
    first, last, retired = scene.gauge, scene.add_instrument("gauge"), scene.add_instrument("gauge")
    lapsed = uncalibrated(scene, name=MARKUP)
    unit, earlier = measured_unit(scene, retired)
    scene.inspect(unit, instruments=[last, lapsed])
    measure(scene, unit, first, actor=scene.quality)
    change_instrument(actor=scene.quality, instrument=retired, is_in_use=False)

    form = visit(scene, "operator", url("record-inspection", unit.serial, "dimensions"))
    assert form.options["instruments"] == [str(each.pk) for each in (first, last, lapsed)]
    assert form.values["instruments"] == [str(last.pk), str(lapsed.pk)]
    assert form.text.count("(out of calibration)") == 1
    assert form.shows_as_text(f"{MARKUP} (out of calibration)")
    visit(scene, "operator", url("inspection-correct", earlier.pk)).send(reason="A slip")
    assert instruments_of(unit.inspections.latest("pk")) == [retired]
    batch_form = visit(scene, "operator", url("batch-new"))
    assert batch_form.options["instruments"] == batch_form.values["instruments"] == [str(scene.tester.pk)]


def test_a_finding_lists_its_results_and_none_of_them_shows_as_a_pass(scene, ready):
    unit, inspection = measured_unit(scene, scene.gauge)
    page = visit(scene, "quality", url("instrument-fault-new", scene.gauge.pk)).send(description=MARKUP)
    assert page.shows_as_text(MARKUP)
    assert f"Dimensions {day()} {unit} Held To measure again" in page.text
    assert url("record-inspection", unit.serial, "dimensions") in page.links
    assert "Ended by a finding" in visit(scene, "operator", scene.gauge).text
    for account in ("operator", "engineer"):
        shown = visit(scene, account, inspection)
        assert "Incomplete Instrument found wrong" in shown.text
        assert f"Gauges {scene.gauge}" in shown.text
        assert "Pass" not in shown.text
        assert (page.address in shown.links) == (account == "operator")
    assert "Incomplete Instrument found wrong" in visit(scene, "operator", unit).text

    batch_fault = find_wrong(scene, scene.tester)
    batch = visit(scene, "operator", scene.batch)
    assert "Pass" not in batch.text
    assert batch_fault.get_absolute_url() in batch.links
    assert f"Test of batch {scene.batch} {day(-5)} {unit} Held" in visit(scene, "operator", batch_fault).text

    void = visit(scene, "second_quality", url("instrument-fault-void", Fault.objects.earliest("pk").pk))
    assert "This record no longer counts." in void.send(reason="The master was wrong").text
    assert "Dimensions Pass" in visit(scene, "operator", inspection).text


def test_a_findings_page_needs_no_more_queries_for_more_results(scene, ready):
    def queries():
        calibrate(scene, scene.gauge)
        scene.make(2)
        return queries_of(scene, "quality", find_wrong(scene, scene.gauge))

    assert queries() == queries()
