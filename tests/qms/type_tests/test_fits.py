import math

import pytest

from qms.materials.services.rubber import add_correction_set
from qms.specifications.services import change_specification
from qms.type_tests.models import Report
from qms.type_tests.services.fits import adopt_fit
from tests.qms.scene import ISO, example, refused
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
