"""A design's mean shear properties against the global tolerance (Table 3 of ISO 22762-3 and of GB 20688.3)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from calcs.checks import Check, Verdict
from calcs.numbers import Number, exact, is_number
from calcs.sampling.draw import Unit
from calcs.text import Text, text

PROPERTIES = {
    "kh_kn_per_mm": (text("Mean shear stiffness"), "kN/mm"),
    "heq": (text("Mean equivalent damping ratio"), ""),
    "kd_kn_per_mm": (text("Mean post-yield stiffness"), "kN/mm"),
    "k2_kn_per_mm": (text("Mean second-branch stiffness"), "kN/mm"),
    "qd_kn": (text("Mean characteristic strength"), "kN"),
}

Means = dict[str, tuple[Check, ...]]


@dataclass(frozen=True)
class MeanRule:
    """A lot's units and what their means are judged by. With no `percent` there is nothing to judge."""

    units: Sequence[Unit]
    design_values: Mapping[str, Mapping[str, float]]
    percent: Number | None
    clause: str

    def of_tested(self) -> Means:
        return self._judge(self.units, "mean", text("the lot's tested units"))

    def of_drawn(self, drawn: Sequence[Unit]) -> Means:
        return self._judge(drawn, "drawn_mean", text("the drawn units"))

    def of_remaining(self) -> Means:
        """A passed unit that was lost to an unrelated cause is no outlier, and still speaks for its lot."""
        units = [unit for unit in self.units if unit.remains or (unit.excused and unit.outcome == "passed")]
        return self._judge(units, "mean", text("the units that remain"))

    def _judge(self, units: Sequence[Unit], id: str, among: Text) -> Means:
        means: Means = {}
        for design in sorted({unit.design for unit in self.units}):
            tested = [unit for unit in units if unit.design == design and unit.is_tested]
            checks = () if self.percent is None else self._judge_design(design, tested, self.percent, id, among)
            if not any(unit.design == design and unit.remains for unit in self.units):
                # No value can come any more, and nothing of this design could be released.
                checks = tuple(check for check in checks if check.verdict is not Verdict.INCOMPLETE)
            means[design] = checks
        return means

    def _judge_design(
        self, design: str, tested: Sequence[Unit], percent: Number, id: str, among: Text
    ) -> tuple[Check, ...]:
        nominals = self.design_values.get(design, {})
        if not nominals:
            note = text("%(design)s has no design values.", design=design)
            return (Check(id, text("Mean shear properties"), self.clause, Verdict.INCOMPLETE, note=note),)
        passed = [unit for unit in tested if unit.outcome == "passed"]
        checks = []
        for name in dict.fromkeys([*nominals, *(name for unit in passed for name in unit.values)]):
            values = [exact(value) for unit in tested if is_number(value := unit.values.get(name))]
            lacking = [unit.serial for unit in passed if not is_number(unit.values.get(name))]
            title, unit_symbol = PROPERTIES.get(name, (text("Mean of %(name)s", name=name), ""))
            check = Check.within(
                f"{id}_{name}",
                title,
                clause=self.clause,
                value=sum(values) / len(values) if values and not lacking else None,
                nominal=nominals.get(name),
                percent=percent,
                unit=unit_symbol,
            )
            if lacking:
                check = replace(check, note=text("%(serial)s passed, but has no value for this.", serial=lacking[0]))
            elif not check.note:
                check = replace(check, note=text("Values from %(units)s: %(count)s.", units=among, count=len(values)))
            checks.append(check)
        return tuple(checks)
