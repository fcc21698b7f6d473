from typing import Any, ClassVar

from django.apps import apps
from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from qms.core.actors import STAFF, Actor
from qms.core.models import Scoped, ScopedQuerySet
from qms.jobs.kinds import KINDS


class JobQuerySet(ScopedQuerySet["Job"]):
    def visible_to(self, actor: Actor) -> "JobQuerySet":
        """Outsiders see a job while they can see its subject, if they started it or its kind `is_shared`."""
        if not actor.is_outsider:
            return self.all() if actor.role in STAFF else self.none()
        shared = [kind.name for kind in KINDS.values() if kind.is_shared]
        theirs, in_reach = self.filter(Q(requested_by_id=actor.user_id) | Q(kind__in=shared)), Q(pk__in=[])
        for label in theirs.order_by().values_list("subject_type", flat=True).distinct():
            subjects: Any = apps.get_model(label)._default_manager
            in_reach |= Q(subject_type=label, subject_id__in=subjects.visible_to(actor).values("pk"))
        return theirs.filter(in_reach)

    def about(self, subject: models.Model) -> "JobQuerySet":
        return self.filter(subject_type=subject._meta.label_lower, subject_id=subject.pk)

    def unfinished(self) -> "JobQuerySet":
        return self.exclude(status=Job.Status.DONE)

    def under_way(self) -> "JobQuerySet":
        return self.filter(status__in=[Job.Status.QUEUED, Job.Status.RUNNING])


class Job(Scoped):
    class Status(models.TextChoices):
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", pgettext_lazy("attempt", "Failed")

    kind = models.CharField(_("kind"), max_length=60)
    subject_type = models.CharField(max_length=60)
    subject_id = models.BigIntegerField()
    arguments = models.JSONField(default=dict, blank=True)
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.QUEUED)
    attempts = models.PositiveIntegerField(_("attempts"), default=0)
    steps_done = models.PositiveIntegerField(_("steps done"), default=0)
    steps_total = models.PositiveIntegerField(
        _("steps in all"), null=True, blank=True, help_text=_("Null unless the job has counted its steps.")
    )
    error = models.TextField(_("cause of failure"), blank=True)
    created_at = models.DateTimeField(_("created"), default=timezone.now)
    due_at = models.DateTimeField(default=timezone.now)
    published_at = models.DateTimeField(null=True, blank=True)
    lease = models.CharField(max_length=32, blank=True)  # names the run that holds the job
    lease_ends_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(_("finished"), null=True, blank=True)

    objects: ClassVar[Any] = JobQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["status", "due_at"]), models.Index(fields=["subject_type", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.kind} {self.subject_id}"

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    def error_for(self, actor: Actor) -> str:
        """An error's own words may quote any project's data."""
        return gettext("The manufacturer can see the cause.") if self.error and actor.is_outsider else self.error

    @property
    def shown_state(self) -> str:
        """Changes whenever its progress notice would."""
        return f"{self.status}-{self.attempts}-{self.steps_done}-{self.steps_total or 0}"

    @property
    def label(self) -> str:
        return str(KINDS[self.kind].label) if self.kind in KINDS else self.kind
