from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from qms.accounts.services import change_user
from qms.audit.models import GENESIS_HASH, ChainHead, Event, Retraction
from qms.audit.verification import verify_chain
from qms.core.errors import Conflict, Forbidden, Invalid
from qms.materials.models import Heat, HeatTest
from qms.materials.services.steel import record_heat_test, void_heat_test


def test_each_event_follows_the_one_before(scene):
    events = list(Event.objects.order_by("sequence"))
    assert [event.sequence for event in events] == list(range(1, len(events) + 1))
    assert [event.previous_hash for event in events] == [GENESIS_HASH, *(event.hash for event in events[:-1])]
    assert ChainHead.objects.get().hash == events[-1].hash


def test_a_change_records_who_and_only_what_changed(scene):
    change_user(actor=scene.admin, user=scene.users["operator"], full_name="Night shift", email="")
    event = Event.objects.latest("sequence")
    assert (event.actor, event.role, event.action) == ("admin", "admin", "user.changed")
    assert (event.before, event.after) == ({"full_name": ""}, {"full_name": "Night shift"})


def test_a_change_to_the_same_values_adds_no_event(scene):
    count = Event.objects.count()
    change_user(actor=scene.admin, user=scene.users["operator"], role="operator")
    assert Event.objects.count() == count


def test_a_refusal_half_way_leaves_neither_row_nor_event(scene):
    head = ChainHead.objects.get().hash
    with pytest.raises(Invalid, match="yield stress"):
        scene.add_heat(5, yield_mpa=450)  # the heat is stored before its test is refused
    assert not Heat.objects.exists()
    assert Event.objects.latest("sequence").hash == ChainHead.objects.get().hash == head


def test_simultaneous_writes_make_one_chain(committed_scene):
    def log(number):
        try:
            committed_scene.add_heat(5, number=f"H{number}")
        finally:
            connection.close()

    before = Event.objects.count()
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(log, range(16)))
    report = verify_chain()
    assert (report.faults, report.events, report.records) == ([], before + 32, 32)


def correct(actor, test):
    values = {"yield_mpa": 285, "tensile_mpa": 440}
    return record_heat_test(actor=actor, heat=test.heat, supersedes=test, reason="Misread", **values)


def test_a_correction_supersedes_and_both_stay(scene):
    first = scene.add_heat(5).tests.get()
    second = correct(scene.operator, first)
    retraction = Retraction.objects.get()
    assert (retraction.kind, retraction.replacement_id, retraction.reason) == ("superseded", second.pk, "Misread")
    assert (HeatTest.objects.count(), list(HeatTest.objects.standing())) == (2, [second])


def test_correcting_a_failure_is_a_void_by_a_second_person(scene):
    heat = scene.add_heat(5)
    failed = record_heat_test(actor=scene.quality, heat=heat, yield_mpa=200, tensile_mpa=440)
    for actor in (scene.operator, scene.quality):
        with pytest.raises(Forbidden):
            correct(actor, failed)
    correct(scene.second_quality, failed)
    assert Retraction.objects.get().kind == "voided"


def test_a_void_needs_a_reason_and_happens_once(scene):
    test = scene.add_heat(5).tests.get()
    with pytest.raises(Invalid) as refusal:
        void_heat_test(actor=scene.quality, test=test, reason=" ")
    assert refusal.value.errors[0][0] == "reason"
    void_heat_test(actor=scene.quality, test=test, reason="Another heat's certificate")
    with pytest.raises(Conflict, match="already"):
        void_heat_test(actor=scene.second_quality, test=test, reason="Again")
