"""A specification's load cases, put on its outermost shim."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from calcs.design import Design, Specification, rubber_constants, verify
from calcs.design.working import Working
from calcs.shim_fields.fields import POISSON_RATIO, compressibility
from calcs.shim_fields.plate import LoadedPlate
from calcs.shim_fields.records import LoadCase, ShimAnalysis
from calcs.standards import get_standard
from calcs.text import Text, text


def end_moment_kn_m(*, force_kn: float, displacement_mm: float, shear_force_kn: float, height_mm: float) -> float:
    """The moment at each end of a sheared isolator whose ends stay parallel, from its equilibrium.

    >>> end_moment_kn_m(force_kn=4000, displacement_mm=250, shear_force_kn=300, height_mm=200)
    530.0
    """
    return (force_kn * displacement_mm + shear_force_kn * height_mm) / 2 / 1000


def analyse(specification: Specification) -> ShimAnalysis | None:
    """The shim's stresses under the design force, and under the maximum force at the maximum displacement.

    None for a design that is not circular, or that has a single layer and so no shim.
    """
    design = specification.design
    if not design.geometry.is_circular or design.geometry.layers < 2:
        return None
    shim = _Shim.of(design)
    working = shim.working(d=design.geometry.shorter_side_mm)
    working.derive("R", "{d} / 2", shim.radius_mm, "mm")
    working.derive("λR", "{R} / {t_r} × √(12 × {G} / {E∞})", shim.lambda_r)
    cases = (_design_case(shim, specification), _maximum_case(shim, specification))
    return ShimAnalysis(shim.lambda_r, working.lines("R", "λR"), cases, tuple(_notes(design)))


@dataclass(frozen=True)
class _Shim:
    design: Design
    radius_mm: float
    bulk_modulus_mpa: float

    @classmethod
    def of(cls, design: Design) -> "_Shim":
        bulk_modulus = design.rubber.bulk_modulus_mpa or rubber_constants(design.rubber).bulk_modulus_mpa
        return cls(design, design.geometry.shorter_side_mm / 2, bulk_modulus)

    @property
    def lambda_r(self) -> float:
        return compressibility(
            radius_mm=self.radius_mm,
            layer_mm=self.design.geometry.layer_thickness_mm,
            shear_modulus_mpa=self.design.rubber.shear_modulus_mpa,
            bulk_modulus_mpa=self.bulk_modulus_mpa,
        )

    def working(self, **symbols: float) -> Working:
        geometry = self.design.geometry
        sizes = {"R": self.radius_mm, "t_r": geometry.layer_thickness_mm, "t_s": geometry.shim_thickness_mm}
        return Working(sizes | {"G": self.design.rubber.shear_modulus_mpa, "E∞": self.bulk_modulus_mpa} | symbols)

    def load(self, working: Working) -> LoadedPlate:
        """Put the working's force P on the shim, and its moment M if it has one."""
        geometry, radius, given = self.design.geometry, self.radius_mm, working.symbols
        per_area = geometry.layer_thickness_mm / geometry.shim_thickness_mm / (math.pi * radius**2)
        axial = working.derive("s_P", "1000 × {P} / (π × {R}^2) × {t_r} / {t_s}", 1000 * given["P"] * per_area, "MPa")
        bent = 0.0
        if "M" in given:
            formula = "4 × 10^6 × {M} / (π × {R}^3) × {t_r} / {t_s}"
            bent = working.derive("s_M", formula, 4e6 * given["M"] / radius * per_area, "MPa")
        hole_radius = geometry.hole_diameter_mm / 2 if geometry.hole_count == 1 else 0.0
        return LoadedPlate(radius, hole_radius, self.lambda_r, axial, bent)


def _design_case(shim: _Shim, specification: Specification) -> LoadCase:
    force = float(specification.loads.design_force_kn)
    working = shim.working(P=force)
    plate = shim.load(working)
    return LoadCase(
        id="design",
        title=text("Design force, in compression alone"),
        force_kn=force,
        displacement_mm=0.0,
        moment_kn_m=0.0,
        derivation=text("The isolator is not displaced, so there is no bending moment."),
        working=working.lines("s_P"),
        solutions=plate.solutions(),
    )


def _maximum_case(shim: _Shim, specification: Specification) -> LoadCase:
    force, displacement = float(specification.loads.max_force_kn), float(specification.loads.max_displacement_mm)
    verification = verify(specification, get_standard(specification.standard).design)
    shear, height = verification.properties["max_shear_force_kn"], shim.design.geometry.stack_mm
    moment = end_moment_kn_m(force_kn=force, displacement_mm=displacement, shear_force_kn=shear, height_mm=height)
    working = shim.working(P=force, X_max=displacement, n=shim.design.geometry.layers)
    working.state("Q", shear, "kN")
    working.derive("h", "{n} × {t_r} + ({n} − 1) × {t_s}", height, "mm")
    working.derive("M", "({P} × {X_max} + {Q} × {h}) / 2 / 1000", moment, "kN·m")
    plate = shim.load(working)
    return LoadCase(
        id="maximum",
        title=text("Maximum force, with the moment at maximum displacement"),
        force_kn=force,
        displacement_mm=displacement,
        moment_kn_m=moment,
        derivation=text(
            "The ends stay parallel, so each carries half of the overturning moment: the maximum force P times the"
            " maximum displacement, plus the shear force Q times the height h of the rubber layers and shims."
            " The outermost shims are taken to carry that end moment."
        ),
        working=working.lines("Q", "h", "M", "s_P", "s_M"),
        solutions=plate.solutions(),
    )


def _notes(design: Design) -> Iterator[Text]:
    yield text(
        "These stresses follow Kelly and Konstantinidis (2009), with a Poisson's ratio of %(ratio)s for steel."
        " They are for information and do not change the verdict.",
        ratio=POISSON_RATIO,
    )
    yield text(
        "The theory is linear: it lets the rubber take any tension, and allows for neither lift-off nor yielding."
        " At a large displacement it is only an indication."
    )
    if design.geometry.hole_count == 1:
        yield text(
            "The shim with its hole is loaded as if the rubber layer had none. The other solutions ignore the hole."
        )
    elif design.geometry.hole_count:
        yield text("The theory covers one central hole only, so these stresses ignore the holes.")
    if design.rubber.bulk_modulus_mpa is None:
        yield text("The compound gives no bulk modulus, so it is taken from the standard's example table.")
