"""What a specification needs before its isolators can be released, each step with the button that takes it."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from qms.approvals.selectors import Approval, Status
from qms.core.pages import Link, link_to
from qms.core.pages.display import VERDICT_LABELS
from qms.specifications.selectors import Readiness


@dataclass(frozen=True)
class Step:
    title: Any
    tone: str  # and `state`, for a badge
    state: Any
    sentence: Any = ""
    action: Link | None = None
    is_done: bool = False
    other_action: Link | None = None


def approval_step(title: Any, approval: Approval, submit: Link | None, sentence: Any = "") -> Step:
    action = submit
    if approval.request and not approval.can_be_submitted:
        action = Link(_("Open the request"), approval.request.get_absolute_url())
    if approval.decision and approval.status == approval.decision.outcome:
        sentence = ": ".join(filter(None, [approval.decision.signer, approval.decision.comment]))
    return Step(title, approval.status, approval.status.label, sentence, action, approval.is_approved)


def specification_steps(readiness: Readiness) -> list[Step]:
    verified = _verification_step(readiness)
    submit = link_to(_("Submit for approval"), "specification-submit", readiness.specification.pk, is_primary=True)
    sentence = "" if verified.is_done else _("It can be submitted once it passes its verification.")
    approved = approval_step(_("Approval"), readiness.approval, submit if verified.is_done else None, sentence)
    return [verified, approved, _type_test_step(readiness)]


def _verification_step(readiness: Readiness) -> Step:
    title, verification = _("Verification"), readiness.verification
    if verification is None:
        return Step(title, "waiting", _("Being verified"))
    label = VERDICT_LABELS[verification.verdict]
    if verification.is_acceptable:
        return Step(title, verification.verdict, label, is_done=True)
    change = link_to(_("Change the specification"), "specification-change", readiness.specification.pk)
    return Step(title, verification.verdict, label, _("A check has failed, or lacks a value."), change)


def _type_test_step(readiness: Readiness) -> Step:
    title = _("Type test")
    attach = link_to(_("Attach a report"), "type-test-new", readiness.specification.pk, is_primary=True)
    if failed := readiness.failed_reports:
        sentence = _("Report %(number)s has a failed item.") % {"number": failed[0].number}
        return Step(title, "bad", _("Fail"), sentence, Link(_("Open the report"), failed[0].get_absolute_url()))
    if count := len(readiness.unreported_items):
        sentence = ngettext(
            "No report covers %(count)d required item.", "No report covers %(count)d required items.", count
        )
        sentences = [sentence % {"count": count}]
        if ended := [each.approval for each in readiness.wanted_substitutes if not each.is_live]:
            sentences.append(_("The substitution is not approved: %(status)s.") % {"status": ended[-1].status.label})
        find = link_to(_("Find an earlier type test"), "substitution-search", readiness.specification.pk)
        return Step(title, "missing", _("Incomplete"), " ".join(sentences), attach, other_action=find)
    if waiting := next((each for each in readiness.wanted_substitutes if each.is_live), None):
        return approval_step(title, waiting.approval, None, _("An earlier type test is to be substituted."))
    if unapproved := {item.id for item in readiness.unapproved_items}:
        needed = [(r, a) for r, a in readiness.reports if not r.retraction and unapproved & set(r.passed_items)]
        report, approval = max(needed, key=lambda entry: (entry[1].status == Status.WAITING, entry[0].pk))
        return approval_step(
            title, approval, link_to(_("Submit again"), "type-test-submit", report.pk, is_primary=True)
        )
    count = len(readiness.substituted_items)
    sentence = ngettext(
        "An earlier type test stands for %(count)d item.", "An earlier type test stands for %(count)d items.", count
    )
    return Step(title, "good", _("Approved"), sentence % {"count": count} if count else "", is_done=True)
