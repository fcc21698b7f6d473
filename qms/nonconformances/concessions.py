"""What the engineer is asked to concede, and where no concession is possible."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.checks import Check, Verdict
from calcs.text import text
from qms.approvals.kinds import ApprovalKind, register_kind
from qms.approvals.selectors import Approval, approvals_of
from qms.core.errors import Conflict, some_of
from qms.nonconformances.models import Concession, Disposition, Hold, Nonconformance
from qms.nonconformances.registry import FailedInspection, failed_inspections
from qms.orders.models import Isolator
from qms.projects.models import Project
from qms.specifications.models import Specification

Aspect, Source = Nonconformance.Aspect, Nonconformance.Source

CASE = ("justification", "cause", "corrective_action")
# A report by hand is treated as a failure of these checks.
CHECKS_OF_ASPECT: dict[str, set[str]] = {
    Aspect.SIZE: set(),
    Aspect.ALIGNMENT: {"flatness", "offset", "bolt_position"},
    Aspect.APPEARANCE: {"side_cracks"},
}


def project_of(nonconformance: Nonconformance) -> Project:
    """Of one that is not shared."""
    return Project.objects.filter(specifications__isolators__holds__nonconformance=nonconformance)[0]


def why_no_concession(nonconformance: Nonconformance) -> str:
    """Empty if the engineer may be asked."""
    if not nonconformance.can_be_reworked:
        return gettext("A concession covers only a finding on dimensions or appearance.")
    if nonconformance.is_of_material:
        return gettext("A concession is given for isolators of one project, and never for a batch or heat.")
    if not Isolator.objects.filter(holds__nonconformance=nonconformance, scrapping=None).exists():
        return gettext("What it concerns has been scrapped.")
    rules = project_of(nonconformance).rules
    mandatory = gettext("%(standard)s makes this mandatory, so no concession covers it: %(checks)s.")
    if nonconformance.is_by_hand:
        is_mandatory = CHECKS_OF_ASPECT[nonconformance.aspect] & rules.inspection.mandatory_checks
        return (
            mandatory % {"standard": rules.name, "checks": nonconformance.get_aspect_display()} if is_mandatory else ""
        )
    (inspection,) = failed_inspections([nonconformance.record_id or 0]).values()
    if binding := [check for check in inspection.deviations if check.id in rules.inspection.mandatory_checks]:
        return mandatory % {"standard": rules.name, "checks": _named(binding)}
    if not inspection.checks:
        return gettext("The inspection is being judged again.")
    if inspection.is_doubted:
        return gettext("A gauge has since been found wrong. Measure again, and enter it as a correction.")
    if missing := [check for check in inspection.checks if check.verdict is Verdict.INCOMPLETE]:
        message = gettext("No concession covers what is incomplete: %(checks)s. Correct the inspection first.")
        return message % {"checks": _named(missing)}
    return ""


def _named(checks: list[Check]) -> str:
    return some_of([f"{check.title.render(gettext)} ({check.clause})" for check in checks], most=3)


def require_concedable(nonconformance: Nonconformance) -> None:
    if nonconformance.dispositions.exclude(action=Disposition.Action.CONCEDED).exists():
        raise Conflict(gettext("This nonconformance is already closed."), code="already_closed")
    if obstacle := why_no_concession(nonconformance):
        raise Conflict(obstacle, code="concession_not_allowed")


def _require_ready(nonconformance: Nonconformance) -> None:
    require_concedable(nonconformance)
    if not nonconformance.concessions.exists():
        raise Conflict(gettext("Quality has not made its case for a concession."), code="concession_not_allowed")


def _contents(ids: Collection[int]) -> dict[int, dict[str, Any]]:
    rows = list(Nonconformance.objects.filter(pk__in=ids).defer("failed_checks"))
    cases = {each.nonconformance_id: each for each in Concession.objects.filter(nonconformance__in=ids).order_by("pk")}
    ended = Disposition.objects.filter(nonconformance__in=ids).exclude(action=Disposition.Action.CONCEDED)
    closed = set(ended.values_list("nonconformance", flat=True))
    inspection_ids = {row.pk: row.record_id for row in rows if row.record_id and row.source == Source.INSPECTION}
    inspections = failed_inspections(list(inspection_ids.values()))
    serials: dict[int, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    holds = Hold.objects.filter(nonconformance__in=ids).order_by("isolator")
    for pk, specification_id, serial in holds.values_list(
        "nonconformance", "isolator__specification", "isolator__serial"
    ):
        serials[pk][specification_id].append(serial)
    specifications = Specification.objects.select_related("project", "revision__design").in_bulk(
        {pk for by_specification in serials.values() for pk in by_specification}
    )
    return {
        row.pk: {
            "number": str(row),
            "is_closed_otherwise": row.pk in closed,
            "designs": [_design(specifications[pk], named) for pk, named in serials[row.pk].items()],
            **{name: getattr(cases.get(row.pk), name, "") for name in CASE},
            **(_measured(inspections[inspection_ids[row.pk]]) if row.pk in inspection_ids else _reported(row, cases)),
        }
        for row in rows
    }


def _design(specification: Specification, serials: list[str]) -> dict[str, Any]:
    """The engineer concedes for these loads, so a change of them lapses the concession."""
    standard = specification.project.rules.name
    return {"name": str(specification), "standard": standard, "loads": specification.loads, "serials": serials}


def _measured(inspection: FailedInspection) -> dict[str, Any]:
    return {
        "inspection": {
            "kind": inspection.kind,
            "measured_at": inspection.measured_at,
            "results": inspection.result_ids,
            "is_doubted": inspection.is_doubted,
            "checks": [check.to_json() for check in inspection.checks],
        },
        "warnings": [check.to_json() for check in inspection.deviations],
    }


def _reported(nonconformance: Nonconformance, cases: dict[int, Concession]) -> dict[str, Any]:
    case = cases.get(nonconformance.pk, Concession())
    title = text("Found: %(found)s. Limit: %(limit)s.", found=case.found, limit=case.limit)
    deviation = Check(nonconformance.aspect, title, "", Verdict.FAIL)
    return {"description": nonconformance.description, "warnings": [deviation.to_json()]}


CONCESSION = register_kind(
    ApprovalKind(
        "concession",
        _("Concession"),
        Nonconformance,
        project_of,
        lambda nonconformance: _contents([nonconformance.pk])[nonconformance.pk],
        _require_ready,
        _contents,
        meaning=_("Approving lets these isolators be released with the deviations shown, and with no others."),
    )
)


def concession_approvals(ids: Collection[int]) -> dict[int, Approval]:
    """By nonconformance id, for those of them in which quality has asked for one."""
    asked = ids and set(Concession.objects.filter(nonconformance__in=ids).values_list("nonconformance", flat=True))
    return approvals_of(CONCESSION, _contents(asked)) if asked else {}
