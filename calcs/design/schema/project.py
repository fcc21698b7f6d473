"""The keys that a project adds to a design: its standard, loads, limits and declared values."""

from functools import partial

from calcs.design.keys import Key
from calcs.design.schema.kinds import damping, factor, force, length, steel_stress, stiffness, strain, stress
from calcs.standards import STANDARDS
from calcs.text import gettext_noop

_EN = ("en15129:2009",)
_ISO_AND_GB = ("iso22762-3:2010", "gb20688.3:2006")
_rotation = partial(Key, unit="rad", low=0, high=10, usual=(0, 0.05), standards=_EN)

STANDARD = Key(
    "standard",
    gettext_noop("Standard"),
    "choice",
    required=True,
    choices=tuple((standard.id, standard.name) for standard in STANDARDS.values()),
)

LOADS = (
    force(
        "design_force_kn",
        gettext_noop("Design force P₀"),
        required=True,
        help=gettext_noop("The average long-term load. Compression is positive."),
    ),
    force("max_force_kn", gettext_noop("Maximum force"), required=True, help=gettext_noop("In an earthquake.")),
    force(
        "min_force_kn",
        gettext_noop("Minimum force"),
        required=True,
        low=-1e9,
        help=gettext_noop("In an earthquake. Negative for uplift."),
    ),
    length("design_displacement_mm", gettext_noop("Design displacement X₀"), required=True),
    length(
        "max_displacement_mm",
        gettext_noop("Maximum displacement"),
        required=True,
        help=gettext_noop("The total, with any non-seismic displacement."),
    ),
    force("max_long_term_force_kn", gettext_noop("Maximum long-term force"), standards=_EN),
    force("min_long_term_force_kn", gettext_noop("Minimum long-term force"), low=-1e9, standards=_EN),
    length("non_seismic_displacement_mm", gettext_noop("Non-seismic displacement"), low=0, standards=_EN),
    _rotation("non_seismic_rotation_rad", gettext_noop("Non-seismic rotation")),
    _rotation(
        "rotation_rad",
        gettext_noop("Seismic rotation"),
        help=gettext_noop("With the non-seismic rotation. For a rectangle, across its longer side."),
    ),
    _rotation("cross_rotation_rad", gettext_noop("Rotation at right angles to it")),
)

_AT_DESIGN_DISPLACEMENT = gettext_noop("At the design displacement.")
_setting = partial(
    Key,
    high=100,
    standards=_EN,
    help=gettext_noop("If blank, a default is used and named. Confirm it against your copy of the standard."),
)
LIMITS = (
    factor("buckling_safety_factor", gettext_noop("Safety factor on buckling"), standards=_ISO_AND_GB),
    factor(
        "roll_out_safety_factor",
        gettext_noop("Safety factor on roll-out"),
        help=gettext_noop("Needed for construction III."),
    ),
    factor("tension_safety_factor", gettext_noop("Safety factor on tension"), help=gettext_noop("Needed for uplift.")),
    steel_stress("shim_allowable_stress_mpa", gettext_noop("Shim's allowable stress")),
    factor(
        "shim_stress_factor",
        gettext_noop("Shim stress factor λ"),
        standards=_ISO_AND_GB,
        help=gettext_noop("Needed when holes take more than a tenth of the area."),
    ),
    force(
        "tensile_yield_force_kn", gettext_noop("Tested tensile yield force"), help=gettext_noop("Needed for uplift.")
    ),
    length("tensile_test_displacement_mm", gettext_noop("Shear displacement in the tensile test"), low=0),
    stiffness(
        "min_stiffness_kn_per_mm",
        gettext_noop("Effective stiffness, lower bound"),
        standards=_EN,
        help=_AT_DESIGN_DISPLACEMENT,
    ),
    stiffness(
        "max_stiffness_kn_per_mm",
        gettext_noop("Effective stiffness, upper bound"),
        standards=_EN,
        help=_AT_DESIGN_DISPLACEMENT,
    ),
    damping(
        "min_damping_ratio", gettext_noop("Damping ratio, lower bound"), standards=_EN, help=_AT_DESIGN_DISPLACEMENT
    ),
    damping(
        "max_damping_ratio", gettext_noop("Damping ratio, upper bound"), standards=_EN, help=_AT_DESIGN_DISPLACEMENT
    ),
    length("max_height_mm", gettext_noop("Greatest height that fits"), standards=_EN),
    length("max_seating_mm", gettext_noop("Greatest plan size that fits"), standards=_EN),
    stress("upper_plinth_strength_mpa", gettext_noop("Upper plinth's strength"), usual=(5, 1000), standards=_EN),
    stress("lower_plinth_strength_mpa", gettext_noop("Lower plinth's strength"), usual=(5, 1000), standards=_EN),
    _setting("buckling_shape_factor", gettext_noop("Buckling factor λ"), usual=(1, 1.5)),
    _setting("total_strain_limit", gettext_noop("Total strain limit"), usual=(3, 8)),
    _setting("material_factor", gettext_noop("Material factor γ_m"), low=1),
    _setting("load_type_factor", gettext_noop("Load type factor K_L"), low=1),
    _setting("min_rotation_rad", gettext_noop("Least rotation allowed for"), unit="rad", low=0, usual=(0, 0.05)),
    _setting("shim_force_factor", gettext_noop("Shim force factor K_p"), low=1),
    _setting("shim_hole_factor", gettext_noop("Shim hole factor K"), low=1),
    _setting("min_shim_thickness_mm", gettext_noop("Least shim thickness"), unit="mm", usual=(0.5, 20)),
)

_CALCULATED_IF_BLANK = gettext_noop("At the test amplitude. If blank, the calculated value is used.")
_FROM_A_TEST = gettext_noop("From a test; 3.2 is 320 %.")
DECLARED = (
    Key(
        "test_strain",
        gettext_noop("Routine test amplitude"),
        "choice",
        default="design",
        choices=(
            ("design", gettext_noop("The design displacement")),
            ("100%", gettext_noop("100 % shear strain")),
        ),
    ),
    Key(
        "lrb_properties",
        gettext_noop("An LRB is judged by"),
        "choice",
        default="L-2",
        choices=(
            ("L-1", gettext_noop("L-1: shear stiffness and damping ratio")),
            ("L-2", gettext_noop("L-2: post-yield stiffness and characteristic strength")),
        ),
    ),
    Key("scragged", gettext_noop("Supplied scragged"), "boolean", default=False),
    stiffness(
        "kv_kn_per_mm",
        gettext_noop("Compressive stiffness K_v"),
        help=gettext_noop("If blank, the calculated value is used."),
    ),
    stiffness("kh_kn_per_mm", gettext_noop("Shear stiffness K_h"), help=_CALCULATED_IF_BLANK),
    damping("heq", gettext_noop("Damping ratio h_eq"), help=_CALCULATED_IF_BLANK),
    stiffness(
        "kd_kn_per_mm", gettext_noop("Post-yield stiffness K_d"), help=_CALCULATED_IF_BLANK, standards=_ISO_AND_GB
    ),
    stiffness("k2_kn_per_mm", gettext_noop("Second-branch stiffness K₂"), help=_CALCULATED_IF_BLANK, standards=_EN),
    force("qd_kn", gettext_noop("Characteristic strength Q_d"), help=_CALCULATED_IF_BLANK),
    stiffness(
        "type_test_kv_kn_per_mm",
        gettext_noop("Type-tested compressive stiffness"),
        standards=_EN,
        help=gettext_noop("Routine compression tests are judged against it, and are incomplete without it."),
    ),
    stiffness(
        "type_test_ramp_kn_per_mm",
        gettext_noop("Type-tested ramp stiffness"),
        standards=_EN,
        help=gettext_noop(
            "At the design displacement, as adjusted for production tests. Needed when those use another amplitude."
        ),
    ),
    stress(
        "nominal_stress_mpa",
        gettext_noop("Nominal stress"),
        usual=(1, 40),
        standards=_ISO_AND_GB,
        help=gettext_noop("The long-term stress that the maker recommends. If blank, the design stress is used."),
    ),
    strain(
        "ultimate_strain_at_nominal",
        gettext_noop("Ultimate strain at the nominal stress"),
        standards=_ISO_AND_GB,
        help=_FROM_A_TEST,
    ),
    strain(
        "ultimate_strain_at_twice_nominal",
        gettext_noop("Ultimate strain at twice the nominal stress"),
        standards=_ISO_AND_GB,
        help=_FROM_A_TEST,
    ),
)
