"""Plain data for the figures of a verification."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from calcs.design.model import Design

Point = tuple[float, float]


def _points(pairs: Iterable[Iterable[float]]) -> tuple[Point, ...]:
    return tuple((x, y) for x, y in pairs)


@dataclass(frozen=True, kw_only=True)
class Section:
    """A cut along the diameter or the shorter side. Without flanges, their sizes are zero."""

    is_circular: bool
    size_mm: float
    height_mm: float
    stack_mm: float
    cover_mm: float
    layers: int
    layer_mm: float
    shim_mm: float
    hole_count: int
    hole_mm: float
    hole_filling: str
    flange_mm: float
    flange_thickness_mm: float
    bolt_circle_mm: float
    bolt_hole_mm: float

    @classmethod
    def of(cls, design: Design) -> "Section":
        """Construction III's connection is not part of the isolator, so it is left out."""
        geometry, flange = design.geometry, design.connection if design.is_bolted else None
        return cls(
            is_circular=geometry.is_circular,
            size_mm=geometry.shorter_side_mm,
            height_mm=geometry.height_mm,
            stack_mm=geometry.stack_mm,
            cover_mm=geometry.cover_thickness_mm,
            layers=geometry.layers,
            layer_mm=geometry.layer_thickness_mm,
            shim_mm=geometry.shim_thickness_mm,
            hole_count=geometry.hole_count,
            hole_mm=geometry.hole_diameter_mm,
            hole_filling=geometry.hole_filling,
            flange_mm=flange.flange_size_mm if flange else 0,
            flange_thickness_mm=flange.flange_thickness_mm if flange else 0,
            bolt_circle_mm=flange.bolt_circle_mm if flange else 0,
            bolt_hole_mm=flange.bolt_hole_diameter_mm if flange else 0,
        )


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

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "UltimateDiagram":
        design_points = tuple(DesignPoint(**point) for point in data["design_points"])
        return cls(_points(data["boundary"]), _points(data["roll_out"]), design_points, _points(data["tested"]))


@dataclass(frozen=True)
class BilinearLoop:
    """Points are (displacement in mm, force in kN), from the positive peak round to it again."""

    points: tuple[Point, ...]
    is_linear: bool  # no loop is known, so the points are the secant alone

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "BilinearLoop":
        return cls(_points(data["points"]), data["is_linear"])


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
