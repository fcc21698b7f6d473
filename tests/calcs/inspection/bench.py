"""An isolator on the bench: 1,020 mm over its cover and 400.6 mm high, with 1,400 × 36 mm flanges."""

from dataclasses import replace

from calcs.design import Tolerances
from calcs.inspection import check_dimensions, readings_for
from calcs.standards import get_standard
from tests.calcs.design.builders import HDR, ISO, specification

EXAMPLE = specification(HDR).design


def design(*, construction="II", outer=(1020,), height=400.6, own=None, **flange):
    """`outer` is the diameter, or the length and the width, with 10 mm of cover all round."""
    names = ("diameter_mm",) if len(outer) == 1 else ("length_mm", "width_mm")
    plan = {"diameter_mm": None} | {name: size - 20 for name, size in zip(names, outer, strict=True)}
    shape = "circular" if len(outer) == 1 else "rectangular"
    return replace(
        EXAMPLE,
        construction=construction,
        geometry=replace(EXAMPLE.geometry, shape=shape, height_mm=height, **plan),
        connection=None if construction.startswith("III") else replace(EXAMPLE.connection, **flange),
        tolerances=Tolerances(**own or {}),
    )


def judge(readings, of=EXAMPLE, standard=ISO, **conditions):
    """The checks by id, when all is as designed but for `readings`."""
    rules = get_standard(standard).inspection
    nominal = {r.name: [r.nominal] * r.count for r in readings_for("dimensions", of, rules)}
    conditions = {"temperature_c": 23, "standard_temperature_c": 23, "hours_since_cure": 48} | conditions
    return {check.id: check for check in check_dimensions(nominal | readings, of, rules, **conditions)}
