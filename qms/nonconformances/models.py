from typing import Any, ClassVar

from django.db import models
from django.db.models import Exists, OuterRef, Prefetch, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calcs.checks import Check
from qms.approvals.models import Decision
from qms.audit.models import Evidence, EvidenceQuerySet, is_retracted
from qms.core.actors import Actor
from qms.materials.models import Batch, Heat
from qms.orders.models import Isolator
from qms.production.models import Making
from qms.projects.models import Project


class NonconformanceQuerySet(EvidenceQuerySet["Nonconformance"]):
    def visible_to(self, actor: Actor) -> "NonconformanceQuerySet":
        """An outsider sees those that concern an isolator within their reach."""
        return self.concerning(Isolator.objects.visible_to(actor)) if actor.is_outsider else super().visible_to(actor)

    def concerning(self, isolators: Any) -> "NonconformanceQuerySet":
        return self.filter(pk__in=Hold.objects.standing().filter(isolator__in=isolators).values("nonconformance"))

    def of_project(self, project: Project) -> "NonconformanceQuerySet":
        return self.concerning(Isolator.objects.filter(specification__project=project))

    def open(self) -> "NonconformanceQuerySet":
        return self.filter(~Exists(Disposition.objects.standing().filter(nonconformance=OuterRef("pk"))))

    def closed_as(self, *actions: str) -> "NonconformanceQuerySet":
        return self.filter(pk__in=Disposition.objects.standing().filter(action__in=actions).values("nonconformance"))

    def opened_by(self, record: Evidence) -> "NonconformanceQuerySet":
        return self.filter(record_type=record._meta.label_lower, record_id=record.pk)

    def with_disposition(self) -> "NonconformanceQuerySet":
        standing = Disposition.objects.standing().select_related("recorded_by", "concession", "decision")
        return self.prefetch_related(Prefetch("dispositions", standing, to_attr="standing_dispositions"))


class Nonconformance(Evidence):
    """About one isolator, or a batch, heat, lot or named group. It is open while no disposition stands."""

    class Source(models.TextChoices):
        INSPECTION = "inspection", _("Inspection")
        TEST = "test", _("Test")
        BATCH_TEST = "batch_test", _("Batch test")
        HEAT_TEST = "heat_test", _("Mill certificate")
        HAND = "hand", _("Reported by hand")

    class Scope(models.TextChoices):
        ISOLATOR = "isolator", _("Isolator")
        BATCH = "batch", _("Batch")
        HEAT = "heat", _("Heat")
        LOT = "lot", _("Lot")
        GROUP = "group", _("Group")  # the isolators of its holds

    class Aspect(models.TextChoices):
        """What is wrong, in one that is reported by hand. It decides which dispositions are allowed."""

        SIZE = "size", _("Plan size, height or flange size")
        ALIGNMENT = "alignment", _("Flatness, offset or bolt holes")
        APPEARANCE = "appearance", _("Appearance")
        MATERIAL = "material", _("Rubber, steel or bond")
        PERFORMANCE = "performance", _("Stiffness, damping or strength")

    BULKY_FIELDS = ("failed_checks",)

    scope = models.CharField(_("opened for"), max_length=10, choices=Scope)
    subject_name = models.CharField(max_length=300)
    isolator = models.ForeignKey(Isolator, models.PROTECT, null=True, blank=True, related_name="nonconformances")
    batch = models.ForeignKey(Batch, models.PROTECT, null=True, blank=True, related_name="nonconformances")
    heat = models.ForeignKey(Heat, models.PROTECT, null=True, blank=True, related_name="nonconformances")
    lot_id = models.BigIntegerField(null=True, blank=True)  # lots belong to a higher app
    source = models.CharField(_("found by"), max_length=20, choices=Source)
    # Of one that a failure opened:
    record_type = models.CharField(max_length=60, blank=True)
    record_id = models.BigIntegerField(null=True, blank=True)
    failed_checks = models.JSONField(default=list, blank=True)
    # Of one that is reported by hand:
    aspect = models.CharField(_("what is wrong"), max_length=20, choices=Aspect, blank=True)
    description = models.TextField(_("what was found"), blank=True)

    objects: ClassVar[Any] = NonconformanceQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["record_type", "record_id"], name="one_for_each_record")]

    def __str__(self) -> str:
        return f"NC-{self.pk:05d}"

    def get_absolute_url(self) -> str:
        return reverse("nonconformance", args=[self.pk])

    @property
    def subject_id(self) -> int:
        """A group has none."""
        return int(getattr(self, f"{self.scope}_id"))

    @property
    def checks(self) -> list[Check]:
        return [Check.from_json(check) for check in self.failed_checks]

    @property
    def disposition(self) -> "Disposition | None":
        """The one that stands. For many rows, use `with_disposition`."""
        loaded = getattr(self, "standing_dispositions", None)
        return next(
            iter(Disposition.objects.standing().filter(nonconformance=self) if loaded is None else loaded), None
        )

    @property
    def is_open(self) -> bool:
        return self.disposition is None

    @property
    def is_by_hand(self) -> bool:
        return self.source == self.Source.HAND

    @property
    def is_of_material(self) -> bool:
        return self.scope in (self.Scope.BATCH, self.Scope.HEAT)

    @property
    def is_shared(self) -> bool:
        """It can concern several projects. A group that an engineer could concede is of one."""
        return self.is_of_material or (self.scope == self.Scope.GROUP and not self.can_be_reworked)

    @property
    def can_be_reworked(self) -> bool:
        """It is a finding on dimensions or appearance."""
        inspected = (self.Aspect.SIZE, self.Aspect.ALIGNMENT, self.Aspect.APPEARANCE)
        return self.source == self.Source.INSPECTION or self.aspect in inspected

    def shows_words_to(self, actor: Actor) -> bool:
        """What is written about a shared one may name other projects. Its values name nobody."""
        return not (actor.is_outsider and self.is_shared)


class HoldQuerySet(EvidenceQuerySet["Hold"]):
    def standing(self) -> "HoldQuerySet":
        """A corrected record of making parts an isolator from its batch or heat."""
        return self.filter(~is_retracted(Making, "making_id"))


class Hold(Evidence):
    """Says that a nonconformance concerns an isolator."""

    PROJECT_PATH = "isolator__specification__project"

    nonconformance = models.ForeignKey(Nonconformance, models.PROTECT, related_name="holds")
    isolator = models.ForeignKey(Isolator, models.PROTECT, related_name="holds")
    making = models.ForeignKey(Making, models.PROTECT, null=True, blank=True, related_name="+")  # for a batch or heat

    objects: ClassVar[Any] = HoldQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["nonconformance", "making"], name="held_once")]

    def __str__(self) -> str:
        return str(self.isolator)


class Concession(Evidence):
    """Quality's case for using isolators as they are. A nonconformance's newest is the one before the engineer."""

    nonconformance = models.ForeignKey(Nonconformance, models.PROTECT, related_name="concessions")
    justification = models.TextField(_("why it is fit for use"))
    cause = models.TextField(_("cause"))
    corrective_action = models.TextField(_("corrective action"))
    # The deviation, where no inspection gives it:
    found = models.CharField(_("value found"), max_length=200, blank=True)
    limit = models.CharField(_("its limit"), max_length=200, blank=True)

    def __str__(self) -> str:
        return str(self.nonconformance)


class Disposition(Evidence):
    """It is final, but for a concession, which is retracted when the engineer's approval ends."""

    class Action(models.TextChoices):
        SCRAPPED = "scrapped", _("Scrapped")
        REWORKED = "reworked", _("Reworked, to be inspected again")
        CONCEDED = "conceded", _("Used as it is, under the engineer's concession")
        RECORD_VOIDED = "record_voided", _("The record was voided as invalid")
        UNFOUNDED = "unfounded", _("Opened in error")

    nonconformance = models.ForeignKey(Nonconformance, models.PROTECT, related_name="dispositions")
    action = models.CharField(_("disposition"), max_length=20, choices=Action)
    reason = models.TextField(_("reason"))  # what was done, or why
    cause = models.TextField(_("cause"), blank=True)
    corrective_action = models.TextField(_("corrective action"), blank=True)
    concession = models.ForeignKey(Concession, models.PROTECT, null=True, blank=True, related_name="+")
    decision = models.OneToOneField(Decision, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["nonconformance"], condition=~Q(action="conceded"), name="disposed_once"),
            models.CheckConstraint(
                condition=Q(action__in=["record_voided", "unfounded"]) | (~Q(cause="") & ~Q(corrective_action="")),
                name="cause_and_corrective_action",
            ),
            models.CheckConstraint(
                condition=~Q(action="conceded") | Q(decision__isnull=False, concession__isnull=False),
                name="conceded_by_the_engineer",
            ),
        ]

    def __str__(self) -> str:
        return str(self.nonconformance)


class Scrapping(Evidence):
    PROJECT_PATH = "isolator__specification__project"

    isolator = models.OneToOneField(Isolator, models.PROTECT, related_name="scrapping")
    reason = models.TextField(_("reason"))
    is_returned = models.BooleanField(_("returned after shipment"), default=False)  # its status stays `shipped`

    def __str__(self) -> str:
        return str(self.isolator)


class UnrelatedCause(Evidence):
    """A second person's word that a unit was scrapped for a cause that says nothing about its lot."""

    PROJECT_PATH = "scrapping__isolator__specification__project"

    scrapping = models.OneToOneField(Scrapping, models.PROTECT, related_name="unrelated_cause")
    cause = models.TextField(_("cause"))

    def __str__(self) -> str:
        return str(self.scrapping)


class Replacement(Evidence):
    """The isolator that takes a scrapped one's place in its order."""

    PROJECT_PATH = "isolator__specification__project"

    scrapping = models.OneToOneField(Scrapping, models.PROTECT, related_name="replacement")
    isolator = models.OneToOneField(Isolator, models.PROTECT, related_name="replacing")

    def __str__(self) -> str:
        return str(self.isolator)
