"""One test with all that it is judged by, and the checks on how it was run and how it left the unit."""

from collections.abc import Iterator
from dataclasses import dataclass

from calcs.checks import Check, Verdict
from calcs.numbers import Number, is_number, show
from calcs.routine.inputs import Conditions, Criteria
from calcs.routine.properties import PROPERTIES, positive, require_test
from calcs.routine.rules import RoutineRules
from calcs.text import Text, text


@dataclass(frozen=True)
class Case:
    test: str
    conditions: Conditions
    criteria: Criteria
    rules: RoutineRules

    def __post_init__(self) -> None:
        require_test(self.test, self.rules.clauses)

    @property
    def clause(self) -> str:
        return self.rules.clauses[self.test]

    @property
    def condition_clause(self) -> str:
        return self.rules.condition_clauses[self.test]

    def unmet(self, id: str, title: Text, reason: Text, verdict: Verdict = Verdict.INCOMPLETE) -> Check:
        return Check(id, title, self.condition_clause, verdict, note=reason)

    def unusable(self, reason: Text) -> Check:
        return self.unmet("record", text("Test record"), reason)

    def condition(
        self, id: str, title: Text, value: Number | None, nominal: Number | None, unit: str, note: Text | None = None
    ) -> Check:
        """A condition that is off makes the test incomplete: it says nothing against the isolator."""
        return Check.within(
            id,
            title,
            clause=self.condition_clause,
            value=value,
            nominal=nominal,
            percent=self.criteria.condition_tolerance_percent,
            unit=unit,
            note=note,
            otherwise=Verdict.INCOMPLETE,
        )

    def amplitude_check(self, amplitude_mm: float | None) -> Check:
        title = text("Ramp displacement") if self.test == "ramp" else text("Shear amplitude")
        specified = positive(self.criteria.specified_displacement_mm(self.test))
        return self.condition("amplitude", title, amplitude_mm, specified, "mm")

    def axial_check(self, force_kn: float | None, note: Text | None = None) -> Check:
        design = positive(self.criteria.design_force_kn)
        return self.condition("axial_force", text("Axial load"), force_kn, design, "kN", note)

    def setup_checks(self) -> Iterator[Check]:
        """What makes every value of the test meaningless, whatever was recorded."""
        if self.conditions.scragged != self.criteria.scragged:
            reason = text("These isolators are supplied scragged, and this one was tested unscragged.")
            if self.conditions.scragged:
                reason = text("These isolators are supplied unscragged, and this one was tested scragged.")
            yield self.unmet("scragging", text("Scragging"), reason)
        if self.criteria.temperature_c not in self.rules.standard_temperatures_c:
            allowed = ", ".join(show(each) for each in self.rules.standard_temperatures_c)
            reason = text("The reference temperature must be one of: %(allowed)s °C.", allowed=allowed)
            yield self.unmet("reference_temperature", text("Reference temperature"), reason)
        if self.test == "compression" and self.conditions.double_shear:
            reason = text("Compressive stiffness is measured on one isolator, not on a double-shear pair.")
            yield self.unmet("double_shear", text("Double shear"), reason)

    def coverage_checks(self) -> Iterator[Check]:
        """Whether the design values hold all that this kind of isolator is judged on."""
        sets = self.rules.shear_properties.get(self.criteria.kind, ())
        if self.test == "shear" and not any(set(keys) <= set(self.criteria.design_values) for keys in sets):
            needed = " / ".join(" + ".join(PROPERTIES[key].symbol for key in keys) for keys in sets)
            reason = text("%(kind)s needs design values for %(needed)s.", kind=self.criteria.kind, needed=needed)
            if not sets:
                reason = text("The standard names no shear properties for %(kind)s.", kind=self.criteria.kind)
            yield Check("design_values", text("Design values"), self.clause, Verdict.INCOMPLETE, note=reason)

    def state_checks(self) -> Iterator[Check]:
        """The unit after the test. These can fail it even when the test gave no values."""
        title = text("State after the test")
        if self.conditions.damaged is None:
            yield Check("damage", title, self.clause, Verdict.INCOMPLETE, note=text("No value was given."))
        elif self.conditions.damaged:
            yield Check("damage", title, self.clause, Verdict.FAIL, note=text("The isolator was damaged under test."))
        else:
            yield Check("damage", title, self.clause, Verdict.PASS, note=text("No damage was seen."))
        offset, limit = self.conditions.residual_offset_mm, self.rules.residual_offset_limit_mm
        if limit is not None and (self.test != "compression" or offset is not None):
            yield Check.at_most(
                "residual_offset",
                text("Residual offset"),
                clause=self.rules.residual_offset_clause,
                value=abs(float(offset)) if is_number(offset) else None,  # to either side
                limit=limit,
                unit="mm",
            )
