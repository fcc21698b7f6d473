import secrets

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from calcs.checks import Check
from calcs.sampling import Round, ranking_script
from calcs.text import Text
from qms.audit.models import Evidence
from qms.core.models import Scoped
from qms.orders.models import Isolator
from qms.projects.models import Importance, Project

SITE_CLAUSE = "GB 20688.3 9.3.3"
SITE_STANDARD = "gb20688.3:2006"  # which asks for site lots. Under the others they are optional.


def new_seed() -> str:
    return secrets.token_hex(32)


class Lot(Evidence):
    """Isolators that were already made when it was closed. Within a lot, a design goes by its specification's name.

    A site lot holds shipped isolators, has `site_members` in place of `members`, and is judged by site tests alone.
    """

    PROJECT_PATH = "project"

    project = models.ForeignKey(Project, models.PROTECT, verbose_name=_("project"), related_name="lots")
    is_site = models.BooleanField(_("site lot"), default=False)
    number = models.PositiveIntegerField(_("lot"))
    seed = models.CharField(_("seed of the draw"), max_length=64, default=new_seed)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "is_site", "number"], name="lot_number")]

    def __str__(self) -> str:
        return f"{self.project}/{'S' if self.is_site else ''}{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("lot", args=[self.pk])

    @property
    def clause(self) -> str:
        return SITE_CLAUSE if self.is_site else self.project.rules.sampling.clause

    @property
    def script(self) -> str:
        return ranking_script(self.seed)

    @property
    def member_path(self) -> str:
        """The lookup from an isolator to its place in a lot of this kind."""
        return "site_member" if self.is_site else "lot_member"

    @property
    def isolators(self) -> models.QuerySet[Isolator]:
        return Isolator.objects.filter(**{f"{self.member_path}__lot": self})

    @property
    def series(self) -> models.QuerySet["Lot"]:
        """The project's lots of this kind, over which its minimums count."""
        return Lot.objects.filter(project_id=self.project_id, is_site=self.is_site)


class Member(Evidence):
    PROJECT_PATH = "lot__project"

    lot = models.ForeignKey(Lot, models.PROTECT, related_name="members")
    isolator = models.OneToOneField(Isolator, models.PROTECT, related_name="lot_member")
    always_drawn = models.BooleanField(default=False)  # the first one made, where the standard tests that

    def __str__(self) -> str:
        return str(self.isolator)


class SiteMember(Evidence):
    PROJECT_PATH = "lot__project"

    lot = models.ForeignKey(Lot, models.PROTECT, related_name="site_members")
    isolator = models.OneToOneField(Isolator, models.PROTECT, related_name="site_member")

    def __str__(self) -> str:
        return str(self.isolator)


class SiteFailure(Evidence):
    """A site lot has failed. Its certificates then stand only while it is accepted, even if the failure is voided."""

    PROJECT_PATH = "lot__project"

    lot = models.OneToOneField(Lot, models.PROTECT, related_name="site_failure")

    def __str__(self) -> str:
        return str(self.lot)


class Draw(Evidence):
    PROJECT_PATH = "lot__project"
    BULKY_FIELDS = ("serials",)

    lot = models.OneToOneField(Lot, models.PROTECT, related_name="draw")
    serials = models.JSONField()  # in the order of the draw
    earlier = models.JSONField(default=dict, blank=True)  # what the project's earlier lots had drawn, by design

    def __str__(self) -> str:
        return str(self.lot)


class FrozenLadder(Evidence):
    """The sampling ladder at a lot's first test. From then on the sample can grow, but never shrink."""

    PROJECT_PATH = "lot__project"

    lot = models.OneToOneField(Lot, models.PROTECT, related_name="frozen_ladder")
    importance = models.CharField(max_length=10, choices=Importance)

    def __str__(self) -> str:
        return str(self.lot)


class FailedMean(Evidence):
    """A mean outside its tolerance. Neither later results nor new limits undo it; voiding one of its tests does."""

    PROJECT_PATH = "lot__project"
    BULKY_FIELDS = ("test_ids",)

    lot = models.ForeignKey(Lot, models.PROTECT, related_name="failed_means")
    round = models.PositiveIntegerField(null=True, blank=True)  # None in a lot that is fully tested
    design_values = models.JSONField()  # of the designs that failed
    percent = models.FloatField()
    test_ids = models.JSONField()

    def __str__(self) -> str:
        return str(self.lot)


class LotState(Scoped):
    """A lot's assessment, renewed in the write that changes its evidence, and again before a release or a shipment."""

    class Status(models.TextChoices):
        TESTING = "testing", _("Being tested")
        WAITING = "waiting", _("Held by its mean")
        ACCEPTED = "accepted", _("Accepted")

    PROJECT_PATH = "lot__project"
    BULKY_FIELDS = ("stored_rounds", "to_test")

    lot = models.OneToOneField(Lot, models.PROTECT, primary_key=True, related_name="state")
    status = models.CharField(_("status"), max_length=10, choices=Status, db_index=True)
    importance = models.CharField(max_length=10, choices=Importance)  # whose ladder applies
    plan = models.JSONField()  # what each round draws, should the one before it fail
    stored_rounds = models.JSONField()
    round_count = models.PositiveIntegerField()
    to_test = models.JSONField()  # serials
    has_pending_tests = models.BooleanField()  # that wait for their verdict
    is_settling = models.BooleanField()  # every unit that is left to test has such a test
    # By design:
    accepted_designs = models.JSONField()
    stored_means = models.JSONField()
    size = models.JSONField()
    drawn = models.JSONField()
    counted = models.JSONField()  # drawn, and not scrapped untested: what later lots may lean on for the minimums
    tested = models.JSONField()
    testable = models.JSONField()

    def __str__(self) -> str:
        return str(self.lot)

    @property
    def rounds(self) -> list[Round]:
        return [
            Round(**stored | {"cause": stored["cause"] and Text.from_json(stored["cause"])})
            for stored in self.stored_rounds
        ]

    @property
    def means(self) -> dict[str, list[Check]]:
        return {design: list(map(Check.from_json, self.stored_means[design])) for design in sorted(self.stored_means)}
