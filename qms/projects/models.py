from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from calcs.standards import STANDARDS, Standard
from qms.core.actors import OUTSIDERS, Role
from qms.core.models import Scoped
from qms.core.validation import between, validate_code

# What verdicts, sampling and the required type tests go by. The engineer approves them with each specification.
TERMS = (
    "importance",
    "tolerance_class",
    "isolation_frequency_hz",
    "standard_temperature_c",
    "condition_tolerance_percent",
    "min_service_temperature_c",
)


def standard_choices() -> list[tuple[str, str]]:
    return [(standard.id, standard.name) for standard in STANDARDS.values()]


class Importance(models.TextChoices):
    """From the smallest sample to the largest."""

    ORDINARY = "ordinary", _("Ordinary")
    IMPORTANT = "important", _("Important")
    SPECIAL = "special", _("Specially important")


class ToleranceClass(models.TextChoices):
    S_A = "S-A", "S-A"
    S_B = "S-B", "S-B"


class CertificateLanguage(models.TextChoices):
    ENGLISH = "en", _("English")
    CHINESE = "zh-hans", _("Chinese")
    BOTH = "zh-hans+en", _("Chinese and English")


class Project(Scoped):
    PROJECT_PATH = ""
    FROZEN_COLUMNS = ("code", "standard")

    code = models.CharField(_("code"), max_length=40, unique=True, validators=[validate_code])
    name = models.CharField(_("name"), max_length=200)
    customer = models.CharField(_("customer"), max_length=200, blank=True)
    external_id = models.CharField(_("ERP id"), max_length=200, blank=True)
    standard = models.CharField(_("standard"), max_length=30, choices=standard_choices)
    importance = models.CharField(
        _("building importance"), max_length=10, choices=Importance, help_text=_("Sampling starts at 20, 50 or 100 %.")
    )
    tolerance_class = models.CharField(
        _("tolerance class"),
        max_length=3,
        choices=ToleranceClass,
        help_text=_("On shear properties. S-A: ±15 % for a unit, ±10 % for a lot's mean. S-B: ±25 % and ±20 %."),
    )
    isolation_frequency_hz = models.FloatField(
        _("isolation frequency (Hz)"),
        validators=between(0.01, 10),
        help_text=_("Shear results are corrected to this frequency."),
    )
    standard_temperature_c = models.FloatField(_("standard temperature (°C)"), default=23)
    condition_tolerance_percent = models.FloatField(
        _("allowance on test conditions (%)"),
        default=5,
        validators=between(0.5, 10),
        help_text=_("How far a test's amplitude and axial load may be from the specified ones."),
    )
    min_service_temperature_c = models.FloatField(
        _("lowest service temperature (°C)"),
        null=True,
        blank=True,
        validators=between(-60, 50),
        help_text=_("Below 0 °C, or if it is not known, the cover rubber needs a brittleness test."),
    )
    certificate_language = models.CharField(
        _("language of certificates"),
        max_length=10,
        choices=CertificateLanguage,
        default=CertificateLanguage.ENGLISH,
        help_text=_("A change applies to later releases."),
    )
    has_approvals = models.BooleanField(default=False, editable=False)
    created_at = models.DateTimeField(_("created"), default=timezone.now, editable=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(Upper("code"), name="project_code_in_any_case"),
            models.UniqueConstraint(fields=["external_id"], condition=~models.Q(external_id=""), name="project_erp_id"),
        ]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.code])

    def clean(self) -> None:
        if self.standard in STANDARDS and self.standard_temperature_c not in (
            allowed := self.rules.routine.standard_temperatures_c
        ):
            named = {"standard": self.rules.name, "allowed": " / ".join(f"{t:g}" for t in allowed)}
            raise ValidationError({"standard_temperature_c": gettext("%(standard)s allows %(allowed)s °C.") % named})

    @property
    def rules(self) -> Standard:
        return STANDARDS[self.standard]

    def terms(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in TERMS}


class Membership(Scoped):
    """Lets an outside engineer or laboratory into a project."""

    PROJECT_PATH = "project"

    project = models.ForeignKey(Project, models.PROTECT, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="memberships")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="member_once")]

    def __str__(self) -> str:
        return f"{self.project}: {self.user.username}"


class Invitation(Scoped):
    """A link that lets one outsider into a project, once."""

    class Status(models.TextChoices):
        PENDING = "pending", pgettext_lazy("invitation", "Pending")
        ACCEPTED = "accepted", pgettext_lazy("invitation", "Accepted")
        REVOKED = "revoked", _("Revoked")
        EXPIRED = "expired", _("Expired")

    PROJECT_PATH = "project"
    FROZEN_COLUMNS = ("project_id", "email", "role", "invited_by_id", "token_name")

    project = models.ForeignKey(Project, models.PROTECT, verbose_name=_("project"), related_name="invitations")
    email = models.EmailField(_("e-mail address"))
    role = models.CharField(_("role"), max_length=20, choices=[each for each in Role.choices if each[0] in OUTSIDERS])
    secret_hash = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    token_name = models.CharField(max_length=100, blank=True)
    is_mailed = models.BooleanField(default=False)
    created_at = models.DateTimeField(_("created"), default=timezone.now)
    expires_at = models.DateTimeField(_("expires"))
    revoked_at = models.DateTimeField(_("revoked"), null=True, blank=True)
    accepted_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    accepted_at = models.DateTimeField(_("accepted"), null=True, blank=True)
    has_made_account = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.project}: {self.email}"

    def get_absolute_url(self) -> str:
        return self.project.get_absolute_url()

    @property
    def status(self) -> "Invitation.Status":
        """It counts as revoked while its inviter, who may have kept the link, is switched off or out of quality."""
        if self.accepted_at:
            return self.Status.ACCEPTED
        if not self.revoked_at and self.expires_at <= timezone.now():
            return self.Status.EXPIRED
        is_backed = self.invited_by.is_active and self.invited_by.role == Role.QUALITY
        return self.Status.PENDING if is_backed and not self.revoked_at else self.Status.REVOKED

    @property
    def may_make_account(self) -> bool:
        """Otherwise a token could make itself an engineer, and approve."""
        return not (self.token_name and self.role == Role.ENGINEER)
