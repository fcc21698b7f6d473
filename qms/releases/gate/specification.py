"""What every isolator of a specification needs: its verification, type test and quality programme, each approved."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from calcs.type_tests import Item
from qms.core.errors import some_of
from qms.releases.gate.blockers import Blocker, Effect
from qms.releases.gate.clauses import CLAUSES
from qms.specifications.selectors import Readiness


def specification_blockers(readiness: Readiness) -> Iterator[Blocker]:
    specification, verification = readiness.specification, readiness.verification
    clauses, page = CLAUSES[specification.project.standard], ("specification", specification.pk)

    if verification is None:
        yield Blocker("specification_not_verified", _("The specification is being verified."), clauses.design, page)
    elif not verification.is_acceptable:
        message = _("The specification has not passed its verification.")
        yield Blocker("specification_not_verified", message, clauses.design, page)
    if not readiness.approval.is_approved:
        message = _("The specification is not approved: %(status)s.") % {"status": readiness.approval.status.label}
        yield Blocker("specification_not_approved", message, clauses.design, page)

    for report in readiness.failed_reports:
        message = _("Type-test report %(number)s has a failed item.") % {"number": report.number}
        yield Blocker("type_test_failed", message, clauses.type_test, page, Effect.ADVERSE)
    for compound in readiness.failed_compounds:
        message = _("Compound %(compound)s has failed a type test.") % {"compound": compound}
        yield Blocker("type_test_failed", message, clauses.type_test, ("compound", compound.pk), Effect.ADVERSE)
    if unreported := readiness.unreported_items:
        message = _("No type test covers: %(items)s.") % {"items": _named(unreported)}
        yield Blocker("type_test_incomplete", message, clauses.type_test, page)
    reported = {
        item for report, _approval in readiness.reports if not report.retraction for item in report.passed_items
    }
    if unapproved := [item for item in readiness.unapproved_items if item.id in reported]:
        message = _("The engineer has not approved the type test of: %(items)s.") % {"items": _named(unapproved)}
        yield Blocker("type_test_not_approved", message, clauses.type_test, page)
    for substitute in readiness.wanted_substitutes:
        record, status = substitute.record, substitute.approval.status.label
        message = _("The substitution of an earlier type test is not approved: %(status)s.") % {"status": status}
        yield Blocker("substitution_not_approved", message, record.rules.clause, ("substitution", record.pk))

    if readiness.approved_programme is None:
        message = _("The project has no approved quality programme.")
        effect = Effect.PENDING if readiness.is_programme_being_revised else Effect.MISSING
        project_page = ("project", specification.project.code)
        yield Blocker("programme_not_approved", message, clauses.quality, project_page, effect)


def _named(items: Sequence[Item]) -> str:
    return some_of([_(item.label) for item in items], most=3)
