"""Groups of named values, such as a design file's sections, as they are stored."""

from collections.abc import Mapping
from typing import Any

from calcs.design.keys import is_blank


def without_blanks(values: Mapping[str, Any]) -> dict[str, Any]:
    """Without the values that were not given, and without sections that are then empty."""
    cleaned = {name: without_blanks(v) if isinstance(v, Mapping) else v for name, v in values.items()}
    return {name: value for name, value in cleaned.items() if not is_blank(value) and value != {}}
