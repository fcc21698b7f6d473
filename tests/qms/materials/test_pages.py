import pytest
from django.core.files.base import ContentFile

from qms.materials.models import Batch, BatchTest, Compound, CorrectionSet, GradeLimit, Heat, HeatTest
from tests.qms.scene import EXAMPLES, GOOD_BATCH, document, example
from tests.qms.screens import MARKUP, queries_of, url, visit

RESULTS = {f"values.{name}": str(value) for name, value in GOOD_BATCH.items()}
HEAT = {"supplier": MARKUP, "number": "H1", "grade": "q235", "thickness_mm": "3,2", "yield_mpa": "280"}
LIMITS = {"grade": "Q235", "up_to_mm": "16", "min_yield_mpa": "235", "min_tensile_mpa": "370", "source": MARKUP}


@pytest.fixture
def compound(scene):
    scene.add_project()
    return scene.specify().revision.compound


def test_a_compound_is_filled_in_from_a_design_file(scene):
    file = ContentFile((EXAMPLES / "hdr-1000.toml").read_bytes(), name="design.toml")
    form = visit(scene, "quality", url("compound-new")).send(fill="", design_file=file)
    assert not Compound.objects.exists()
    assert list(form.send({"limits.hardness_irhd": "500"}).errors) == ["limits.hardness_irhd"]

    page = form.send({"limits.min_tensile_strength_mpa": "8,5"}, name=MARKUP)
    compound = Compound.objects.get()
    assert (compound.rubber, compound.high_damping) == (example("hdr-1000")["rubber"], True)
    assert "Least tensile strength 8.5 MPa" in page.text
    assert page.shows_as_text(MARKUP)


def test_curves_are_added_and_the_next_edition_starts_from_them(scene, compound):
    curve = {"form": "logarithmic", "coefficients": "1,07; 0.144", "low": "0.001", "high": "2"}
    typed = {f"frequency.qd_kn.{name}": value for name, value in curve.items()}
    typed |= {"temperature.heq.form": "independent", "source": "Report 7"}
    form = visit(scene, "quality", url("curves-new", compound.pk))
    assert "at least one curve" in form.send(source="Report 7").text
    assert list(form.send(typed | {"frequency.qd_kn.high": "0.0001"}).errors) == ["frequency.qd_kn.high"]
    assert "1.07 + 0.144·log₁₀ f 0.001 … 2 Hz" in form.send(typed).text

    visit(scene, "quality", form.address).send(source="Report 8")
    first, second = CorrectionSet.objects.order_by("number")
    assert len(first.curves) == 2
    assert second.curves == first.curves


def test_a_batch_is_logged_with_its_test_and_report(scene, compound):
    form = visit(scene, "operator", url("batch-new", compound=compound.pk))
    refused = form.send(RESULTS | {"values.elongation_percent": "7200"}, number=MARKUP, report=document())
    assert list(refused.errors) == ["values.elongation_percent"]
    assert (refused.values["values.ozone_cracks"], refused.values["number"]) == (["False"], MARKUP)
    assert "Choose the file again" in refused.text
    assert not Batch.objects.exists()

    page = refused.send(RESULTS, report=document())
    test = BatchTest.objects.get()
    assert test.values == GOOD_BATCH
    assert "As inner rubber Pass" in page.text
    assert page.shows_as_text(MARKUP)
    assert visit(scene, "operator", url("batch-test-report", test.pk)).file == document().read()


def test_a_batch_with_no_test_is_incomplete_until_one_is_recorded(scene, compound):
    page = visit(scene, "operator", url("batch-new", compound=compound.pk)).send(number="B1")
    assert "As inner rubber Incomplete" in page.text
    form = visit(scene, "operator", url("batch-test-new", Batch.objects.get().pk))
    assert "No value was given" in form.send().text
    assert "As cover rubber Pass" in form.send(RESULTS, instruments=scene.tester.pk).text
    assert visit(scene, "operator", url("batch-test-report", BatchTest.objects.get().pk)).status == 404


def test_a_failed_batch_test_is_corrected_only_by_a_second_person(scene, compound):
    test = scene.add_batch(GOOD_BATCH | {"tensile_strength_mpa": 2.1}).tests.get()
    assert "Fail" in visit(scene, "operator", url("batches")).text
    correction = {"values.tensile_strength_mpa": "21", "reason": "A slip"}
    assert "Nothing was saved" in visit(scene, "operator", url("batch-test-correct", test.pk)).send(correction).text

    page = visit(scene, "quality", url("batch-test-correct", test.pk)).send(correction)
    assert BatchTest.objects.standing().get().values == GOOD_BATCH
    for words in ("As inner rubber Pass", "Tensile strength 2.1 MPa", "Voided quality", "A slip"):
        assert words in page.text


def test_a_batch_test_is_voided_with_a_reason(scene, compound):
    form = visit(scene, "quality", url("batch-test-void", scene.add_batch().tests.get().pk))
    assert list(form.send(reason=" ").errors) == ["reason"]
    page = form.send(reason=MARKUP)
    assert "As inner rubber Incomplete" in page.text
    assert page.shows_as_text(MARKUP)
    assert "already been voided" in form.send(reason="Again").text


def test_a_heat_needs_limits_for_its_grade_and_falls_with_them(scene):
    form = visit(scene, "operator", url("heat-new"))
    assert list(form.send(HEAT, tensile_mpa="440").errors) == ["grade"]
    limits = visit(scene, "quality", url("grade-limit-new"))
    assert list(limits.send(LIMITS, over_mm="20").errors) == ["up_to_mm"]
    assert limits.send(LIMITS).shows_as_text(MARKUP)

    page = form.send(HEAT, tensile_mpa="440", certificate=document())
    assert "H1 Pass" in page.text
    assert page.shows_as_text(MARKUP)
    assert visit(scene, "admin", url("heat-test-certificate", HeatTest.objects.get().pk)).file == document().read()

    void = url("grade-limit-void", GradeLimit.objects.get().pk)
    assert "someone else in quality" in visit(scene, "quality", void).send(reason="Wrong table").text
    assert "Voided" in visit(scene, "second_quality", void).send(reason="Wrong table").text
    assert "H1 Incomplete" in visit(scene, "operator", Heat.objects.get()).text


def test_a_heats_certificates_are_corrected_added_and_voided(scene):
    heat = scene.add_heat(5)
    form = visit(scene, "operator", url("heat-test-correct", heat.tests.get().pk))
    assert list(form.send(yield_mpa="500", reason="A slip").errors) == ["yield_mpa"]
    assert "Superseded" in form.send(yield_mpa="290", reason="A slip").text
    page = visit(scene, "operator", url("heat-test-new", heat.pk)).send(yield_mpa="200", tensile_mpa="440")
    assert f"{heat.number} Fail" in page.text
    page = visit(scene, "quality", url("heat-test-void", heat.tests.latest("pk").pk)).send(reason="Another heat's")
    assert f"{heat.number} Pass" in page.text


def test_lists_have_a_query_budget(scene, compound):
    def add_and_count(grade):
        scene.add_batch()
        scene.add_heat(5)
        visit(scene, "quality", url("grade-limit-new")).send(LIMITS, grade=grade)
        return [queries_of(scene, "quality", url(name)) for name in ("compounds", "batches", "heats", "grade-limits")]

    few = add_and_count("Q235")
    scene.specify(example("hdr-1000"))
    assert add_and_count("Q345") == few
