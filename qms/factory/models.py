from base64 import b64decode
from functools import cache, cached_property
from zoneinfo import available_timezones

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.audit.models import Evidence
from qms.core.actors import OUTSIDERS


@cache
def time_zones() -> list[str]:
    return sorted(available_timezones() - {"localtime", "Factory"})


def validate_time_zone(name: str) -> None:
    if name not in time_zones():
        raise ValidationError(gettext("This is not a time zone. An example is Asia/Shanghai."))


class Factory(models.Model):
    """The manufacturer. An installation has one."""

    class SecondFactor(models.TextChoices):
        NOBODY = "nobody", _("Nobody")
        OUTSIDERS = "outsiders", _("Outside engineers and laboratories")
        EVERYONE = "everyone", _("Everyone")

    name = models.CharField(_("manufacturer"), max_length=40, help_text=_("As printed on labels and certificates."))
    time_zone = models.CharField(_("time zone"), max_length=60, default="UTC", validators=[validate_time_zone])
    public_url = models.CharField(
        _("public address"),
        max_length=80,
        validators=[
            RegexValidator(
                r"\Ahttps?://[A-Za-z0-9.:\[\]-]+\Z", _("Give an address such as https://qms.example.com, with no path.")
            )
        ],
        help_text=_("QR codes lead here for as long as the building stands, so choose an address that will last."),
    )
    second_factor_required_of = models.CharField(
        _("require a second factor of"),
        max_length=10,
        choices=SecondFactor,
        default=SecondFactor.NOBODY,
        help_text=_("They can do nothing else until they have set up an authenticator app. Tokens need none."),
    )
    has_generated_data = models.BooleanField(default=False, editable=False)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_factory")]

    def __str__(self) -> str:
        return self.name

    def requires_second_factor_of(self, role: str) -> bool:
        required = self.second_factor_required_of
        return required == self.SecondFactor.EVERYONE or (required == self.SecondFactor.OUTSIDERS and role in OUTSIDERS)

    @classmethod
    def current(cls) -> "Factory":
        """Unsaved until the installation has been set up."""
        return cls.objects.first() or cls()


class Emblem(Evidence):
    """The manufacturer's emblem as labels print it. The newest row counts, and an empty one takes the emblem away."""

    BULKY_FIELDS = ("png_base64",)

    name = models.CharField(max_length=200, blank=True)  # of the uploaded file
    png_base64 = models.CharField(max_length=60_000, blank=True)

    def __str__(self) -> str:
        return self.name

    @cached_property
    def png(self) -> bytes:
        return b64decode(self.png_base64)

    @classmethod
    def current(cls) -> "Emblem | None":
        newest = cls.objects.order_by("pk").last()
        return newest if newest and newest.png_base64 else None
