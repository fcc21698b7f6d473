import csv
from datetime import timedelta
from functools import partial

import pytest
from django.db import connection
from django.utils import timezone

from qms.inspections.services import void_inspection
from qms.nonconformances.models import Nonconformance
from qms.nonconformances.services import scrap_isolator
from qms.overview.recall.holding import hold_recalled
from qms.overview.recall.moulds import find_mould, mould_key
from qms.overview.recall.tracing import Recall, origins_of
from qms.production.printing import print_labels
from qms.production.services import correct_making
from tests.qms.instruments.steps import day, find_wrong, retest_batch
from tests.qms.scene import GOOD_BATCH, refused
from tests.qms.screens import MARKUP, queries_of, url, visit
from tests.qms.substitutions.lending import add_borrower, add_lender, substitute
from tests.qms.type_tests.bench import Bench

FINDING = {"aspect": "material", "description": "The mould ran cold"}


def reached(source, **narrowed):
    recall = Recall(source, **narrowed)
    units = list(recall.isolators())
    ways = recall.ways_of([unit.pk for unit in units])
    return {unit: ways[unit.pk] for unit in units}


def test_a_batch_that_fails_late_holds_its_units_and_leads_to_the_shipped_ones(scene, api, client):
    first, batch = scene.ready_project(), scene.batch
    (waiting,) = scene.make(1, inspected=False)
    second = scene.ready_project(code="Z")
    (spared,) = scene.make(1, inspected=False)
    scene.batch = batch
    released, shipped = scene.make(2)
    scene.accept_lot(released, shipped)
    scene.release(released, shipped)
    shipment = scene.ship(shipped, number="DN-7", destination="=Site")

    retest_batch(scene, [scene.tester], GOOD_BATCH | {"tensile_strength_mpa": 2})
    assert [scene.status(each) for each in (waiting, released, shipped, spared)] == ["held", "held", "shipped", "made"]
    assert "certificate is suspended" in client.get(api.get(f"isolators/{shipped}/")["public_url"]).content.decode()
    address = url("recall", "batch", batch.pk)
    page = visit(scene, "operator", address)
    assert "3 Isolators 1 Shipped 2 In the factory 0 Scrapped 0 Neither held" in page.text
    assert page.response.context["rows"] == [shipped, released, waiting]
    assert url("recall-hold", "batch", batch.pk) not in page.links
    exported = visit(scene, "operator", f"{address}?export=csv").file.decode("utf-8-sig").splitlines()
    assert [row[:2] for row in csv.reader(exported[1:])] == [
        ["Z", shipped.serial],
        ["Z", released.serial],
        [first.code, waiting.serial],
    ]
    assert next(csv.reader(exported[1:]))[-3:] == ["DN-7", str(shipment.shipped_on), "'=Site"]

    summary = api.get(f"recall/summary/?batch={batch.pk}")["projects"]
    assert [(each["project"], each["total"], each["shipped"]) for each in summary] == [
        (second.code, 2, 1),
        (first.code, 1, 0),
    ]
    answer = api.get(f"recall/isolators/?batch={batch.pk}&page_size=2")
    (last,) = api.list(answer["next"])
    assert [row["serial"] for row in answer["results"]] == [waiting.serial, released.serial]
    assert (last["shipment_number"], last["shipped_on"], last["is_suspended"]) == ("DN-7", str(day()), True)
    assert last["reached_through"] == ["inner", "cover"]
    assert api.list(f"recall/isolators/?batch={batch.pk}&status=shipped") == [last]
    scrap_isolator(actor=scene.quality, isolator=shipped, reason="Came back", is_returned=True)
    with refused("wrong_status"):
        print_labels(actor=scene.operator, serials=[shipped.serial])
    assert "0 Shipped 2 In the factory 1 Scrapped" in visit(scene, "admin", address).text
    for source in (url("home"), batch, Nonconformance.objects.get()):
        assert address in visit(scene, "quality", source).links


def test_a_mould_is_one_however_it_is_typed_and_is_held_in_one_step(scene, api):
    scene.ready_project()
    (old,) = scene.make(1, inspected=False, mould="m 1", cured_at=timezone.now() - timedelta(days=4))
    run = scene.run
    address = url("recall", "mould", run.pk)
    queries = queries_of(scene, "quality", address)
    new, moved, scrapped = scene.make(3, inspected=False, mould="Ｍ１")
    (other,) = scene.make(1, inspected=False, mould=MARKUP)
    assert queries_of(scene, "quality", address) == queries
    correct_making(actor=scene.quality, serials=[moved.serial], reason="A slip", **scene.run_details(), mould="M11")
    scrap_isolator(actor=scene.quality, isolator=scrapped, reason="Dropped")
    assert mould_key("07") == mould_key("7") != mould_key("70")
    assert set(reached(find_mould(" M  1"))) == {old, new, scrapped}
    assert set(reached(find_mould("m1"), until=day(-4))) == {old}
    assert api.get("recall/summary/?mould=M1")["corrected_away"] == [moved.serial]
    assert f"corrected since (1) {moved}" in visit(scene, "quality", address).text
    assert address in visit(scene, "quality", url("recalls", search="M1")).links
    assert visit(scene, "quality", url("recall", "mould", scene.run.pk)).shows_as_text(MARKUP)

    for query in ({"since": "soon"}, {"project": "NONE"}, {"since": day(), "until": day(-1)}):
        assert visit(scene, "quality", url("recall", "mould", run.pk, **query)).response.context["rows"] == []
        assert visit(scene, "quality", url("recall-hold", "mould", run.pk, **query)).send(FINDING).errors
        assert visit(scene, "quality", url("recall", "mould", run.pk, export="csv", **query)).status == 400
    assert not Nonconformance.objects.exists()
    hold = url("recall-hold", "mould", run.pk, since=day(-2))
    assert hold in visit(scene, "quality", f"{address}?since={day(-2)}").links
    assert "by 1 new nonconformance." in visit(scene, "quality", hold).send(FINDING).html
    assert [scene.status(each) for each in (old, new, moved, other)] == ["made", "held", "made", "made"]
    assert [len(api.act("recall/hold/", mould="m1", **FINDING)["nonconformances"]) for _ in range(2)] == [1, 0]
    assert "nonconformance_open" in scene.blockers(old)

    heat = {"heat": scene.shim_heat.pk, **FINDING}
    assert [len(api.act("recall/hold/", **heat)["nonconformances"]) for _ in range(2)] == [1, 0]
    assert scene.status(other) == scene.status(scene.make(1, inspected=False)[0]) == "held"
    assert api.refusal("POST", "recall/hold/", {"mould": "m1", "since": day(1), **FINDING})[:2] == (409, "wrong_status")
    for query, field in (("", None), ("mould=m1&batch=" + str(scene.batch.pk), None), ("mould=M2", "mould")):
        assert api.refusal("GET", f"recall/isolators/?{query}") == (400, "invalid", field)
    for arguments in (("mould", scene.run.pk), ("lot", 1)):
        assert visit(scene, "quality", url("recall", *arguments)).status == 404


def test_an_instrument_reaches_units_by_all_that_it_measured_and_each_origin_leads_back(scene, api):
    scene.ready_project()
    (apart,) = scene.make(1, inspected=False)
    void_inspection(actor=scene.quality, inspection=scene.inspect(apart), reason="Another unit")
    scene.ready_specification()
    bench = Bench(scene)
    (planned,), (tested, untested) = scene.issue(), scene.make(2, mould="M/1 ?")
    bench.record()
    scene.test(tested, "compression", rig=scene.rig)
    assert reached(scene.gauge) == {tested: ["inspection"], untested: ["inspection"]}
    assert reached(scene.rig) == {tested: ["routine_test", "type_test"], untested: ["type_test"]}
    assert reached(scene.tester) == {each: ["batch_test"] for each in (apart, tested, untested)}
    assert (reached(scene.rig, until=day(-1)), origins_of(planned)) == ({}, [])

    origins = api.get(f"isolators/{tested.serial.lower()}/origins/")["origins"]
    ways = "inner cover shim flange mould inspection routine_test batch_test type_test"
    assert " ".join(each["reached_through"] for each in origins) == ways
    for origin in origins:
        rows = {row["serial"]: row for row in api.list(origin["recall_url"])}
        assert origin["reached_through"] in rows[tested.serial]["reached_through"]
    assert url("recall", "instrument", scene.rig.pk) in visit(scene, "operator", url("origins", tested.serial)).links

    fault = find_wrong(scene, scene.tester)
    following, rows = f"instrument-faults/{fault.pk}/results/?page_size=1", []
    while following:
        answer = api.get(following)
        following, rows = answer["next"], [*rows, [row["isolator"] for row in answer["results"]]]
    assert rows == [[apart.serial], [tested.serial], [untested.serial]]
    assert api.refusal("GET", f"instrument-faults/{fault.pk}/results/?cursor=MQ") == (400, "invalid", "cursor")


def test_a_rig_reaches_the_untested_isolators_that_its_results_speak_for(scene, small_minimums):
    scene.ready_project()
    units = scene.make(3, inspected=False)
    scene.close_lot()
    scene.make(1, inspected=False)
    tested, *_others = drawn = scene.to_test()
    (untested,) = set(units) - set(drawn)
    scene.test(tested, "compression", rig=scene.rig)
    assert reached(scene.rig) == {each: ["routine_test"] * (each == tested) + ["lot"] for each in units}
    assert [each.source for each in origins_of(untested) if each.way == "lot"] == [scene.rig]


def test_an_instrument_follows_a_compounds_type_test_into_the_project_that_borrows_its_report(scene):
    add_lender(scene)
    bench = Bench(scene)
    bench.record()
    machine = scene.add_instrument("materials")
    bench.record("inner.tensile", instruments=[machine])
    scene.report = bench.submit()
    scene.approve_waiting(scene.lender)
    add_borrower(scene)
    (unit,) = scene.make(1, inspected=False)
    assert reached(scene.rig) == reached(machine) == {}
    substitute(scene)
    assert reached(scene.rig) == reached(machine) == {unit: ["type_test"]}
    assert {each.source for each in origins_of(unit) if each.way == "type_test"} == {scene.rig, machine}


def test_no_recall_reads_a_table_of_the_floor_from_end_to_end(scene):
    if connection.vendor != "sqlite":
        pytest.skip("PostgreSQL reads small tables whole, whatever their indexes.")
    scene.ready_project()
    scene.make(1, inspected=False, mould="M1")
    for source in (scene.batch, scene.shim_heat, find_mould("M1"), scene.tester):
        plan = Recall(source).isolators().explain()
        assert [line for line in plan.splitlines() if "SCAN" in line and "type_tests_programme" not in line] == [], plan


def test_a_recalled_group_is_closed_in_one_step_and_conceded_only_by_each_project(scene, api):
    first = scene.ready_project()
    ours = scene.make(2, inspected=False, mould="M1")
    scene.ready_project(code="Z")
    theirs = scene.make(2, inspected=False, mould="M1")
    hold = partial(hold_recalled, actor=scene.quality, recall=Recall(find_mould("M1")))

    own, other = hold(aspect="size", description="The mould is worn")
    request = scene.concede(own)
    assert request.project == first
    assert [scene.status(each) for each in (*ours, *theirs)] == ["made", "made", "held", "held"]
    scene.withdraw(request)
    scene.rework(other)
    assert ["nonconformance_open" in scene.blockers(each) for each in (*ours, *theirs)] == [True, True, False, False]

    (shared,) = hold(aspect="material", description="Cold, also in Z")
    assert api.get(f"nonconformances/{shared.pk}/")["isolators"] == [each.serial for each in (*ours, *theirs)]
    assert "Group: Mould M1" in visit(scene, "quality", url("home")).text
    with refused("concession_not_allowed"):
        scene.ask_concession(shared)
    words = {"reason": "Cold, also in Z", "cause": "A heater", "corrective_action": "An alarm"}
    visit(scene, "quality", url("nonconformance-scrap", shared.pk)).send(words)
    assert (shared.is_open, {scene.status(each) for each in (*ours, *theirs)}) == (False, {"scrapped"})
    scene.project.memberships.filter(user=scene.users["engineer"]).delete()
    for seen in (shared, ours[0]):
        shown = visit(scene, "engineer", seen).text
        assert (str(shared) in shown, "also in Z" in shown, theirs[0].serial in shown) == (True, False, False)
