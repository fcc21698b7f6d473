"""Values that are each possible alone, but not together."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from calcs.design.constants import rubber_constants
from calcs.design.curves import curve_of
from calcs.design.model import Connection, Declared, Design, Geometry, Lead, Limits, Loads, Rubber
from calcs.errors import InputError
from calcs.numbers import exact, show
from calcs.text import Text, text

CURVE_MISMATCH = 0.02  # allowed between a curve's value at 100 % strain and the value that it scales
CURVE_SAMPLES = 200

DIAGONAL_LEFT_BY_ROUNDING = 0.95  # a rectangle's corners are rounded or chamfered


def _require(condition: object, field: str, message: Text) -> None:
    if not condition:
        raise InputError(message, field=field)


def _require_order(section: str, record: object, smaller: str, larger: str, *, blame: str) -> None:
    low, high = getattr(record, smaller), getattr(record, larger)
    message = text("%(smaller)s cannot be above %(larger)s.", smaller=smaller, larger=larger)
    _require(low is None or high is None or low <= high, f"{section}.{blame}", message)


def _geometry(geometry: Geometry) -> None:
    needed = ("diameter_mm",) if geometry.is_circular else ("length_mm", "width_mm")
    for name in needed:
        _require(getattr(geometry, name), f"geometry.{name}", text("This shape needs this value."))
    for name in ("length_mm", "width_mm") if geometry.is_circular else ("diameter_mm",):
        _require(not getattr(geometry, name), f"geometry.{name}", text("This shape does not take this value."))
    hole, count = geometry.hole_diameter_mm, geometry.hole_count
    widest = geometry.shorter_side_mm / (2 if geometry.is_circular and count > 1 else 1)
    fits = hole < widest and count * hole**2 < geometry.shorter_side_mm * geometry.longer_side_mm
    _require(fits, "geometry.hole_diameter_mm", text("The holes do not fit in the plate."))
    _require(count or geometry.hole_filling == "none", "geometry.hole_diameter_mm", text("A filling needs a hole."))
    message = text("The layers and shims alone are %(stack)s mm high.", stack=show(geometry.stack_mm, 6))
    _require(geometry.stack_mm <= geometry.height_mm, "geometry.height_mm", message)


def _curves(section: str, material: Rubber | Lead, scaled: Mapping[str, float | None]) -> None:
    for name, at_full_strain in scaled.items():
        if getattr(material, name) is None:
            continue
        for end in ("curve_min_strain", "curve_max_strain"):
            message = text("Give the range of strain over which the curves were measured.")
            _require(getattr(material, end) is not None, f"{section}.{end}", message)
        curve, field = curve_of(material, name), f"{section}.{name}"
        if curve is None or at_full_strain is None:
            raise InputError(text("Give the value at a strain of 1 that this curve scales."), field=field)
        low, high = curve.strains
        _require(low <= 1, f"{section}.curve_min_strain", text("The range must include a strain of 1."))
        _require(high >= 1, f"{section}.curve_max_strain", text("The range must include a strain of 1."))
        matches = any(math.isclose(curve.value(1), value, rel_tol=CURVE_MISMATCH) for value in (1, at_full_strain))
        _require(matches, field, text("At a strain of 1 the curve gives %(found)s, not 1.", found=show(curve.value(1))))
        samples = (low + (high - low) * step / CURVE_SAMPLES for step in range(CURVE_SAMPLES + 1))
        _require(min(map(curve.value, samples)) > 0, field, text("The curve falls to zero within its range."))


def _rubber(rubber: Rubber) -> None:
    rubber_constants(rubber)
    scaled = {
        "shear_modulus_curve": rubber.shear_modulus_mpa,
        "damping_curve": rubber.damping_ratio,
        "strength_ratio_curve": rubber.strength_ratio,
    }
    _curves("rubber", rubber, scaled)


def _lead(lead: Lead) -> None:
    _curves("lead", lead, {"rubber_factor_curve": 1, "lead_factor_curve": 1})


def _connection(connection: Connection) -> None:
    one_size = (connection.flange_diameter_mm is None) != (connection.flange_side_mm is None)
    _require(one_size, "connection.flange_diameter_mm", text("Give either the flange's diameter or its side."))
    hole, circle = connection.bolt_hole_diameter_mm, connection.bolt_circle_mm
    # However the bolts are turned on a square flange, one of them lies within this angle of a side's middle.
    angle = 0 if connection.flange_side_mm is None else math.pi / math.lcm(connection.bolt_count, 4)
    inside = circle * math.cos(angle) + hole < connection.flange_size_mm
    _require(inside, "connection.bolt_circle_mm", text("The bolt holes lie outside the flange."))
    spacing = circle * math.sin(math.pi / connection.bolt_count)
    _require(hole < spacing, "connection.bolt_count", text("So many bolt holes would run into each other."))
    fits = connection.bolt_area_mm2 <= math.pi * hole**2 / 4
    _require(fits, "connection.bolt_area_mm2", text("A bolt of this area does not pass through its hole."))


def _loads(loads: Loads) -> None:
    for name in ("min_force_kn", "min_long_term_force_kn"):
        _require_order("loads", loads, name, "design_force_kn", blame=name)
    for name in ("max_force_kn", "max_long_term_force_kn"):
        _require_order("loads", loads, "design_force_kn", name, blame=name)
    _require_order("loads", loads, "min_force_kn", "min_long_term_force_kn", blame="min_force_kn")
    for smaller, larger in (
        ("design_displacement_mm", "max_displacement_mm"),
        ("non_seismic_displacement_mm", "design_displacement_mm"),
        ("non_seismic_rotation_rad", "rotation_rad"),
    ):
        _require_order("loads", loads, smaller, larger, blame=larger)


def _limits(limits: Limits) -> None:
    for name in ("stiffness_kn_per_mm", "damping_ratio"):
        _require_order("limits", limits, f"min_{name}", f"max_{name}", blame=f"max_{name}")


def _declared(declared: Declared) -> None:
    names = ("ultimate_strain_at_nominal", "ultimate_strain_at_twice_nominal")
    if any(getattr(declared, name) for name in names):
        for name in ("nominal_stress_mpa", *names):
            message = text("Give the nominal stress and both ultimate strains together.")
            _require(getattr(declared, name), f"declared.{name}", message)


SECTION_RULES: dict[str, Callable[[Any], None]] = {
    "geometry": _geometry,
    "rubber": _rubber,
    "lead": _lead,
    "connection": _connection,
    "loads": _loads,
    "limits": _limits,
    "declared": _declared,
}


def require_buildable(design: Design) -> None:
    """The rules that span sections."""
    geometry, connection = design.geometry, design.connection
    if design.kind == "LRB":
        _require(geometry.hole_filling == "lead", "geometry.hole_filling", text("An LRB needs a lead-filled hole."))
        _require(design.lead, "lead", text("An LRB needs the properties of its lead."))
    else:
        _require(geometry.hole_filling != "lead", "geometry.hole_filling", text("Only an LRB has lead."))
        _require(not design.lead, "lead", text("Only an LRB has lead."))
    if connection is None:
        _require(not design.is_bolted, "connection", text("Constructions I and II need their flanges and bolts."))
        return
    size_name = "flange_diameter_mm" if connection.flange_side_mm is None else "flange_side_mm"
    corners = 0 if connection.flange_side_mm else DIAGONAL_LEFT_BY_ROUNDING * math.hypot(*geometry.plan_mm)
    widest = max(geometry.longer_side_mm, corners)
    covers = connection.flange_size_mm >= widest
    _require(covers, f"connection.{size_name}", text("The flange is smaller than the isolator."))
    outside = connection.bolt_circle_mm > geometry.shorter_side_mm
    _require(outside, "connection.bolt_circle_mm", text("The bolts lie inside the isolator."))
    if design.is_bolted:
        least = exact(geometry.stack_mm) + 2 * exact(connection.flange_thickness_mm)
        message = text("The layers, shims and flanges are %(stack)s mm high.", stack=show(least, 6))
        _require(least <= exact(geometry.height_mm), "geometry.height_mm", message)
