"""What is written about a batch or a heat may name any project, so only its values and course are given."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django.utils.translation import gettext as _

from qms.audit.retractions import attach_retractions
from qms.dossiers.draft import Draft, in_groups
from qms.dossiers.markup import facts, ledger, recorded, sentences, table, tag, whole
from qms.nonconformances.models import Disposition, Nonconformance


def nonconformances(draft: Draft) -> Iterator[str]:
    scope, serials, dispositions = draft.scope, defaultdict(list), defaultdict(list)
    for pk, serial in scope.holds.order_by("isolator__serial_key").values_list("nonconformance", "isolator__serial"):
        serials[pk].append(serial)
    found = Disposition.objects.filter(nonconformance__in=scope.nonconformances).order_by("pk")
    for each in attach_retractions(found.select_related("recorded_by", "concession", "decision")):
        dispositions[each.nonconformance_id].append(each)
    for each in scope.nonconformances.select_related("recorded_by").order_by("pk"):
        yield _nonconformance(draft, each, serials[each.pk], dispositions[each.pk])

    scrappings = scope.scrappings.select_related("isolator", "recorded_by", "unrelated_cause", "replacement__isolator")
    rows = [(each.isolator, recorded(each), _why_scrapped(draft, each)) for each in scrappings.order_by("pk")]
    columns = [(_("Serial"), 40), (_("Scrapped"), 45), (_("Reason"), 0)]
    for number, some in enumerate(in_groups(rows)):
        yield tag("h2", _("Scrapped isolators")) * (number == 0) + table(columns, some)


def _nonconformance(draft: Draft, case: Nonconformance, serials: list[str], closings: Sequence[Disposition]) -> str:
    is_own, standing = not case.is_shared, next((each for each in closings if not each.retraction), None)
    blocks = [
        tag("h3", f"{case} · {standing.get_action_display() if standing else _('Open')}"),
        facts(
            (case.get_scope_display(), case.subject_name),
            (_("Concerns"), None if case.isolator_id else ", ".join(dict.fromkeys(serials))),
            (_("Opened"), recorded(case)),
            (_("Found by"), f"{case.get_source_display()} {case.record_id or ''}"),
            (_("What is wrong"), case.get_aspect_display()),
            (_("What was found"), draft.said(case.description) if is_own else None),
        ),
        ledger(case.checks),
        "" if is_own else sentences(_("What is written about it may name other projects, and is left out.")),
    ]
    for each in closings:
        details = [(label, draft.said(words)) for label, words in _details(each)] if is_own else []
        blocks += [tag("h4", f"{each.get_action_display()} · {recorded(each)}"), draft.retracted(each), facts(*details)]
    return whole(*blocks)


def _details(disposition: Disposition) -> Iterator[tuple[str, str]]:
    yield _("Reason"), disposition.reason
    yield _("Cause"), disposition.cause
    yield _("Corrective action"), disposition.corrective_action
    if (concession := disposition.concession) and (decision := disposition.decision):
        yield _("Value found"), concession.found
        yield _("Its limit"), concession.limit
        yield (
            _("Conceded by"),
            _("%(signer)s, request %(number)d") % {"signer": decision.signer, "number": decision.request_id},
        )


def _why_scrapped(draft: Draft, scrapping: Any) -> str:
    said = [draft.said(scrapping.reason)]
    if scrapping.is_returned:
        said.append(_("It was returned after shipment."))
    if hasattr(scrapping, "unrelated_cause"):
        said.append(
            _("The cause says nothing of its lot: %(cause)s") % {"cause": draft.said(scrapping.unrelated_cause.cause)}
        )
    if hasattr(scrapping, "replacement"):
        said.append(_("Replaced by %(serial)s.") % {"serial": scrapping.replacement.isolator})
    return " · ".join(said)
