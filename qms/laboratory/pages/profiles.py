from collections.abc import Sequence
from typing import Any

from django.urls import path, reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.core.actors import FLOOR, STAFF
from qms.core.pages import Column, FormPage, Link, ListPage, Values, link_to
from qms.laboratory.models import RigProfile
from qms.laboratory.pages.tables import option_facts
from qms.laboratory.profiles import forget_profile


def _choices(profile: RigProfile) -> str:
    return format_html_join("", "<div>{}: {}</div>", option_facts(profile.options))


def _columns(profile: RigProfile) -> str:
    names = profile.column_names
    return " · ".join(names) if any(names) else gettext("%(count)d without names") % {"count": len(names)}


class RigProfiles(ListPage):
    roles = STAFF
    section = "routine-tests"
    model = RigProfile
    related = ("rig", "saved_by")
    ordering = ("rig__code", "kind")
    title = _("Rigs' profiles")
    lead = _("A choice of how to read a file is kept for the rig's later files of that kind, if their columns match.")
    empty_text = _("No choice has been kept yet.")
    columns = (
        Column(_("Rig"), "rig"),
        Column(_("Kind"), "kind"),
        Column(_("For files with these columns"), _columns),
        Column(_("Read with"), _choices),
        Column(_("Last saved"), lambda profile: [profile.saved_at, profile.saved_by, profile.file_name]),
        Column("", lambda profile: link_to(_("Forget"), "rig-profile-forget", profile.pk)),
    )


class ForgetProfile(FormPage):
    roles = FLOOR
    section = "routine-tests"
    model = RigProfile
    lead = _("The rig's next file is read afresh. Recorded tests stay as they were read.")
    submit_label = _("Forget the profile")
    is_destructive = True
    success_message = _("The profile has been forgotten.")

    def get_title(self) -> str:
        return gettext("Forget the profile of %(profile)s") % {"profile": self.object}

    def get_parents(self) -> Sequence[Link]:
        return [link_to(_("Rigs' profiles"), "rig-profiles")]

    def save(self, values: Values) -> None:
        forget_profile(actor=self.actor, profile=self.object)

    def get_success_url(self, result: Any) -> str:
        return reverse("rig-profiles")


urlpatterns = [
    path("tests/profiles/", RigProfiles.as_view(), name="rig-profiles"),
    path("tests/profiles/<int:pk>/forget/", ForgetProfile.as_view(), name="rig-profile-forget"),
]
