"""Areas, shape factors, and the stresses and strains that follow from them."""

import math
from collections.abc import Iterator

from calcs.checks import Check
from calcs.design.model import Geometry
from calcs.design.sheet import Sheet
from calcs.design.working import product
from calcs.numbers import exact
from calcs.text import text

HOLES = "{n_h} × π × {d_i}^2 / 4"


def gross_area_mm2(geometry: Geometry) -> float:
    square = product(geometry.shorter_side_mm, geometry.longer_side_mm)
    return square * math.pi / 4 if geometry.is_circular else square


def hole_area_mm2(geometry: Geometry) -> float:
    """Of all the holes, filled or open."""
    return geometry.hole_count * math.pi * geometry.hole_diameter_mm**2 / 4


def loaded_area_mm2(geometry: Geometry) -> float:
    """Open holes are deducted; holes filled with rubber or lead are not (ISO 22762-3:2010 7.2.1.2)."""
    return gross_area_mm2(geometry) - (hole_area_mm2(geometry) if geometry.open_hole_count else 0)


def first_shape_factor(geometry: Geometry) -> float:
    """One layer's loaded area over its free area (ISO 22762-3:2010 Eq. 1, of which Eqs. 2 to 5 are cases).

    >>> first_shape_factor(Geometry(shape="rectangular", length_mm=240, width_mm=240, layers=6,
    ...                             layer_thickness_mm=5, shim_thickness_mm=2.3, height_mm=80))
    12.0
    """
    outline = math.pi * geometry.shorter_side_mm if geometry.is_circular else 2 * sum(geometry.plan_mm)
    holes = geometry.open_hole_count * math.pi * geometry.hole_diameter_mm
    if geometry.is_circular and not holes:
        return product(geometry.shorter_side_mm, over=(4, geometry.layer_thickness_mm))
    return product(loaded_area_mm2(geometry), over=(outline + holes, geometry.layer_thickness_mm))


def second_shape_factor(geometry: Geometry) -> float:
    """The diameter or shorter side over the total rubber thickness (ISO 22762-3:2010 Eqs. 6 and 7)."""
    return product(geometry.shorter_side_mm, over=(geometry.total_rubber_mm,))


def overlap_area_mm2(geometry: Geometry, displacement_mm: float) -> float:
    """The loaded area that top and bottom share. A rectangle is sheared along its shorter side.

    >>> round(overlap_area_mm2(Geometry(shape="circular", diameter_mm=1000, layers=30, layer_thickness_mm=6.7,
    ...                                 shim_thickness_mm=4.4, height_mm=400), 500))
    307092
    """
    size = geometry.shorter_side_mm
    if displacement_mm >= size:
        return 0.0
    if geometry.is_circular:
        angle = 2 * math.acos(displacement_mm / size)
        return loaded_area_mm2(geometry) * (angle - math.sin(angle)) / math.pi
    return product(loaded_area_mm2(geometry), exact(size) - exact(displacement_mm), over=(size,))


def put_overlap(sheet: Sheet, key: str, displacement: str) -> float:
    """Record the overlap area at the displacement of that symbol."""
    geometry, moved = sheet.geometry, sheet.symbols[displacement]
    area = overlap_area_mm2(geometry, moved)
    if not area:
        return sheet.put(key, "0", area)
    if not geometry.is_circular:
        return sheet.put(key, f"{{A}} × (1 − {{{displacement}}} / {{d}})", area)
    sheet.derive("φ", f"2 × acos({{{displacement}}} / {{d}})", 2 * math.acos(moved / geometry.shorter_side_mm), "rad")
    return sheet.put(key, "{A} × ({φ} − sin({φ})) / π", area, after=sheet.lines("φ"))


def stress_mpa(force_kn: float, area_mm2: float) -> float:
    return product(1000, force_kn, over=(area_mm2,))


def shape_factors(sheet: Sheet) -> Iterator[Check]:
    geometry = sheet.geometry
    area, outline = ("π × {d}^2 / 4", "π × {d}") if geometry.is_circular else ("{a} × {d}", "2 × ({a} + {d})")
    if geometry.open_hole_count:
        area, outline = f"{area} − {HOLES}", f"({outline} + {{n_h}} × π × {{d_i}})"
    sheet.put("total_rubber_mm", "{n} × {t_r}", geometry.total_rubber_mm)
    sheet.put("area_mm2", area, loaded_area_mm2(geometry))
    sheet.put("s1", f"{{A}} / ({outline} × {{t_r}})", first_shape_factor(geometry))
    sheet.put("s2", "{d} / {T_r}", second_shape_factor(geometry))
    put_overlap(sheet, "overlap_area_mm2", "X_max")
    yield sheet.at_most(
        "overlap",
        text("Top and bottom still overlap"),
        sheet.loads.max_displacement_mm,
        geometry.shorter_side_mm,
        exclusive=True,
        unit="mm",
        working=sheet.lines("X_max", "d", "A_e"),
    )


def stresses_and_strains(sheet: Sheet) -> tuple[Check, ...]:
    loads, area, rubber_mm = sheet.loads, sheet["area_mm2"], sheet["total_rubber_mm"]
    sheet.put("design_stress_mpa", "1000 × {P₀} / {A}", stress_mpa(loads.design_force_kn, area))
    if not sheet.rules.max_stress_on_overlap:
        sheet.put("max_stress_mpa", "1000 × {P_max} / {A}", stress_mpa(loads.max_force_kn, area))
    elif overlap := sheet["overlap_area_mm2"]:
        sheet.put("max_stress_mpa", "1000 × {P_max} / {A_e}", stress_mpa(loads.max_force_kn, overlap))
    sheet.put("min_stress_mpa", "1000 × {P_min} / {A}", stress_mpa(loads.min_force_kn, area))
    sheet.put("design_strain", "{X₀} / {T_r}", product(loads.design_displacement_mm, over=(rubber_mm,)))
    sheet.put("max_strain", "{X_max} / {T_r}", product(loads.max_displacement_mm, over=(rubber_mm,)))
    return ()
