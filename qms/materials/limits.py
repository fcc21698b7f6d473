"""The limits that a manufacturer declares for a compound's routine tests."""

from collections.abc import Mapping
from typing import Any

from calcs.design.keys import Key
from calcs.errors import InputError
from calcs.text import gettext_noop, text

LIMIT_KEYS = (
    Key("min_tensile_strength_mpa", gettext_noop("Least tensile strength"), unit="MPa", low=1, high=100),
    Key("min_elongation_percent", gettext_noop("Least elongation at break"), unit="%", low=50, high=2_000),
    Key("hardness_irhd", gettext_noop("Design hardness"), unit="IRHD", low=10, high=100),
    Key("max_compression_set_percent", gettext_noop("Greatest compression set"), unit="%", low=1, high=100),
    Key("min_peel_strength_n_per_mm", gettext_noop("Least peel strength"), unit="N/mm", low=0.1, high=100),
)


def read_limits(limits: Mapping[str, Any]) -> dict[str, float | None]:
    for name in limits.keys() - {key.name for key in LIMIT_KEYS}:
        raise InputError(text("Unknown key."), field=f"limits.{name}")
    return {key.name: key.read(limits.get(key.name), f"limits.{key.name}") for key in LIMIT_KEYS}
