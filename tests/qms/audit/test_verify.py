"""`qms audit verify` against someone who drops the triggers, tampers, and puts them back."""

import hashlib
from datetime import timedelta
from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from django.db import connection
from django.utils import timezone

from qms.audit import trail, verification
from qms.audit.models import ChainHead, Event
from qms.audit.triggers import drop_triggers, install_triggers
from qms.cli.main import run
from qms.files.models import storage_path
from qms.materials.models import HeatTest
from tests.qms.scene import document

FIRST = "BROKEN. First broken link: "


@pytest.fixture
def verify(capsys):
    def run_verify(*options):
        code = run(["audit", "verify", *options])
        return code, capsys.readouterr().out.splitlines()

    return run_verify


@pytest.fixture
def mill_tests(scene, file_store):
    """Three mill certificates. The second one failed."""
    heats = [scene.add_heat(5, yield_mpa=mpa, certificate=document(f"{mpa}.pdf")) for mpa in (280, 200, 290)]
    return [heat.tests.get() for heat in heats]


def tamper(*statements, hide=True):
    connection.check_constraints()  # PostgreSQL alters no table while checks on it are pending
    drop_triggers()
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
    connection.check_constraints()
    if hide:
        install_triggers()


def event_of(test):
    return Event.objects.get(action="heat.tested", subject_id=test.pk).sequence


def pass_it(test):
    return f"UPDATE materials_heattest SET verdict = 'pass' WHERE id = {test.pk}"


def test_a_whole_story_is_intact_after_its_round_trip_through_the_database(scene, verify):
    scene.ready_project(name='医院 \N{GRINNING FACE} "wing"', isolation_frequency_hz=1 / 3)
    [unit] = scene.make()
    scene.close_lot()
    scene.test(unit, "compression")
    scene.test(unit, file=scene.generated_file(unit))
    scene.release(unit)
    scene.ship(unit)
    head = ChainHead.objects.get()
    code, lines = verify()
    assert code == 0, lines
    assert lines[0].startswith(f"Intact: {head.sequence} events")
    assert lines[1] == f"Head: {head.hash}"


@pytest.mark.parametrize(
    "change", ["verdict = 'pass'", "yield_mpa = 200.0000001", "stored_checks = '[]'", "recorded_by_id = NULL"]
)
def test_an_edit_is_found(mill_tests, verify, change):
    failed = mill_tests[1]
    tamper(f"UPDATE materials_heattest SET {change} WHERE id = {failed.pk}")
    assert verify() == (1, [f"{FIRST}Event {event_of(failed)}: materials.heattest {failed.pk} has been changed."])


def test_a_deletion_is_found(mill_tests, verify):
    failed = mill_tests[1]
    tamper(f"DELETE FROM materials_heattest WHERE id = {failed.pk}")
    assert verify() == (1, [f"{FIRST}Event {event_of(failed)}: materials.heattest {failed.pk} has been deleted."])


def forge_pass(failed):
    return HeatTest.objects.create(heat=failed.heat, yield_mpa=280, tensile_mpa=440, verdict="pass")


def test_an_insertion_is_found(mill_tests, verify):
    forged = forge_pass(mill_tests[1])
    assert verify() == (1, [f"{FIRST}materials.heattest {forged.pk} was added with no audit event."])


def test_an_insertion_does_not_hide_behind_a_deletion(mill_tests, verify):
    forged = forge_pass(mill_tests[1])
    tamper(f"DELETE FROM materials_heattest WHERE id = {mill_tests[1].pk}")
    code, (first, second) = verify()
    assert (code, first.endswith("has been deleted.")) == (1, True)
    assert second == f"Also: materials.heattest {forged.pk} was added with no audit event."


def test_a_later_event_cannot_seal_an_edit_over(scene, mill_tests, verify):
    """Anyone can extend the chain, since it has no secret. That must not make the earlier seal lapse."""
    failed, printed_head = mill_tests[1], ChainHead.objects.get().hash
    sequence = event_of(failed)
    tamper(pass_it(failed))
    failed.refresh_from_db()
    trail.record("heat.tested", scene.operator, failed, evidence=[failed])
    expected = f"{FIRST}Event {sequence}: materials.heattest {failed.pk} has been changed."
    assert verify("--head", printed_head) == (1, [expected])


@pytest.mark.parametrize(
    "change",
    [
        "actor = 'admin'",
        "at = '2020-01-01 00:00:00'",
        "reason = 'x'",
        "\"after\" = '{}'",
        "seals = '{}'",
        "seals = '[1]'",
        "seals = '{\"materials.heattest\": 1}'",
        'seals = \'{"materials.heattest": {"one": 1}}\'',
    ],
)
def test_a_changed_event_is_found(mill_tests, verify, change):
    sequence = event_of(mill_tests[1])
    tamper(f"UPDATE audit_event SET {change} WHERE sequence = {sequence}")
    code, lines = verify()
    assert (code, lines[0]) == (1, f"{FIRST}Event {sequence} (heat.tested) has been changed.")


def test_a_changed_event_with_a_new_hash_breaks_the_next_link(mill_tests, verify):
    event = Event.objects.get(sequence=event_of(mill_tests[1]))
    event.actor = "admin"
    tamper(f"UPDATE audit_event SET actor = 'admin', hash = '{event.compute_hash()}' WHERE sequence = {event.pk}")
    following = Event.objects.get(sequence=event.pk + 1).action
    assert verify() == (1, [f"{FIRST}Event {event.pk + 1} ({following}) does not follow the event before it."])


def test_a_removed_event_is_found(mill_tests, verify):
    tamper("DELETE FROM audit_event WHERE sequence = 3")
    assert verify() == (1, [f"{FIRST}Event 4 (user.created) does not follow the event before it."])


def cut_off(test):
    return (
        f"DELETE FROM materials_heattest WHERE id = {test.pk}",
        f"DELETE FROM audit_event WHERE sequence = {event_of(test)}",
    )


def test_a_chain_cut_short_is_found(mill_tests, verify):
    last = event_of(mill_tests[2])
    tamper(*cut_off(mill_tests[2]))
    assert verify() == (1, [f"{FIRST}The chain should end at event {last}, and does not."])


def test_a_chain_cut_short_with_its_head_is_found_by_a_printed_hash(mill_tests, verify):
    printed, earlier = Event.objects.order_by("-sequence")[:2]
    tamper(*cut_off(mill_tests[2]), f"UPDATE audit_chainhead SET sequence = {earlier.pk}, hash = '{earlier.hash}'")
    assert verify("--head", earlier.hash.upper())[0] == 0
    assert verify("--head", printed.hash) == (1, [f"{FIRST}No event has the hash {printed.hash}."])


@pytest.mark.parametrize("chunk", [1, 4, 500])
def test_the_earliest_of_several_faults_comes_first(mill_tests, verify, monkeypatch, chunk):
    monkeypatch.setattr(verification, "CHUNK", chunk)
    failed, later = mill_tests[1], event_of(mill_tests[2])
    tamper(f"UPDATE audit_event SET actor = 'x' WHERE sequence = {later}", pass_it(failed))
    assert verify()[1] == [
        f"{FIRST}Event {event_of(failed)}: materials.heattest {failed.pk} has been changed.",
        f"Also: Event {later} (heat.tested) has been changed.",
    ]


def test_an_edit_is_named_before_the_triggers_that_were_left_off(mill_tests, verify):
    tamper(pass_it(mill_tests[1]), hide=False)
    code, lines = verify()
    assert (code, lines[0].endswith(f"heattest {mill_tests[1].pk} has been changed.")) == (1, True)
    assert "Also: The trigger materials_heattest_no_update is missing." in lines


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite cannot switch a trigger off")
@pytest.mark.parametrize("switch", ["DISABLE", "ENABLE REPLICA"])
def test_a_trigger_that_is_switched_off_is_found(db, verify, switch):
    with connection.cursor() as cursor:
        cursor.execute(f"ALTER TABLE audit_event {switch} TRIGGER audit_event_no_update")
    assert verify() == (1, [f"{FIRST}The trigger audit_event_no_update is missing."])


@pytest.mark.parametrize(
    ("damage", "fault"), [(Path.unlink, "is missing"), (lambda p: p.write_text("x"), "has been changed")]
)
def test_a_damaged_file_is_found(mill_tests, verify, damage, fault):
    sha256 = hashlib.sha256(document("200.pdf").read()).hexdigest()
    damage(Path(default_storage.path(storage_path(sha256))))
    assert verify() == (1, [f"{FIRST}The stored file {sha256} {fault}."])


def test_the_time_zone_makes_no_difference(scene, verify):
    with timezone.override(timezone.get_fixed_timezone(timedelta(hours=8))):
        scene.add_heat(5)
    assert verify()[0] == 0


def test_it_reads_a_database_that_is_in_service(committed_scene, verify):
    """Outside a test's transaction it takes a snapshot of its own, and must leave the connection able to write."""
    assert verify()[0] == 0
    committed_scene.add_heat(5)
    assert verify()[1][1] == f"Head: {ChainHead.objects.get().hash}"


def test_part_of_a_hash_is_refused(verify, capsys):
    with pytest.raises(SystemExit, match="2"):
        verify("--head", "0a1b2c")
    assert "all 64 characters" in capsys.readouterr().err
