"""Keeps statuses and releases in step with the evidence."""

from collections import defaultdict
from collections.abc import Sequence

from django.db.models import Q
from django.utils import translation
from django.utils.translation import gettext as _

from qms.audit import trail
from qms.core.actors import Actor
from qms.core.validation import MAX_NOTE_LENGTH
from qms.orders.models import Isolator
from qms.orders.statuses import update_isolators
from qms.releases.gate import Ruling, rulings_of
from qms.releases.models import Release, Withdrawal
from qms.releases.proof import still_holds

Status = Isolator.Status

CHUNK = 2_000


def review(actor: Actor, which: Q) -> None:
    chosen = Isolator.objects.filter(pk__in=Isolator.objects.filter(which)).exclude(status=Status.PLANNED)
    isolators = list(chosen.order_by("pk"))
    with translation.override(None):  # the reasons are stored
        for start in range(0, len(isolators), CHUNK):
            _review_some(actor, isolators[start : start + CHUNK])


def _review_some(actor: Actor, isolators: Sequence[Isolator]) -> None:
    rulings = rulings_of(isolators)
    releases = Release.objects.filter(isolator__in=isolators)
    once_released = set(releases.values_list("isolator_id", flat=True))
    in_force = {release.isolator_id: release for release in releases.in_force().defer("particulars")}
    withdrawals: list[Withdrawal] = []
    changes: dict[tuple[str, str], list[Isolator]] = defaultdict(list)
    for isolator in isolators:
        ruling, release = rulings[isolator.pk], in_force.get(isolator.pk)
        reason = _reason_to_withdraw(release, ruling) if release else ""
        if release and not reason:
            continue
        if release:
            release.isolator = isolator
            withdrawals.append(Withdrawal(release=release, reason=reason))
        if isolator.status == Status.SHIPPED:
            if not isolator.is_suspended:
                changes["suspended", reason].append(isolator)
        elif isolator.status != Status.SCRAPPED:
            holding = [
                b for b in ruling.blockers if b.is_adverse or (isolator.pk in once_released and not b.is_pending)
            ]
            if isolator.status != (status := Status.HELD if holding else Status.MADE):
                changes[status.value, holding[0].message if holding else reason].append(isolator)

    if withdrawals:
        serials = [str(withdrawal) for withdrawal in withdrawals]
        subject = withdrawals[0].release.isolator
        trail.add_many("release.withdrawn", actor, withdrawals, subject=subject, after={"serials": serials})
    for (change, reason), changed in changes.items():
        if change == "suspended":
            update_isolators("isolator.suspended", actor, changed, reason=reason, is_suspended=True)
        else:
            action = "isolator.held" if change == Status.HELD else "isolator.cleared"
            update_isolators(action, actor, changed, reason=reason, status=change)


def _reason_to_withdraw(release: Release, ruling: Ruling) -> str:
    if lasting := [blocker.message for blocker in ruling.blockers if not blocker.is_pending]:
        return " ".join(lasting)[:MAX_NOTE_LENGTH]
    if not still_holds(release.proof, ruling.casefile):
        return _("A record that the release rested on has been corrected or withdrawn.")
    return ""
