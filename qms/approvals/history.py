"""What led up to a request: the earlier ones, their threads, and what has changed since."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from qms.approvals.models import ApprovalRequest, Comment, Decision, Lapse
from qms.core.pages.display import as_text

TONES = {"question": "warning", "answer": "waiting", "dropped": "ended"}
UNITS = {"_kn_per_mm": "kN/mm", "_mpa": "MPa", "_mm": "mm", "_kn": "kN", "_hz": "Hz", "_percent": "%"}


@dataclass(frozen=True)
class Entry:
    at: datetime
    tone: str
    label: Any
    author: Any
    text: str
    comment: Comment | None = None
    decision: Decision | None = None


@dataclass(frozen=True)
class Change:
    label: str
    before: Any
    now: Any


@dataclass(frozen=True)
class Comparison:
    earlier: ApprovalRequest
    was_approved: bool
    changes: list[Change]


def thread_of(request: ApprovalRequest) -> list[Entry]:
    entries = [Entry(request.recorded_at, "neutral", _("Submitted"), request.recorded_by or "", request.note)]
    for each in request.comments.select_related("file"):
        tone = TONES.get(each.purpose, "neutral")
        entries.append(Entry(each.recorded_at, tone, each.get_purpose_display(), each.author, each.text, comment=each))
    entries += [
        Entry(each.recorded_at, each.outcome, each.get_outcome_display(), each.signer, each.comment, decision=each)
        for each in request.decisions.all()
    ]
    for lapse in Lapse.objects.filter(request=request):
        changed = _("What was submitted has changed, or no longer stands.")
        entries.append(Entry(lapse.recorded_at, "lapsed", _("Lapsed"), lapse.recorded_by or "", changed))
    return sorted(entries, key=lambda entry: entry.at)


def earlier_requests(request: ApprovalRequest) -> list[ApprovalRequest]:
    """Newest first."""
    earlier = []
    while request.follows:
        request = request.follows
        earlier.append(request)
    return earlier


def comparisons(request: ApprovalRequest, earlier: list[ApprovalRequest]) -> list[Comparison]:
    """With the last request, and with the last that was approved, which may be the last that the engineer read."""
    approved = next((r for r in earlier if r.decisions.filter(outcome=Decision.Outcome.APPROVED).exists()), None)
    others = dict.fromkeys(filter(None, [*earlier[:1], approved]))
    return [Comparison(other, other == approved, changes_between(other, request)) for other in others]


def changes_between(earlier: ApprovalRequest, later: ApprovalRequest) -> list[Change]:
    """Contents that differ never come out as unchanged, even where the kind's own facts leave the difference out."""
    for read in filter(None, (later.approval_kind.facts, plain_facts)):
        before, now = read(earlier.content), read(later.content)
        if changed := [label for label in {**now, **before} if before.get(label) != now.get(label)]:
            return [Change(label, as_text(before.get(label)), as_text(now.get(label))) for label in changed]
    return []


def plain_facts(content: Mapping[str, Any]) -> dict[str, Any]:
    """Every value, labelled by its keys."""
    return dict(_leaves(content, ()))


def _leaves(value: Any, path: tuple[str, ...]) -> Iterator[tuple[str, Any]]:
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from _leaves(item, (*path, _worded(key)))
    elif isinstance(value, list):
        for number, item in enumerate(value, start=1):
            yield from _leaves(item, (*path, str(number)))
    else:
        yield " · ".join(path), value


def _worded(key: str) -> str:
    ending = next((ending for ending in UNITS if key.endswith(ending)), "")
    words = capfirst(key.removesuffix(ending).replace("_", " "))
    return f"{words} ({UNITS[ending]})" if ending else words
