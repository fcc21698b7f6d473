from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.checks import Check
from qms.approvals.kinds import KINDS, ApprovalKind
from qms.audit.models import Evidence
from qms.files.models import StoredFile
from qms.projects.models import Project


class ApprovalRequest(Evidence):
    """A frozen copy of what the engineer is asked to approve. A subject's newest request is the one that counts."""

    PROJECT_PATH = "project"
    BULKY_FIELDS = ("content", "stored_warnings")

    project = models.ForeignKey(Project, models.PROTECT, related_name="approval_requests")
    kind = models.CharField(max_length=30)
    subject_id = models.BigIntegerField()
    title = models.CharField(max_length=200)
    content = models.JSONField()
    content_hash = models.CharField(max_length=64)
    note = models.TextField(_("note to the engineer"), blank=True)
    stored_warnings = models.JSONField(default=list, blank=True)
    follows = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="followers")

    class Meta:
        indexes = [models.Index(fields=["kind", "subject_id"])]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("approval", args=[self.pk])

    @property
    def approval_kind(self) -> ApprovalKind:
        return KINDS[self.kind]

    @property
    def heading(self) -> str:
        return gettext("%(kind)s: %(title)s") % {"kind": self.approval_kind.label, "title": self.title}

    @property
    def warnings(self) -> list[Check]:
        """The engineer acknowledges each by its number, from 1."""
        return [Check.from_json(check) for check in self.stored_warnings]


class Comment(Evidence):
    """An entry in a request's thread."""

    class Purpose(models.TextChoices):
        REMARK = "remark", _("Comment")
        QUESTION = "question", _("Asked for more")  # it becomes quality's turn
        ANSWER = "answer", _("Answered")  # and the engineer's again
        DROPPED = "dropped", _("Not pursued")  # quality lets a refusal, withdrawal or lapse stand

    PROJECT_PATH = "request__project"

    request = models.ForeignKey(ApprovalRequest, models.PROTECT, related_name="comments")
    purpose = models.CharField(max_length=10, choices=Purpose)
    text = models.TextField(_("message"))
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    author = models.CharField(max_length=310)  # name and firm on the day

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.request}: {self.purpose}"


class Decision(Evidence):
    class Outcome(models.TextChoices):
        APPROVED = "approved", _("Approved")
        REFUSED = "refused", _("Refused")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    class Confirmation(models.TextChoices):
        PASSWORD = "password", _("Confirmed with the password")
        SECOND_FACTOR = "second factor", _("Confirmed with the second factor")
        GENERATED = "generated", _("Generated sample data, confirmed by nobody")

    PROJECT_PATH = "request__project"
    BULKY_FIELDS = ("stored_acknowledged",)

    request = models.ForeignKey(ApprovalRequest, models.PROTECT, related_name="decisions")
    outcome = models.CharField(max_length=10, choices=Outcome)
    comment = models.TextField(_("comment"), blank=True)
    signer = models.CharField(max_length=310)  # the engineer's name and firm on the day
    confirmed_by = models.CharField(max_length=20, choices=Confirmation, blank=True)  # a refusal needs none
    stored_acknowledged = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["request", "outcome"], name="decided_once")]

    def __str__(self) -> str:
        return f"{self.request}: {self.outcome}"

    @property
    def acknowledged(self) -> list[Check]:
        return [Check.from_json(check) for check in self.stored_acknowledged]


class DecisionRecord(Evidence):
    """A decision's PDF."""

    PROJECT_PATH = "decision__request__project"

    decision = models.OneToOneField(Decision, models.PROTECT, related_name="record")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    chain_head = models.CharField(max_length=64)

    def __str__(self) -> str:
        return str(self.decision)


class Lapse(Evidence):
    """What a request covered has changed."""

    PROJECT_PATH = "request__project"

    request = models.OneToOneField(ApprovalRequest, models.PROTECT, related_name="lapse")

    def __str__(self) -> str:
        return str(self.request)
