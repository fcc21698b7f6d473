"""Which records a dossier covers. Its sections, its list of retractions and its fingerprints all ask here."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from qms.approvals.kinds import KINDS
from qms.approvals.models import ApprovalRequest
from qms.dossiers.models import Dossier
from qms.inspections.models import Inspection
from qms.instruments.models import Calibration, Doubt, Fault, Use
from qms.laboratory.models import RoutineTest
from qms.lots.models import Lot
from qms.materials.models import BatchTest, HeatTest
from qms.nonconformances.models import Hold, Nonconformance, Scrapping
from qms.orders.models import Isolator, OrderLine
from qms.production.models import Making, Material
from qms.releases.models import Release
from qms.specifications.models import QualityProgramme, Specification, TypeTestReport, Verification
from qms.substitutions.models import Substitution
from qms.type_tests.models import Programme, Record, Report
from qms.type_tests.scopes import records_serving


def among(rows: Iterable[QuerySet]) -> Q:
    """For a model that names records by `record_type` and `record_id`."""
    named = (Q(record_type=each.model._meta.label_lower, record_id__in=each.values("pk")) for each in rows)
    return Q(*named, _connector=Q.OR)


class Scope:
    """Voided and superseded records are in it too."""

    def __init__(self, dossier: Dossier) -> None:
        self.dossier, self.project, self.shipment = dossier, dossier.project, dossier.shipment

    @property
    def isolators(self) -> Any:
        if self.shipment:
            return Isolator.objects.filter(shipment_item__shipment=self.shipment)
        return Isolator.objects.filter(specification__project=self.project)

    @property
    def ordered_count(self) -> int:
        """In the whole project."""
        return sum(OrderLine.objects.filter(order__project=self.project).values_list("quantity", flat=True))

    @property
    def sample(self) -> Any:
        """The other isolators of a shipment's lots that are drawn or have been tested."""
        if not self.shipment:
            return Isolator.objects.none()
        tests = RoutineTest.objects.filter(isolator=OuterRef("pk"))
        in_factory = Q(lot_member__lot__in=self.lot_ids) & Q(Q(is_drawn=True) | Exists(tests.filter(is_site=False)))
        on_site = Q(site_member__lot__in=self.lot_ids) & Q(
            Q(is_drawn_on_site=True) | Exists(tests.filter(is_site=True))
        )
        return Isolator.objects.filter(in_factory | on_site).exclude(shipment_item__shipment=self.shipment)

    @cached_property
    def lot_ids(self) -> list[int]:
        if not self.shipment:
            return _ids(Lot.objects.filter(project=self.project))
        return _ids(self.isolators, "lot_member__lot") + _ids(self.isolators, "site_member__lot")

    @cached_property
    def specification_ids(self) -> list[int]:
        return _ids(self.isolators, "specification") if self.shipment else _ids(self.project.specifications.all())

    @property
    def specifications(self) -> Any:
        return Specification.objects.filter(pk__in=self.specification_ids)

    @property
    def verifications(self) -> Any:
        return Verification.objects.filter(specification__in=self.specification_ids)

    @property
    def quality_programmes(self) -> Any:
        return QualityProgramme.objects.filter(project=self.project)

    @property
    def requests(self) -> Any:
        """For a shipment, without those about the project's other designs and isolators."""
        requests = ApprovalRequest.objects.filter(project=self.project)
        subjects = (
            self.specifications,
            self.type_test_reports,
            self.substitutions,
            self.nonconformances,
        )
        own = {rows.model: rows for rows in subjects}
        for kind in KINDS.values() if self.shipment else ():
            if kind.model in own:
                requests = requests.filter(~Q(kind=kind.name) | Q(subject_id__in=own[kind.model].values("pk")))
        return requests

    @property
    def type_test_reports(self) -> Any:
        return TypeTestReport.objects.filter(specification__in=self.specification_ids)

    @property
    def substitutions(self) -> Any:
        return Substitution.objects.filter(specification__in=self.specification_ids)

    @cached_property
    def programmes(self) -> list[Programme]:
        programmes = Programme.objects.filter(specification__in=self.specification_ids)
        return list(programmes.select_related("specification__revision"))

    @property
    def programme_reports(self) -> Any:
        return Report.objects.filter(programme__in=self.programmes)

    @property
    def type_test_records(self) -> Any:
        return Record.objects.filter(Q(Q(pk=0), *map(records_serving, self.programmes), _connector=Q.OR))

    @property
    def makings(self) -> Any:
        return Making.objects.filter(isolator__in=self.isolators)

    @property
    def materials(self) -> Any:
        return Material.objects.filter(run__in=self.makings.values("run"))

    @cached_property
    def batch_ids(self) -> list[int]:
        return _ids(self.materials, "batch")

    @cached_property
    def heat_ids(self) -> list[int]:
        return _ids(self.materials, "heat")

    @property
    def batch_tests(self) -> Any:
        return BatchTest.objects.filter(batch__in=self.batch_ids)

    @property
    def heat_tests(self) -> Any:
        return HeatTest.objects.filter(heat__in=self.heat_ids)

    @property
    def inspections(self) -> Any:
        return Inspection.objects.filter(isolator__in=self.isolators)

    @property
    def routine_tests(self) -> Any:
        return RoutineTest.objects.filter(Q(isolator__in=self.isolators) | Q(isolator__in=self.sample))

    @property
    def releases(self) -> Any:
        return Release.objects.filter(isolator__in=self.isolators)

    @cached_property
    def nonconformances(self) -> Any:
        """Those that concern its isolators, and those that a test of the sample opened."""
        of_sample = Nonconformance.objects.filter(among([self.routine_tests]))
        return Nonconformance.objects.filter(pk__in=_ids(self.holds, "nonconformance") + _ids(of_sample))

    @property
    def holds(self) -> Any:
        return Hold.objects.standing().filter(isolator__in=self.isolators)

    @property
    def scrappings(self) -> Any:
        return Scrapping.objects.filter(Q(isolator__in=self.isolators) | Q(isolator__in=self.sample))

    @property
    def uses(self) -> Any:
        return Use.objects.filter(
            among([self.inspections, self.routine_tests, self.batch_tests, self.type_test_records])
        )

    @cached_property
    def days_of_use(self) -> list[tuple[int, Any]]:
        """Each instrument's id with a day on which it measured one of these records."""
        return list(self.uses.values_list("instrument", "used_on").distinct())

    @cached_property
    def calibrations(self) -> Any:
        """Only those that cover such a day."""
        found = Calibration.objects.filter(instrument__in={pk for pk, _day in self.days_of_use})
        covering = [
            each.pk
            for each in found
            if any(
                pk == each.instrument_id and each.calibrated_on <= day <= each.valid_until
                for pk, day in self.days_of_use
            )
        ]
        return Calibration.objects.filter(pk__in=covering)

    @cached_property
    def faults(self) -> Any:
        return Fault.objects.filter(pk__in=_ids(Doubt.objects.filter(use__in=self.uses), "fault"))


def _ids(rows: QuerySet, field: str = "pk") -> list[int]:
    return sorted(set(rows.order_by().values_list(field, flat=True).distinct()) - {None})
