"""A test judged from the rig's channels."""

from dataclasses import replace
from typing import Any

import numpy as np

from calcs.errors import InputError
from calcs.loops import Cycle, Rig, find_cycles
from calcs.loops.ramp import read_ramp
from calcs.loops.record import Record, clean_record
from calcs.loops.signals import Signal
from calcs.loops.trace import thin
from calcs.numbers import is_number
from calcs.routine import conduct
from calcs.routine.case import Case
from calcs.routine.inputs import Channels, Conditions, Criteria
from calcs.routine.judgement import Judgement, judge_unreadable, judge_values, judge_without_values
from calcs.routine.properties import TEST_PROPERTIES, positive
from calcs.routine.rules import RoutineRules
from calcs.routine.selection import JUDGED_CYCLE, count_check, loading_checks, nearest_loading_checks, specified_step
from calcs.routine.soundness import channel_faults, cycle_faults, value_faults
from calcs.text import text

TRACE_POINTS, JUDGED_TRACE_POINTS = 3000, 400
LARGEST_DECLARED = 1e9


def judge_recording(
    test: str, channels: Channels, conditions: Conditions, criteria: Criteria, rules: RoutineRules
) -> Judgement:
    """Reduce the third cycle at the specified loading, or the ramp, then correct it and judge it."""
    case = Case(test, conditions, criteria, rules)
    try:
        if channels.axial_kn is not None and np.shape(channels.axial_kn) != np.shape(channels.force_kn):
            raise InputError(text("The channels do not have the same number of rows."))
        return _judge_ramp(case, channels) if test == "ramp" else _judge_cycles(case, channels)
    except InputError as error:
        return judge_unreadable(test, error.message, conditions, criteria, rules)


def _judge_cycles(case: Case, channels: Channels) -> Judgement:
    rig, is_compression = _rig(case), case.test == "compression"
    loops = find_cycles(channels.displacement_mm, channels.force_kn, channels.time_s, rig=rig, by_force=is_compression)
    step = specified_step(case, loops.cycles, loops.record)
    if len(step) < JUDGED_CYCLE:
        judgement = judge_without_values(
            case, [count_check(case, step), *nearest_loading_checks(case, step or loops.cycles, loops.record)]
        )
        rows = slice(0)
    else:
        cycle = step[JUDGED_CYCLE - 1]
        rows = loops.record.rows_between(cycle.start, cycle.stop)
        judgement = _judge_cycle(case, channels, loops.record, step)
    return replace(
        judgement,
        cycles=[_describe(case, cycle) for cycle in loops.cycles],
        trace=_trace(loops.record, rig, rows),
        warnings=(*loops.warnings, *judgement.warnings),
    )


def _judge_cycle(case: Case, channels: Channels, record: Record, step: list[Cycle]) -> Judgement:
    cycle = step[JUDGED_CYCLE - 1]
    described = _describe(case, cycle)
    measured = {key: described[key] for key in TEST_PROPERTIES[case.test]}
    checks = [count_check(case, step), *loading_checks(case, cycle, record)]
    faults = [*value_faults(case, measured), *cycle_faults(case, step[:JUDGED_CYCLE], record)]
    if case.test == "shear":
        loads = conduct.recorded_loads(channels, slice(cycle.start, cycle.stop + 1))
        force = Signal(record.force.values[record.rows_between(cycle.start, cycle.stop)], record.force.noise)
        checks += [
            *conduct.axial_checks(case, loads),
            *conduct.earlier_strain_checks(case, record, step[0]),
            *conduct.rig_share_checks(case, _rig(case), force, cycle),
        ]
        faults += conduct.timing_faults(case, cycle)
        load = conduct.mean_load(loads)
        warnings = [*conduct.disagreement(case.conditions.frequency_hz, cycle.frequency_hz, "Hz")]
    else:
        load, warnings = abs(cycle.centre_kn), []
    warnings += conduct.disagreement(case.conditions.axial_force_kn, load, "kN")
    checks += [case.unusable(fault) for fault in faults[:1]]
    judgement = judge_values(case, measured, conduct.frequency_of(case, cycle), checks)
    return replace(judgement, judged_cycle=cycle.number, warnings=tuple(warnings))


def _judge_ramp(case: Case, channels: Channels) -> Judgement:
    rig, target = _rig(case), positive(case.criteria.design_displacement_mm)
    if target is None:
        raise InputError(text("A ramp test needs the design displacement."))
    record = clean_record(channels.displacement_mm, channels.force_kn)
    ramp = read_ramp(record, target, rig)
    if ramp is None:
        judgement = judge_without_values(case, [case.unusable(text("The record holds no ramp."))])
        return replace(judgement, trace=_trace(record, rig, slice(0)), warnings=record.warnings)
    measured = {"ramp_kn_per_mm": ramp.stiffness_kn_per_mm}
    loads = conduct.recorded_loads(channels, slice(record.original_row(ramp.start), record.original_row(ramp.stop) + 1))
    checks = [case.amplitude_check(ramp.displacement_mm), *conduct.axial_checks(case, loads)]
    faults = [*value_faults(case, measured), *channel_faults(case, record, slice(ramp.stop + 1))]
    checks += [case.unusable(fault) for fault in faults[:1]]
    disagreement = conduct.disagreement(case.conditions.axial_force_kn, conduct.mean_load(loads), "kN")
    return replace(
        judge_values(case, measured, None, checks),
        trace=_trace(record, rig, slice(ramp.stop + 1)),
        warnings=(*record.warnings, *disagreement),
    )


def _rig(case: Case) -> Rig:
    conditions = case.conditions
    if case.test == "compression":
        return Rig()
    friction, mass = conditions.friction_kn or 0, conditions.moving_mass_kg or 0
    frequency = positive(conditions.frequency_hz)
    if not all(is_number(value) and 0 <= value <= LARGEST_DECLARED for value in (friction, mass, frequency or 0)):
        raise InputError(text("The rig's friction, moving mass and frequency must lie between zero and a billion."))
    return Rig(2 if conditions.double_shear else 1, float(friction), float(mass), frequency)


def _describe(case: Case, cycle: Cycle) -> dict[str, Any]:
    if case.test == "shear":
        return cycle.to_json()
    shared = ("number", "step", "start", "stop", "amplitude_mm", "amplitude_kn", "frequency_hz")
    described = {name: getattr(cycle, name) for name in shared}
    return described | {"kv_kn_per_mm": cycle.kh_kn_per_mm, "mean_force_kn": abs(cycle.centre_kn)}


def _trace(record: Record, rig: Rig, judged: slice) -> dict[str, list[list[float]]]:
    x, force = record.displacement.values, record.force.values / rig.isolators
    return {"all": thin(x, force, TRACE_POINTS), "judged": thin(x[judged], force[judged], JUDGED_TRACE_POINTS)}
