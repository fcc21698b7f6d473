"""Generated records that pass, for samples and tests. Their numbers are made up, and each is marked so."""

import math
from collections.abc import Callable
from typing import Any

from calcs.design import loaded_area_mm2
from calcs.materials.compound import HARDNESS_TOLERANCE_IRHD
from calcs.type_tests import keys
from calcs.type_tests.form import Row
from calcs.type_tests.procedures import procedure_for
from calcs.type_tests.procedures.base import Procedure
from calcs.type_tests.procedures.capacity import CompressionCapacity, Ultimate
from calcs.type_tests.procedures.cyclic import Cyclic
from calcs.type_tests.procedures.dependence import Dependence
from calcs.type_tests.procedures.durability import LIFE_YEARS, Ageing, Creep, ageing_days
from calcs.type_tests.procedures.measures import MEASURES
from calcs.type_tests.procedures.rubber import Rubber
from calcs.type_tests.procedures.tension import Tension
from calcs.type_tests.subject import Subject
from calcs.type_tests.tables import RECOMMENDED_PIECES

_TRENDS: dict[str, Callable[[float], float]] = {
    "strain": lambda strain: 0.8 + 0.4 / (1 + strain),
    "stress_mpa": lambda stress: 1 / (1 + 0.003 * stress),
    "frequency_hz": lambda frequency: 1 + 0.05 * math.log10(frequency),
    "cycle": lambda cycle: cycle**-0.02,
    "temperature_c": lambda temperature: 1.1 - 0.005 * temperature + 0.00003 * temperature**2,
    "swing": lambda swing: 1 - 0.1 * swing,
    "days": lambda days: 1.07 if days else 1,
}
_TYPICAL = {
    "tensile_strength": 21,
    "elongation": 700,
    "modulus": 1.1,
    "tensile_change": -6,
    "elongation_change": -10,
    "hardness_change": 2,
    "modulus_change": 12,
    "hardness": 50,
    "peel_strength": 11,
    "tear_resistance": 12,
    "compression_set": 22,
    "fracture_strain": 5.5,
    "fracture_stress": 6,
    "brittleness": -55,
    "crystallisation": 4,
}


def example_records(item: str, subject: Subject) -> list[dict[str, Any]]:
    """One record for each of the recommended number of pieces. All declare the same ranges."""
    return [example_record(item, subject, number) for number in range(1, RECOMMENDED_PIECES.get(item, 1) + 1)]


def example_record(item: str, subject: Subject, number: int = 1) -> dict[str, Any]:
    procedure = procedure_for(item, subject)
    form = procedure.form()
    piece: Row = {"name": f"Generated {item} {number}", "earlier_use": "none"}
    if form.item.subject == "isolator":
        piece |= {"piece_class": "full", "scragged": subject.isolator.declared.scragged}
    usual = {"damaged": False, "residual_offset_mm": 1.5, "frequency_hz": 0.5, "hours": 168, "temperature_c": -25}
    conditions = {key.name: usual[key.name] for key in form.conditions if key.name in usual}
    record = {
        "generated": True,
        "piece": piece,
        "declared": {key.name: key.default for key in form.declared},
        "conditions": conditions | {name: v for name, v in form.planned_conditions.items() if v is not None},
        "points": [dict(point) for point in form.planned_points],
    }
    _fill(procedure, record, scatter=1 + 0.01 * (number % 3 - 1))
    return record


def _fill(procedure: Procedure, record: Row, scatter: float) -> None:
    if isinstance(procedure, Cyclic):
        _cyclic(procedure, record, scatter)
    elif isinstance(procedure, Rubber):
        _rubber(procedure, record)
    elif isinstance(procedure, Tension):
        _tension(procedure.subject, record)
    elif isinstance(procedure, Ultimate):
        _ultimate(procedure.subject, record, scatter)
    elif isinstance(procedure, CompressionCapacity):
        record["points"][0]["stress_mpa"] *= 1.02
    elif isinstance(procedure, Creep):
        record["points"] = [row | {"creep_percent": 0.1 * scatter * row["hours"] ** 0.2} for row in record["points"]]
        if procedure.rules.creep_per_decade_percent:
            record["conditions"]["initial_percent"] = 1.5


def _rubber_values(procedure: Procedure) -> dict[str, float]:
    compound = procedure.subject.compound(procedure.item.subject)
    return {"shear_modulus_mpa": compound.shear_modulus_mpa or 0.4, "heq": 0.2 if compound.high_damping else 0.03}


def _cyclic(procedure: Cyclic, record: Row, scatter: float) -> None:
    subject = procedure.subject
    if procedure.item.subject == "isolator":
        design = subject.design_values
        rubber = design.get("kd_kn_per_mm", 0) + design.get("qd_kn", 0) / subject.isolator.loads.design_displacement_mm
        stiffness = design.get("kh_kn_per_mm", rubber)
        shares = {"kh_kn_per_mm": 1, "ramp_kn_per_mm": 0.95, "k2_kn_per_mm": 0.65}
        values = {name: share * stiffness for name, share in shares.items()} | {"heq": 0.2} | design
    else:
        values = _rubber_values(procedure)
    if isinstance(procedure, Ageing):
        days = ageing_days(years=LIFE_YEARS, service_c=subject.terms.temperature_c, ageing_c=90, energy_kj_per_mol=90)
        record["declared"]["activation_energy_kj_per_mol"] = 90
        record["conditions"]["ageing_temperature_c"] = 90
        record["points"][-1]["days"] = math.ceil(days)
    for name in procedure.properties():
        for point in record["points"]:
            ratio = 1.0
            if isinstance(procedure, Dependence):
                trend = _TRENDS[procedure.variable.name]
                ratio = trend(point[procedure.variable.name]) / trend(procedure.reference() or 0)
            point[name] = float(f"{values[name] * scatter * (ratio if name != 'heq' else ratio**0.5):.5g}")
        if isinstance(procedure, Dependence) and (limits := keys.change_keys(name))[0].name in record["declared"]:
            record["declared"] |= {limits[0].name: -30, limits[1].name: 40}


def _rubber(procedure: Rubber, record: Row) -> None:
    for measure in procedure.measures:
        key, limits = MEASURES[measure].key, procedure.limits(measure)
        if key.type == "boolean":
            record["points"][0][key.name] = False
            continue
        value = float(_TYPICAL.get(measure) or _rubber_values(procedure)[key.name])
        low = max((float(limit.low) for limit in limits if limit.low is not None), default=-math.inf)
        high = min((float(limit.high) for limit in limits if limit.high is not None), default=math.inf)
        if measure == "brittleness" and procedure.terms.min_service_temperature_c is not None:
            high = min(high, procedure.terms.min_service_temperature_c - 1)
        record["points"][0][key.name] = value = min(max(value, low), high)
        margin = HARDNESS_TOLERANCE_IRHD if measure == "hardness" else 0.15 * abs(value)
        for side, limit in procedure.open_limits(measure).items():
            record["declared"][limit.name] = round(value + (margin if side == "max" else -margin), 4)


def _tension(subject: Subject, record: Row) -> None:
    specification, limits = subject.isolator, subject.isolator.limits
    force = max(
        limits.tensile_yield_force_kn or 0, -specification.loads.min_force_kn * (limits.tension_safety_factor or 1)
    )
    needed = 1000 * force / loaded_area_mm2(specification.design.geometry)
    stress = round(max(1.2, 1.1 * needed, 1.5 * specification.design.rubber.shear_modulus_mpa), 3)
    record["declared"] = {"min_yield_stress_mpa": round(0.8 * stress, 3), "min_fracture_stress_mpa": 2 * stress}
    record["conditions"] |= {"strain": max(1, record["conditions"]["strain"]), "broke": True}
    curve = ((0, 0), (0.01, 0.5), (0.02, 1), (0.1, 1.1), (0.5, 1.4), (1, 1.8), (2, 2.8))
    record["points"] = [{"tensile_strain": at, "tensile_stress_mpa": round(times * stress, 4)} for at, times in curve]


def _ultimate(subject: Subject, record: Row, scatter: float) -> None:
    declared = subject.isolator.declared
    nominal = declared.nominal_stress_mpa or subject.design_stress_mpa
    strains = enumerate((declared.ultimate_strain_at_nominal, declared.ultimate_strain_at_twice_nominal), 1)
    points = [{"stress_mpa": times * nominal, "strain": strain} for times, strain in strains if strain]
    record["points"] = [
        point | {"strain": round(1.1 * scatter * point["strain"], 3), "outcome": "none"}
        for point in (*points, *record["points"])
    ]
