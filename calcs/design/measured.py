"""Isolators with their measured compressive stiffness, as a form gives them for fitting E₀ and E∞."""

from collections.abc import Mapping
from typing import Any

from calcs.design.compression import measured_stiffness
from calcs.design.constants import MeasuredStiffness
from calcs.design.parse import parse_section
from calcs.design.schema import SECTIONS
from calcs.design.schema.kinds import stiffness
from calcs.errors import InputError
from calcs.text import gettext_noop

_UNUSED = {"shim_thickness_mm": 1, "cover_thickness_mm": 0, "height_mm": 1e6}  # K_v depends on none of these
_STIFFNESS = stiffness("kv_kn_per_mm", gettext_noop("Measured K_v"), required=True)
MEASURED_KEYS = (*(key for key in SECTIONS["geometry"] if key.name not in _UNUSED), _STIFFNESS)


def parse_measured(values: Mapping[str, Any], field: str) -> MeasuredStiffness:
    """`values` go by `MEASURED_KEYS`. An error's field begins with `field`.

    >>> parse_measured({"shape": "circular", "diameter_mm": 400, "layers": 20, "layer_thickness_mm": 4,
    ...                 "kv_kn_per_mm": 900}, "measured.0").s1
    25.0
    """
    sizes = {name: value for name, value in values.items() if name != _STIFFNESS.name}
    try:
        geometry = parse_section("geometry", sizes | _UNUSED)
        return measured_stiffness(geometry, _STIFFNESS.read(values.get(_STIFFNESS.name), _STIFFNESS.name))
    except InputError as error:
        raise InputError(error.message, field=f"{field}.{error.field.rpartition('.')[2]}") from None
