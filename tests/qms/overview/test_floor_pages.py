"""The work lists, the scan box, and the isolators' pages."""

import pytest

from qms.jobs.models import Job
from qms.releases.gate import release_blockers
from tests.qms.scene import ISO
from tests.qms.screens import MARKUP, queries_of, url, visit


def home(scene, account):
    return visit(scene, account, url("home"))


def test_an_empty_installation_says_what_to_do_first(scene):
    assert "To do Add a rubber compound." in home(scene, "quality").text
    assert url("compounds") in home(scene, "quality").links
    assert "Done Make an account for quality" in home(scene, "admin").text
    assert "nothing to make yet" in home(scene, "operator").text
    assert all("You are in no project yet" in home(scene, name).text for name in ("engineer", "laboratory"))


def test_work_moves_from_list_to_list(scene):
    project = scene.add_project()
    scene.specify()
    assert "Specifications to submit 1" in home(scene, "quality").text
    request = scene.submit_specification()
    assert "Specifications to submit 1" not in home(scene, "quality").text
    assert request.get_absolute_url() in home(scene, "engineer").links

    project = scene.ready_project()
    scene.issue(3)
    good, bad = scene.make(2, inspected=False)
    page = home(scene, "operator")
    assert ("To make 3" in page.text, "To inspect 2" in page.text) == (True, True)
    assert url("log-made", specification=scene.specification.pk) in page.links
    assert url("record-inspection", good.serial, "appearance") in page.links
    assert url("close-lot", project.code) in home(scene, "quality").links

    scene.inspect(good)
    scene.inspect(good, "appearance")
    scene.close_lot()
    assert all(
        url("record-test", bad.serial, "shear") in home(scene, name).links for name in ("operator", "laboratory")
    )
    assert "Round 1, with 2 left to test" in home(scene, "quality").text

    scene.pass_tests(good)
    scene.test(bad, ratio=1.4)
    text = home(scene, "quality").text
    assert ("Open nonconformances 1" in text, "Ready to release 1" in text) == (True, True)
    assert "Nothing is waiting" in home(scene, "laboratory").text
    scene.release(good)
    assert url("ship", project=project.code) in home(scene, "quality").links


def test_a_failed_job_is_listed_with_its_cause_as_text(scene):
    scene.add_project()
    scene.specify()
    Job.objects.update(status="failed", error=MARKUP)
    assert all(home(scene, name).shows_as_text(MARKUP) for name in ("quality", "admin"))


def test_a_count_that_was_cut_short_says_so(scene, monkeypatch, small_minimums):
    monkeypatch.setattr("qms.overview.work_lists.MOST_PUT_TO_THE_GATE", 2)
    scene.ready_project()
    scene.make(3)
    scene.accept_lot()
    assert "Ready to release 2+" in home(scene, "quality").text


def test_queries_do_not_grow_with_the_factory(scene, small_minimums):
    def counts(standard, quantity):
        scene.ready_project(standard)
        units = scene.make(quantity)
        scene.accept_lot()
        scene.release(units[0])
        for _failure in range(quantity - 1):
            scene.inspect(scene.make(1, inspected=False)[0], readings={"heights_mm": [270] * 4})
        scene.close_lot(*scene.make(quantity, inspected=False))
        scene.test(scene.to_test()[0])
        scene.issue(quantity)
        homes = [queries_of(scene, name, url("home")) for name in ("quality", "engineer", "laboratory")]
        return [*homes, queries_of(scene, "quality", url("isolators")), queries_of(scene, "quality", url("release"))]

    few = counts(ISO, 2)
    assert all(now <= before for now, before in zip(counts(ISO, 3), few, strict=True))


@pytest.fixture
def unit(scene):
    scene.ready_project()
    return scene.make(serials=["LRB-0417"], inspected=False)[0]


def test_the_scan_box_finds_a_serial_or_a_label(scene, unit):
    scanned = f"https://earlier.example/v/{unit.public_token}"
    for typed in ("LRB-0417", " lrb-0417\r\n", "ＬＲＢ－０４１７", scanned):
        assert visit(scene, "engineer", url("find", q=typed)).address == unit.get_absolute_url()


def test_a_scan_lands_in_the_next_task_of_the_role(scene, unit):
    def lands(account, scanned=unit):
        page = visit(scene, account, url("find", q=scanned.serial))
        assert page.status == 200
        assert scanned.get_absolute_url() in (page.address, *page.links)
        return page.address

    own, label = unit.get_absolute_url(), url("public-isolator", unit.public_token)
    opened = {name: visit(scene, name, label).address for name in ("operator", "admin", "engineer", "laboratory")}
    measure = url("record-inspection", unit.serial, "dimensions")
    assert opened == {"operator": measure, "admin": own, "engineer": label, "laboratory": label}
    assert "No certificate is in force" in visit(scene, "operator", f"{label}?public").text
    scene.inspect(unit)
    assert lands("operator") == url("record-inspection", unit.serial, "appearance")
    scene.inspect(unit, "appearance")
    assert lands("operator") == own
    scene.close_lot()
    assert lands("laboratory") == url("record-test", unit.serial, "compression")
    scene.pass_tests(unit)
    assert (lands("operator"), lands("quality")) == (own, url("release", serial=unit.serial))
    [planned] = scene.issue(1)
    assert lands("operator", planned) == url("log-made", serial=planned.serial)


def test_the_scan_box_lists_near_matches(scene, unit):
    for typed in ("417", "LRB0417", "LRB-0471"):
        page = visit(scene, "operator", url("find", q=typed))
        assert "No isolator has this serial" in page.text
        assert unit.get_absolute_url() in page.links
    for typed in ("HDR-99", "%", "\x00", "", "x" * 5_000, "http://testserver/v/unknown", MARKUP):
        page = visit(scene, "operator", url("find", q=typed))
        assert (page.status, unit.get_absolute_url() in page.links) == (200, False)
    assert page.shows_as_text(MARKUP)


def test_outsiders_find_nothing_out_of_their_reach(scene, unit):
    scene.add_user("stranger", "engineer")
    for account in ("stranger", "laboratory"):
        assert visit(scene, account, unit).status == 404
        searches = [url("find", q=q) for q in ("lrb-0417", "417", "LRB-0471", f"/v/{unit.public_token}")]
        for address in (*searches, url("isolators"), url("isolators", order=scene.order.pk), url("home")):
            assert unit.serial not in visit(scene, account, address).html
    assert scene.order.number not in visit(scene, "stranger", url("isolators", order=scene.order.pk)).html


def test_the_list_filters(scene, unit):
    first_order = scene.order
    [inspected], [planned] = scene.make(1), scene.issue(1)
    scene.close_lot(inspected)
    for query, expected in (
        ({"status": "planned"}, [planned]),
        ({"work": "to_inspect"}, [unit]),
        ({"work": "to_test"}, [inspected]),
        ({"work": "no_lot"}, [unit]),
        ({"order": first_order.pk}, [unit]),
        ({"project": scene.project.code, "search": "lrb"}, [unit]),
        ({"order": "x"}, []),
    ):
        links = visit(scene, "operator", url("isolators", **query)).links
        assert [each for each in (unit, inspected, planned) if each.get_absolute_url() in links] == expected


def test_every_blocker_has_its_sentence_its_clause_and_a_link_that_opens(scene, unit):
    scene.add_project()
    scene.specify()
    for each in (unit, scene.issue(1)[0]):
        page = visit(scene, "quality", url("isolator", each.serial.lower()))
        blockers = release_blockers(each)
        assert len(blockers) >= 3
        for blocker in blockers:
            assert f"{blocker.message} {blocker.clause}" in page.text
            assert blocker.url in page.links
            assert visit(scene, "quality", blocker.url).status == 200


def test_a_laboratory_sees_only_what_it_needs_to_test(scene, unit):
    lot = scene.close_lot()
    scene.inspect(unit, readings={"heights_mm": [270] * 4})
    page = visit(scene, "laboratory", unit)
    assert "Axial load 3390 kN" in page.text.replace(",", "")
    assert url("record-test", unit.serial, "shear") in page.links
    whole = visit(scene, "engineer", unit).html
    for words in (str(lot), scene.order.number, scene.batch.number, "NC-", "Dimensions"):
        assert (words in whole, words in page.html) == (True, False)
    assert scene.order.number not in visit(scene, "laboratory", url("isolators")).html


def test_a_long_story_takes_no_more_queries(scene, unit):
    def add_to_it():
        scene.inspect(unit, readings={"heights_mm": [270] * 4})
        scene.test(unit)
        return queries_of(scene, "quality", unit)

    assert add_to_it() == add_to_it()
