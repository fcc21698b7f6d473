"""The certificate of conformity, made from the evidence that its release names."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.template.loader import render_to_string

from calcs.checks import Check, Verdict, overall, worst
from calcs.materials import merge_checks
from calcs.routine import PROPERTIES
from labeling.pdf import render_evidence
from labeling.qr import qr_data_url
from labeling.styles import style_sheet
from qms import __version__
from qms.approvals.models import Decision
from qms.audit.models import ChainHead
from qms.factory.models import Factory
from qms.inspections.models import InspectionResult
from qms.laboratory.models import RoutineResult
from qms.lots.models import Lot
from qms.materials.models import BatchTest, HeatTest
from qms.production.models import Making, Material
from qms.production.tasks import public_url
from qms.releases.models import Release
from qms.specifications.approval_kinds import SPECIFICATION


@dataclass(frozen=True)
class MaterialLine:
    material: Material
    verdict: Verdict


@dataclass(frozen=True)
class ConcessionLine:
    decision: Decision
    deviations: list[Check]


def render_certificate(release: Release, head: ChainHead) -> bytes:
    return render_evidence(render_to_string("releases/certificate.html", _content(release, head))).pdf


def _content(release: Release, head: ChainHead) -> dict[str, Any]:
    proof, isolator, factory = release.proof, release.isolator, Factory.current()
    specification = isolator.specification
    rules = specification.project.rules
    decisions = list(Decision.objects.filter(pk__in=proof["decisions"]).select_related("request"))
    approved = next(each.request.content for each in decisions if each.request.kind == SPECIFICATION.name)
    making = Making.objects.select_related("run").get(pk__in=proof["makings"])
    inspections = InspectionResult.objects.filter(pk__in=proof["inspection_results"]).select_related("inspection")
    tests = RoutineResult.objects.filter(pk__in=proof["routine_results"]).select_related("test__file", "test__report")
    tolerance_class, design_values = approved["terms"]["tolerance_class"], approved["verification"]["design_values"]
    lot = release.particulars["lot"]
    return {
        "release": release,
        "particulars": release.particulars,
        "languages": release.particulars["language"].split("+"),
        "isolator": isolator,
        "specification": specification,
        "standard": rules,
        "approved": approved,
        "tolerance_class": tolerance_class if tolerance_class in rules.routine.tolerance_classes else "",
        "design_values": [(shown, design_values[key]) for key, shown in PROPERTIES.items() if key in design_values],
        "decisions": decisions,
        "concessions": list(_concession_lines(release)),
        "run": making.run,
        "materials": list(_material_lines(release, making)),
        "inspections": inspections.order_by("-inspection__kind"),
        "tests": tests.defer("cycles", "trace").order_by("test__kind"),
        "lot": Lot.objects.get(pk=lot["id"]),
        "means": [Check.from_json(check) for check in lot["means"]],
        "head": head,
        "qr_code": qr_data_url(public_url(factory, isolator)),
        "is_generated": factory.has_generated_data,
        "version": __version__,
        "style_sheet": style_sheet("document"),
    }


def _concession_lines(release: Release) -> Iterator[ConcessionLine]:
    for decision in Decision.objects.filter(pk__in=release.proof["concessions"]).select_related("request"):
        yield ConcessionLine(decision, [Check.from_json(check) for check in decision.request.content["warnings"]])


def _material_lines(release: Release, making: Making) -> Iterator[MaterialLine]:
    standard = release.isolator.specification.project.standard
    batch_tests = list(BatchTest.objects.filter(pk__in=release.proof["batch_tests"]).order_by("pk"))
    heat_tests = list(HeatTest.objects.filter(pk__in=release.proof["heat_tests"]))
    for material in making.run.materials.select_related("batch__compound", "heat"):
        if material.batch:
            own = (
                test.checks_for(standard, material.use) for test in batch_tests if test.batch_id == material.batch_id
            )
            yield MaterialLine(material, overall(merge_checks(own)))
        else:
            yield MaterialLine(material, worst(Verdict(t.verdict) for t in heat_tests if t.heat_id == material.heat_id))
