"""A design and its specification, with the field names of the design file. `calcs.design.parse` makes them."""

from dataclasses import dataclass

from calcs.numbers import exact

Coefficients = tuple[float, ...]  # of a polynomial in the shear strain, constant term first


@dataclass(frozen=True, kw_only=True)
class Geometry:
    """Plan sizes are those of the shims, without cover rubber. The height includes the flanges."""

    shape: str
    diameter_mm: float | None = None
    length_mm: float | None = None
    width_mm: float | None = None
    hole_diameter_mm: float = 0.0
    hole_count: int = 0
    hole_filling: str = "none"
    layers: int
    layer_thickness_mm: float
    shim_thickness_mm: float
    cover_thickness_mm: float = 0.0
    height_mm: float

    @property
    def is_circular(self) -> bool:
        return self.shape == "circular"

    @property
    def plan_mm(self) -> tuple[float, ...]:
        """The diameter alone, or the length and the width."""
        return tuple(size for size in (self.diameter_mm, self.length_mm, self.width_mm) if size is not None)

    @property
    def shorter_side_mm(self) -> float:
        """The diameter of a circle."""
        return min(self.plan_mm)

    @property
    def longer_side_mm(self) -> float:
        """The diameter of a circle."""
        return max(self.plan_mm)

    @property
    def open_hole_count(self) -> int:
        return self.hole_count if self.hole_filling == "none" else 0

    @property
    def total_rubber_mm(self) -> float:
        return float(self.layers * exact(self.layer_thickness_mm))

    @property
    def stack_mm(self) -> float:
        """The rubber layers and the shims between them."""
        return float(exact(self.total_rubber_mm) + (self.layers - 1) * exact(self.shim_thickness_mm))


@dataclass(frozen=True, kw_only=True)
class Rubber:
    """Moduli and ratios are at 100 % shear strain. `calcs.design.rubber_constants` fills in missing constants."""

    shear_modulus_mpa: float
    youngs_modulus_mpa: float | None = None
    bulk_modulus_mpa: float | None = None
    kappa: float | None = None
    damping_ratio: float | None = None
    strength_ratio: float | None = None
    compression_formula: str = "youngs-modulus"
    modulus_source: str = "isolator"
    shear_modulus_curve: Coefficients | None = None
    damping_curve: Coefficients | None = None
    strength_ratio_curve: Coefficients | None = None
    curve_min_strain: float | None = None
    curve_max_strain: float | None = None


@dataclass(frozen=True, kw_only=True)
class Lead:
    yield_stress_mpa: float
    shear_modulus_mpa: float
    initial_stiffness_ratio: float | None = None
    rubber_factor_curve: Coefficients | None = None
    lead_factor_curve: Coefficients | None = None
    curve_min_strain: float | None = None
    curve_max_strain: float | None = None


@dataclass(frozen=True, kw_only=True)
class Connection:
    flange_diameter_mm: float | None = None
    flange_side_mm: float | None = None
    flange_thickness_mm: float
    flange_allowable_stress_mpa: float | None = None
    bolt_count: int
    bolt_circle_mm: float
    bolt_hole_diameter_mm: float
    bolt_area_mm2: float
    bolt_allowable_tension_mpa: float | None = None
    bolt_allowable_shear_mpa: float | None = None

    @property
    def flange_size_mm(self) -> float:
        """The diameter of a round flange, or the side of a square one."""
        return next(size for size in (self.flange_diameter_mm, self.flange_side_mm) if size is not None)


@dataclass(frozen=True, kw_only=True)
class Steel:
    shim_grade: str | None = None
    flange_grade: str | None = None
    shim_yield_stress_mpa: float | None = None


@dataclass(frozen=True, kw_only=True)
class Tolerances:
    """The design's own ± limits, for sizes that the standards' tables do not cover."""

    plan_mm: float | None = None
    height_mm: float | None = None
    flange_plan_mm: float | None = None
    flange_thickness_mm: float | None = None
    bolt_position_mm: float | None = None
    expansion_per_c: float | None = None


@dataclass(frozen=True, kw_only=True)
class Design:
    code: str
    kind: str
    construction: str
    compound: str
    cover_compound: str
    adhesive: str
    process: str
    geometry: Geometry
    rubber: Rubber
    lead: Lead | None = None
    connection: Connection | None = None
    steel: Steel = Steel()
    tolerances: Tolerances = Tolerances()

    @property
    def is_bolted(self) -> bool:
        """Constructions I and II. The others stand in a recess or on dowels, and take no tension."""
        return self.construction in ("I", "II")


@dataclass(frozen=True, kw_only=True)
class Loads:
    """Compression is positive."""

    design_force_kn: float
    max_force_kn: float
    min_force_kn: float
    design_displacement_mm: float
    max_displacement_mm: float
    max_long_term_force_kn: float | None = None
    min_long_term_force_kn: float | None = None
    non_seismic_displacement_mm: float | None = None
    non_seismic_rotation_rad: float | None = None
    rotation_rad: float | None = None
    cross_rotation_rad: float | None = None


@dataclass(frozen=True, kw_only=True)
class Limits:
    buckling_safety_factor: float | None = None
    roll_out_safety_factor: float | None = None
    tension_safety_factor: float | None = None
    shim_allowable_stress_mpa: float | None = None
    shim_stress_factor: float | None = None
    tensile_yield_force_kn: float | None = None
    tensile_test_displacement_mm: float | None = None
    min_stiffness_kn_per_mm: float | None = None
    max_stiffness_kn_per_mm: float | None = None
    min_damping_ratio: float | None = None
    max_damping_ratio: float | None = None
    max_height_mm: float | None = None
    max_seating_mm: float | None = None
    upper_plinth_strength_mpa: float | None = None
    lower_plinth_strength_mpa: float | None = None
    buckling_shape_factor: float | None = None
    total_strain_limit: float | None = None
    material_factor: float | None = None
    load_type_factor: float | None = None
    min_rotation_rad: float | None = None
    shim_force_factor: float | None = None
    shim_hole_factor: float | None = None
    min_shim_thickness_mm: float | None = None


@dataclass(frozen=True, kw_only=True)
class Declared:
    """How routine tests are run and what they are judged against."""

    test_strain: str = "design"
    lrb_properties: str = "L-2"
    scragged: bool = False
    kv_kn_per_mm: float | None = None
    kh_kn_per_mm: float | None = None
    heq: float | None = None
    kd_kn_per_mm: float | None = None
    k2_kn_per_mm: float | None = None
    qd_kn: float | None = None
    type_test_kv_kn_per_mm: float | None = None
    type_test_ramp_kn_per_mm: float | None = None
    nominal_stress_mpa: float | None = None
    ultimate_strain_at_nominal: float | None = None
    ultimate_strain_at_twice_nominal: float | None = None


@dataclass(frozen=True, kw_only=True)
class Specification:
    standard: str
    design: Design
    loads: Loads
    limits: Limits = Limits()
    declared: Declared = Declared()
