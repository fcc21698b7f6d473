from tests.qms.api.client import Api
from tests.qms.nonconformances.steps import failed
from tests.qms.scene.floor import ANALYSIS
from tests.qms.screens import MARKUP, queries_of, url, visit


def test_a_failed_inspection_is_reworked_and_then_inspected_again(scene, unit):
    nonconformance = failed(scene, unit)
    assert url("rework", nonconformance.pk) in visit(scene, "quality", nonconformance).links
    form = visit(scene, "quality", url("rework", nonconformance.pk))
    assert list(form.send(reason=" ").errors) == ["reason", "cause", "corrective_action"]

    closed = form.send(reason=MARKUP, **ANALYSIS)
    assert "Closed: reworked" in closed.text
    assert closed.shows_as_text(MARKUP)
    assert url("record-inspection", unit.serial, "dimensions") in closed.links
    assert scene.status(unit) == "held"


def test_a_failed_test_is_offered_no_rework(scene, unit):
    test = scene.test(unit, ratio=1.4)
    nonconformance = unit.nonconformances.get()
    page = visit(scene, "quality", nonconformance)
    assert {url("nonconformance-scrap", nonconformance.pk), url("routine-test-void", test.pk)} <= set(page.links)
    assert not {url(name, nonconformance.pk) for name in ("rework", "concession")} & set(page.links)
    assert "A concession covers only a finding on dimensions or appearance" in page.text
    assert "Typed values" in page.text
    refused = visit(scene, "quality", url("rework", nonconformance.pk)).send(reason="Tried", **ANALYSIS)
    assert "No rework clears a failed test" in refused.errors["__all__"]

    scrapped = visit(scene, "quality", url("scrap", unit.serial)).send(reason=MARKUP, **ANALYSIS)
    assert scene.status(unit) == "scrapped"
    assert "Closed: scrapped" in scrapped.text
    assert scrapped.shows_as_text(MARKUP)
    assert url("replace", unit.serial) in scrapped.links
    assert f"Replaces {unit.serial}" in visit(scene, "quality", url("replace", unit.serial)).send().text
    assert f"Replaced by {unit.serial}-R" in visit(scene, "quality", unit).text


def test_an_unrelated_cause_takes_a_second_person(scene, unit, small_minimums):
    scene.make(3)
    scene.close_lot()
    drawn = scene.to_test()[0]
    form = visit(scene, "quality", url("scrap", drawn.serial))
    assert "it counts as failed" in form.text
    cause = url("unrelated-cause", drawn.serial)
    assert cause in form.send(reason="Fell from the crane").links
    assert scene.lot_state().round_count == 2

    refused = visit(scene, "quality", cause).send(cause="A sling broke")
    assert (list(refused.errors), refused.values["cause"]) == (["__all__"], "A sling broke")
    page = visit(scene, "second_quality", cause).send(cause="A sling broke")
    assert "A sling broke" in page.text
    assert cause not in page.links
    assert scene.lot_state().round_count == 1


def test_the_list_filters_and_does_not_grow_in_queries(scene, unit):
    closed = failed(scene, unit)
    few = queries_of(scene, "quality", url("nonconformances"))
    scene.rework(closed)
    still_open = failed(scene, unit)
    for status, shown, hidden in (
        ("open", still_open, closed),
        ("closed", closed, still_open),
        ("reworked", closed, still_open),
    ):
        text = visit(scene, "operator", url("nonconformances", status=status)).text
        assert (str(shown) in text, str(hidden) in text) == (True, False)
    assert queries_of(scene, "quality", url("nonconformances")) == few


def test_an_operator_reports_one(scene, unit):
    form = visit(scene, "operator", url("nonconformance-new", isolator="NONE"))
    assert list(form.send(aspect="appearance", description="Cut").errors) == ["isolator"]
    assert list(form.send(scope="heat", aspect="material", description="Rust").errors) == ["heat"]
    page = form.send(isolator=unit.serial.lower(), aspect="appearance", description=MARKUP)
    assert page.shows_as_text(MARKUP)
    assert scene.status(unit) == "held"
    assert "GB 20688.3-2006 makes this mandatory" in visit(scene, "quality", page.address).text


def test_outsiders_see_only_what_touches_their_own_project(scene, unit):
    own, batch = failed(scene, unit), scene.batch
    stranger = scene.add_user("stranger", "engineer")
    scene.ready_project(code="SECRET", members=("stranger",), engineer=stranger)
    scene.make(serials=["SECRET-1"], inspected=False, inner_batches=[batch])
    form = visit(scene, "operator", url("nonconformance-new", batch=batch.pk))
    form.send(aspect="appearance", description="Bloom on SECRET-1")
    shared = batch.nonconformances.get()
    visit(scene, "quality", url("nonconformance-scrap", shared.pk)).send(ANALYSIS, reason="As SECRET-1", cause="SECRET")

    assert "SECRET-1" in visit(scene, "quality", shared).text
    assert "Quality has not decided yet" in visit(scene, "engineer", own).text
    assert visit(scene, "stranger", own).status == 404
    assert str(own) not in visit(scene, "stranger", url("nonconformances")).text
    for address in (shared, unit, url("nonconformances")):
        page = visit(scene, "engineer", address)
        assert (str(shared) in page.text, "SECRET" in page.html) == (True, False)
    assert str(shared) not in visit(scene, "engineer", url("nonconformances", search="SECRET")).text
    api = Api(scene.token("engineer"))
    listed = api.list("nonconformances/")
    assert ([each["isolators"] for each in listed], "SECRET" in str(listed)) == ([[unit.serial]] * 2, False)
    assert api.list("nonconformances/?isolator=SECRET-1") == api.list("nonconformances/?project=SECRET") == []
