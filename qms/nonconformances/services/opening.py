from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from calcs.checks import Check, Verdict
from qms.audit import trail
from qms.audit.lock import write
from qms.audit.models import Evidence
from qms.core.actors import FLOOR, Actor
from qms.core.errors import Conflict
from qms.core.reviews import review_isolators
from qms.core.validation import required_text
from qms.nonconformances.models import Hold, Nonconformance
from qms.nonconformances.registry import SUBJECT_MODELS
from qms.orders.models import Isolator
from qms.orders.statuses import require_status


def open_for_failure(actor: Actor, subject: Any, source: str, record: Evidence, checks: Iterable[Check]) -> None:
    """For an isolator, batch or heat. It is part of the write that stores the failure, which then reviews the units."""
    if Nonconformance.objects.opened_by(record).exists():
        return
    failed = [check.to_json() for check in checks if check.verdict is Verdict.FAIL]
    named = {"record_type": record._meta.label_lower, "record_id": record.pk}
    _open(actor, subject, source=str(source), failed_checks=failed, **named)


@write
def open_by_hand(*, actor: Actor, subject: Any, aspect: str, description: str) -> Nonconformance:
    """`subject` is an isolator, batch, heat or lot. All of its isolators are held at once."""
    actor.require(FLOOR)
    if isinstance(subject, Isolator):
        subject.refresh_from_db()
        require_status([subject], Isolator.EXISTING, field="isolator")
    finding = {"aspect": required_text(aspect, "aspect"), "description": required_text(description, "description")}
    nonconformance = _open(actor, subject, source=Nonconformance.Source.HAND.value, **finding)
    if nonconformance.is_of_material:
        review_isolators(actor, Q(**{f"makings__run__materials__{nonconformance.scope}": subject}))
    elif nonconformance.holds.filter(isolator__scrapping=None).exists():
        review_isolators(actor, Q(holds__nonconformance=nonconformance))
    else:
        raise Conflict(_("What it concerns has been scrapped."), code="wrong_status")
    return nonconformance


@write
def open_for_group(
    *, actor: Actor, name: str, isolators: QuerySet[Isolator], aspect: str, description: str
) -> list[Nonconformance]:
    """One for them all; or one in each project if the finding could be conceded, since each has its own engineer."""
    actor.require(FLOOR)
    values = {"scope": Nonconformance.Scope.GROUP.value, "source": Nonconformance.Source.HAND.value}
    values |= {"subject_name": required_text(name, "name"), "aspect": required_text(aspect, "aspect")}
    values |= {"description": required_text(description, "description")}
    units = list(isolators.filter(scrapping=None).prefetch_related("specification").order_by("pk"))
    require_status(units, Isolator.EXISTING, field="isolators")
    is_shared, groups = Nonconformance(**values).is_shared, defaultdict(list)
    for unit in units:
        groups[None if is_shared else unit.specification.project_id].append(Hold(isolator=unit))
    opened = []
    for holds in groups.values():
        opened.append(trail.add("nonconformance.opened", actor, Nonconformance(**values)))
        hold(actor, opened[-1], holds)
    if opened:
        review_isolators(actor, Q(holds__nonconformance__in=opened))
    return opened


def _open(actor: Actor, subject: Any, **values: Any) -> Nonconformance:
    """The isolators of a batch or heat are caught by `review`, now and later."""
    scope = next(name for name, model in SUBJECT_MODELS.items() if isinstance(subject, model))
    nonconformance = Nonconformance(scope=scope, subject_name=str(subject), **{f"{scope}_id": subject.pk}, **values)
    trail.add("nonconformance.opened", actor, nonconformance)
    if scope == Nonconformance.Scope.ISOLATOR:
        hold(actor, nonconformance, [Hold(isolator=subject)])
    elif scope == Nonconformance.Scope.LOT:
        isolators = subject.isolators.filter(scrapping=None).order_by("pk")
        hold(actor, nonconformance, [Hold(isolator=each) for each in isolators])
    return nonconformance


def hold(actor: Actor, nonconformance: Nonconformance, holds: Sequence[Hold]) -> None:
    for each in holds:
        each.nonconformance = nonconformance
    serials = {"serials": list(map(str, holds))}
    trail.add_many("nonconformance.isolators_named", actor, holds, subject=nonconformance, after=serials)
