"""What nonconformances need of lots and inspections, which are higher apps. Those register it when they start."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from calcs.checks import Check
from qms.materials.models import Batch, Heat
from qms.orders.models import Isolator


@dataclass(frozen=True)
class FailedInspection:
    kind: str
    measured_at: datetime
    deviations: list[Check]  # all that ever failed in it
    checks: list[Check]  # of its present result; none while it waits for one
    result_ids: list[int]
    is_doubted: bool  # a gauge has since been found wrong


Loader = Callable[[Collection[int]], dict[int, FailedInspection]]

SUBJECT_MODELS: dict[str, Any] = {"isolator": Isolator, "batch": Batch, "heat": Heat}  # by scope
_loaders: dict[str, Loader] = {}


def register_lots(model: type) -> None:
    """A lot has a queryset of `isolators`, and gains none once it is closed."""
    SUBJECT_MODELS["lot"] = model


def register_inspections(load: Loader) -> None:
    _loaders["inspections"] = load


def failed_inspections(ids: Collection[int]) -> dict[int, FailedInspection]:
    """By inspection id."""
    return _loaders["inspections"](ids) if ids else {}
