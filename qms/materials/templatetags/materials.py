from base64 import b64encode
from collections.abc import Iterable, Mapping
from typing import Any

from django import template
from django.utils.translation import gettext as _

from calcs.corrections import parse_curves
from calcs.materials import STANDARD_GRADES, GradeLimits, standard_grade_limits
from qms.core.pages import Column
from qms.core.templatetags.qms import table
from qms.materials.curve_plots import factor_points, factors_svg
from qms.materials.pages.curves import UNITS

register = template.Library()


@register.inclusion_tag("materials/curve_plots.html")
def curve_plots(stored_curves: Iterable[Any], terms: Mapping[str, Any]) -> dict[str, Any]:
    """They are sent within the page, so they are of the very curves that it shows."""
    references = {"temperature": terms["standard_temperature_c"], "frequency": terms["isolation_frequency_hz"]}
    titles = {"temperature": _("Correction for temperature"), "frequency": _("Correction for frequency")}
    plots = []
    for variable, reference in references.items():
        curves = [c for c in parse_curves(stored_curves) if c.variable == variable and factor_points(c, reference)]
        if curves:
            source = "data:image/svg+xml;base64," + b64encode(factors_svg(curves, reference).encode()).decode()
            plots.append((titles[variable], f"{reference:g} {UNITS[variable]}", source))
    return {"plots": plots}


@register.inclusion_tag("core/table.html", takes_context=True)
def beside_standard_grades(context: template.Context, declared: Mapping[str, Any]) -> dict[str, Any]:
    own = GradeLimits(declared["min_yield_mpa"], declared["min_tensile_mpa"], declared["max_tensile_mpa"], "")
    rows = [(declared["grade"], own), *((g, standard_grade_limits(g, declared["up_to_mm"])) for g in STANDARD_GRADES)]
    columns = (
        Column(_("Grade"), lambda row: row[0]),
        Column(_("Least yield (MPa)"), lambda row: row[1].min_yield_mpa, is_number=True),
        Column(_("Least tensile (MPa)"), lambda row: row[1].min_tensile_mpa, is_number=True),
        Column(_("Greatest tensile (MPa)"), lambda row: row[1].max_tensile_mpa, is_number=True),
    )
    return table(context, rows, columns)
