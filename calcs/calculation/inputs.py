"""A design file's values, as a reader sees them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from calcs.design.keys import Key, is_blank
from calcs.design.schema import SECTIONS
from calcs.numbers import show
from calcs.text import Text, text

TYPED_DIGITS = 10

# As the formulas name them. A rectangle's sides go by size, so `inputs_of` names those.
SYMBOLS = {
    "geometry.diameter_mm": "d",
    "geometry.hole_diameter_mm": "d_i",
    "geometry.hole_count": "n_h",
    "geometry.layers": "n",
    "geometry.layer_thickness_mm": "t_r",
    "geometry.shim_thickness_mm": "t_s",
    "geometry.cover_thickness_mm": "t_0",
    "geometry.height_mm": "H",
    "rubber.shear_modulus_mpa": "G",
    "rubber.youngs_modulus_mpa": "E₀",
    "rubber.bulk_modulus_mpa": "E∞",
    "rubber.kappa": "κ",
    "rubber.damping_ratio": "h_eq",
    "rubber.strength_ratio": "U",
    "lead.yield_stress_mpa": "σ_p",
    "lead.shear_modulus_mpa": "G_p",
    "lead.initial_stiffness_ratio": "α",
    "connection.flange_diameter_mm": "L_f",
    "connection.flange_side_mm": "L_f",
    "connection.flange_thickness_mm": "t_f",
    "connection.bolt_count": "n_b",
    "connection.bolt_circle_mm": "D_b",
    "connection.bolt_hole_diameter_mm": "d_k",
    "connection.bolt_area_mm2": "A_b",
    "connection.bolt_allowable_tension_mpa": "σ_f",
    "connection.bolt_allowable_shear_mpa": "τ_f",
    "steel.shim_yield_stress_mpa": "f_y",
    "loads.design_force_kn": "P₀",
    "loads.max_force_kn": "P_max",
    "loads.min_force_kn": "P_min",
    "loads.design_displacement_mm": "X₀",
    "loads.max_displacement_mm": "X_max",
    "loads.max_long_term_force_kn": "P_long",
    "loads.non_seismic_displacement_mm": "d₀",
    "loads.rotation_rad": "θ_a",
    "loads.cross_rotation_rad": "θ_b",
    "limits.buckling_safety_factor": "ρ_c",
    "limits.roll_out_safety_factor": "ρ_R",
    "limits.tension_safety_factor": "ρ_T",
    "limits.shim_stress_factor": "λ",
    "limits.tensile_yield_force_kn": "P_Ty",
    "limits.buckling_shape_factor": "λ",
    "limits.total_strain_limit": "ε_u,k",
    "limits.material_factor": "γ_m",
    "limits.load_type_factor": "K_L",
    "limits.min_rotation_rad": "α_min",
    "limits.shim_force_factor": "K_p",
    "limits.shim_hole_factor": "K",
    "limits.min_shim_thickness_mm": "t_min",
    "declared.nominal_stress_mpa": "σ_nom",
}


@dataclass(frozen=True)
class Input:
    section: str
    field: str  # dotted
    label: Text
    symbol: str
    shown: str | Text  # with its unit
    is_used: bool  # by the file's standard


def inputs_of(definition: Mapping[str, Any]) -> Iterator[Input]:
    """The given values, and the choices that were left at their defaults, in the schema's order."""
    symbols = SYMBOLS | _side_symbols(definition["geometry"])
    for section, keys in SECTIONS.items():
        values = (definition.get(section) or {}) if section else definition
        for key in keys:
            value, field = values.get(key.name), f"{section}.{key.name}".lstrip(".")
            if is_blank(value) and key.type in ("choice", "boolean"):
                value = None if key.name == "lrb_properties" and definition["kind"] != "LRB" else key.default
            if not is_blank(value):
                is_used = key.applies_to(definition["standard"])
                yield Input(section, field, Text(key.label), symbols.get(field, ""), _shown(key, value), is_used)


def _side_symbols(geometry: Mapping[str, Any]) -> dict[str, str]:
    is_longer = (geometry.get("length_mm") or 0) >= (geometry.get("width_mm") or 0)
    return dict(zip(("geometry.length_mm", "geometry.width_mm"), "ad" if is_longer else "da", strict=True))


def _shown(key: Key, value: Any) -> str | Text:
    match key.type:
        case "choice":
            return Text(dict(key.choices).get(value, value))
        case "boolean":
            return text("Yes") if value else text("No")
        case "numbers":
            return "; ".join(show(each, TYPED_DIGITS) for each in value)
        case "text":
            return Verbatim(value)
    return f"{show(value, TYPED_DIGITS)} {key.unit}".strip()


class Verbatim(str):
    """A user's own words, in which `_` makes no subscript."""
