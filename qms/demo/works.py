"""The steps of the factory's work, each done by the role that would do it, through the real services and jobs."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

from django.core.files.base import ContentFile
from django.utils import timezone

from calcs.routine.properties import PROPERTIES
from calcs.type_tests.items import ALL_ITEMS
from qms.accounts.models import User
from qms.approvals.selectors import waiting_requests
from qms.approvals.services import approve_generated, submit
from qms.approvals.tasks import write_record
from qms.demo import catalogue, generated
from qms.demo.accounts import LABORATORY_NAME
from qms.demo.instruments import add_equipment
from qms.inspections.services import record_inspection
from qms.jobs.models import Job
from qms.jobs.runner import run_job
from qms.laboratory.models import RoutineTest
from qms.laboratory.services import record_test
from qms.lots.models import Lot, LotState
from qms.lots.services import close_lot
from qms.materials.models import Heat
from qms.orders.models import Isolator
from qms.orders.serials import find_isolators, serial_range
from qms.orders.services import create_order
from qms.production.services import log_made
from qms.projects.models import Project
from qms.projects.services import add_member, create_project
from qms.releases.services import release_isolators, ship_isolators
from qms.specifications.approval_kinds import SAMPLING, SPECIFICATION
from qms.specifications.criteria import bases_of
from qms.specifications.models import Specification
from qms.specifications.selectors import readiness_of
from qms.specifications.services import attach_quality_programme, attach_type_test_report, create_specification
from qms.specifications.tasks import write_report
from qms.substitutions.services import submit_substitution

TESTS = ("compression", "shear")
RIG_TEMPERATURE_C = 19
RESIDUAL_OFFSET_MM = 1.5


class DemoFailed(Exception):
    pass


class Works:
    def __init__(self, users: Mapping[str, User]) -> None:
        self.users = users
        self.quality, self.second_quality = users["quality"].as_actor(), users["quality2"].as_actor()
        self.operator, self.laboratory = users["operator"].as_actor(), users["laboratory"].as_actor()
        self.today = timezone.localdate()
        catalogue.stock_steel(self.quality, self.operator)
        self.equipment, mixed_on = add_equipment(self.quality), self.today - timedelta(days=30)
        self.products = catalogue.add_products(self.quality, self.operator, mixed_on, self.equipment.tester)

    def run_jobs(self) -> None:
        """These documents are slow and nothing rests on them, so they are left to the server's worker."""
        slow = (write_report.name, write_record.name)
        while job := Job.objects.unfinished().exclude(kind__in=slow).order_by("pk").first():
            if job.error:
                raise DemoFailed(job.error)
            run_job(job.pk)

    def start_project(self, members: Sequence[str], **values: Any) -> Project:
        project = create_project(actor=self.quality, tolerance_class="S-A", min_service_temperature_c=2, **values)
        for name in members:
            add_member(actor=self.quality, project=project, user=self.users[name])
        title = f"Quality programme for {project.code}"
        contents = {"Project": project.name, "Standard": project.rules.name, "Edition": 1}
        file = generated.report(f"{project.code}-quality-programme", title, contents)
        attach_quality_programme(actor=self.quality, project=project, title=f"{title}, edition 1", file=file)
        if project.rules.sampling.needs_agreement:
            submit(actor=self.quality, kind=SAMPLING, subject=project)
        return project

    def specify(self, project: Project, design: str) -> Specification:
        """Verify a design for the project, and put it before the engineer."""
        product = self.products[design]
        specification = create_specification(
            actor=self.quality, project=project, revision=product.revision, loads=product.loads, limits=product.limits
        )
        self.run_jobs()
        submit(actor=self.quality, kind=SPECIFICATION, subject=specification)
        return specification

    def type_test_report(self, specification: Specification) -> tuple[ContentFile, list[str]]:
        """A report that covers every required item, and their ids."""
        items = readiness_of([specification.pk])[specification.pk].required_items
        design = specification.revision.design.code
        rows = {"Laboratory": LABORATORY_NAME} | {ALL_ITEMS[item.id]: "passed" for item in items}
        file = generated.report(f"{specification.project}-{design}-type-test", f"Type tests of {design}", rows)
        return file, [item.id for item in items]

    def attach_type_test(self, specification: Specification) -> None:
        file, items = self.type_test_report(specification)
        attach_type_test_report(
            actor=self.quality,
            specification=specification,
            laboratory=LABORATORY_NAME,
            number=f"TT-{specification.pk:03d}",
            issued_on=self.today - timedelta(days=60),
            file=file,
            passed_items=items,
        )

    def substitute(self, specification: Specification, tested: Specification, reason: str) -> None:
        report = tested.type_test_reports.get()
        rows = dict.fromkeys((ALL_ITEMS[item] for item in report.passed_items), "passed")
        copy = generated.report("copy", f"Type test {report.number}, without the customer's names", rows)
        submit_substitution(actor=self.quality, specification=specification, report=report, reason=reason, copy=copy)

    def approve_what_waits(self) -> None:
        engineer = self.users["engineer"].as_actor()
        for request in waiting_requests(engineer):
            approve_generated(actor=engineer, request=request)

    def order(self, specification: Specification, number: str, prefix: str, count: int) -> list[Isolator]:
        serials = serial_range(prefix, "001", count)
        create_order(
            actor=self.quality,
            project=specification.project,
            number=number,
            due_on=self.today + timedelta(days=45),
            lines=[{"specification": specification, "quantity": count, "serials": serials}],
        )
        return find_isolators(self.quality, serials)

    def make(self, units: Sequence[Isolator], *, days_ago: int) -> None:
        revision = units[0].specification.revision
        design, batches = revision.parsed, self.products[revision.design.code].batches
        heats = Heat.objects.filter(grade=design.steel.shim_grade or "").order_by("thickness_mm")
        log_made(
            actor=self.operator,
            serials=[unit.serial for unit in units],
            cured_at=timezone.now() - timedelta(days=days_ago),
            inner_batches=batches[:2],
            cover_batches=batches[2:],
            shim_heats=heats[:1],
            flange_heats=heats[1:] if design.connection else [],
            mould=f"M-{revision.design.code}",
        )
        self.run_jobs()

    def inspect(self, units: Sequence[Isolator], **found: Any) -> None:
        """`found` replaces some of the sound readings."""
        measuring: dict[str, Any] = {"temperature_c": 22, "instruments": self.equipment.gauges}
        for unit in units:
            for kind in unit.specification.project.rules.inspection.kinds:
                readings = {name: found.get(name, value) for name, value in generated.readings(unit, kind).items()}
                how = measuring if kind == "dimensions" else {}
                record_inspection(actor=self.operator, isolator=unit, kind=kind, readings=readings, **how)
        self.run_jobs()

    def close_lot(self, units: Sequence[Isolator]) -> Lot:
        project = units[0].specification.project
        lot = close_lot(actor=self.quality, project=project, serials=[unit.serial for unit in units])
        self.run_jobs()
        return lot

    def left_to_test(self, lot: Lot) -> list[Isolator]:
        return find_isolators(self.quality, sorted(LotState.objects.get(lot=lot).to_test))

    def specimen(self, unit: Isolator, temperature_c: float = RIG_TEMPERATURE_C) -> generated.Specimen:
        criteria = bases_of([unit.specification_id])[unit.specification_id].criteria
        return generated.Specimen(unit.serial, criteria, temperature_c)

    def upload(self, unit: Isolator, kind: str, **flaws: Any) -> RoutineTest:
        """`flaws` are the options of `Specimen.rig_file`."""
        file, rig = self.specimen(unit).rig_file(kind, **flaws), self.equipment.rig
        return record_test(actor=self.operator, isolator=unit, kind=kind, file=file, rig=rig, **_conditions(kind))

    def test(self, units: Sequence[Isolator]) -> None:
        for unit in units:
            for kind in TESTS:
                self.upload(unit, kind)
        self.run_jobs()

    def laboratory_report(self, unit: Isolator, temperature_c: float) -> ContentFile:
        specimen = self.specimen(unit, temperature_c)
        rows: dict[str, object] = {
            "Laboratory": LABORATORY_NAME,
            "Isolator's temperature (°C)": temperature_c,
            "Axial load (kN)": f"{specimen.criteria.design_force_kn:g}",
            "Shear amplitude (mm)": f"{specimen.criteria.amplitude_mm:g}",
            "Shear frequency (Hz)": generated.SHEAR_RIG_HZ,
            "Residual offset (mm)": RESIDUAL_OFFSET_MM,
            "Damaged under test": "no",
        }
        for kind in TESTS:
            for name, value in specimen.properties(kind).items():
                rows[f"{PROPERTIES[name].label}, third cycle"] = f"{value:g} {PROPERTIES[name].unit}"
        return generated.report(f"{unit.serial}-laboratory-report", f"Routine tests of {unit.serial}", rows)

    def type_in_tests(self, unit: Isolator) -> None:
        """As the outside laboratory, from its report."""
        specimen, report = self.specimen(unit), self.laboratory_report(unit, RIG_TEMPERATURE_C)
        for kind in TESTS:
            values, conditions = specimen.properties(kind), _conditions(kind)
            if kind == "shear":
                values["amplitude_mm"] = specimen.criteria.amplitude_mm or 0
                conditions["frequency_hz"] = generated.SHEAR_RIG_HZ
            record_test(
                actor=self.laboratory,
                isolator=unit,
                kind=kind,
                values=values,
                report=report,
                laboratory=LABORATORY_NAME,
                axial_force_kn=specimen.criteria.design_force_kn,
                **conditions,
            )
        self.run_jobs()

    def release(self, units: Sequence[Isolator]) -> None:
        release_isolators(actor=self.quality, serials=[unit.serial for unit in units])
        self.run_jobs()

    def ship(self, units: Sequence[Isolator], number: str) -> None:
        destination = f"Building site of {units[0].specification.project}"
        serials = [unit.serial for unit in units]
        ship_isolators(actor=self.quality, serials=serials, number=number, destination=destination)


def _conditions(kind: str) -> dict[str, Any]:
    residual_offset_mm = RESIDUAL_OFFSET_MM if kind == "shear" else None
    return {"temperature_c": RIG_TEMPERATURE_C, "damaged": False, "residual_offset_mm": residual_offset_mm}
