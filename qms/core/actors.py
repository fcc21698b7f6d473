"""Who is acting, and in which role."""

from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.core.errors import Forbidden


class Role(models.TextChoices):
    OPERATOR = "operator", _("Operator")
    QUALITY = "quality", _("Quality")
    ENGINEER = "engineer", _("Structural engineer")
    LABORATORY = "laboratory", _("Outside laboratory")
    ADMIN = "admin", _("Admin")


Roles = frozenset[str]

ADMIN: Roles = frozenset({Role.ADMIN})
QUALITY: Roles = frozenset({Role.QUALITY})
ENGINEER: Roles = frozenset({Role.ENGINEER})
LABORATORY: Roles = frozenset({Role.LABORATORY})
FLOOR: Roles = frozenset({Role.OPERATOR, Role.QUALITY})
STAFF: Roles = FLOOR | ADMIN
OUTSIDERS: Roles = ENGINEER | LABORATORY
READERS: Roles = STAFF | ENGINEER
EVERYONE: Roles = STAFF | OUTSIDERS


@dataclass(frozen=True)
class Actor:
    name: str
    role: str = ""
    user_id: int | None = None
    token_name: str = ""

    @property
    def is_outsider(self) -> bool:
        return self.role in OUTSIDERS

    @property
    def is_quality(self) -> bool:
        return self.role == Role.QUALITY

    @property
    def is_floor(self) -> bool:
        return self.role in FLOOR

    def require(self, roles: Roles) -> None:
        if self.role not in roles:
            names = ", ".join(str(role.label) for role in Role if role in roles)
            raise Forbidden(gettext("This needs one of these roles: %(roles)s.") % {"roles": names})


WORKER = Actor("worker")
COMMAND_LINE = Actor("command line")
