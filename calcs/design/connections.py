"""Fixing bolts and flanges (ISO 22762-3:2010 7.6 and Annex H; GB 20688.3-2006 7.6 and Annex G)."""

import math
from collections.abc import Iterator

from calcs.checks import Check, Verdict
from calcs.design.model import Connection, Geometry
from calcs.design.sheet import Sheet, needs
from calcs.design.steel import Plate, grade_check
from calcs.design.working import figure
from calcs.text import text

TURNS = 48  # positions of a bolt pattern that are tried, within one pitch
_ARMS = "L_i = max(0, (X_max + D_b × cos(2 × π × (i − 1) / n_b)) / 2)"


def _angles(bolt_count: int) -> list[float]:
    return [2 * math.pi * bolt / bolt_count for bolt in range(bolt_count)]


def bolt_arms_mm(*, displacement_mm: float, bolt_count: int, bolt_circle_mm: float) -> list[float]:
    """Each stretched bolt's distance from the neutral axis, longest first. One bolt lies on the axis of loading."""
    arms = ((displacement_mm + bolt_circle_mm * math.cos(angle)) / 2 for angle in _angles(bolt_count))
    return sorted((arm for arm in arms if arm > 0), reverse=True)


def bolt_tension_kn(*, moment_kn_mm: float, arms_mm: list[float]) -> float:
    """The tension in the furthest bolt (ISO Eq. H.3).

    >>> arms = bolt_arms_mm(displacement_mm=400, bolt_count=12, bolt_circle_mm=1250)
    >>> round(bolt_tension_kn(moment_kn_mm=1000 * 400 / 2, arms_mm=arms), 2)
    69.19
    """
    return moment_kn_mm * max(arms_mm) / sum(arm**2 for arm in arms_mm)


def flange_stress_mpa(*, tension_kn: float, lever_mm: float, thickness_mm: float, hole_mm: float) -> float:
    """Bending of a flange by one bolt (ISO Eqs. H.8 to H.11).

    >>> flange_stress_mpa(tension_kn=60, lever_mm=100, thickness_mm=30, hole_mm=50)
    160.0
    """
    return 6000 * tension_kn * lever_mm / (thickness_mm**2 * (2 * lever_mm + hole_mm))


def connections(sheet: Sheet) -> Iterator[Check]:
    if connection := sheet.design.connection:
        _bolt_stresses(sheet, connection)
        yield from _bolt_checks(sheet, connection)
        yield from _flange_checks(sheet, connection)
        yield from _clearance(sheet, connection)


def _bolt_stresses(sheet: Sheet, connection: Connection) -> None:
    count, area, shear = connection.bolt_count, connection.bolt_area_mm2, sheet["max_shear_force_kn"]
    for symbol, value in {"n_b": count, "A_b": area, "D_b": connection.bolt_circle_mm}.items():
        sheet.state(symbol, value)
    moment = sheet.derive("M_r", "{Q} × {H} / 2", shear * sheet.geometry.height_mm / 2, "kN·mm")
    arms = bolt_arms_mm(
        displacement_mm=sheet.loads.max_displacement_mm, bolt_count=count, bolt_circle_mm=connection.bolt_circle_mm
    )
    sheet.derive("L₁", "({X_max} + {D_b}) / 2", arms[0], "mm")
    sheet.derive("ΣL²", " + ".join(f"{figure(arm)}^2" for arm in arms), sum(arm**2 for arm in arms), "mm²")
    tension = sheet.derive("T₁", "{M_r} × {L₁} / {ΣL²}", bolt_tension_kn(moment_kn_mm=moment, arms_mm=arms), "kN")
    tension += sheet.symbols["F_u"] / count
    lines = (*sheet.lines("M_r"), _ARMS, *sheet.lines("L₁", "ΣL²", "T₁", "F_u"))
    sheet.put("bolt_tension_kn", "{T₁} + {F_u} / {n_b}", tension, after=lines)
    sheet.put("bolt_tension_stress_mpa", "1000 × {T_max} / {A_b}", 1000 * tension / area)
    sheet.put("bolt_shear_stress_mpa", "1000 × {Q} / ({n_b} × {A_b})", 1000 * shear / (count * area))


def _bolt_checks(sheet: Sheet, connection: Connection) -> Iterator[Check]:
    missing = []
    for id, title, stress, allowed, name in (
        ("bolt_tension", text("Bolt tension"), "σ_B", "σ_f", "bolt_allowable_tension_mpa"),
        ("bolt_shear", text("Bolt shear"), "τ_B", "τ_f", "bolt_allowable_shear_mpa"),
    ):
        limit = getattr(connection, name)
        sheet.state(allowed, limit, "MPa")
        if limit is None:
            missing.append(f"connection.{name}")
        if sheet.rules.bolt_stresses_each:
            note = needs(missing[-1]) if limit is None else None
            yield sheet.at_most(
                id, title, sheet.symbols[stress], limit, unit="MPa", note=note, working=sheet.lines(stress)
            )
    symbols, combined = sheet.symbols, None
    if not missing:
        combined = math.hypot(symbols["σ_B"] / symbols["σ_f"], symbols["τ_B"] / symbols["τ_f"]) ** 2
        sheet.derive("u", "({σ_B} / {σ_f})^2 + ({τ_B} / {τ_f})^2", combined)
    yield sheet.at_most(
        "bolt_combined",
        text("Bolt tension and shear together"),
        combined,
        1,
        note=needs(*missing) if missing else None,
        working=sheet.lines("T_max", "σ_B", "τ_B", "u"),
    )


def _flange_checks(sheet: Sheet, connection: Connection) -> Iterator[Check]:
    """The lever runs to the shims' edge, since cover rubber does not hold the flange down."""
    thickness, hole = connection.flange_thickness_mm, connection.bolt_hole_diameter_mm
    sheet.state("t_f", thickness)
    sheet.state("d_k", hole)
    lever = (connection.bolt_circle_mm - sheet.geometry.shorter_side_mm) / 2
    sheet.derive("c", "({D_b} − {d}) / 2", lever, "mm")
    stress = flange_stress_mpa(
        tension_kn=sheet["bolt_tension_kn"], lever_mm=lever, thickness_mm=thickness, hole_mm=hole
    )
    formula = "1000 × {T_max} × {c} / ({t_f}^2 × (2 × {c} + {d_k}) / 6)"
    sheet.put("flange_stress_mpa", formula, stress, after=sheet.lines("c"))
    plate = Plate(
        sheet.design.steel.flange_grade,
        thickness,
        connection.flange_allowable_stress_mpa,
        "connection.flange_allowable_stress_mpa",
    )
    limit, note = plate.limit(sheet.rules.steel)
    yield sheet.at_most(
        "flange_bending", text("Flange bending"), stress, limit, unit="MPa", note=note, working=sheet.lines("σ_b")
    )
    yield from grade_check(sheet, "flange_grade", text("Flange steel"), plate)


def _nearest_bolt_mm(geometry: Geometry, connection: Connection, turn: float = 0.0) -> float:
    """From the shims' edge to the nearest bolt's centre, with the pattern turned by this share of its pitch."""
    radius, count = connection.bolt_circle_mm / 2, connection.bolt_count
    if geometry.is_circular:
        return radius - geometry.shorter_side_mm / 2

    def distance(angle: float) -> float:
        x = abs(radius * math.cos(angle)) - geometry.shorter_side_mm / 2
        y = abs(radius * math.sin(angle)) - geometry.longer_side_mm / 2
        return math.hypot(x, y) if min(x, y) > 0 else max(x, y)

    return min(distance(angle + 2 * math.pi * turn / count) for angle in _angles(count))


def _clearance(sheet: Sheet, connection: Connection) -> Iterator[Check]:
    """A bolt hole in the rubber is a warning. One in the shims, however the pattern is turned, cannot be built."""
    geometry, hole_radius = sheet.geometry, connection.bolt_hole_diameter_mm / 2
    nearest = _nearest_bolt_mm(geometry, connection)
    gap = nearest - geometry.cover_thickness_mm - hole_radius
    if gap >= 0:
        return
    sheet.state("c_min", nearest, "mm")
    sheet.derive("gap", "{c_min} − {t_0} − {d_k} / 2", gap, "mm")
    turns = (step / TURNS for step in range(TURNS))
    cuts_shims = all(_nearest_bolt_mm(geometry, connection, turn) < hole_radius for turn in turns)
    yield sheet.at_least(
        "bolt_clearance",
        text("Bolt holes clear of the rubber"),
        gap,
        0,
        unit="mm",
        otherwise=Verdict.FAIL if cuts_shims else Verdict.WARNING,
        note=text("Some of these bolts would pass through the shims.") if cuts_shims else None,
        working=sheet.lines("c_min", "gap"),
    )
