import secrets
from typing import Any, ClassVar

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from qms.core.actors import Actor, Role
from qms.core.models import Scoped, ScopedQuerySet
from qms.projects.models import Project
from qms.specifications.models import Specification

MAX_SERIAL_LENGTH = 32
MAX_LINE_QUANTITY = 100_000


class Order(Scoped):
    PROJECT_PATH = "project"
    FROZEN_COLUMNS = ("project_id",)

    project = models.ForeignKey(Project, models.PROTECT, verbose_name=_("project"), related_name="orders")
    number = models.CharField(_("order number"), max_length=60)
    external_id = models.CharField(_("ERP id"), max_length=200, blank=True)
    due_on = models.DateField(_("delivery due"), null=True, blank=True, db_index=True)
    created_at = models.DateTimeField(_("created"), default=timezone.now, editable=False)

    class Meta:
        constraints = [
            models.UniqueConstraint("project", Upper("number"), name="order_number"),
            models.UniqueConstraint(fields=["external_id"], condition=~models.Q(external_id=""), name="order_erp_id"),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("order", args=[self.pk])


class OrderLine(Scoped):
    PROJECT_PATH = "order__project"
    FROZEN_COLUMNS = ("order_id", "specification_id")

    order = models.ForeignKey(Order, models.PROTECT, related_name="lines")
    specification = models.ForeignKey(
        Specification, models.PROTECT, verbose_name=_("specification"), related_name="order_lines"
    )
    quantity = models.PositiveIntegerField(
        _("quantity"), validators=[MinValueValidator(1), MaxValueValidator(MAX_LINE_QUANTITY)]
    )

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.order}: {self.specification}"


def new_public_token() -> str:
    return secrets.token_urlsafe(16)


class IsolatorQuerySet(ScopedQuerySet["Isolator"]):
    def visible_to(self, actor: Actor) -> "IsolatorQuerySet":
        """A laboratory sees only the units that are drawn for testing, in the factory or on site."""
        isolators = super().visible_to(actor)
        drawn = models.Q(is_drawn=True) | models.Q(is_drawn_on_site=True)
        return isolators.filter(drawn) if actor.role == Role.LABORATORY else isolators

    def with_serial(self, serial: str) -> "IsolatorQuerySet":
        """In any letter case."""
        return self.filter(serial_key=serial.upper()) if serial.isascii() and serial.isprintable() else self.none()


class Isolator(Scoped):
    class Status(models.TextChoices):
        PLANNED = "planned", _("Planned")
        MADE = "made", _("Made")
        HELD = "held", _("Held")
        RELEASED = "released", _("Released")
        SHIPPED = "shipped", _("Shipped")
        SCRAPPED = "scrapped", _("Scrapped")

    PROJECT_PATH = "specification__project"
    FROZEN_COLUMNS = ("serial", "serial_key", "line_id", "specification_id", "public_token")
    IN_FACTORY = (Status.MADE, Status.HELD, Status.RELEASED)
    EXISTING = (*IN_FACTORY, Status.SHIPPED)

    serial = models.CharField(_("serial"), max_length=MAX_SERIAL_LENGTH)
    serial_key = models.CharField(max_length=MAX_SERIAL_LENGTH, unique=True)  # in capitals
    line = models.ForeignKey(OrderLine, models.PROTECT, related_name="isolators")
    specification = models.ForeignKey(Specification, models.PROTECT, related_name="isolators")
    public_token = models.CharField(max_length=22, unique=True, default=new_public_token)
    issued_at = models.DateTimeField(_("issued"), default=timezone.now)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.PLANNED)
    # Kept up to date for lists and filters. The release gate reads the evidence itself.
    is_drawn = models.BooleanField(_("drawn for testing"), default=False)
    is_drawn_on_site = models.BooleanField(_("drawn for site testing"), default=False)
    site_lot_closed_on = models.DateField(null=True, blank=True)  # None while it is in no site lot
    is_suspended = models.BooleanField(_("certificate suspended"), default=False)

    objects: ClassVar[Any] = IsolatorQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["status", "id"]), models.Index(fields=["specification", "status"])]
        constraints = [
            models.CheckConstraint(condition=models.Q(serial_key=Upper("serial")), name="serial_key_in_capitals"),
            models.CheckConstraint(
                condition=models.Q(status__in=["planned", "made", "held", "released", "shipped", "scrapped"]),
                name="known_status",
            ),
        ]

    def __str__(self) -> str:
        return self.serial

    def get_absolute_url(self) -> str:
        return reverse("isolator", args=[self.serial])

    @property
    def has_been_made(self) -> bool:
        """And has not been scrapped."""
        return self.status in self.EXISTING
