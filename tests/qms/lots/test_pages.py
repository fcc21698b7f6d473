import hmac
import re

import pytest

from qms.lots.models import Lot
from tests.qms.scene import ISO
from tests.qms.screens import queries_of, url, visit


@pytest.fixture
def units(scene, small_minimums):
    scene.ready_project()
    return scene.make(10, inspected=False)


def closing(scene):
    return visit(scene, "quality", url("close-lot", scene.project.code))


def test_closing_says_what_will_be_drawn_and_draws_that(scene, units):
    """Of ten: 20 %, a further 30 %, and then the rest."""
    assert url("close-lot", scene.project.code) in visit(scene, "quality", url("lots")).links
    form = closing(scene)
    assert f"{scene.specification} 10 2 3 5" in form.text
    assert "has not agreed" not in form.text
    assert "The sample is being drawn" in form.send().text
    scene.work()
    assert "10 Isolators 2 Drawn 0 Tested 2 Left to test" in visit(scene, "quality", Lot.objects.get()).text


def test_closing_warns_when_the_engineer_has_not_agreed_to_sampling(scene, small_minimums):
    scene.ready_project(ISO, sampling=False)
    scene.make(10, inspected=False)
    assert "The engineer has not agreed to sampling" in closing(scene).text
    assert f"{scene.specification} 10 10 " in closing(scene).text


def test_a_lot_of_some_and_a_refusal(scene, units):
    stale = closing(scene)
    closing(scene).send(way="ticked", ticked=[unit.serial for unit in units[:3]])
    assert Lot.objects.get().members.count() == 3
    refused = stale.send(way="ticked", ticked=[units[2].serial, units[3].serial])
    assert refused.errors == {"ticked": f"These are already in a lot: {units[2]}."}
    assert refused.values["ticked"] == [units[3].serial]


def test_the_page_shows_why_a_round_failed_and_what_is_left(scene, units):
    lot = scene.close_lot()
    failed, other = scene.to_test()
    scene.test(other, "compression")
    scene.test(failed, ratio=1.4)
    page = visit(scene, "operator", lot)
    assert re.search(rf"Round 1 · 2 isolators [^·]*{failed}[^·]* Failed Round 2 · 3 isolators", page.text)
    assert "Round 3 draws 5 more" in page.text
    offered = {link for link in page.links if link.startswith("/record-test/")}
    wanted = {url("record-test", unit.serial, kind) for unit in scene.to_test() for kind in ("compression", "shear")}
    assert offered == wanted - {url("record-test", other.serial, "compression")}
    assert f"{failed} {scene.specification} 1 Failed" in page.text
    assert page.text.count("Not drawn") == 5


def test_the_draw_can_be_recomputed_from_the_page(scene, units):
    text = visit(scene, "engineer", scene.close_lot()).text
    seed = bytes.fromhex(re.search(r"hexkey:(\w+)", text)[1])
    ranked = sorted((unit.serial for unit in units), key=lambda serial: hmac.digest(seed, serial.encode(), "sha256"))
    assert re.findall(r"O-\d+\.\d+", text.partition("in the order of the draw")[2]) == ranked


def test_an_accepted_lot_shows_its_means_and_leads_to_release(scene, units):
    """Class S-A allows a mean 10 % off."""
    lot = scene.close_lot()
    scene.pass_tests(*scene.to_test(), ratio=1.05)
    page = visit(scene, "quality", lot)
    [check, *_others] = scene.lot_state().means[str(scene.specification)]
    assert check.value / check.high == pytest.approx(1.05 / 1.1)
    assert f"{check.shown_value} {check.unit} {check.shown_limits}" in page.text
    assert url("release", project=scene.project.code) in page.links


def test_outsiders_see_only_their_own(scene, units):
    lot = scene.close_lot()
    scene.add_user("stranger", "engineer")
    assert [visit(scene, name, lot).status for name in ("engineer", "stranger", "laboratory")] == [200, 404, 404]
    assert scene.project.code not in visit(scene, "stranger", url("lots")).html


def test_queries_do_not_grow(scene, units):
    def counts(*members):
        lot = scene.close_lot(*members)
        scene.test(scene.to_test()[0])
        return [queries_of(scene, "quality", page) for page in (lot, url("lots"))]

    assert counts(*units[:2]) == counts(*units[2:])
