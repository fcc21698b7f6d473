"""Design verification: read a design file, calculate the isolator's properties and check them against a standard."""

from calcs.design.compression import measured_stiffness
from calcs.design.constants import MeasuredStiffness, fit_constants, rubber_constants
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
from calcs.design.properties import PROPERTIES, Property
from calcs.design.routine_values import routine_amplitude_mm, shear_property_keys
from calcs.design.rules import DesignRules
from calcs.design.scale_models import ScaleModel, check_scale_model, propose_scale_model
from calcs.design.shape import first_shape_factor, loaded_area_mm2, overlap_area_mm2, second_shape_factor
from calcs.design.toml_file import from_toml, to_toml
from calcs.design.type_tested import type_test_values
from calcs.design.verification import Verification, design_values, verify

__all__ = [
    "PROPERTIES",
    "Connection",
    "Declared",
    "Design",
    "DesignRules",
    "Geometry",
    "Lead",
    "Limits",
    "Loads",
    "MeasuredStiffness",
    "Property",
    "Rubber",
    "ScaleModel",
    "Specification",
    "Steel",
    "Tolerances",
    "Verification",
    "check_scale_model",
    "design_values",
    "first_shape_factor",
    "fit_constants",
    "from_toml",
    "loaded_area_mm2",
    "measured_stiffness",
    "overlap_area_mm2",
    "parse_design",
    "parse_section",
    "parse_specification",
    "propose_scale_model",
    "routine_amplitude_mm",
    "rubber_constants",
    "second_shape_factor",
    "shear_property_keys",
    "to_toml",
    "type_test_values",
    "verify",
]
