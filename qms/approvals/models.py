from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from qms.approvals.kinds import KINDS, ApprovalKind
from qms.audit.models import Evidence
from qms.projects.models import Project


class ApprovalRequest(Evidence):
    """A frozen copy of what the engineer is asked to approve. A subject's newest request is the one that counts."""

    PROJECT_PATH = "project"
    BULKY_FIELDS = ("content",)

    project = models.ForeignKey(Project, models.PROTECT, related_name="approval_requests")
    kind = models.CharField(max_length=30)
    subject_id = models.BigIntegerField()
    title = models.CharField(max_length=200)
    content = models.JSONField()
    content_hash = models.CharField(max_length=64)
    note = models.TextField(_("note to the engineer"), blank=True)

    class Meta:
        indexes = [models.Index(fields=["kind", "subject_id"])]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("approval", args=[self.pk])

    @property
    def approval_kind(self) -> ApprovalKind:
        return KINDS[self.kind]


class Decision(Evidence):
    class Outcome(models.TextChoices):
        APPROVED = "approved", _("Approved")
        REFUSED = "refused", _("Refused")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    PROJECT_PATH = "request__project"

    request = models.ForeignKey(ApprovalRequest, models.PROTECT, related_name="decisions")
    outcome = models.CharField(max_length=10, choices=Outcome)
    comment = models.TextField(_("comment"), blank=True)
    signer = models.CharField(max_length=310)  # the engineer's name and firm on the day

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["request", "outcome"], name="decided_once")]

    def __str__(self) -> str:
        return f"{self.request}: {self.outcome}"


class Lapse(Evidence):
    """What a request covered has changed."""

    PROJECT_PATH = "request__project"

    request = models.OneToOneField(ApprovalRequest, models.PROTECT, related_name="lapse")

    def __str__(self) -> str:
        return str(self.request)
