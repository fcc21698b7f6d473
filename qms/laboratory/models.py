from typing import Any, ClassVar

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calcs.routine import Conditions
from calcs.text import Text
from qms.approvals.models import ApprovalRequest
from qms.audit.models import Evidence, EvidenceQuerySet, Judged
from qms.core.actors import Actor, Role
from qms.core.validation import between, validate_past
from qms.files.models import StoredFile
from qms.orders.models import Isolator


class RoutineTestQuerySet(EvidenceQuerySet["RoutineTest"]):
    def visible_to(self, actor: Actor) -> "RoutineTestQuerySet":
        """A laboratory sees only the tests of the units that are drawn."""
        tests = super().visible_to(actor)
        return tests.filter(isolator__is_drawn=True) if actor.role == Role.LABORATORY else tests


class RoutineTest(Evidence):
    """A rig's file, or values typed from a laboratory's report, with the conditions and the unit's state afterwards."""

    class Kind(models.TextChoices):
        COMPRESSION = "compression", _("Compression")
        SHEAR = "shear", _("Shear")
        RAMP = "ramp", _("Ramp")

    PROJECT_PATH = "isolator__specification__project"

    isolator = models.ForeignKey(Isolator, models.PROTECT, related_name="routine_tests")
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    tested_on = models.DateField(_("tested on"), validators=[validate_past])
    basis = models.ForeignKey(ApprovalRequest, models.PROTECT, related_name="+")  # in force on the day of the test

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
    def conditions(self) -> Conditions:
        return Conditions(
            temperature_c=self.temperature_c,
            frequency_hz=self.frequency_hz,
            axial_force_kn=self.axial_force_kn,
            damaged=self.damaged,
            residual_offset_mm=self.residual_offset_mm,
            scragged=self.scragged,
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
