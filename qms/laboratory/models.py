from collections.abc import Sequence
from functools import cached_property
from typing import Any, ClassVar

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from calcs.routine import Conditions
from calcs.text import Text
from qms.approvals.models import ApprovalRequest
from qms.audit.models import Evidence, EvidenceQuerySet, Judged
from qms.core.actors import Actor, Role
from qms.core.models import Scoped, ScopedQuerySet
from qms.core.validation import between, validate_past
from qms.files.models import StoredFile
from qms.instruments.models import Instrument
from qms.orders.models import Isolator
from qms.tables import Column


class RoutineTestQuerySet(EvidenceQuerySet["RoutineTest"]):
    def visible_to(self, actor: Actor) -> "RoutineTestQuerySet":
        """A laboratory sees the tests of the units that the factory drew, and of the others only the site tests."""
        tests = super().visible_to(actor)
        drawn = models.Q(isolator__is_drawn=True) | models.Q(is_site=True)
        return tests.filter(drawn) if actor.role == Role.LABORATORY else tests


class RoutineTest(Evidence):
    """A rig's file, or values typed from a laboratory's report, with the conditions and the unit's state afterwards."""

    class Kind(models.TextChoices):
        COMPRESSION = "compression", _("Compression")
        SHEAR = "shear", _("Shear")
        RAMP = "ramp", _("Ramp")

    PROJECT_PATH = "isolator__specification__project"

    isolator = models.ForeignKey(Isolator, models.PROTECT, related_name="routine_tests")
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    is_site = models.BooleanField(_("site test"), default=False)  # it counts in the site lot, and only there
    tested_on = models.DateField(_("tested on"), validators=[validate_past])
    basis = models.ForeignKey(ApprovalRequest, models.PROTECT, related_name="+")  # in force on the day of the test

    # A double-shear pair is two tests. Each names the other's isolator, and the second names the first.
    partner = models.ForeignKey(Isolator, models.PROTECT, null=True, blank=True, related_name="+")
    first_of_pair = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="second_of_pair")

    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    read_options = models.JSONField(default=dict, blank=True)
    values = models.JSONField(default=dict, blank=True)
    laboratory = models.CharField(_("laboratory"), max_length=150, blank=True)
    report = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")

    temperature_c = models.FloatField(_("isolator's temperature (°C)"), validators=between(-60, 100))
    frequency_hz = models.FloatField(
        _("frequency (Hz)"),
        null=True,
        blank=True,
        validators=between(0.0001, 100),
        help_text=_("Not needed if the file has a time channel."),
    )
    axial_force_kn = models.FloatField(
        _("axial load (kN)"),
        null=True,
        blank=True,
        validators=between(0, 1_000_000),
        help_text=_("Not needed if the file has a channel for it."),
    )
    scragged = models.BooleanField(_("scragged before the test"), default=False)
    friction_kn = models.FloatField(_("rig's friction (kN)"), default=0, validators=between(0, 10_000))
    moving_mass_kg = models.FloatField(_("rig's moving mass (kg)"), default=0, validators=between(0, 1_000_000))

    damaged = models.BooleanField(_("damaged under test"))
    residual_offset_mm = models.FloatField(
        _("residual offset (mm)"),
        null=True,
        blank=True,
        validators=between(0, 2_000),
        help_text=_("Measured within 48 h of the test. GB 20688.3 needs it after a shear test."),
    )
    note = models.TextField(_("note"), blank=True)

    objects: ClassVar[Any] = RoutineTestQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.isolator}: {self.get_kind_display()}"

    def get_absolute_url(self) -> str:
        return reverse("routine-test", args=[self.pk])

    @property
    def is_typed(self) -> bool:
        return bool(self.values)

    @property
    def is_from_outside(self) -> bool:
        """Then the laboratory's report vouches for its rig."""
        return bool(self.laboratory.strip() and self.report_id)

    @cached_property
    def twin(self) -> "RoutineTest | None":
        """The other test of a double-shear pair."""
        return (self.first_of_pair or self.second_of_pair) if self.partner_id else None

    @property
    def conditions(self) -> Conditions:
        return Conditions(
            temperature_c=self.temperature_c,
            frequency_hz=self.frequency_hz,
            axial_force_kn=self.axial_force_kn,
            damaged=self.damaged,
            residual_offset_mm=self.residual_offset_mm,
            scragged=self.scragged,
            double_shear=self.partner_id is not None,
            friction_kn=self.friction_kn,
            moving_mass_kg=self.moving_mass_kg,
        )


class RoutineResult(Judged):
    """A test judged by one approval of its specification. The fields are those of `calcs.routine.Judgement`."""

    PROJECT_PATH = "test__isolator__specification__project"
    BULKY_FIELDS = ("stored_checks", "cycles", "trace", "stored_warnings")

    test = models.ForeignKey(RoutineTest, models.PROTECT, related_name="results")
    basis = models.ForeignKey(ApprovalRequest, models.PROTECT, related_name="+")
    limits_hash = models.CharField(max_length=64)
    measured = models.JSONField(default=dict, blank=True)
    factors = models.JSONField(default=dict, blank=True)
    corrected = models.JSONField(default=dict, blank=True)
    cycles = models.JSONField(default=list, blank=True)
    judged_cycle = models.PositiveIntegerField(null=True, blank=True)
    trace = models.JSONField(default=dict, blank=True)
    stored_warnings = models.JSONField(default=list, blank=True)
    reading = models.JSONField(default=dict, blank=True)  # `rows`, `skipped_rows`, and the `columns` by role

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["test", "basis"], name="judged_once")]

    def __str__(self) -> str:
        return str(self.test)

    @property
    def warnings(self) -> list[Text]:
        return [Text.from_json(warning) for warning in self.stored_warnings]


class RigProfile(Scoped):
    """How a rig's files are read for one kind of test, as someone chose for one of them."""

    rig = models.ForeignKey(Instrument, models.PROTECT, related_name="profiles")
    kind = models.CharField(_("kind"), max_length=20, choices=RoutineTest.Kind)
    options = models.JSONField()
    column_names = models.JSONField()
    # By position, what the file stated as the unit of each column whose unit was chosen.
    overruled_units = models.JSONField(default=dict, blank=True)
    file_name = models.CharField(max_length=200, blank=True)
    saved_at = models.DateTimeField(default=timezone.now)
    saved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["rig", "kind"], name="one_profile_for_a_kind")]

    def __str__(self) -> str:
        return f"{self.rig}: {self.get_kind_display()}"

    def fits(self, columns: Sequence[Column]) -> bool:
        return [column.name for column in columns] == self.column_names and all(
            columns[int(position) - 1].unit == unit for position, unit in self.overruled_units.items()
        )


class StagedFileQuerySet(ScopedQuerySet["StagedFile"]):
    def visible_to(self, actor: Actor) -> "StagedFileQuerySet":
        return self.filter(owner_id=actor.user_id or 0, expires_at__gt=timezone.now())


class StagedFile(Scoped):
    """An upload that waits for its preview or review. It is no evidence, and lies apart from the evidence's files."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    drop = models.CharField(max_length=32, db_index=True)  # shared by the files that came together
    path = models.CharField(max_length=100)
    name = models.CharField(max_length=200)
    sha256 = models.CharField(max_length=64)
    size_bytes = models.BigIntegerField()
    expires_at = models.DateTimeField(db_index=True)

    objects: ClassVar[Any] = StagedFileQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    def open(self) -> File:
        return File(default_storage.open(self.path), self.name)
