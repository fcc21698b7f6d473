"""The keys that describe the product, whichever project it goes to."""

from calcs.design.keys import Key
from calcs.design.schema.kinds import curve, damping, length, steel_stress, strain, stress
from calcs.text import gettext_noop

IDENTITY = (
    Key("code", gettext_noop("Design code"), "text", required=True),
    Key(
        "kind",
        gettext_noop("Kind"),
        "choice",
        required=True,
        choices=(
            ("LNR", gettext_noop("Linear natural rubber (LNR)")),
            ("HDR", gettext_noop("High-damping rubber (HDR)")),
            ("LRB", gettext_noop("Lead rubber (LRB)")),
        ),
    ),
    Key(
        "construction",
        gettext_noop("Construction"),
        "choice",
        required=True,
        choices=(
            ("I", gettext_noop("I: flanges bolted to bonded end plates")),
            ("II", gettext_noop("II: flanges bonded to the rubber")),
            ("III-recessed", gettext_noop("III: recessed")),
            ("III-dowelled", gettext_noop("III: dowelled")),
        ),
    ),
    Key("compound", gettext_noop("Inner compound"), "text", required=True),
    Key("cover_compound", gettext_noop("Cover compound"), "text", help=gettext_noop("Blank for the inner compound.")),
    Key("adhesive", gettext_noop("Adhesive"), "text", required=True),
    Key("process", gettext_noop("Process"), "text", required=True),
)

_PLAN = (100, 3000)
_OF_THE_SHIMS = gettext_noop("Of the shims, without cover rubber.")
GEOMETRY = (
    Key(
        "shape",
        gettext_noop("Shape"),
        "choice",
        required=True,
        choices=(
            ("circular", gettext_noop("Circular")),
            ("rectangular", gettext_noop("Square or rectangular")),
        ),
    ),
    length("diameter_mm", gettext_noop("Diameter"), usual=_PLAN, help=_OF_THE_SHIMS),
    length("length_mm", gettext_noop("Length"), usual=_PLAN, help=_OF_THE_SHIMS),
    length("width_mm", gettext_noop("Width"), usual=_PLAN, help=_OF_THE_SHIMS),
    length("hole_diameter_mm", gettext_noop("Hole diameter"), low=0, default=0.0, usual=(3, 1000)),
    Key(
        "hole_count",
        gettext_noop("Number of holes"),
        "integer",
        low=0,
        high=100,
        help=gettext_noop("Blank for one hole, when a hole diameter is given."),
    ),
    Key(
        "hole_filling",
        gettext_noop("Hole filling"),
        "choice",
        default="none",
        choices=(
            ("none", gettext_noop("None")),
            ("rubber", gettext_noop("Rubber")),
            ("lead", gettext_noop("Lead")),
        ),
    ),
    Key("layers", gettext_noop("Rubber layers"), "integer", required=True, low=1, high=1000),
    length("layer_thickness_mm", gettext_noop("Layer thickness"), required=True, usual=(1, 50)),
    length("shim_thickness_mm", gettext_noop("Shim thickness"), required=True, usual=(0.5, 20)),
    length("cover_thickness_mm", gettext_noop("Cover thickness"), low=0, default=0.0, usual=(1, 50)),
    length("height_mm", gettext_noop("Height"), required=True, usual=(20, 1500), help=gettext_noop("With flanges.")),
)

_FROM_THE_TABLE = gettext_noop("The compound's own. If blank, the standard's example table is used, with a warning.")
_POLYNOMIAL = gettext_noop("Coefficients of 1, γ, γ² and so on, for the ratio to the value at 100 % strain.")
_CURVE_RANGE = (
    strain("curve_min_strain", gettext_noop("Curves hold from strain"), low=0, help=gettext_noop("1 is 100 %.")),
    strain("curve_max_strain", gettext_noop("Curves hold up to strain"), help=gettext_noop("1 is 100 %.")),
)
RUBBER = (
    stress(
        "shear_modulus_mpa",
        gettext_noop("Shear modulus G"),
        required=True,
        usual=(0.2, 2.5),
        help=gettext_noop("At 100 % shear strain."),
    ),
    stress("youngs_modulus_mpa", gettext_noop("Young's modulus E₀"), usual=(0.5, 20), help=_FROM_THE_TABLE),
    stress("bulk_modulus_mpa", gettext_noop("Bulk modulus E∞"), usual=(500, 5000), help=_FROM_THE_TABLE),
    Key("kappa", gettext_noop("Hardness factor κ"), high=100, usual=(0.1, 1.5), help=_FROM_THE_TABLE),
    damping("damping_ratio", gettext_noop("Damping ratio"), help=gettext_noop("At 100 % strain; 0.24 is 24 %.")),
    Key(
        "strength_ratio",
        gettext_noop("Strength ratio U"),
        high=0.99,
        help=gettext_noop("Characteristic strength over peak force at 100 % strain, for HDR's bilinear loop."),
    ),
    Key(
        "compression_formula",
        gettext_noop("Compression formula"),
        "choice",
        default="youngs-modulus",
        choices=(
            ("youngs-modulus", gettext_noop("Formula 1, from E₀ and κ")),
            ("shear-modulus", gettext_noop("Formula 2, from the shear modulus")),
        ),
    ),
    Key(
        "modulus_source",
        gettext_noop("Shear modulus measured on"),
        "choice",
        default="isolator",
        choices=(
            ("isolator", gettext_noop("An isolator under its design stress")),
            ("shear-block", gettext_noop("A shear block")),
        ),
        help=gettext_noop("A shear block's modulus is reduced for the compressive stress."),
    ),
    curve("shear_modulus_curve", gettext_noop("Shear modulus by strain"), help=_POLYNOMIAL),
    curve("damping_curve", gettext_noop("Damping ratio by strain"), help=_POLYNOMIAL),
    curve("strength_ratio_curve", gettext_noop("Strength ratio by strain"), help=_POLYNOMIAL),
    *_CURVE_RANGE,
)

LEAD = (
    stress("yield_stress_mpa", gettext_noop("Lead's yield stress"), required=True, usual=(4, 15)),
    stress("shear_modulus_mpa", gettext_noop("Lead's apparent shear modulus"), required=True, low=0, usual=(0.05, 5)),
    Key(
        "initial_stiffness_ratio",
        gettext_noop("Initial over post-yield stiffness α"),
        low=1.1,
        high=1000,
        help=gettext_noop("10 if blank."),
    ),
    curve("rubber_factor_curve", gettext_noop("Rubber's factor C_r by strain"), help=_POLYNOMIAL),
    curve("lead_factor_curve", gettext_noop("Lead's factor C_p by strain"), help=_POLYNOMIAL),
    *_CURVE_RANGE,
)

_FLANGE = (100, 6000)
CONNECTION = (
    length("flange_diameter_mm", gettext_noop("Flange diameter"), usual=_FLANGE, help=gettext_noop("If round.")),
    length("flange_side_mm", gettext_noop("Flange side"), usual=_FLANGE, help=gettext_noop("If square.")),
    length("flange_thickness_mm", gettext_noop("Flange thickness"), required=True, usual=(5, 200)),
    steel_stress("flange_allowable_stress_mpa", gettext_noop("Flange's allowable bending stress")),
    Key("bolt_count", gettext_noop("Bolts in one flange"), "integer", required=True, low=2, high=200),
    length("bolt_circle_mm", gettext_noop("Bolt circle diameter"), required=True),
    length("bolt_hole_diameter_mm", gettext_noop("Bolt hole diameter"), required=True, usual=(6, 120)),
    Key("bolt_area_mm2", gettext_noop("One bolt's stress area"), unit="mm²", required=True, usual=(20, 10000)),
    steel_stress("bolt_allowable_tension_mpa", gettext_noop("Bolt's allowable tension")),
    steel_stress("bolt_allowable_shear_mpa", gettext_noop("Bolt's allowable shear")),
)

_GRADES = gettext_noop("Such as SS400, SM490A, Q235 or Q345.")
STEEL = (
    Key("shim_grade", gettext_noop("Shim grade"), "text", help=_GRADES),
    Key("flange_grade", gettext_noop("Flange grade"), "text", help=_GRADES),
    steel_stress("shim_yield_stress_mpa", gettext_noop("Shim's yield stress")),
)

TOLERANCES = (
    length("plan_mm", gettext_noop("Plan size, ±"), usual=(0.1, 50)),
    length("height_mm", gettext_noop("Height, ±"), usual=(0.1, 20)),
    length("flange_plan_mm", gettext_noop("Flange size, ±"), usual=(0.1, 20)),
    length("flange_thickness_mm", gettext_noop("Flange thickness, ±"), usual=(0.05, 5)),
    length("bolt_position_mm", gettext_noop("Bolt hole position, ±"), usual=(0.05, 5)),
    Key(
        "expansion_per_c",
        gettext_noop("Thermal expansion coefficient"),
        unit="1/°C",
        low=0,
        high=0.01,
        help=gettext_noop("Corrects dimensions measured away from the standard temperature."),
    ),
)
