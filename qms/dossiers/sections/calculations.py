from collections.abc import Iterator

from django.utils.translation import gettext as _

from calcs.numbers import show
from calcs.routine import PROPERTIES
from qms.dossiers.draft import Draft, NotMadeYet
from qms.dossiers.markup import facts, sentences, tag, verdict
from qms.specifications.models import Verification
from qms.specifications.selectors import readiness_of


def calculations(draft: Draft) -> Iterator[str]:
    scope, project = draft.scope, draft.scope.project
    classes = project.rules.routine.tolerance_classes
    yield facts(
        (_("Standard"), project.rules.name),
        (_("Building importance"), project.get_importance_display()),
        (_("Tolerance class"), project.tolerance_class if project.tolerance_class in classes else None),
        (_("Isolation frequency"), f"{project.isolation_frequency_hz:g} Hz"),
        (_("Standard temperature"), f"{project.standard_temperature_c:g} °C"),
    )
    verifications = scope.verifications.select_related("report__file").defer(*Verification.BULKY_FIELDS)
    for pk, readiness in sorted(readiness_of(scope.specification_ids).items()):
        specification, current = readiness.specification, readiness.verification
        revision = specification.revision
        yield tag("h2", specification) + facts(
            (_("Isolator"), f"{revision.kind} · {specification.size_code}"),
            (_("Inner rubber"), revision.compound),
            (_("Cover rubber"), revision.cover_compound),
            (_("Verification"), verdict(current.verdict) if current else _("Being verified")),
            (_("Design values"), current and _design_values(current)),
            (_("Engineer's approval"), readiness.approval.status.label),
        )
        for each in verifications.filter(specification=pk).order_by("-pk"):
            name = _("Calculation report %(number)d, %(design)s") % {"number": each.pk, "design": specification}
            if not hasattr(each, "report"):
                raise NotMadeYet(name)
            if each == current:
                yield sentences(f"{name}.", _("It follows this section."), kind="small")
                yield draft.enclose(each.report.file, "calculations", f"{specification}-{each.pk}", inset=name)
            else:
                said = _("It is of inputs that have since changed. Its verdict was:")
                yield sentences(f"{name}.", said, verdict(each.verdict), kind="small")
                yield draft.enclose(each.report.file, "calculations", f"superseded-{specification}-{each.pk}")


def _design_values(verification: Verification) -> str:
    values = verification.design_values
    named = ((shown, values[key]) for key, shown in PROPERTIES.items() if key in values)
    return "; ".join(f"{_(shown.label)} {show(value)} {shown.unit}".strip() for shown, value in named)
