import re
from pathlib import PurePath

from django.core.files import File
from django.utils import translation
from django.utils.translation import gettext as _

from calcs.checks import Check, Verdict, overall
from calcs.substitution import Condition, Rule
from calcs.text import text
from qms.approvals.services import submit
from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Conflict, Invalid, some_of
from qms.core.reviews import review_project
from qms.core.validation import required_text
from qms.files.services import attach, stores_uploads
from qms.specifications.models import Specification, TypeTestReport
from qms.substitutions.anonymity import require_anonymous, usual_reference
from qms.substitutions.approval_kinds import SUBSTITUTION
from qms.substitutions.candidates import candidate_of, rule_for
from qms.substitutions.models import Substitution
from qms.substitutions.results import earlier_warnings
from qms.substitutions.selectors import substitutes_of


def submit_substitution(
    *,
    actor: Actor,
    specification: Specification,
    report: TypeTestReport,
    reason: str,
    rule: str = "",
    reference: str = "",
    copy: File | None = None,
) -> Substitution:
    """It goes straight to the engineer, in place of any unapproved one of the same report.

    `copy` is the report with the other customer's names taken out. It is stored under a name of our own.
    """
    actor.require(QUALITY)
    if copy is not None:
        suffix = PurePath(copy.name or "").suffix.lower()
        copy = File(copy, "earlier-type-test" + (suffix if re.fullmatch(r"\.[a-z]{3,4}", suffix) else ""))
    return _submit(actor, specification, report, required_text(reason, "reason"), rule, reference.strip(), copy=copy)


@stores_uploads("copy")
@write
def _submit(
    actor: Actor,
    specification: Specification,
    report: TypeTestReport,
    reason: str,
    rule_id: str,
    reference: str,
    *,
    copy: File | None,
) -> Substitution:
    if report.specification_id == specification.pk:
        raise Invalid(_("This is the specification's own report."), field="report")
    rule = rule_for(specification, rule_id)
    candidate = candidate_of(specification, report, rule)
    specification, report = candidate.case.specification, candidate.report
    if not candidate.is_eligible:
        unmet = some_of([each.check.title.render(_) for each in candidate.unmet])
        message = _("This type test is not eligible. These conditions are not met: %(conditions)s.")
        raise Conflict(message % {"conditions": unmet}, code="not_eligible")
    for field, words in (("reason", reason), ("reference", reference)):
        require_anonymous(words, report, specification.project, field=field)
    substitution = Substitution(
        specification=specification,
        report=report,
        rule=rule.id,
        reason=reason,
        reference=reference or usual_reference(report, specification.project),
        copy=attach(actor, copy),
        basis=candidate.case.basis,
        items=candidate.items,
        left_out={item: why.to_json() for item, why in candidate.left_out.items()},
        standard=specification.project.standard,
    )
    if substitution.is_borrowed and substitution.copy and substitution.copy.sha256 == report.file.sha256:
        message = _("This is the other project's own file. Attach a copy with its names taken out.")
        raise Invalid(message, field="copy", code="names_another_project")
    conditions = [*candidate.conditions, *_unseen(substitution, rule)]
    checks = [*(each.check for each in conditions), *earlier_warnings(substitution)]
    substitution.stored_conditions = [each.to_json() for each in conditions]
    earlier = [each for each in substitutes_of([specification.pk]) if each.record.report_id == report.pk]
    trail.add("substitution.proposed", actor, substitution.judged(checks, overall(checks)), reason=reason)
    for each in earlier:
        if not (each.record.retraction or each.approval.is_approved):
            with translation.override(None):  # the reason is stored
                why = _("The same type test has been submitted again.")
            retractions.supersede(actor, each.record, substitution, why, may_have_failed=False)
    submit(actor=actor, kind=SUBSTITUTION, subject=substitution)
    review_project(actor, specification.project_id)
    return substitution


def _unseen(substitution: Substitution, rule: Rule) -> list[Condition]:
    """An outside laboratory's results are only in its file."""
    if substitution.file or substitution.report.is_from_programme:
        return []
    note = text("The report is another project's, and no copy is attached. Only its items and its hash are shown.")
    return [Condition(Check("results_shown", text("The earlier results"), rule.clause, Verdict.WARNING, note=note))]


@write
def void_substitution(*, actor: Actor, substitution: Substitution, reason: str) -> None:
    retractions.require_second_person(actor, substitution)
    require_anonymous(reason, substitution.report, substitution.specification.project, field="reason")
    retractions.void(actor, substitution, reason)
    review_project(actor, substitution.specification.project_id)
