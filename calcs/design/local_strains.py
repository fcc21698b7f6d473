"""Design by local shear strains and a buckling load: EN 15129:2009 8.2.3, as the Doshin catalogue's 4.1 gives it."""

from collections.abc import Iterator

from calcs.checks import Check, Verdict
from calcs.design.compression import apparent_modulus_mpa
from calcs.design.lifting import put_roll_out_strain, secant_modulus_mpa
from calcs.design.shape import HOLES, gross_area_mm2, hole_area_mm2, put_overlap, stress_mpa
from calcs.design.sheet import Sheet, needs
from calcs.design.working import product
from calcs.text import text

MAX_SHEAR_STRAIN = 2.5
LEAST_SHAPE_FACTOR = 5
MAX_DRIFT = 0.7
ROLL_OVER_FACTOR = 1.5


def compression_shear_strain(*, s1: float, stress_mpa: float, shear_modulus_mpa: float) -> float:
    """ε_c,E at the edge of a layer with no open hole (catalogue 4.1.1).

    >>> round(compression_shear_strain(s1=10, stress_mpa=10.05, shear_modulus_mpa=1), 3)
    1.0
    """
    return 6 * s1 * stress_mpa / apparent_modulus_mpa(youngs_modulus_mpa=3 * shear_modulus_mpa, kappa=1, s1=s1)


def buckling_load_kn(*, factor: float, shear_modulus_mpa: float, area_mm2: float, s1: float, s2: float) -> float:
    """P_cr = λ·G·A_r·a′·S/T_q, for S above 5 (catalogue 4.1.3).

    >>> buckling_load_kn(factor=1.3, shear_modulus_mpa=0.5, area_mm2=250000, s1=20, s2=4)
    13000.0
    """
    return product(factor, shear_modulus_mpa, area_mm2, s1, s2, over=(1000,))


def allowed_drift(load_share: float) -> float:
    """The greatest displacement over plan size, at a load of this share of P_cr (catalogue 4.1.6).

    >>> allowed_drift(0.2), round(allowed_drift(0.36), 3), allowed_drift(0.6)
    (0.7, 0.4, 0.0)
    """
    return MAX_DRIFT if load_share < 0.25 else max(0.0, (1 - 2 * load_share) / MAX_DRIFT)


def reduced_area(sheet: Sheet) -> Iterator[Check]:
    """A_r, and the greatest force N, which may be a long-term one."""
    sheet.state("d₀", sheet.loads.non_seismic_displacement_mm or 0, "mm")
    sheet.state("P_long", sheet.loads.max_long_term_force_kn or sheet.loads.design_force_kn, "kN")
    sheet.derive("N", "max({P_max}, {P_long})", max(sheet.loads.max_force_kn, sheet.symbols["P_long"]), "kN")
    if not put_overlap(sheet, "reduced_area_mm2", "d₀"):
        note = text("No overlap is left to carry the load.")
        yield sheet.finding(
            "reduced_area", text("Overlap without an earthquake"), Verdict.FAIL, note, sheet.lines("d₀", "d")
        )


def buckling_load(sheet: Sheet) -> Iterator[Check]:
    geometry, reduced, symbols = sheet.geometry, sheet["reduced_area_mm2"], sheet.symbols
    if not reduced:
        return
    default = "circular" if geometry.is_circular else "rectangular"
    sheet.state("λ", sheet.setting("limits.buckling_shape_factor", sheet.limits.buckling_shape_factor, default))
    area = reduced * (gross_area_mm2(geometry) - hole_area_mm2(geometry)) / sheet["area_mm2"]
    plugged = geometry.hole_count > geometry.open_hole_count
    sheet.derive("A_r,net", f"{{A_r}} × (1 − {HOLES} / {{A}})" if plugged else "{A_r}", area, "mm²")
    load = buckling_load_kn(
        factor=symbols["λ"], shear_modulus_mpa=symbols["G"], area_mm2=area, s1=sheet["s1"], s2=sheet["s2"]
    )
    sheet.put(
        "buckling_load_kn", "{λ} × {G} × {A_r,net} × {d} × {S₁} / {T_r} / 1000", load, after=sheet.lines("A_r,net")
    )
    sheet.put("critical_stress_mpa", "1000 × {P_cr} / {A}", stress_mpa(load, sheet["area_mm2"]))
    note = (
        None if sheet["s1"] > LEAST_SHAPE_FACTOR else text("The buckling formula does not hold for so thick a layer.")
    )
    yield sheet.at_least(
        "buckling_range",
        text("Shape factor for the buckling formula"),
        sheet["s1"],
        LEAST_SHAPE_FACTOR,
        exclusive=True,
        otherwise=Verdict.INCOMPLETE,
        note=note,
        working=sheet.lines("S₁"),
    )
    half = sheet.derive("limit", "{P_cr} / 2", load / 2, "kN")
    yield sheet.at_most(
        "buckling",
        text("Buckling at rest"),
        symbols["N"],
        half,
        exclusive=True,
        unit="kN",
        working=sheet.lines("N", "P_cr", "limit"),
    )
    yield _buckling_displaced(sheet, load)


def _buckling_displaced(sheet: Sheet, load_kn: float) -> Check:
    share = sheet.derive("P_max/P_cr", "{P_max} / {P_cr}", product(sheet.loads.max_force_kn, over=(load_kn,)))
    drift = sheet.derive(
        "δ", "{X_max} / {d}", product(sheet.loads.max_displacement_mm, over=(sheet.geometry.shorter_side_mm,))
    )
    formula = f"{MAX_DRIFT}" if share < 0.25 else f"max(0, (1 − 2 × {{P_max}} / {{P_cr}}) / {MAX_DRIFT})"
    limit = sheet.derive("limit", formula, allowed_drift(share))
    s2, critical = sheet["s2"], sheet["critical_stress_mpa"]
    corners = ((0.0, 0.5), (allowed_drift(0.25), 0.25), (MAX_DRIFT, 0.25), (MAX_DRIFT, 0.0))
    sheet.found.stability_boundary = tuple((s2 * most, critical * part) for most, part in corners)
    return sheet.at_most(
        "buckling_displaced",
        text("Buckling at maximum displacement"),
        drift,
        limit,
        working=sheet.lines("δ", "P_max/P_cr", "limit"),
    )


def shear_strains(sheet: Sheet) -> Iterator[Check]:
    furthest, symbols = sheet["max_strain"], sheet.symbols
    yield sheet.at_most(
        "shear_strain",
        text("Shear strain at maximum displacement"),
        furthest,
        MAX_SHEAR_STRAIN,
        working=sheet.lines("γ_max"),
    )
    if not sheet["reduced_area_mm2"]:
        return
    stress = stress_mpa(symbols["N"], sheet["reduced_area_mm2"])
    pressed = compression_shear_strain(s1=sheet["s1"], stress_mpa=stress, shear_modulus_mpa=symbols["G"])
    sheet.put("compression_shear_strain", "6 × {S₁} × 1000 × {N} / ({A_r} × 3 × {G} × (1 + 2 × {S₁}^2))", pressed)
    total = sheet.limit_setting("K_L", "load_type_factor") * (pressed + furthest + _rotation_shear_strain(sheet))
    sheet.put("total_shear_strain", "{K_L} × ({ε_c,E} + {γ_max} + {ε_α,d})", total)
    limit = product(
        sheet.limit_setting("ε_u,k", "total_strain_limit"), over=(sheet.limit_setting("γ_m", "material_factor"),)
    )
    sheet.derive("limit", "{ε_u,k} / {γ_m}", limit)
    yield sheet.at_most(
        "total_strain",
        text("Total design shear strain"),
        total,
        limit,
        working=sheet.lines("ε_c,E", "ε_α,d", "ε_t,d", "limit"),
    )
    if sheet.geometry.open_hole_count:
        note = text("The formula is for plates with no open hole. At a hole's edge the strain is higher.")
        yield sheet.finding(
            "open_hole", text("Strain from compression"), Verdict.WARNING, note, sheet.lines("d_i", "ε_c,E")
        )


def _rotation_shear_strain(sheet: Sheet) -> float:
    loads, geometry = sheet.loads, sheet.geometry
    least = sheet.limit_setting("α_min", "min_rotation_rad")
    sheet.state("θ_a", loads.rotation_rad or loads.non_seismic_rotation_rad or 0)
    sheet.state("θ_b", loads.cross_rotation_rad or 0)
    along, across = (
        sheet.derive(f"α_{side}", f"max({{θ_{side}}}, {{α_min}})", max(sheet.symbols[f"θ_{side}"], least), "rad")
        for side in "ab"
    )
    turned = geometry.longer_side_mm**2 * along + geometry.shorter_side_mm**2 * across
    strain = turned / (2 * geometry.layers * geometry.layer_thickness_mm**2)
    formula = "({a}^2 × {α_a} + {d}^2 × {α_b}) / (2 × {n} × {t_r}^2)"
    return sheet.put("rotation_shear_strain", formula, strain, after=sheet.lines("α_a", "α_b"))


def roll_over(sheet: Sheet) -> Iterator[Check]:
    """Catalogue 4.1.7: the roll-out balance, with the stiffness at the maximum displacement."""
    if sheet.design.is_bolted:
        return
    modulus = sheet.derive("G_ro", "1000 × {K_h,max} × {T_r} / {A}", secant_modulus_mpa(sheet), "MPa")
    strain = put_roll_out_strain(sheet, modulus, sheet.lines("G_ro"))
    factor = sheet.limits.roll_out_safety_factor or ROLL_OVER_FACTOR
    sheet.state("ρ_R", factor)
    formula = "{P_min} × {d} / ({ρ_R} × ({K_h,max} × {H} + {P_min}))" if strain else "0"
    limit = sheet.derive("limit", formula, product(strain, sheet["total_rubber_mm"], over=(factor,)), "mm")
    yield sheet.at_most(
        "roll_out",
        text("Roll-over"),
        sheet.loads.max_displacement_mm,
        limit,
        unit="mm",
        working=sheet.lines("P_min", "K_h,max", "ρ_R", "limit"),
    )


def shim_plates(sheet: Sheet) -> Iterator[Check]:
    """t_s ≥ K_p·N·2t·K·γ_m/(A_r·f_y), as a stress against f_y/γ_m."""
    geometry, limits, reduced = sheet.geometry, sheet.limits, sheet["reduced_area_mm2"]
    thinnest = sheet.limit_setting("t_min", "min_shim_thickness_mm")
    yield sheet.at_least(
        "shim_thickness",
        text("Shim thickness"),
        geometry.shim_thickness_mm,
        thinnest,
        unit="mm",
        working=sheet.lines("t_s", "t_min"),
    )
    if not reduced:
        return
    holes = sheet.setting(
        "limits.shim_hole_factor", limits.shim_hole_factor, "holed" if geometry.hole_count else "whole"
    )
    sheet.state("K", holes)
    factor = sheet.limit_setting("K_p", "shim_force_factor")
    stress = product(
        2000, factor, holes, sheet.symbols["N"], geometry.layer_thickness_mm, over=(reduced, geometry.shim_thickness_mm)
    )
    sheet.put("shim_stress_mpa", "{K_p} × 1000 × {N} × 2 × {t_r} × {K} / ({A_r} × {t_s})", stress)
    yield_mpa, allowable = sheet.design.steel.shim_yield_stress_mpa, limits.shim_allowable_stress_mpa
    strength = min((given for given in (yield_mpa, allowable) if given), default=None)
    limit, note, working = None, needs("steel.shim_yield_stress_mpa"), sheet.lines("σ_s")
    if strength:
        sheet.state("f_y", strength)
        limit = sheet.derive(
            "limit", "{f_y} / {γ_m}", product(strength, over=(sheet.limit_setting("γ_m", "material_factor"),)), "MPa"
        )
        note, working = (
            text("limits.shim_allowable_stress_mpa stands for the yield stress f_y."),
            working + sheet.lines("limit"),
        )
    yield sheet.at_most(
        "shim_stress",
        text("Shim stress"),
        stress,
        limit,
        unit="MPa",
        note=None if strength and strength == yield_mpa else note,
        working=working,
    )
