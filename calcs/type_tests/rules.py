from dataclasses import dataclass

from calcs.numbers import is_number
from calcs.type_tests.items import Item, Need


@dataclass(frozen=True)
class TypeTestRules:
    items: tuple[Item, ...]


def required_items(
    rules: TypeTestRules,
    *,
    has_uplift: bool | None,
    min_service_temperature_c: float | None,
    inner_crystallises: bool | None,
    cover_crystallises: bool | None,
    tested_at_design_displacement: bool = False,
) -> tuple[Item, ...]:
    """The items that a type test must cover. A condition that is not known counts as calling for its test."""
    crystallises = {"inner": inner_crystallises is not False, "cover": cover_crystallises is not False}
    applies = {
        Need.ALWAYS: True,
        Need.OPTIONAL: False,
        Need.WITH_UPLIFT: has_uplift is not False,
        Need.BELOW_FREEZING: not is_number(min_service_temperature_c) or min_service_temperature_c < 0,
        Need.IF_TESTED_OFF_DESIGN: not tested_at_design_displacement,
    }
    return tuple(
        item
        for item in rules.items
        if (crystallises[item.subject] if item.need is Need.IF_CRYSTALLISING else applies[item.need])
    )
