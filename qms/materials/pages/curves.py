"""Correction curves as a table, and as a form with a place for each curve that a compound can have."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calcs.corrections import CURVE_PROPERTIES, VARIABLES, Curve
from calcs.numbers import show
from qms.core.pages import Column, Fieldset, NumberField, shown_when
from qms.core.pages.display import TYPED_DIGITS, subscripts
from qms.core.pages.fields import NumbersField

PROPERTY_LABELS = {
    "kv_kn_per_mm": _("Compressive stiffness K_v"),
    "kh_kn_per_mm": _("Shear stiffness K_h"),
    "heq": _("Damping ratio h_eq"),
    "kd_kn_per_mm": _("Post-yield stiffness K_d"),
    "qd_kn": _("Characteristic strength Q_d"),
}
VARIABLE_LABELS = {"temperature": _("Temperature"), "frequency": _("Frequency")}
UNITS = {"temperature": "°C", "frequency": "Hz"}
FORM_LABELS = {"polynomial": _("Polynomial"), "logarithmic": _("Logarithmic"), "independent": _("Does not vary")}
PLACES = [(p, v) for v in VARIABLES for p in CURVE_PROPERTIES if (p, v) != ("kv_kn_per_mm", "frequency")]


def _range(curve: Curve) -> str:
    if curve.low is None or curve.high is None:
        return ""
    return f"{show(curve.low, TYPED_DIGITS)} … {show(curve.high, TYPED_DIGITS)} {UNITS[curve.variable]}"


CURVE_COLUMNS = (
    Column(_("Property"), lambda curve: subscripts(PROPERTY_LABELS[curve.property])),
    Column(_("Against"), lambda curve: VARIABLE_LABELS[curve.variable]),
    Column(_("Curve"), lambda curve: curve.formula if curve.coefficients else FORM_LABELS[curve.form]),
    Column(_("Measured range"), _range),
)


def curve_fieldsets() -> list[Fieldset]:
    hints = {
        "temperature": _("Coefficients of 1, T, T² and so on, with ; between them. The curve may be to any scale."),
        "frequency": _("Coefficients of 1, f, f² and so on; for a logarithmic curve b + a·log₁₀ f, give b, then a."),
    }
    return [
        Fieldset(
            {name: field for p, v in PLACES if v == variable for name, field in _curve_fields(p, v).items()},
            VARIABLE_LABELS[variable],
            hints[variable],
        )
        for variable in VARIABLES
    ]


def _curve_fields(name: str, variable: str) -> dict[str, forms.Field]:
    place, unit = f"{variable}.{name}", UNITS[variable]
    shapes = {k: label for k, label in FORM_LABELS.items() if (k, variable) != ("logarithmic", "temperature")}
    choices = [("", _("No curve")), *shapes.items()]
    coefficients = NumbersField(label=_("Coefficients"), required=False)
    low, high = (
        NumberField(label=label, unit=unit, required=False, may_be_negative=variable == "temperature")
        for label in (_("Measured from"), _("Measured to"))
    )
    return {
        f"{place}.form": forms.ChoiceField(label=subscripts(PROPERTY_LABELS[name]), choices=choices, required=False),
        f"{place}.coefficients": shown_when(coefficients, f"{place}.form", "polynomial", "logarithmic"),
        f"{place}.low": shown_when(low, f"{place}.form", *shapes),
        f"{place}.high": shown_when(high, f"{place}.form", *shapes),
    }


def curves_as_initial(curves: Iterable[Curve]) -> dict[str, Any]:
    return {f"{curve.variable}.{curve.property}": curve.to_json() for curve in curves}


def curves_in(values: Mapping[str, Any]) -> list[dict[str, Any]]:
    return [{"property": p, "variable": v, **values[v][p]} for p, v in PLACES if values[v][p]["form"]]


def curve_aliases(curves: Iterable[Mapping[str, Any]]) -> dict[str, str]:
    """A refusal names a curve by its place in the list."""
    return {
        f"curves.{index}.{part}": f"{curve['variable']}.{curve['property']}.{part}"
        for index, curve in enumerate(curves)
        for part in ("form", "coefficients", "low", "high")
    }
