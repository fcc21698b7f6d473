from datetime import timedelta
from xml.etree import ElementTree

import pytest
from django.utils import timezone

from qms.laboratory.services import void_test
from qms.nonconformances.services import close_as_unfounded, scrap_isolator
from qms.orders.services import create_order
from qms.overview.charts.series import one_series
from qms.overview.outlook.deliveries import coming_orders, deliveries_of
from tests.qms.instruments.steps import day, find_wrong
from tests.qms.screens import url, visit


def test_a_chart_follows_the_order_of_curing_and_signals_without_changing_a_verdict(scene, api):
    scene.ready_project()
    revision = scene.specification.revision
    (last,) = scene.make(1, inspected=False, mould="M2")
    earlier = timezone.now() - timedelta(days=3)
    units = [*scene.make(5, inspected=False, mould="m 1", cured_at=earlier)]
    units += scene.make(4, inspected=False, mould="M1", cured_at=earlier)
    heights = [256.9, 257.1] * 4 + [257, 259]  # all within 257 mm ± 1.5 %
    for unit, height in reversed(list(zip([*units, last], heights, strict=True))):
        scene.inspect(unit, readings={"heights_mm": [height] * 4}, work=False)
    scene.work()

    (chart,) = api.get(f"revisions/{revision.pk}/control-chart/?property=height")["charts"]
    assert [point["value"] for point in chart["points"]] == heights
    assert chart["control_limits"]["high"] == pytest.approx(257.2 + 3 * (7 * 0.2 + 0.1 + 2) / 9 / 1.128)
    assert chart["points"][-1]["signals"] == ["beyond_limit", "range_beyond_limit"]
    assert (chart["cpk"], chart["why_no_cpk"], scene.status(last)) == (None, "too_few", "made")
    by_mould = api.get(f"revisions/{revision.pk}/control-chart/?property=height&split=mould")["charts"]
    assert [(each["group"], len(each["points"])) for each in by_mould] == [("m 1", 9), ("M2", 1)]
    assert [each["property"] for each in api.get("outlook/signals/")["charts"]] == ["height"]
    assert len(api.get(f"revisions/{revision.pk}/control-charts/")["charts"]) == 4

    address = url("control-chart", revision.pk, "height")
    assert "Charts that signal 1" in visit(scene, "quality", url("home")).text
    assert address in visit(scene, "operator", url("control-charts")).links
    page = visit(scene, "operator", f"{address}?split=batch")
    assert "257.2 mm Mean" in page.text
    assert url("recall", "batch", scene.batch.pk) in page.links
    assert "9 Points" in visit(scene, "operator", f"{address}?split=mould&group=m1").text
    assert {visit(scene, "admin", address + wrong).status for wrong in ("?group=m1", "?last=7", "?split=day")} == {404}
    svg = ElementTree.fromstring(visit(scene, "admin", f"{address}plot.svg").response.content)
    drawn = {each.get("id"): each for each in svg.iter()}
    assert len(drawn["values"].findall(".//{*}use")) == 10
    assert ("signal" in drawn, "limits" in drawn, "fail" in drawn) == (True, True, False)


def test_a_chart_keeps_failures_and_first_values_as_corrected(scene):
    scene.ready_project()
    scene.use_sloping_curves(-0.01)
    scene.submit_specification()
    scene.approve_waiting()
    voided, failed, retested, doubted, cold = scene.make(5, inspected=False)
    void_test(actor=scene.quality, test=scene.test(voided, ratio=1.4), reason="A rig fault")
    for unit, ratio in ((failed, 1), (failed, 1.4), (retested, 1.1), (retested, 1)):
        scene.test(unit, ratio=ratio)
    scene.test(doubted, rig=scene.rig)
    find_wrong(scene, scene.rig)
    scene.test(cold, temperature_c=13, ratio=1.1)  # the curve is 1.1 there
    design_kn = scene.typed_values(cold)["qd_kn"]
    series = one_series(scene.specification.revision, "qd_kn")
    assert [point.record.isolator for point in series.points] == [failed, failed, retested, cold]
    assert [each.value / design_kn for each in series.chart.samples] == pytest.approx([1, 1.4, 1.1, 1])
    newest = one_series(scene.specification.revision, "qd_kn", last=3)  # which begin with the retest
    assert [each.value / design_kn for each in newest.chart.samples] == pytest.approx([1.1, 1])


def test_deliveries_and_first_pass_yield(scene, api, small_minimums):
    scene.ready_project()
    assert api.get("outlook/first-pass-yield/")["percent"] is None
    good, cleared, reworked, late, scrapped = scene.make(5)
    order = scene.order
    close_as_unfounded(actor=scene.quality, nonconformance=scene.report(cleared), reason="Another unit")
    scene.rework(scene.report(reworked))
    scene.inspect(reworked)
    scrap_isolator(actor=scene.quality, isolator=scrapped, reason="Dropped")
    scene.accept_lot()
    scene.release(good, cleared, late)
    scene.report(late)
    assert api.get("outlook/first-pass-yield/") == {"percent": 60, "passed": 3, "faulted": 2, "undecided": 0}

    line = {"specification": scene.specification, "quantity": 4, "serials": ["U1", "U2", "U3"]}
    urgent = create_order(actor=scene.quality, project=scene.project, number="U", due_on=day(-1), lines=[line])
    assert list(coming_orders()) == [urgent, order]
    counts = ("to_ship", "to_release", "blocked", "without_serial", "unasked")
    found = [
        ([row[name] for name in counts], {each["blocker"]["code"]: each["count"] for each in row["obstacles"]})
        for row in api.list("outlook/deliveries/")
    ]
    assert found == [([2, 1, 1, 1, 0], {"nonconformance_open": 1}), ([0, 0, 3, 1, 0], {"not_made": 3})]
    (bounded,) = deliveries_of([order], most=1)
    assert (bounded.blocked, bounded.unasked, bounded.without_serial) == (1, 3, 1)
    assert api.get(f"orders/{urgent.pk}/delivery/")["blocked"] == 3
    home = visit(scene, "quality", url("home")).text
    assert all(words in home for words in ("60 % First-pass yield", "Overdue", "3 × The isolator has not been made."))
    for address in (url("deliveries"), url("delivery", order.pk)):
        assert "0 of 5 shipped" in visit(scene, "operator", address).text
