from dataclasses import dataclass

from calcs.numbers import is_number
from calcs.type_tests.items import Item, Need


@dataclass(frozen=True)
class TypeTestRules:
    items: tuple[Item, ...]


def required_items(
    rules: TypeTestRules,
    *,
    has_uplift: bool,
    min_service_temperature_c: float | None,
    inner_crystallises: bool,
    cover_crystallises: bool,
    tested_at_design_displacement: bool = False,
) -> tuple[Item, ...]:
    """The items that a type test must cover. An unknown service temperature counts as below 0 °C."""
    crystallises = {"inner": inner_crystallises, "cover": cover_crystallises}
    applies = {
        Need.ALWAYS: True,
        Need.OPTIONAL: False,
        Need.WITH_UPLIFT: has_uplift,
        Need.BELOW_FREEZING: not is_number(min_service_temperature_c) or min_service_temperature_c < 0,
        Need.IF_TESTED_OFF_DESIGN: not tested_at_design_displacement,
    }
    return tuple(
        item
        for item in rules.items
        if (crystallises[item.subject] if item.need is Need.IF_CRYSTALLISING else applies[item.need])
    )
