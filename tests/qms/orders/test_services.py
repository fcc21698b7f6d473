import pytest
from django.db import IntegrityError, transaction

from qms.nonconformances.services import scrap_isolator
from qms.orders.models import Isolator, Order
from qms.orders.serials import serial_range
from qms.orders.services import add_line, change_quantity, issue_serials
from qms.production.services import log_made
from tests.qms.scene import ISO, refused


@pytest.fixture
def unit(scene):
    scene.add_project()
    scene.specify()
    return scene.issue(serials=["Lrb-1"])[0]


def test_a_range_keeps_its_zeros():
    assert serial_range("A-", "007", 2) == ["A-007", "A-008"]
    assert serial_range("", "99", 2) == ["99", "100"]


@pytest.mark.parametrize(
    ("start", "count", "field"), [("-1", 1, "start"), ("１", 1, "start"), ("1", 0, "count"), ("1", 10_001, "count")]
)
def test_a_bad_range_is_refused(start, count, field):
    with refused("invalid", field):
        serial_range("A", start, count)


def test_bad_serials_leave_no_order_behind(scene, unit):
    for serials in (["a b"], ["a/b"], [".."], ["é"], ["A\n"], ["x" * 33], ["a", "A"]):
        with refused("invalid", "serials"):
            scene.issue(serials=serials)
    with refused("serial_exists"):
        scene.issue(serials=["new", "LRB-1"])
    assert (Order.objects.count(), Isolator.objects.count()) == (1, 1)


def test_the_database_keeps_serials_unique_in_any_case(unit):
    for key in ("LRB-1", "lrb-1"):
        with pytest.raises(IntegrityError), transaction.atomic():
            Isolator.objects.create(serial="lrb-1", serial_key=key, line=unit.line, specification=unit.specification)


def test_a_line_holds_its_quantity_and_scrapping_makes_room(scene, unit):
    with refused("over_quantity"):
        issue_serials(actor=scene.quality, line=unit.line, serials=["2"])
    change_quantity(actor=scene.quality, line=unit.line, quantity=2)
    issue_serials(actor=scene.quality, line=unit.line, serials=["2"])
    with refused("below_issued"):
        change_quantity(actor=scene.quality, line=unit.line, quantity=1)
    scrap_isolator(actor=scene.quality, isolator=unit, reason="Not needed")
    assert len(issue_serials(actor=scene.quality, line=unit.line, serials=["3"])) == 1


def test_a_line_takes_only_its_own_projects_specification(scene, unit):
    scene.add_project()
    with refused("invalid", "specification"):
        add_line(actor=scene.quality, order=scene.order, specification=scene.specify(), quantity=1)


def test_a_shipped_or_scrapped_serial_cannot_be_issued_or_made_again(scene):
    scene.ready_project(ISO)
    shipped, scrapped = scene.make(2)
    scrap_isolator(actor=scene.quality, isolator=scrapped, reason="Dropped")
    scene.accept_lot()
    scene.release(shipped)
    scene.ship(shipped)
    for unit in (shipped, scrapped):
        with refused("serial_exists"):
            scene.issue(serials=[unit.serial.lower()])
        with refused("wrong_status"):
            log_made(actor=scene.operator, serials=[unit.serial], **scene.run_details())
        with refused("wrong_status"):
            scrap_isolator(actor=scene.quality, isolator=unit, reason="Again")
