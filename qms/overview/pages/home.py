import re
from dataclasses import dataclass
from typing import Any

from django.urls import path
from django.utils.translation import gettext as _

from qms.accounts.models import User
from qms.core.actors import EVERYONE, Role
from qms.core.pages import Link, Page, navigation
from qms.designs.models import Design
from qms.materials.models import Compound
from qms.orders.models import Isolator
from qms.overview.outlook.pages import outlook
from qms.overview.work_lists import BY_ROLE
from qms.projects.models import Project
from qms.specifications.models import Specification

LOOPBACK_ADDRESS = re.compile(r"https?://(localhost|127\.[\d.]+|\[::1\])(:\d+)?", re.IGNORECASE)


@dataclass(frozen=True)
class Step:
    sentence: str
    is_done: bool
    section: str  # the menu's entry where it is done


class Home(Page):
    template_name = "overview/home.html"
    roles = EVERYONE
    section = "home"

    def get_context(self) -> dict[str, Any]:
        lists = [work_list(self.actor) for work_list in BY_ROLE[self.actor.role]]
        steps = self._admin_steps() if self.actor.role == Role.ADMIN else self._first_steps()
        shown: list[tuple[Step, Link | None]] = [(step, navigation.entry(self.actor, step.section)) for step in steps]
        return {
            "steps": shown,
            "lists": [each for each in lists if each.count or not each.is_count_complete],
            "clear": [each.title for each in lists if not each.count and each.is_count_complete],
            "idle": self._idle_text(),
            **(outlook() if self.actor.is_quality else {}),
        }

    def _admin_steps(self) -> list[Step]:
        roles = list(User.objects.filter(is_active=True).values_list("role", flat=True))
        is_reachable = not LOOPBACK_ADDRESS.fullmatch(self.request.factory.public_url)
        return [
            Step(
                _("Make an account for quality, who sets up projects and releases."), Role.QUALITY in roles, "accounts"
            ),
            Step(
                _("Make a second one for quality, since nobody may void their own record."),
                roles.count(Role.QUALITY) > 1,
                "accounts",
            ),
            Step(_("Make an account for each operator."), Role.OPERATOR in roles, "accounts"),
            Step(_("Make an account for a project's structural engineer."), Role.ENGINEER in roles, "accounts"),
            Step(
                _("Set a public address that other devices reach. It goes into every label."), is_reachable, "factory"
            ),
        ]

    def _first_steps(self) -> list[Step]:
        if not self.actor.is_quality or Isolator.objects.exists():
            return []
        return [
            Step(_("Add a rubber compound."), Compound.objects.exists(), "compounds"),
            Step(_("Add a design that uses it."), Design.objects.exists(), "designs"),
            Step(_("Create a project, and add its engineer as a member."), Project.objects.exists(), "projects"),
            Step(_("Specify the design in the project, with its loads."), Specification.objects.exists(), "projects"),
            Step(_("Enter an order, and issue its serials."), False, "orders"),
        ]

    def _idle_text(self) -> str:
        if self.actor.is_outsider and not Project.objects.visible_to(self.actor).exists():
            return _("You are in no project yet. The manufacturer's quality staff add you to yours.")
        if self.actor.role == Role.OPERATOR and not Isolator.objects.exists():
            return _("There is nothing to make yet. Work appears here once quality has issued serials for an order.")
        return _("Nothing is waiting for you.")


urlpatterns = [path("", Home.as_view(), name="home")]
