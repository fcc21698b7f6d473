"""A generated factory, taken through each step by the real services.

    project = scene.ready_project()                 # approved in full, with scene.specification and materials
    units = scene.make(5)                           # issued, made and inspected
    lot = scene.accept_lot()                        # closed, with every drawn unit passed
    scene.release(*units)
    scene.ship(*units)

Steps use the newest project and specification unless told otherwise, and run the jobs that they add. Labels and
certificates are slow, so they are made only by `work(documents=True)`, and by `ship`. Calculation reports need
`work(reports=True)`.
"""

import tomllib
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import cached_property
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from calcs.loops.generated import generate_compression, generate_shear
from calcs.routine import TEST_PROPERTIES, required_tests
from qms.accounts.services import create_token, create_user, set_up_installation
from qms.approvals.selectors import waiting_requests
from qms.approvals.services import approve, submit
from qms.core.errors import Refusal
from qms.designs.models import Design
from qms.designs.services import create_design
from qms.inspections.selectors import readings_asked
from qms.inspections.services import record_inspection
from qms.instruments.models import Instrument
from qms.instruments.services import create_instrument, record_calibration
from qms.jobs.celery import DOCUMENTS
from qms.jobs.kinds import KINDS
from qms.jobs.models import Job
from qms.jobs.runner import run_job
from qms.laboratory.services import record_test
from qms.lots.models import LotState
from qms.lots.services import close_lot
from qms.materials.models import Compound
from qms.materials.services.rubber import add_correction_set, create_compound, log_batch
from qms.materials.services.steel import log_heat
from qms.orders.models import Isolator
from qms.orders.services import create_order
from qms.production.services import log_made
from qms.projects.services import add_member, change_project, create_project
from qms.releases.gate import release_blockers
from qms.releases.services import release_isolators, ship_isolators
from qms.specifications.approval_kinds import SAMPLING, SPECIFICATION
from qms.specifications.criteria import bases_of
from qms.specifications.selectors import readiness_of
from qms.specifications.services import (
    attach_quality_programme,
    attach_type_test_report,
    change_specification,
    create_specification,
)
from qms.specifications.tasks import write_report
from tests.qms.replay import replayable

ISO, GB, EN = "iso22762-3:2010", "gb20688.3:2006", "en15129:2009"
# What `ready_project` declares under EN, for the example LRB.
TYPE_TESTED = {"type_test_kv_kn_per_mm": 1500, "type_test_ramp_kn_per_mm": 1.5}
PASSWORD = "generated-for-tests"
EXAMPLES = Path(__file__).parents[2] / "examples"
ROLES = {
    "operator": "operator",
    "quality": "quality",
    "second_quality": "quality",
    "engineer": "engineer",
    "laboratory": "laboratory",
}
COMPOUND_LIMITS = {
    "min_tensile_strength_mpa": 14,
    "min_elongation_percent": 600,
    "max_compression_set_percent": 30,
    "min_peel_strength_n_per_mm": 7,
}
GOOD_BATCH = {
    "tensile_strength_mpa": 21,
    "elongation_percent": 720,
    "compression_set_percent": 18,
    "peel_strength_n_per_mm": 11,
    "tear_resistance_kn_per_m": 30,
    "ozone_cracks": False,
}


def example(name="lrb-600"):
    return tomllib.loads((EXAMPLES / f"{name}.toml").read_text())


def document(name="report.pdf"):
    return ContentFile(b"%PDF-1.4 generated for tests: " + name.encode(), name=name)


def rig_file(recording, name="rig.csv"):
    rows = (f"{t:.4f},{x:.5f},{f:.4f}" for t, x, f in zip(*recording, strict=True))
    return ContentFile("\n".join(["Time (s),Displacement (mm),Force (kN)", *rows]).encode(), name=name)


class Scene:
    """`scene.quality` and the like are actors; `scene.users["quality"]` is the account."""

    @replayable
    def __init__(self):
        self._count = 0
        admin = set_up_installation(
            username="admin", password=PASSWORD, name="Generated Works", time_zone="UTC", public_url="http://testserver"
        )
        self.admin, self.users = admin.as_actor(), {"admin": admin}
        for name, role in ROLES.items():
            setattr(self, name, self.add_user(name, role))

    def next_number(self):
        self._count += 1
        return self._count

    def number(self, prefix):
        return f"{prefix}-{self.next_number():03d}"

    def add_user(self, name, role):
        self.users[name] = create_user(actor=self.admin, username=name, role=role, password=PASSWORD)
        return self.users[name].as_actor()

    def token(self, name="quality"):
        return create_token(actor=self.admin, name=name, user=self.users[name])[1]

    def work(self, *, documents=False, reports=False):
        """Run the queued jobs, and those that they add. A job that raises fails the test."""
        kinds = [kind.name for kind in KINDS.values() if documents or kind.queue != DOCUMENTS]
        kinds = [name for name in kinds if name != write_report.name] + [write_report.name] * reports
        while job := Job.objects.filter(status="queued", kind__in=kinds).order_by("pk").first():
            run_job(job.pk)
            job.refresh_from_db()
            assert job.status == "done", job.error

    def add_instrument(self, kind, *, valid_days=300, **values):
        """Calibrated 60 days ago."""
        code, today = f"{kind.upper()}-{Instrument.objects.count() + 1}", timezone.localdate()
        instrument = create_instrument(actor=self.quality, code=code, kind=kind, name=f"Generated {kind}", **values)
        days = {"calibrated_on": today - timedelta(days=60), "valid_until": today + timedelta(days=valid_days)}
        record_calibration(actor=self.quality, instrument=instrument, certificate=document("calibration.pdf"), **days)
        return instrument

    @cached_property
    def gauge(self):
        return self.add_instrument("gauge")

    @cached_property
    def rig(self):
        return self.add_instrument("rig")

    @cached_property
    def tester(self):
        return self.add_instrument("materials")

    def add_project(self, standard=GB, *, members=("engineer", "laboratory"), **values):
        usual = {"importance": "ordinary", "tolerance_class": "S-A", "isolation_frequency_hz": 0.33}
        usual |= {"code": self.number("P"), "name": "Generated hospital"}
        self.project = create_project(actor=self.quality, standard=standard, **usual | values)
        for name in members:
            add_member(actor=self.quality, project=self.project, user=self.users[name])
        return self.project

    def add_revision(self, file):
        """Of a design file's contents, with its compound."""
        compound = Compound.objects.filter(code=file["compound"]).first() or create_compound(
            actor=self.quality,
            code=file["compound"],
            rubber=file["rubber"],
            limits=COMPOUND_LIMITS,
            high_damping=file["kind"] == "HDR",
        )
        definition = {k: v for k, v in file.items() if k not in ("standard", "loads", "limits", "declared")}
        definition["steel"] = file.get("steel", {}) | {"shim_grade": "SS400", "flange_grade": "SS400"}
        code = self.number(file["code"]) if Design.objects.filter(code=file["code"]).exists() else file["code"]
        return create_design(actor=self.quality, code=code, compound=compound, definition=definition)

    def specify(self, file=None, *, revision=None, **sections):
        """A verified specification. `loads`, `limits` and `declared` amend the file's."""
        file = file or example()
        amended = {name: file.get(name, {}) | sections.get(name, {}) for name in ("loads", "limits", "declared")}
        revision = revision or self.add_revision(file)
        self.specification = create_specification(
            actor=self.quality, project=self.project, revision=revision, **amended
        )
        self.work()
        return self.specification

    def attach_type_test(self, **values):
        items = [item.id for item in readiness_of([self.specification.pk])[self.specification.pk].required_items]
        usual = {"laboratory": "Generated laboratory", "number": self.number("TT"), "issued_on": timezone.localdate()}
        usual |= {"file": document(), "passed_items": items}
        return attach_type_test_report(actor=self.quality, specification=self.specification, **usual | values)

    def attach_programme(self, **values):
        usual = {"title": "Generated programme", "file": document("programme.pdf")}
        return attach_quality_programme(actor=self.quality, project=self.project, **usual | values)

    def submit_specification(self):
        return submit(actor=self.quality, kind=SPECIFICATION, subject=self.specification)

    def approve_waiting(self, engineer=None):
        engineer = engineer or self.engineer
        for request in waiting_requests(engineer):
            approve(actor=engineer, request=request, shown_hash=request.content_hash)
        self.work()

    def reapprove(self, **terms):
        """Change these terms of the project, and have the specification approved as it then stands."""
        change_project(actor=self.quality, project=self.project, reason="Generated reason", **terms)
        self.submit_specification()
        self.approve_waiting()

    def use_sloping_curves(self, slope):
        """Name new temperature curves for an LRB, which change by this share for each °C."""
        curve = {"variable": "temperature", "form": "polynomial", "coefficients": [1 - 23 * slope, slope]}
        curves = [curve | {"property": key, "low": 5, "high": 40} for key in ("kd_kn_per_mm", "qd_kn")]
        found = add_correction_set(actor=self.quality, compound=self.batch.compound, curves=curves, source="Generated")
        change_specification(actor=self.quality, specification=self.specification, correction_set=found, reason="New")

    def ready_specification(self, file=None, *, engineer=None, **sections):
        """Approved with its type test, and with passed materials at hand."""
        self.specify(file, **sections)
        self.submit_specification()
        self.attach_type_test()
        self.approve_waiting(engineer)
        self.batch, self.shim_heat, self.flange_heat = self.add_batch(), self.add_heat(5), self.add_heat(40)
        return self.specification

    @replayable
    def ready_project(self, standard=GB, file=None, *, sampling=True, engineer=None, sections=None, **values):
        self.add_project(standard, **values)
        self.attach_programme()
        if sampling and self.project.rules.sampling.needs_agreement:
            submit(actor=self.quality, kind=SAMPLING, subject=self.project)
        sections = sections or ({"declared": TYPE_TESTED} if standard == EN and not file else {})
        self.ready_specification(file, engineer=engineer, **sections)
        return self.project

    def add_batch(self, values=GOOD_BATCH):
        compound, mixed_on = self.specification.revision.compound, timezone.localdate() - timedelta(days=5)
        tested = {"values": values, "instruments": [self.tester]}
        return log_batch(actor=self.operator, compound=compound, number=self.number("B"), mixed_on=mixed_on, **tested)

    def add_heat(self, thickness_mm, **values):
        usual = {"supplier": "Generated mill", "number": self.number("H"), "grade": "SS400"}
        usual |= {"yield_mpa": 280, "tensile_mpa": 440}
        return log_heat(actor=self.operator, thickness_mm=thickness_mm, **usual | values)

    def issue(self, quantity=1, *, serials=None):
        """Planned isolators, on an order of their own."""
        number = self.number("O")
        serials = serials or [f"{number}.{n:03d}" for n in range(1, quantity + 1)]
        line = {"specification": self.specification, "quantity": len(serials), "serials": serials}
        self.order = create_order(actor=self.quality, project=self.project, number=number, lines=[line])
        return list(Isolator.objects.filter(line__order=self.order).order_by("pk"))

    def run_details(self):
        return {
            "cured_at": timezone.now() - timedelta(days=2),
            "inner_batches": [self.batch],
            "cover_batches": [self.batch],
            "shim_heats": [self.shim_heat],
            "flange_heats": [self.flange_heat] if self.specification.revision.parsed.connection else [],
        }

    def make(self, quantity=1, *, serials=None, inspected=True, **details):
        units = self.issue(quantity, serials=serials)
        self.run = log_made(actor=self.operator, serials=[u.serial for u in units], **self.run_details() | details)
        for unit in units if inspected else ():
            for kind in self.project.rules.inspection.kinds:
                self.inspect(unit, kind)
        return [self.reload(unit) for unit in units]

    def nominal_readings(self, unit, kind="dimensions"):
        return {r.name: r.nominal if r.count == 1 else [r.nominal] * r.count for r in readings_asked(unit, kind)}

    def inspect(self, unit, kind="dimensions", readings=None, *, work=True, **values):
        """`readings` amend nominal ones."""
        readings = self.nominal_readings(unit, kind) | (readings or {})
        usual = {"actor": self.operator, "temperature_c": 23, "instruments": [self.gauge] * (kind == "dimensions")}
        inspection = record_inspection(isolator=unit, kind=kind, readings=readings, **usual | values)
        if work:
            self.work()
        return inspection

    def criteria(self, unit):
        return bases_of([unit.specification_id])[unit.specification_id].criteria

    def conditions(self, unit):
        """Those that the specification asks for, with the unit sound afterwards."""
        criteria = self.criteria(unit)
        return {
            "temperature_c": criteria.temperature_c,
            "frequency_hz": criteria.frequency_hz,
            "axial_force_kn": criteria.design_force_kn,
            "damaged": False,
            "residual_offset_mm": 1,
        }

    def typed_values(self, unit, kind="shear", ratio=1):
        """The design values, or those of the type test where they are declared, times `ratio`."""
        criteria = self.criteria(unit)
        nominal = {**criteria.design_values, **criteria.type_test_values}
        values = {key: nominal[key] * ratio for key in TEST_PROPERTIES[kind] if key in nominal}
        return values | ({} if kind == "compression" else {"amplitude_mm": criteria.specified_displacement_mm(kind)})

    def generated_file(self, unit, kind="shear", ratio=1):
        """A rig file that shows the design values times `ratio`. No two are the same."""
        criteria, seed = self.criteria(unit), self.next_number()
        design = {**criteria.design_values, **criteria.type_test_values}
        if kind == "compression":
            stiffness = design["kv_kn_per_mm"] * ratio
            return rig_file(generate_compression(force_kn=criteria.design_force_kn, kv_kn_per_mm=stiffness, seed=seed))
        if "qd_kn" in design:
            kh = (design.get("kd_kn_per_mm") or design["k2_kn_per_mm"]) + design["qd_kn"] / criteria.amplitude_mm
            loop = {"kh_kn_per_mm": kh * ratio, "qd_kn": design["qd_kn"] * ratio}
        else:
            loop = {"kh_kn_per_mm": design["kh_kn_per_mm"] * ratio, "heq": design.get("heq")}
        pace = {"amplitude_mm": criteria.amplitude_mm, "frequency_hz": criteria.frequency_hz}
        return rig_file(generate_shear(**loop, **pace, seed=seed))

    def test(self, unit, kind="shear", ratio=1, *, work=True, **values):
        """Typed, unless a `file` is given, which is then from `rig`. A ratio of 1.4 fails either kind."""
        usual = {"actor": self.operator, **self.conditions(unit)}
        if "file" not in values:
            usual |= {"values": self.typed_values(unit, kind, ratio), "report": document(), "laboratory": "Generated"}
        elif not values.get("actor", self.operator).is_outsider and not values.get("supersedes"):
            usual["rig"] = self.rig
        test = record_test(isolator=unit, kind=kind, **usual | values)
        if work:
            self.work()
        return test

    def pass_tests(self, *units, ratio=1):
        for unit in units:
            for kind in required_tests(self.criteria(unit), unit.specification.project.rules.routine):
                self.test(unit, kind, ratio if kind == "shear" else 1)

    def close_lot(self, *units):
        """Of these, or of all that wait."""
        self.lot = close_lot(actor=self.quality, project=self.project, serials=[u.serial for u in units] or None)
        self.work()
        return self.lot

    def lot_state(self, lot=None):
        return LotState.objects.get(lot=lot or self.lot)

    def to_test(self, lot=None):
        return [Isolator.objects.get(serial=serial) for serial in self.lot_state(lot).to_test]

    def accept_lot(self, *units):
        self.close_lot(*units)
        self.pass_tests(*self.to_test())
        assert self.lot_state().status == "accepted"
        return self.lot

    def release(self, *units):
        return release_isolators(actor=self.quality, serials=[unit.serial for unit in units])

    def ship(self, *units, **values):
        self.work(documents=True)
        usual = {"number": self.number("DN")}
        return ship_isolators(actor=self.quality, serials=[unit.serial for unit in units], **usual | values)

    def reload(self, unit):
        return Isolator.objects.get(pk=unit.pk)

    def status(self, unit):
        return self.reload(unit).status

    def blockers(self, unit):
        """Their codes."""
        return [blocker.code for blocker in release_blockers(self.reload(unit))]


@contextmanager
def refused(code, field=None):
    """Expect a refusal with this code, and on this field if one is named."""
    with pytest.raises(Refusal) as caught:
        yield caught
    assert caught.value.code == code, caught.value.errors
    assert field is None or caught.value.errors[0][0] == field, caught.value.errors


@contextmanager
def days_ago(days):
    """Turn Django's clock back."""

    class Then(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(tz) - timedelta(days=days)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(timezone, "datetime", Then)
        yield
