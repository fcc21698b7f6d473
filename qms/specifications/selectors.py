"""How far specifications are from being a basis for release, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Q

from calcs.type_tests import Item, required_items
from qms.approvals.selectors import Approval, approval_of, approvals_of
from qms.audit.retractions import attach_retractions
from qms.materials.models import Compound
from qms.projects.models import Project
from qms.specifications import approval_kinds as kinds
from qms.specifications.models import QualityProgramme, Specification, TypeTestReport, Verification


@dataclass(frozen=True)
class Substitute:
    """An earlier type test, put forward for some of a specification's items."""

    record: Any  # a `Substitution`, whose app lies above this one
    approval: Approval

    @property
    def is_live(self) -> bool:
        """Approved, or still with the engineer."""
        return not self.approval.can_be_submitted


SubstituteLoader = Callable[[Collection[int]], Sequence[Substitute]]
_substitute_loaders: list[SubstituteLoader] = []


def register_substitutes(loader: SubstituteLoader) -> None:
    """`loader` takes the ids of specifications."""
    _substitute_loaders.append(loader)


def required_items_of(specification: Specification) -> tuple[Item, ...]:
    project, revision = specification.project, specification.revision
    return required_items(
        project.rules.type_tests,
        has_uplift=specification.loads["min_force_kn"] < 0,
        min_service_temperature_c=project.min_service_temperature_c,
        inner_crystallises=revision.compound.crystallises,
        cover_crystallises=revision.cover_compound.crystallises,
        tested_at_design_displacement=specification.declared.get("test_strain") != "100%",
    )


@dataclass(frozen=True)
class Readiness:
    specification: Specification
    verification: Verification | None  # of the specification as it is now
    approval: Approval
    reports: list[tuple[TypeTestReport, Approval]]  # voided and superseded ones too
    programmes: list[tuple[QualityProgramme, Approval]]
    failed_compounds: list[Compound]  # in the type test of another specification
    substitutes: Sequence[Substitute] = ()  # voided and superseded ones too

    @cached_property
    def required_items(self) -> tuple[Item, ...]:
        return required_items_of(self.specification)

    @property
    def failed_reports(self) -> list[TypeTestReport]:
        return [report for report, _approval in self.reports if report.failed_items and not report.retraction]

    @property
    def approved_reports(self) -> list[tuple[TypeTestReport, Approval]]:
        return [(report, approval) for report, approval in self.reports if approval.is_approved]

    @property
    def unreported_items(self) -> list[Item]:
        """Required items that no standing report covers, and no substitution that is approved or with the engineer."""
        reports = (report for report, _approval in self.reports if not report.retraction)
        return self._not_covered_by(reports, (each for each in self.substitutes if each.is_live))

    @property
    def unapproved_items(self) -> list[Item]:
        """Required items that no approved report or substitution covers."""
        return self._not_covered_by((report for report, _approval in self.approved_reports), self.approved_substitutes)

    @property
    def approved_substitutes(self) -> list[Substitute]:
        return [each for each in self.substitutes if each.approval.is_approved]

    @property
    def substituted_items(self) -> list[Item]:
        """Required items that rest on an approved substitution alone."""
        lacking = self._not_covered_by((report for report, _approval in self.approved_reports), ())
        unapproved = self.unapproved_items
        return [item for item in lacking if item not in unapproved]

    @property
    def wanted_substitutes(self) -> list[Substitute]:
        """Standing ones that would cover an item which is not approved yet."""
        lacking = {item.id for item in self.unapproved_items}
        return [each for each in self.substitutes if not each.record.retraction and lacking & set(each.record.items)]

    @property
    def approved_programme(self) -> tuple[QualityProgramme, Approval] | None:
        return next((entry for entry in reversed(self.programmes) if entry[1].is_approved), None)

    @property
    def is_programme_being_revised(self) -> bool:
        """Its last approved edition has been superseded, and the engineer has not withdrawn it."""
        decided = [approval for _programme, approval in self.programmes if approval.decision]
        return next(
            (a.given is not None for a in reversed(decided) if a.decision and a.decision.outcome != "refused"), False
        )

    def _not_covered_by(self, reports: Iterable[TypeTestReport], substitutes: Iterable[Substitute]) -> list[Item]:
        covered = {item for report in reports for item in report.passed_items}
        covered |= {item for each in substitutes for item in each.record.items}
        return [item for item in self.required_items if item.id not in covered]


def load_specifications(ids: Iterable[int]) -> Mapping[int, Specification]:
    related = ("project", "correction_set", "revision__compound", "revision__cover_compound")
    return Specification.objects.select_related(*related).in_bulk(set(ids))


def readiness_of(specification_ids: Iterable[int]) -> dict[int, Readiness]:
    specifications = load_specifications(specification_ids)
    hashes = {pk: specification.definition_hash() for pk, specification in specifications.items()}
    found = Verification.objects.filter(specification_id__in=list(hashes), definition_hash__in=list(hashes.values()))
    verifications = {
        v.specification_id: v
        for v in found.defer(*Verification.BULKY_FIELDS)
        if v.definition_hash == hashes[v.specification_id]
    }
    attach_retractions(each.correction_set for each in specifications.values() if each.correction_set)
    contents = {pk: kinds.specification_content(s, verifications.get(pk)) for pk, s in specifications.items()}
    approvals = approvals_of(kinds.SPECIFICATION, contents)

    reports = _documents(TypeTestReport.objects.filter(specification_id__in=list(specifications)))
    for report in reports:
        report.specification = specifications[report.specification_id]
    report_approvals = approvals_of(kinds.TYPE_TEST, {r.pk: kinds.type_test_content(r) for r in reports})
    programmes = programmes_of({specification.project_id for specification in specifications.values()})
    failures = compound_failures(specifications.values())
    substitutes = [each for load in _substitute_loaders for each in load(list(specifications))]
    return {
        pk: Readiness(
            specification,
            verifications.get(pk),
            approvals[pk],
            [(report, report_approvals[report.pk]) for report in reports if report.specification_id == pk],
            [entry for entry in programmes if entry[0].project_id == specification.project_id],
            [c for c in _compounds(specification) if failures[c.pk] - {pk}],
            [each for each in substitutes if each.record.specification_id == pk],
        )
        for pk, specification in specifications.items()
    }


def _compounds(specification: Specification) -> list[Compound]:
    return list(dict.fromkeys([specification.revision.compound, specification.revision.cover_compound]))


def compound_failures(specifications: Iterable[Specification]) -> dict[int, set[int]]:
    """By compound id, the specifications in whose type test it failed."""
    ids = {compound.pk for specification in specifications for compound in _compounds(specification)}
    using = Q(specification__revision__compound__in=ids) | Q(specification__revision__cover_compound__in=ids)
    reports = TypeTestReport.objects.standing().filter(using).exclude(failed_items=[])
    failures = defaultdict(set)
    for report in reports.select_related("specification__revision"):
        for compound_id in report.failed_compound_ids:
            failures[compound_id].add(report.specification_id)
    return failures


def programmes_of(project_ids: Iterable[int]) -> list[tuple[QualityProgramme, Approval]]:
    programmes = _documents(QualityProgramme.objects.filter(project_id__in=list(project_ids)))
    approvals = approvals_of(kinds.QUALITY_PROGRAMME, {p.pk: kinds.programme_content(p) for p in programmes})
    return [(programme, approvals[programme.pk]) for programme in programmes]


def may_sample(project: Project) -> bool:
    return not project.rules.sampling.needs_agreement or approval_of(kinds.SAMPLING, project).is_approved


def _documents(documents: Any) -> list[Any]:
    return attach_retractions(documents.select_related("file").order_by("pk"))
