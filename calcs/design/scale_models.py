"""Scaled test pieces (ISO 22762-3:2010 Table 4, GB 20688.3-2006 Table 4, ISO/TS 22762-4:2019 6.2)."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from calcs.checks import Check, Verdict, overall
from calcs.design.model import Declared, Geometry, Loads, Specification
from calcs.design.rules import DesignRules, ScaleClass
from calcs.design.verification import verify
from calcs.design.working import figure, product
from calcs.errors import InputError
from calcs.numbers import exact, is_number, show
from calcs.text import Text, Translate, text

SIMILARITY_PERCENT = 5
SCALE_STEPS = 20  # proposals are multiples of 0.05
LEAST_SCALE = 0.01
PIECE_DIGITS = 3
_GOVERNED_SIZES = ("plan_mm", "layer_thickness_mm", "shim_thickness_mm")
_PIECE_PROPERTIES = ("s1", "s2", "kv_kn_per_mm", "kh_kn_per_mm", "heq", "kd_kn_per_mm", "qd_kn")


@dataclass(frozen=True)
class ScaleModel:
    scale: float
    geometry: Geometry
    loads: Loads  # that give the piece the design's stresses and strains
    properties: dict[str, float]
    checks: tuple[Check, ...]

    def describe(self, translate: Translate = str) -> dict[str, Any]:
        return asdict(self) | {"checks": [check.describe(translate) for check in self.checks]}

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"checks": [check.to_json() for check in self.checks]}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "ScaleModel":
        checks = tuple(map(Check.from_json, data["checks"]))
        return cls(data["scale"], Geometry(**data["geometry"]), Loads(**data["loads"]), data["properties"], checks)


def propose_scale_model(
    specification: Specification, name: str, rules: DesignRules, scale: float | None = None
) -> ScaleModel:
    """A piece of class "A" or "B": at `scale`, or else the smallest that meets the minimums, which may be full size."""
    design, kind = specification.design, _scale_class(name, rules)
    if scale is None:
        scales = (step / SCALE_STEPS for step in range(1, SCALE_STEPS))
        scale = next((scale for scale in scales if _is_large_enough(design.geometry, scale, name, rules)), 1.0)
    elif not is_number(scale) or not LEAST_SCALE <= scale <= 1:
        raise InputError(text("A scale lies between %(least)s and 1.", least=LEAST_SCALE), field="scale")
    geometry, loads = _scaled_geometry(design.geometry, scale, kind), _scaled_loads(specification.loads, scale)
    piece = replace(
        specification, design=replace(design, geometry=geometry, connection=None), loads=loads, declared=Declared()
    )
    found = verify(piece, rules).properties
    properties = {key: found[key] for key in _PIECE_PROPERTIES if key in found}
    return ScaleModel(scale, geometry, loads, properties, check_scale_model(design.geometry, geometry, name, rules))


def check_scale_model(full: Geometry, piece: Geometry, name: str, rules: DesignRules) -> tuple[Check, ...]:
    """A piece against the standard's minimums, which bind, and against exact scale, which is guidance."""
    kind, clause = _scale_class(name, rules), rules.clauses["scale_minimums"]
    is_alike = piece.shape == full.shape and (piece.hole_filling == "lead") == (full.hole_filling == "lead")
    likeness = Check(
        "scale_likeness",
        text("Same shape and core as the design"),
        clause,
        Verdict.PASS if is_alike else Verdict.FAIL,
        working=(f"{piece.shape}, {piece.hole_filling} : {full.shape}, {full.hole_filling}",),
    )
    if not is_alike:
        return (likeness,)
    scale = exact(piece.shorter_side_mm) / exact(full.shorter_side_mm)
    is_full_size = all(getattr(piece, size) == getattr(full, size) for size in _GOVERNED_SIZES)
    minimums = () if is_full_size else _minimums(piece, scale, kind, clause)
    return (likeness, *minimums, *_similarity(full, piece, scale, kind, rules.clauses["scale_similarity"]))


def _scale_class(name: str, rules: DesignRules) -> ScaleClass:
    if name not in rules.scale_classes:
        raise InputError(
            text("Choose one of %(choices)s.", choices=", ".join(rules.scale_classes)), field="scale_class"
        )
    return rules.scale_classes[name]


def _is_large_enough(full: Geometry, scale: float, name: str, rules: DesignRules) -> bool:
    piece = _scaled_geometry(full, scale, rules.scale_classes[name])
    return overall(check_scale_model(full, piece, name, rules)).is_acceptable


def _minimums(piece: Geometry, scale: Fraction, kind: ScaleClass, clause: str) -> Iterator[Check]:
    size = piece.longer_side_mm if kind.by_longer_side else piece.shorter_side_mm
    for id, title, symbol, value, least, unit in (
        (
            "scale_size",
            text("Plan size"),
            "d",
            size,
            kind.min_diameter_mm if piece.is_circular else kind.min_side_mm,
            "mm",
        ),
        ("scale_layer", text("Layer thickness"), "t_r", piece.layer_thickness_mm, kind.min_layer_mm, "mm"),
        ("scale_shim", text("Shim thickness"), "t_s", piece.shim_thickness_mm, kind.min_shim_mm, "mm"),
        ("scale_factor", text("Scale factor"), "s", float(scale), kind.min_scale, ""),
    ):
        if least is not None:
            yield Check.at_least(
                id, title, clause=clause, value=value, limit=least, unit=unit, working=(f"{symbol} = {figure(value)}",)
            )


def _similarity(full: Geometry, piece: Geometry, scale: Fraction, kind: ScaleClass, clause: str) -> Iterator[Check]:
    within = partial(Check.within, clause=clause, otherwise=Verdict.WARNING)

    def to_scale(name: str, title: Text) -> Check:
        size = getattr(full, name)
        nominal = exact(size) * scale
        working = (f"exact = {figure(size)} × {figure(float(scale))} = {figure(float(nominal))} mm",)
        return within(
            f"to_scale_{name}",
            title,
            value=getattr(piece, name),
            nominal=nominal,
            percent=SIMILARITY_PERCENT,
            unit="mm",
            working=working,
        )

    def same(name: str, title: Text) -> Check:
        count = getattr(full, name)
        return within(
            f"to_scale_{name}",
            title,
            value=getattr(piece, name),
            nominal=count,
            percent=0,
            working=(f"exact = {count}",),
        )

    yield same("layers", text("Number of layers"))
    yield to_scale("layer_thickness_mm", text("Layer thickness to scale"))
    if not full.is_circular:
        yield to_scale("longer_side_mm", text("Longer side to scale"))
    if not kind.may_simplify:
        yield to_scale("shim_thickness_mm", text("Shim thickness to scale"))
    if piece.hole_count or (full.hole_count and not kind.may_simplify):
        yield same("hole_count", text("Number of holes"))
        yield to_scale("hole_diameter_mm", text("Hole diameter to scale"))


def _scaled_geometry(full: Geometry, scale: float, kind: ScaleClass) -> Geometry:
    if scale == 1:
        return full
    sizes: dict[str, Any] = {
        name: float(show(product(size, scale), PIECE_DIGITS))
        for name, size in vars(full).items()
        if name.endswith("_mm") and size is not None
    }
    if kind.may_simplify:
        sizes["shim_thickness_mm"] = max(sizes["shim_thickness_mm"], kind.min_shim_mm)
    piece = replace(full, **sizes)
    ends = (exact(full.height_mm) - exact(full.stack_mm)) * exact(scale)
    return replace(piece, height_mm=float(exact(piece.stack_mm) + ends))


def _scaled_loads(loads: Loads, scale: float) -> Loads:
    powers = {"kn": 2, "mm": 1, "rad": 0}
    given = ((name, value) for name, value in vars(loads).items() if value is not None)
    return Loads(**{name: product(value, exact(scale) ** powers[name.rpartition("_")[2]]) for name, value in given})
