from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class InspectionRules:
    clauses: dict[str, str]  # by kind of inspection
    dimension_clauses: Mapping[str, str]  # by subject: conditions, plan, height and so on
    mandatory_checks: frozenset[str] = frozenset()  # ids of the checks that no concession clears
    offset_percent_of_height: float | None  # a second limit on the offset, beside the one in mm
    flatness_between_opposite_points: bool  # otherwise between any two of the four
    bolt_position_by_flange_size: bool  # otherwise by the bolt circle
    own_limits_replace_tables: bool = False  # otherwise a design's own limit can only tighten a table's
    appearance_limits: Mapping[str, float] = field(default_factory=dict)  # the most allowed, by reading

    @property
    def kinds(self) -> tuple[str, ...]:
        return tuple(self.clauses)
