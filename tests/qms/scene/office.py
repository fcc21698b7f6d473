"""The steps before an order: accounts, instruments, projects, approvals and materials."""

from datetime import timedelta
from functools import cached_property

from django.utils import timezone

from qms.accounts.services import create_token, create_user, set_up_installation
from qms.approvals.selectors import waiting_requests
from qms.approvals.services import approve, submit, withdraw
from qms.approvals.tasks import write_record
from qms.designs.models import Design
from qms.designs.services import create_design
from qms.instruments.models import Instrument
from qms.instruments.services import create_instrument, record_calibration
from qms.jobs.celery import DOCUMENTS
from qms.jobs.kinds import KINDS
from qms.jobs.models import Job
from qms.jobs.runner import run_job
from qms.materials.models import Compound
from qms.materials.services.rubber import add_correction_set, create_compound, log_batch
from qms.materials.services.steel import log_heat
from qms.projects.services import add_member, change_project, create_project
from qms.specifications.approval_kinds import SAMPLING, SPECIFICATION, TYPE_TEST
from qms.specifications.selectors import readiness_of
from qms.specifications.services import (
    attach_quality_programme,
    attach_type_test_report,
    change_specification,
    create_specification,
)
from qms.specifications.tasks import write_report
from tests.qms.replay import replayable
from tests.qms.scene.samples import COMPOUND_LIMITS, EN, GB, GOOD_BATCH, PASSWORD, ROLES, TYPE_TESTED, document, example


class OfficeScene:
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

    @replayable
    def add_user(self, name, role):
        self.users[name] = create_user(actor=self.admin, username=name, role=role, password=PASSWORD)
        return self.users[name].as_actor()

    def token(self, name="quality"):
        return create_token(actor=self.admin, name=name, user=self.users[name])[1]

    def work(self, *, documents=False, reports=False, records=False):
        """Run the queued jobs, and those that they add. A job that raises fails the test."""
        kinds = [kind.name for kind in KINDS.values() if documents or kind.queue != DOCUMENTS]
        asked = {write_report.name: reports, write_record.name: records}
        kinds = [name for name in kinds if name not in asked] + [name for name in asked if asked[name]]
        while job := Job.objects.filter(status="queued", kind__in=kinds).order_by("pk").first():
            run_job(job.pk)
            job.refresh_from_db()
            assert job.status == "done", job.error

    @replayable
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

    @replayable
    def add_project(self, standard=GB, *, members=("engineer", "laboratory"), **values):
        usual = {"importance": "ordinary", "tolerance_class": "S-A", "isolation_frequency_hz": 0.33}
        usual |= {"code": self.number("P"), "name": "Generated hospital"}
        self.project = create_project(actor=self.quality, standard=standard, **usual | values)
        for name in members:
            add_member(actor=self.quality, project=self.project, user=self.users[name])
        return self.project

    def add_revision(self, file, **steel):
        """Of a design file's contents, with its compound."""
        compound = Compound.objects.filter(code=file["compound"]).first() or create_compound(
            actor=self.quality,
            code=file["compound"],
            rubber=file["rubber"],
            limits=COMPOUND_LIMITS,
            high_damping=file["kind"] == "HDR",
        )
        definition = {k: v for k, v in file.items() if k not in ("standard", "loads", "limits", "declared")}
        definition["steel"] = file.get("steel", {}) | {"shim_grade": "SS400", "flange_grade": "SS400"} | steel
        code = self.number(file["code"]) if Design.objects.filter(code=file["code"]).exists() else file["code"]
        return create_design(actor=self.quality, code=code, compound=compound, definition=definition)

    @replayable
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

    @replayable
    def attach_type_test(self, **values):
        items = [item.id for item in readiness_of([self.specification.pk])[self.specification.pk].required_items]
        usual = {"laboratory": "Generated laboratory", "number": self.number("TT"), "issued_on": timezone.localdate()}
        usual |= {"file": document(), "passed_items": items}
        return attach_type_test_report(actor=self.quality, specification=self.specification, **usual | values)

    @replayable
    def attach_programme(self, **values):
        usual = {"title": "Generated programme", "file": document("programme.pdf")}
        return attach_quality_programme(actor=self.quality, project=self.project, **usual | values)

    @replayable
    def submit_specification(self):
        return submit(actor=self.quality, kind=SPECIFICATION, subject=self.specification)

    def approve(self, request, engineer=None, **values):
        """As shown now, with every warning acknowledged."""
        shown = {"shown_hash": request.content_hash, "shown_comments": request.comments.count()}
        signed = {"secret": PASSWORD, "acknowledged": range(1, len(request.warnings) + 1)}
        return approve(actor=engineer or self.engineer, request=request, **shown | signed | values)

    def withdraw(self, request, comment="Generated reason"):
        return withdraw(actor=self.engineer, request=request, comment=comment, secret=PASSWORD)

    @replayable
    def approve_waiting(self, engineer=None):
        for request in waiting_requests(engineer or self.engineer):
            self.approve(request, engineer)
        self.work()

    @replayable
    def reapprove(self, **terms):
        """Change these terms of the project, and have the specification and its type tests approved as they stand."""
        change_project(actor=self.quality, project=self.project, reason="Generated reason", **terms)
        self.submit_specification()
        for report in self.specification.type_test_reports.standing().filter(failed_items=[]):
            submit(actor=self.quality, kind=TYPE_TEST, subject=report)
        self.approve_waiting()

    def use_sloping_curves(self, slope):
        """Name new temperature curves for an LRB, which change by this share for each °C."""
        curve = {"variable": "temperature", "form": "polynomial", "coefficients": [1 - 23 * slope, slope]}
        curves = [curve | {"property": key, "low": 5, "high": 40} for key in ("kd_kn_per_mm", "qd_kn")]
        found = add_correction_set(actor=self.quality, compound=self.batch.compound, curves=curves, source="Generated")
        change_specification(actor=self.quality, specification=self.specification, correction_set=found, reason="New")

    @replayable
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

    @replayable
    def add_batch(self, values=GOOD_BATCH):
        compound, mixed_on = self.specification.revision.compound, timezone.localdate() - timedelta(days=5)
        tested = {"values": values, "instruments": [self.tester]}
        return log_batch(actor=self.operator, compound=compound, number=self.number("B"), mixed_on=mixed_on, **tested)

    @replayable
    def add_heat(self, thickness_mm, **values):
        usual = {"supplier": "Generated mill", "number": self.number("H"), "grade": "SS400"}
        usual |= {"yield_mpa": 280, "tensile_mpa": 440}
        return log_heat(actor=self.operator, thickness_mm=thickness_mm, **usual | values)
