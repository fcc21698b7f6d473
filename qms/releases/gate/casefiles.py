"""Loading all that the gate rules on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from calcs.standards import Standard
from qms.inspections.selectors import InspectionState, inspection_states
from qms.laboratory.selectors import RoutineState, routine_states
from qms.lots.selectors import LotCover, covers_of
from qms.materials.selectors import MaterialVerdicts
from qms.nonconformances.selectors import Standing, standings_of
from qms.orders.models import Isolator
from qms.production.models import Making
from qms.production.selectors import makings_of
from qms.projects.models import Project
from qms.releases.gate.clauses import CLAUSES, Clauses
from qms.specifications.selectors import Readiness, readiness_of


@dataclass(frozen=True)
class Casefile:
    """One isolator's standing evidence."""

    isolator: Isolator
    readiness: Readiness
    making: Making | None
    materials: MaterialVerdicts
    inspections: Mapping[str, InspectionState]  # for each kind that the standard has
    routine: RoutineState
    cover: LotCover | None
    nonconformances: Standing

    @property
    def project(self) -> Project:
        return self.readiness.specification.project

    @property
    def rules(self) -> Standard:
        return self.project.rules

    @property
    def clauses(self) -> Clauses:
        return CLAUSES[self.project.standard]

    @property
    def design(self) -> str:
        """Its design's name in a lot."""
        return str(self.readiness.specification)


def casefiles_of(isolators: Sequence[Isolator]) -> list[Casefile]:
    ids = [isolator.pk for isolator in isolators]
    readiness = readiness_of({isolator.specification_id for isolator in isolators})
    standards = {pk: each.specification.project.rules for pk, each in readiness.items()}
    kinds = {pk: rules.inspection.kinds for pk, rules in standards.items()}
    makings = makings_of(ids)
    used = [material for run in {making.run for making in makings.values()} for material in run.materials.all()]
    materials = MaterialVerdicts({m.batch_id for m in used if m.batch_id}, {m.heat_id for m in used if m.heat_id})
    inspections, routine, covers = inspection_states(ids), routine_states(isolators, standards), covers_of(ids)
    nonconformances = standings_of(ids)
    return [
        Casefile(
            isolator=isolator,
            readiness=readiness[isolator.specification_id],
            making=makings.get(isolator.pk),
            materials=materials,
            inspections={kind: inspections[isolator.pk, kind] for kind in kinds[isolator.specification_id]},
            routine=routine[isolator.pk],
            cover=covers.get(isolator.pk),
            nonconformances=nonconformances[isolator.pk],
        )
        for isolator in isolators
    ]
