"""What a verification calculates. Which of these it gives depends on the standard and the kind of isolator."""

from dataclasses import dataclass

from calcs.text import gettext_noop


@dataclass(frozen=True)
class Property:
    label: str
    symbol: str
    unit: str = ""


PROPERTIES = {
    "total_rubber_mm": Property(gettext_noop("Total rubber thickness"), "T_r", "mm"),
    "area_mm2": Property(gettext_noop("Loaded area"), "A", "mm²"),
    "s1": Property(gettext_noop("First shape factor"), "S₁"),
    "s2": Property(gettext_noop("Second shape factor"), "S₂"),
    "overlap_area_mm2": Property(gettext_noop("Overlap area at maximum displacement"), "A_e", "mm²"),
    "design_stress_mpa": Property(gettext_noop("Design stress"), "σ₀", "MPa"),
    "max_stress_mpa": Property(gettext_noop("Maximum stress"), "σ_max", "MPa"),
    "min_stress_mpa": Property(gettext_noop("Minimum stress"), "σ_min", "MPa"),
    "design_strain": Property(gettext_noop("Design shear strain"), "γ₀"),
    "max_strain": Property(gettext_noop("Maximum shear strain"), "γ_max"),
    "apparent_modulus_mpa": Property(gettext_noop("Apparent Young's modulus"), "E_ap", "MPa"),
    "compression_modulus_mpa": Property(gettext_noop("Compression modulus"), "E_c", "MPa"),
    "kv_kn_per_mm": Property(gettext_noop("Compressive stiffness"), "K_v", "kN/mm"),
    "compression_mm": Property(gettext_noop("Compression under the design force"), "Y", "mm"),
    "compressive_strain": Property(gettext_noop("Compressive strain"), "ε_c"),
    "bending_modulus_mpa": Property(gettext_noop("Bending modulus"), "E_b", "MPa"),
    "reduced_area_mm2": Property(gettext_noop("Overlap area at non-seismic displacement"), "A_r", "mm²"),
    "buckling_load_kn": Property(gettext_noop("Buckling load"), "P_cr", "kN"),
    "critical_stress_mpa": Property(gettext_noop("Critical stress"), "σ_cr", "MPa"),
    "buckling_strain": Property(gettext_noop("Buckling strain under the maximum force"), "γ_buk"),
    "ultimate_strain_at_nominal": Property(gettext_noop("Ultimate strain at the nominal stress"), "γ_u,N"),
    "ultimate_strain_at_twice_nominal": Property(gettext_noop("Ultimate strain at twice the nominal stress"), "γ_u,M"),
    "compression_shear_strain": Property(gettext_noop("Shear strain from compression"), "ε_c,E"),
    "rotation_shear_strain": Property(gettext_noop("Shear strain from rotation"), "ε_α,d"),
    "total_shear_strain": Property(gettext_noop("Total design shear strain"), "ε_t,d"),
    "kh_kn_per_mm": Property(gettext_noop("Shear stiffness at γ = 1"), "K_h", "kN/mm"),
    "heq": Property(gettext_noop("Damping ratio at γ = 1"), "h_eq"),
    "kd_kn_per_mm": Property(gettext_noop("Post-yield stiffness at γ = 1"), "K_d", "kN/mm"),
    "qd_kn": Property(gettext_noop("Characteristic strength at γ = 1"), "Q_d", "kN"),
    "ki_kn_per_mm": Property(gettext_noop("Initial stiffness at γ = 1"), "K_i", "kN/mm"),
    "kh_under_load_kn_per_mm": Property(
        gettext_noop("Shear stiffness reduced for the design stress"), "K_h,σ", "kN/mm"
    ),
    "test_amplitude_mm": Property(gettext_noop("Routine test amplitude"), "X_t", "mm"),
    "test_kh_kn_per_mm": Property(gettext_noop("Shear stiffness at the test amplitude"), "K_h,t", "kN/mm"),
    "test_heq": Property(gettext_noop("Damping ratio at the test amplitude"), "h_eq,t"),
    "test_kd_kn_per_mm": Property(gettext_noop("Post-yield stiffness at the test amplitude"), "K_d,t", "kN/mm"),
    "test_k2_kn_per_mm": Property(gettext_noop("Second-branch stiffness at the test amplitude"), "K_2,t", "kN/mm"),
    "test_qd_kn": Property(gettext_noop("Characteristic strength at the test amplitude"), "Q_d,t", "kN"),
    "max_shear_force_kn": Property(gettext_noop("Shear force at maximum displacement"), "Q", "kN"),
    "roll_out_strain": Property(gettext_noop("Roll-out strain"), "γ_ro"),
    "shim_stress_mpa": Property(gettext_noop("Shim stress"), "σ_s", "MPa"),
    "bolt_tension_kn": Property(gettext_noop("Greatest bolt tension"), "T_max", "kN"),
    "bolt_tension_stress_mpa": Property(gettext_noop("Bolt's tensile stress"), "σ_B", "MPa"),
    "bolt_shear_stress_mpa": Property(gettext_noop("Bolt's shear stress"), "τ_B", "MPa"),
    "flange_stress_mpa": Property(gettext_noop("Flange's bending stress"), "σ_b", "MPa"),
}

# What routine tests may be judged against.
DESIGN_VALUES = {
    "kv_kn_per_mm": PROPERTIES["kv_kn_per_mm"],
    "kh_kn_per_mm": Property(gettext_noop("Shear stiffness"), "K_h", "kN/mm"),
    "heq": Property(gettext_noop("Equivalent damping ratio"), "h_eq"),
    "kd_kn_per_mm": Property(gettext_noop("Post-yield stiffness"), "K_d", "kN/mm"),
    "k2_kn_per_mm": Property(gettext_noop("Second-branch stiffness"), "K_2", "kN/mm"),
    "qd_kn": Property(gettext_noop("Characteristic strength"), "Q_d", "kN"),
}
