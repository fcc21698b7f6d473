"""A calculation's figures and tables on a page."""

from typing import Any

from django import template
from django.template import RequestContext
from django.urls import reverse
from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.calculation import Calculation, Cell, Table, by_utilisation, tables
from calcs.calculation.inputs import Verbatim
from calcs.checks import Check, Verdict
from calcs.standards import STANDARDS
from labeling.calculation.figures import figures_of
from qms.core.languages import cited
from qms.core.pages import badge, link_to
from qms.core.pages.display import as_text, subscripts
from qms.specifications.models import CalculationReport, Specification, Verification

register = template.Library()

TABS = {
    "specification": _("Specification"),
    "specification-trial": _("Try values"),
    "specification-comparison": _("Compare revisions"),
    "specification-standards": _("All standards"),
    "specification-scale-models": _("Scale models"),
    "specification-test-piece": _("Check a test piece"),
    "specification-fit": _("Fit E₀ and E∞"),
}


@register.inclusion_tag("specifications/tabs.html", takes_context=True)
def specification_tabs(context: RequestContext, specification: Specification) -> dict[str, Any]:
    tabs = [link_to(label, name, specification.pk) for name, label in TABS.items()]
    return {"tabs": tabs, "here": context.request.path}


@register.inclusion_tag("specifications/verification.html", takes_context=True)
def verification_panels(context: RequestContext, verification: Verification) -> dict[str, Any]:
    """All from the stored verification, so the engineer's frozen copy shows what is being approved."""
    calculation = verification.calculation
    return {
        "verification": verification,
        "calculation": calculation,
        "standard": STANDARDS[verification.standard],
        "checks": by_utilisation(calculation.checks),
        "report": CalculationReport.objects.filter(verification=verification).select_related("file").first(),
        "is_own_page": context.request.path == verification.get_absolute_url(),
        "tables": filter(None, (tables.defaults_table(calculation), tables.design_values_table(calculation))),
    }


@register.inclusion_tag("specifications/figures.html")
def calculation_figures(calculation: Calculation, verification: Verification | None = None) -> dict[str, Any]:
    """What is not stored has no address, so its figures are sent within the page."""
    return {
        "figures": [
            (
                figure,
                reverse(f"verification-{name}", args=[verification.pk]) if verification else figure.data_url(gettext),
            )
            for name, figure in figures_of(calculation).items()
        ]
    }


@register.inclusion_tag("specifications/calculation_table.html")
def calculation_table(table: Table) -> dict[str, Any]:
    return {"table": table}


@register.filter
def cell(value: Cell) -> SafeString:
    if isinstance(value, Verdict):
        return badge(value)
    if isinstance(value, Verbatim):
        return conditional_escape(value)
    if not isinstance(value, Check):
        return subscripts(as_text(value)) if value else SafeString()
    return format_html(
        '{} <strong>{}</strong> {} <span class="unit">{}</span><p class="hint">{}</p><p class="hint">{}</p>',
        badge(value.verdict),
        value.shown_value,
        f"({value.shown_limits})" if value.shown_limits else "",
        value.unit,
        " · ".join(filter(None, (value.shown_utilisation, cited(value.clause)))),
        subscripts(cited(as_text(value.note))) if value.note and value.verdict != Verdict.PASS else "",
    )
