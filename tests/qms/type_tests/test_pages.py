import re

from django.core.files.base import ContentFile
from django.utils import timezone

from qms.approvals.models import ApprovalRequest
from qms.approvals.services import submit
from qms.instruments.services import record_fault
from qms.specifications.approval_kinds import SPECIFICATION
from qms.type_tests.models import Piece, Programme, Record
from qms.type_tests.selectors import item_states
from tests.qms.scene import EN, GB, ISO, TYPE_TESTED
from tests.qms.screens import MARKUP, queries_of, url, visit
from tests.qms.type_tests.bench import BY_FREQUENCY, BY_TEMPERATURE, SHEAR, ULTIMATE, Bench, lead_rubber_file


def typed(test):
    """An example record as its form takes it."""
    points = {f"points.{n}.{name}": v for n, point in enumerate(test["points"]) for name, v in point.items()}
    conditions = {f"conditions.{name}": value for name, value in test["conditions"].items()}
    return {name: str(value) for name, value in (points | conditions).items()} | {"source": "typed"}


def test_every_item_can_be_declared_and_typed_through_its_pages(scene, bench):
    pk, client = bench.programme.pk, visit(scene, "quality", bench.programme).client

    def sent(item, action, values):
        return client.post(url(f"type-item-{action}", pk, item), values).status_code == 302

    for item in item_states(bench.programme):
        test = bench.example(item)
        if test["declared"]:
            ranges = {f"declared.{name}": value for name, value in test["declared"].items()}
            assert sent(item, "declare", ranges), item
        specimen = {"specimen.name": "S1", "specimen.earlier_use": "none"}
        tested = {"piece": bench.piece().pk} if item.startswith("isolator.") else specimen
        usual = {"instruments": scene.rig.pk, "tested_on": timezone.localdate(), "rows": len(test["points"])}
        assert sent(item, "record", typed(test) | tested | usual), item
    scene.work()
    assert [item for item, state in item_states(bench.programme).items() if not state.has_passed] == []
    for record in Record.objects.all():
        assert client.get(record.get_absolute_url()).status_code == 200


def test_a_programme_is_started_from_its_specification_and_lists_what_is_missing(scene):
    scene.add_project(GB)
    link = next(link for link in visit(scene, "quality", scene.specify()).links if "type-testing" in link)
    page = visit(scene, "quality", link).send(max_service_temperature_c="45")
    assert "Creep Required Missing 0 of 2 Full-size isolator, Scale model B, Scale model A" in page.text
    assert "Tensile properties Optional Not tested" in page.text
    assert "Highest service temperature 45 °C" in page.text
    assert Programme.objects.get().get_absolute_url() in visit(scene, "engineer", url("type-programmes")).links


def test_the_engineer_sees_en_s_declared_stiffness_beside_the_measured(scene):
    scene.add_project(EN)
    scene.specify(declared=TYPE_TESTED)
    bench = Bench(scene)
    for kv in (1900, 2100):
        bench.record(point={"kv_kn_per_mm": kv})
    attached = bench.submit()
    of_specification = submit(actor=scene.quality, kind=SPECIFICATION, subject=scene.specification)
    of_report = ApprovalRequest.objects.get(kind="type_test")
    for subject in (of_specification, of_report, scene.specification, bench.programme):
        page = visit(scene, "engineer", subject)
        assert "1900; 2100 2000 1500 -25.0 %" in page.text
        assert url("type-item", bench.programme.pk, "isolator.compression") in page.links
    assert url("type-test-correct", attached.pk) not in visit(scene, "quality", attached).links


def test_a_piece_is_added_and_corrected(scene, bench):
    piece = {"piece.name": MARKUP, "piece.piece_class": "scale_a", "piece.scragged": "False"}
    form = visit(scene, "operator", url("type-piece-new", bench.programme.pk))
    form = form.send(piece | {"piece.earlier_use": "none"})
    assert [name.partition(".")[0] for name in form.errors] == ["geometry"]
    assert form.send({"piece.piece_class": "shear_block"}).shows_as_text(MARKUP)
    form = visit(scene, "quality", url("type-piece-correct", Piece.objects.get().pk))
    assert "An earlier programme" in form.send({"piece.earlier_use": "other"}, reason="It was").text


def test_a_refusal_lands_on_its_row_though_earlier_rows_are_empty(scene, bench):
    form = visit(scene, "operator", url("type-item-record", bench.programme.pk, ULTIMATE))
    longer = form.send({"points.0.strain": "3"}, source="typed", more="rows")
    assert (longer.errors, longer.values["points.0.strain"]) == ({}, "3")
    assert int(longer.values["rows"]) == int(form.values["rows"]) + 5
    push = {"points.0.strain": "", "points.6.strain": "30", "points.6.stress_mpa": "9", "points.6.outcome": "none"}
    assert list(longer.send(push, piece=bench.piece().pk).errors) == ["points.6.strain"]


def test_files_are_kept_while_more_are_added_and_by_a_correction(scene, bench):
    bench.declare(BY_TEMPERATURE)
    conditions = {n: v for n, v in typed(bench.example(BY_TEMPERATURE)).items() if n.startswith("conditions.")}
    form = visit(scene, "operator", url("type-item-record", bench.programme.pk, BY_TEMPERATURE))
    form = form.send({"files.0.added.temperature_c": "23"}, file_0=lead_rubber_file(), more="slots")
    second = {"files.1.added.temperature_c": "4", "file_1": lead_rubber_file(qd=55)}
    form.send(conditions | second, piece=bench.piece().pk, instruments=scene.rig.pk)
    scene.work()
    form = visit(scene, "quality", url("type-record-correct", Record.objects.get().pk))
    page = form.send({"files.1.added.temperature_c": "40"}, reason="A slip")
    assert [point["temperature_c"] for point in Record.objects.last().points] == [23, 40]
    assert visit(scene, "engineer", next(link for link in page.links if "/files/2/" in link)).file.startswith(b"Time")


def test_an_ambiguous_file_brings_its_question(scene, bench):
    rows = (f"{row},{row.rpartition(',')[2]}" for row in lead_rubber_file().read().decode().splitlines()[1:])
    file = ContentFile("\n".join(["Time (s),Displacement (mm),Force 1 (kN),Force 2 (kN)", *rows]).encode(), "two.csv")
    form = visit(scene, "operator", url("type-item-record", bench.programme.pk, SHEAR))
    asked = form.send({"conditions.damaged": "False"}, file_0=file, piece=bench.piece().pk)
    assert list(asked.errors) == ["read_options.force"]
    assert "has been recorded" in asked.send({"read_options.force": asked.options["read_options.force"][0]}).text


def test_a_fit_is_shown_and_adopted_and_the_report_submitted(scene, bench):
    bench.record(BY_FREQUENCY)
    fit = visit(scene, "quality", url("type-item-fit", bench.programme.pk, BY_FREQUENCY))
    page = fit.send()
    assert "A fit was adopted as correction curves" in page.text
    for shown in (fit, page):
        plot = visit(scene, "quality", re.findall(r'class="plot" src="(.*?)"', shown.html)[0])
        assert b"Frequency (Hz)" in plot.response.content
    report = bench.report()
    assert "Waiting for the engineer" in visit(scene, "quality", url("type-report-submit", report.pk)).send().text
    assert visit(scene, "engineer", url("type-report-file", report.pk)).file.startswith(b"%PDF")


def test_a_compound_s_page_shows_its_type_tests(scene, bench):
    record = bench.record("inner.tensile")
    page = visit(scene, "operator", record.compound)
    assert "Inner rubber: tensile properties ISO 22762-3:2010" in page.text
    item = url("compound-type-item", record.compound_id, ISO, "inner.tensile")
    assert item in page.links
    assert record.get_absolute_url() in visit(scene, "operator", item).links
    assert visit(scene, "operator", url("compound-type-item", record.compound_id, ISO, SHEAR)).status == 404
    assert "has been voided" in visit(scene, "quality", url("type-record-void", record.pk)).send(reason="Slipped").text


def test_a_fault_lists_the_type_tests_that_it_puts_in_doubt(scene, bench):
    record = bench.record()
    fault = record_fault(actor=scene.quality, instrument=scene.rig, description="It reads high")
    assert record.get_absolute_url() in visit(scene, "quality", fault).links
    assert "Incomplete Instrument found wrong" in visit(scene, "quality", record).text


def test_an_engineer_of_another_project_finds_nothing(scene, bench):
    records, report = [bench.record(), bench.record("inner.tensile")], bench.report()
    scene.add_user("stranger", "engineer")
    scene.add_project(members=["stranger"])
    item, file = url("type-item", bench.programme.pk, "inner.tensile"), url("type-report-file", report.pk)
    for address in (bench.programme, *records, item, file):
        assert (visit(scene, "engineer", address).status, visit(scene, "stranger", address).status) == (200, 404)


def test_a_programme_s_queries_do_not_grow_with_its_records(scene, bench):
    bench.record()
    few = queries_of(scene, "quality", bench.programme)
    for item in (SHEAR, ULTIMATE, "inner.tensile"):
        bench.record(item)
    assert queries_of(scene, "quality", bench.programme) == few


def test_a_new_compound_s_empty_limits_are_proposed(scene):
    """ISO 22762-3:2010 Annex C, for a shear modulus of 0.45 MPa."""
    form = visit(scene, "quality", url("compound-new")).send(propose="")
    assert list(form.errors) == ["rubber.shear_modulus_mpa"]
    form = form.send({"rubber.shear_modulus_mpa": "0,45", "limits.min_elongation_percent": "620"}, propose="")
    limits = ("min_tensile_strength_mpa", "min_elongation_percent", "hardness_irhd", "min_peel_strength_n_per_mm")
    assert (form.errors, [form.values[f"limits.{name}"] for name in limits]) == ({}, ["15", "620", "40", "6"])
