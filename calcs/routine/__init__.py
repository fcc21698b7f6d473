"""Judging the routine compression, shear and ramp tests of a production isolator."""

from calcs.routine.inputs import Channels, Conditions, Criteria
from calcs.routine.judgement import Judgement, judge_unreadable
from calcs.routine.properties import PROPERTIES, TEST_PROPERTIES, Property, required_tests
from calcs.routine.recording import judge_recording
from calcs.routine.rules import RoutineRules
from calcs.routine.typed import judge_typed, validate_typed

__all__ = [
    "PROPERTIES",
    "TEST_PROPERTIES",
    "Channels",
    "Conditions",
    "Criteria",
    "Judgement",
    "Property",
    "RoutineRules",
    "judge_recording",
    "judge_typed",
    "judge_unreadable",
    "required_tests",
    "validate_typed",
]
