"""Design verification: read a design file, calculate the isolator's properties and check them against a standard."""

from calcs.design.constants import rubber_constants
from calcs.design.model import (
    Connection,
    Declared,
    Design,
    Geometry,
    Lead,
    Limits,
    Loads,
    Rubber,
    Specification,
    Steel,
    Tolerances,
)
from calcs.design.parse import parse_design, parse_section, parse_specification

__all__ = [
    "Connection",
    "Declared",
    "Design",
    "Geometry",
    "Lead",
    "Limits",
    "Loads",
    "Rubber",
    "Specification",
    "Steel",
    "Tolerances",
    "parse_design",
    "parse_section",
    "parse_specification",
    "rubber_constants",
]
