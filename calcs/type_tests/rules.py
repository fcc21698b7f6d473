from collections.abc import Mapping
from dataclasses import dataclass, field

from calcs.numbers import is_number
from calcs.type_tests.items import Item, Need

Exposure = Mapping[str, float]  # test conditions, by the name of their key


@dataclass(frozen=True)
class TypeTestRules:
    items: tuple[Item, ...]
    clauses: Mapping[str, str]  # by item, where its limits stand apart from the table of items
    piece_clause: str
    lrb_ageing_only: tuple[str, ...]  # the classes of piece that stand in for an LRB only in ageing
    exposures: Mapping[str, Mapping[str, Exposure]]  # by rubber test, then by elastomer
    rubber_measures: Mapping[str, tuple[str, ...]]  # by rubber test
    cycles: tuple[int, ...]  # of repeated loading, that must be reported
    reported: tuple[str, ...] = ()  # items whose values have no limit
    change_percent: Mapping[str, float] = field(default_factory=dict)  # by item: a fixed ± limit
    settings: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # by item: defaults for † limits
    shear_at_design_strain: bool = False  # even where routine tests are at 100 %
    strain_reference_is_design: bool = True  # otherwise the strain of the shear test
    reference_frequency_hz: float | None = None  # otherwise the isolation frequency
    temperature_span_c: tuple[float, float] | None = None  # otherwise the service temperatures alone
    at_design_strain: tuple[str, ...] = ()  # the series for which no other strain serves
    swing_at_design_strain: bool = False
    aged_directly_after_scragging: bool = False
    always_at_min_force: bool = True
    lrb_ageing_properties: tuple[str, ...] = ("kh_kn_per_mm", "heq")
    creep_percent: float | None = None  # after 60 years
    creep_per_decade_percent: float | None = None
    creep_limit_is_exclusive: bool = True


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
