"""Plain data for the figures of a verification."""

from dataclasses import dataclass

Point = tuple[float, float]


@dataclass(frozen=True)
class DesignPoint:
    label: str
    strain: float
    stress_mpa: float


@dataclass(frozen=True)
class UltimateDiagram:
    """Points are (shear strain, compressive stress in MPa), and every stress is a force over the loaded area."""

    boundary: tuple[Point, ...]  # stable below and to the left of it
    roll_out: tuple[Point, ...]  # construction III is stable to the left of it, before any safety factor
    design_points: tuple[DesignPoint, ...]
    tested: tuple[Point, ...]  # the declared ultimate strains


@dataclass(frozen=True)
class BilinearLoop:
    """Points are (displacement in mm, force in kN), from the positive peak round to it again."""

    points: tuple[Point, ...]
    is_linear: bool  # no loop is known, so the points are the secant alone


def bilinear_loop(*, amplitude_mm: float, ki_kn_per_mm: float, kd_kn_per_mm: float, qd_kn: float) -> BilinearLoop:
    """The parallelogram of ISO 22762-3:2010 F.2.6 and F.3, for an amplitude beyond yield.

    >>> bilinear_loop(amplitude_mm=100, ki_kn_per_mm=10, kd_kn_per_mm=1, qd_kn=45).points
    ((100, 145), (90.0, 45.0), (-100, -145), (-90.0, -45.0), (100, 145))
    """
    peak = qd_kn + kd_kn_per_mm * amplitude_mm
    unloading_mm = 2 * qd_kn / (ki_kn_per_mm - kd_kn_per_mm)
    x, q = amplitude_mm - unloading_mm, peak - ki_kn_per_mm * unloading_mm
    return BilinearLoop(((amplitude_mm, peak), (x, q), (-amplitude_mm, -peak), (-x, -q), (amplitude_mm, peak)), False)


def secant_line(*, amplitude_mm: float, kh_kn_per_mm: float) -> BilinearLoop:
    peak = kh_kn_per_mm * amplitude_mm
    return BilinearLoop(((amplitude_mm, peak), (-amplitude_mm, -peak), (amplitude_mm, peak)), True)
