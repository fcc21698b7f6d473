import hashlib
import math
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from django.utils import timezone

from qms.audit import trail
from qms.audit.models import Event
from qms.core.actors import WORKER
from qms.core.errors import Conflict, Invalid, some_of
from qms.core.hashing import content_hash
from qms.core.models import Scoped
from qms.core.validation import validate_code, validate_past, validate_row
from qms.jobs.models import Job
from qms.projects.models import Project


def test_a_hash_is_that_of_compact_sorted_json():
    noon_in_shanghai = datetime(2026, 3, 1, 12, tzinfo=ZoneInfo("Asia/Shanghai"))
    expected = rb'{"a":[1,0.5,"2026-03-01"],"b":"2026-03-01T04:00:00.000000+00:00","c":"\u9694"}'
    value = {"c": "隔", "b": noon_in_shanghai, "a": (1.0, 0.5, date(2026, 3, 1))}
    assert content_hash(value) == hashlib.sha256(expected).hexdigest()


def test_a_hash_survives_the_database(scene):
    """PostgreSQL reorders keys, writes 1e22 out in full and drops the sign of -0.0."""
    numbers = [0.1 + 0.2, -0.0, 1e22, 1.2345678901234567e300, 5e-324, 1e-7, 2**63, 100.0]
    value = {"longer key": numbers, "z": {"2": None, "10": True}}
    job = Job.objects.create(kind="any", subject_id=1, arguments=value)
    assert content_hash(Job.objects.get().arguments) == content_hash(value)
    event = trail.record("any", WORKER, job, after=value)
    assert Event.objects.get(pk=event.pk).compute_hash() == event.hash


@pytest.mark.parametrize("value", [math.nan, math.inf, "a\x00", "\ud800", {"\x00": 1}, [[-math.inf]]], ids=ascii)
def test_what_one_database_cannot_store_is_refused_on_both(db, value):
    with pytest.raises(ValidationError) as error:
        validate_row(Job(kind="any", subject_type="any", subject_id=1, arguments={"key": value}))
    assert list(error.value.message_dict) == ["arguments"]


def test_a_note_has_at_most_2000_characters(db):
    validate_row(Job(kind="any", subject_type="any", subject_id=1, error="x" * 2000))
    with pytest.raises(ValidationError, match="at most 2000"):
        validate_row(Job(kind="any", subject_type="any", subject_id=1, error="x" * 2001))


@pytest.mark.parametrize("code", ["", "..", "-", "a b", "a/b", "A1\n", "１", "é"])
def test_a_code_is_safe_in_an_address(code):
    validate_code("LRB-600_r1.2")
    with pytest.raises(ValidationError):
        validate_code(code)


def test_the_past_allows_for_a_clock_that_is_five_minutes_fast():
    validate_past(timezone.now() + timedelta(minutes=4))
    validate_past(date(1980, 1, 1))
    for moment in (timezone.now() + timedelta(minutes=6), datetime(1979, 12, 31, tzinfo=UTC)):
        with pytest.raises(ValidationError):
            validate_past(moment)


def test_today_is_the_factorys_today():
    """These two zones are 25 hours apart, so they never share a date."""
    today_in_the_east = timezone.localdate(timezone=ZoneInfo("Pacific/Kiritimati"))
    with timezone.override("Pacific/Kiritimati"):
        validate_past(today_in_the_east)
    with timezone.override("Pacific/Pago_Pago"), pytest.raises(ValidationError):
        validate_past(today_in_the_east)


def test_a_code_is_taken_in_any_case_and_an_erp_id_exactly(scene):
    scene.add_project(code="P-1", external_id="erp")
    for taken in ({"code": "p-1"}, {"external_id": "erp"}):
        with pytest.raises(Conflict, match="already in use"):
            scene.add_project(**taken)
    scene.add_project(external_id="ERP")
    assert Project.objects.count() == 2


def test_a_refusal_keeps_every_field():
    refusal = Invalid.of(ValidationError({"code": ["Too long.", "No spaces."], "__all__": ["Taken."]}))
    assert refusal.errors == [("code", "Too long."), ("code", "No spaces."), ("", "Taken.")]


def test_a_long_list_of_names_is_cut_short():
    assert (some_of("ABCDE"), some_of("ABCDEFG")) == ("A, B, C, D, E", "A, B, C, D, E and 2 more")


def test_an_outsider_with_no_project_sees_no_row_of_any_model(scene):
    scene.ready_project()
    scene.make()
    scene.accept_lot()
    models = [model for model in apps.get_models() if issubclass(model, Scoped) and model.objects.exists()]
    assert len(models) > 25
    for stranger in (scene.add_user("other_engineer", "engineer"), scene.add_user("other_lab", "laboratory"), WORKER):
        assert [model for model in models if model.objects.visible_to(stranger).exists()] == []
    assert list(Project.objects.visible_to(scene.engineer)) == [scene.project]
