from typing import Any, ClassVar, Self, TypeVar

from django.conf import settings
from django.db import models
from django.db.models import Exists, OuterRef
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from calcs.checks import Check, Verdict
from qms import __version__
from qms.core.hashing import content_hash
from qms.core.models import Scoped, ScopedQuerySet

GENESIS_HASH = "0" * 64
VERDICT_CHOICES = [
    (Verdict.PASS.value, _("Pass")),
    (Verdict.WARNING.value, _("Warning")),
    (Verdict.INCOMPLETE.value, _("Incomplete")),
    (Verdict.FAIL.value, _("Fail")),
]

E = TypeVar("E", bound="Evidence")


class ChainHead(models.Model):
    """The one row that every write locks. It names the last event, so that a chain cut short is found."""

    sequence = models.BigIntegerField(default=0)
    hash = models.CharField(max_length=64, default=GENESIS_HASH)

    def __str__(self) -> str:
        return f"{self.sequence}:{self.hash}"


class Event(Scoped):
    sequence = models.BigIntegerField(primary_key=True)
    at = models.DateTimeField(default=timezone.now)
    actor = models.CharField(max_length=150)
    role = models.CharField(max_length=20, blank=True)
    token_name = models.CharField(max_length=100, blank=True)
    action = models.CharField(max_length=60, db_index=True)
    subject_type = models.CharField(max_length=60)
    subject_id = models.BigIntegerField()
    subject = models.CharField(max_length=200)
    before = models.JSONField(default=dict)
    after = models.JSONField(default=dict)
    reason = models.TextField(blank=True)
    seals = models.JSONField(default=dict)  # {model: {id: digest}} of the evidence that the event added
    previous_hash = models.CharField(max_length=64)
    hash = models.CharField(max_length=64, unique=True)

    class Meta:
        indexes = [models.Index(fields=["subject_type", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.sequence} {self.action}"

    def compute_hash(self) -> str:
        return row_digest(self, without="hash")


def row_digest(row: models.Model, *, without: str = "") -> str:
    """Empty columns are left out, so that a later release can add one without breaking older digests."""
    values = {field.attname: getattr(row, field.attname) for field in row._meta.concrete_fields}
    return content_hash({name: value for name, value in values.items() if value not in (None, "") and name != without})


class EvidenceQuerySet(ScopedQuerySet[E]):
    def standing(self) -> Self:
        """Without what has been voided or superseded."""
        return self.filter(~is_retracted(self.model))


def is_retracted(model: type[models.Model], id_field: str = "pk") -> Exists:
    return Exists(Retraction.objects.filter(record_type=model._meta.label_lower, record_id=OuterRef(id_field)))


class Evidence(Scoped):
    """A row that triggers keep from changing, and whose digest is in the audit chain. Add it with `trail.add`."""

    BULKY_FIELDS: ClassVar[tuple[str, ...]] = ()  # sealed, but not repeated in the audit event

    recorded_at = models.DateTimeField(_("recorded"), default=timezone.now, editable=False)
    recorded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        verbose_name=_("recorded by"),
        null=True,
        blank=True,
        editable=False,
        related_name="+",
        db_index=False,
    )

    objects: ClassVar[Any] = EvidenceQuerySet.as_manager()

    class Meta:
        abstract = True

    @cached_property
    def retraction(self) -> "Retraction | None":
        """For many rows, call `retractions.attach_retractions` first."""
        return Retraction.objects.filter(record_type=self._meta.label_lower, record_id=self.pk).first()


class Judged(Evidence):
    """A verdict, kept with its limits, its standard and the version of the product that gave it."""

    BULKY_FIELDS: ClassVar[tuple[str, ...]] = ("stored_checks",)

    verdict = models.CharField(_("verdict"), max_length=10, choices=VERDICT_CHOICES)
    stored_checks = models.JSONField(default=list, blank=True)
    standard = models.CharField(_("standard"), max_length=30, blank=True)
    product_version = models.CharField(max_length=20)

    class Meta:
        abstract = True

    @cached_property
    def checks(self) -> list[Check]:
        return [Check.from_json(check) for check in self.stored_checks]

    @property
    def is_acceptable(self) -> bool:
        return Verdict(self.verdict).is_acceptable

    def judged(self, checks: Any, verdict: Verdict) -> Self:
        self.stored_checks = [check.to_json() for check in checks]
        self.verdict, self.product_version = verdict.value, __version__
        return self


class Retraction(Evidence):
    """Says that a record no longer counts. The record stays."""

    class Kind(models.TextChoices):
        VOIDED = "voided", _("Voided")
        SUPERSEDED = "superseded", _("Superseded")

    record_type = models.CharField(max_length=60)
    record_id = models.BigIntegerField()
    kind = models.CharField(max_length=10, choices=Kind)
    reason = models.TextField(_("reason"))
    replacement_id = models.BigIntegerField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["record_type", "record_id"], name="retracted_once")]

    def __str__(self) -> str:
        return f"{self.record_type} {self.record_id} {self.kind}"
