import math

import pytest

from qms.laboratory.selectors import trial_of
from qms.materials.models import CorrectionSet
from qms.materials.services.rubber import add_correction_set
from qms.specifications.services import change_specification
from qms.type_tests.models import Report
from qms.type_tests.services.fits import adopt_fit
from qms.type_tests.services.records import void_record
from tests.qms.scene import ISO, example, refused
from tests.qms.screens import visit
from tests.qms.type_tests.bench import BY_FREQUENCY, SHEAR, Bench

BY_STRAIN = "isolator.shear_by_strain"


def test_adopted_curves_keep_the_others_and_complete_a_slow_test(scene, bench):
    compound = scene.specification.revision.compound
    others = [
        {"property": "qd_kn", "variable": variable, "form": "independent"} for variable in ("temperature", "frequency")
    ]
    add_correction_set(actor=scene.quality, compound=compound, curves=others, source="Generated")
    bench.record(SHEAR, conditions={"frequency_hz": 0.033})
    bench.record(BY_FREQUENCY)
    assert bench.status(SHEAR) == "incomplete"
    report, result = bench.report(), bench.state(BY_FREQUENCY).result

    adopted = adopt_fit(actor=scene.quality, result=result).correction_set
    curves = {(curve.property, curve.variable): curve for curve in adopted.curves}
    assert (adopted.number, curves["qd_kn", "temperature"].form) == (2, "independent")
    fitted = curves["qd_kn", "frequency"]
    generated_from = (1 + 0.05 * math.log10(0.033)) / (1 + 0.05 * math.log10(0.33))
    assert fitted.at(0.033) / fitted.at(0.33) == pytest.approx(generated_from, rel=1e-3)
    with refused("already_exists"):
        adopt_fit(actor=scene.quality, result=result)

    change_specification(actor=scene.quality, specification=scene.specification, correction_set=adopted)
    scene.work()
    assert bench.status(SHEAR) == "warning"
    assert bench.state(BY_FREQUENCY).result == result
    assert Report.objects.get(pk=report.pk).retraction is None


def test_only_the_present_result_of_a_passed_series_is_adopted(scene, bench):
    bench.record(BY_FREQUENCY)
    shown = bench.state(BY_FREQUENCY).result
    bench.record(BY_FREQUENCY, instruments=[])
    with refused("content_changed"):
        adopt_fit(actor=scene.quality, result=shown)
    with refused("cannot_fit"):
        adopt_fit(actor=scene.quality, result=bench.state(BY_FREQUENCY).result)
    bench.record(BY_STRAIN)
    with refused("cannot_fit"):
        adopt_fit(actor=scene.quality, result=bench.state(BY_STRAIN).result)


def test_an_hdr_s_polynomials_make_a_new_compound_and_revision(scene):
    scene.add_project(ISO)
    old = scene.specify(example("hdr-1000")).revision
    bench = Bench(scene)
    bench.record(BY_STRAIN)
    result = bench.state(BY_STRAIN).result
    with refused("already_exists", "code"):
        adopt_fit(actor=scene.quality, result=result, compound_code=old.compound.code)
    new = adopt_fit(actor=scene.quality, result=result, compound_code="FITTED").revision
    assert (new.design, new.number, new.compound.code, new.cover_compound.code) == (old.design, 2, "FITTED", "FITTED")
    at_twice = sum(each * 2**power for power, each in enumerate(new.parsed.rubber.shear_modulus_curve))
    assert at_twice == pytest.approx(0.8 + 0.4 / 3, rel=0.005)
    assert new.parsed.geometry == old.parsed.geometry


def test_curves_fall_with_the_record_that_they_were_fitted_to_and_so_do_the_passes_that_used_them(scene):
    def name(edition):
        change_specification(actor=scene.quality, specification=scene.specification, correction_set=edition, reason="-")

    scene.ready_project(ISO)
    bench, (unit,) = Bench(scene), scene.make(1)
    record = bench.record(BY_FREQUENCY)
    adopted = adopt_fit(actor=scene.quality, result=bench.state(BY_FREQUENCY).result).correction_set
    unrelated = {"property": "qd_kn", "variable": "temperature", "form": "independent"}
    curves = [*adopted.stored_curves, unrelated]
    later = add_correction_set(actor=scene.quality, compound=bench.compound, curves=curves, source="Generated")
    name(later)
    scene.reapprove()
    scene.close_lot()
    scene.test(unit, "compression")
    slow = scene.test(unit, frequency_hz=0.1)
    bench.record(SHEAR, conditions={"frequency_hz": 0.1})
    report = bench.report()
    assert SHEAR in report.passed_items
    scene.release(unit)

    void_record(actor=scene.quality, record=record, reason="Rig fault")
    assert (scene.status(unit), CorrectionSet.objects.standing().count()) == ("held", 0)
    assert "Withdrawn" in visit(scene, "quality", bench.compound).text
    with refused("already_retracted", "correction_set"):
        scene.submit_specification()
    with refused("already_retracted", "correction_set"):
        name(adopted)
    name(None)
    scene.reapprove()
    assert (trial_of(slow).result.verdict, bench.status(SHEAR)) == ("incomplete", "incomplete")

    # A new fit keeps the curves that did not come from the voided record, and completes the tests again.
    bench.record(BY_FREQUENCY, point={"qd_kn": bench.example(BY_FREQUENCY)["points"][-1]["qd_kn"] * 1.01})
    name(adopt_fit(actor=scene.quality, result=bench.state(BY_FREQUENCY).result).correction_set)
    scene.reapprove()
    assert len(scene.specification.correction_set.curves) == len(curves)
    assert scene.blockers(unit) == []
