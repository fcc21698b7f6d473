import pytest

from tests.qms.screens import MARKUP, queries_of, url, visit


@pytest.fixture
def unit(scene):
    scene.ready_project()
    return scene.make(1)[0]


def too_high(scene, unit):
    scene.inspect(unit, readings={"heights_mm": [270] * 4})
    return unit.nonconformances.latest("pk")


def test_a_failed_inspection_is_reworked_and_then_inspected_again(scene, unit):
    nonconformance = too_high(scene, unit)
    assert url("rework", nonconformance.pk) in visit(scene, "quality", nonconformance).links
    form = visit(scene, "quality", url("rework", nonconformance.pk))
    assert list(form.send(reason=" ").errors) == ["reason"]

    closed = form.send(reason=MARKUP)
    assert "Closed: reworked" in closed.text
    assert closed.shows_as_text(MARKUP)
    assert url("record-inspection", unit.serial, "dimensions") in closed.links
    assert scene.status(unit) == "held"


def test_a_failed_test_is_offered_no_rework(scene, unit):
    test = scene.test(unit, ratio=1.4)
    nonconformance = unit.nonconformances.get()
    page = visit(scene, "quality", nonconformance)
    assert {url("scrap", unit.serial), url("routine-test-void", test.pk), test.get_absolute_url()} <= set(page.links)
    assert url("rework", nonconformance.pk) not in page.links
    assert "Typed values" in page.text
    refused = visit(scene, "quality", url("rework", nonconformance.pk)).send(reason="Tried")
    assert "No rework clears a failed test" in refused.errors["__all__"]

    scrapped = visit(scene, "quality", url("scrap", unit.serial)).send(reason=MARKUP)
    assert scene.status(unit) == "scrapped"
    assert "Closed: scrapped" in scrapped.text
    assert scrapped.shows_as_text(MARKUP)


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
    closed = too_high(scene, unit)
    few = queries_of(scene, "quality", url("nonconformances"))
    visit(scene, "quality", url("rework", closed.pk)).send(reason="Ground")
    still_open = too_high(scene, unit)
    for status, shown, hidden in (("open", still_open, closed), ("closed", closed, still_open)):
        text = visit(scene, "operator", url("nonconformances", status=status)).text
        assert (str(shown) in text, str(hidden) in text) == (True, False)
    assert queries_of(scene, "quality", url("nonconformances")) == few


def test_outsiders_see_only_their_own(scene, unit):
    nonconformance = too_high(scene, unit)
    scene.add_user("stranger", "engineer")
    assert "Quality has not decided yet" in visit(scene, "engineer", nonconformance).text
    assert visit(scene, "stranger", nonconformance).status == 404
    assert unit.serial not in visit(scene, "stranger", url("nonconformances")).html
