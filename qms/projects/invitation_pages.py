from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.contrib.auth import login
from django.urls import path, re_path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.accounts.models import User
from qms.accounts.pages.passwords import ShowsSecret, new_password_fields, require_same_passwords
from qms.core.actors import QUALITY
from qms.core.pages import PUBLIC, Fieldset, FormPage, IntegerField, Values, model_fields
from qms.core.validation import CODE_PATTERN
from qms.projects import invitations
from qms.projects.models import Invitation, Project


class Invite(ShowsSecret):
    secret_template = "projects/link.html"
    roles = QUALITY
    section = "projects"
    model = Project
    title = _("Invite an engineer or a laboratory")
    lead = _("They get a link with which to make an account, or to join with the one that they have.")
    submit_label = _("Invite")
    success_message = _("The invitation has been made, and its link cannot be shown again.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        days = IntegerField(label=_("Valid for (days)"), initial=invitations.DEFAULT_DAYS)
        return [Fieldset(model_fields(Invitation, "email", "role") | {"valid_days": days})]

    def save(self, values: Values) -> tuple[Invitation, str]:
        return invitations.invite(actor=self.actor, project=self.object, **values)


class RevokeInvitation(FormPage):
    roles = QUALITY
    section = "projects"
    model = Invitation
    lead = _("Its link stops working at once.")
    submit_label = _("Revoke")
    is_destructive = True
    success_message = _("The invitation has been revoked.")

    def get_title(self) -> str:
        return gettext("Revoke the invitation to %(address)s") % {"address": self.object.email}

    def get_parents(self) -> Sequence[Any]:
        return [self.object.project]

    def save(self, values: Values) -> Invitation:
        return invitations.revoke_invitation(actor=self.actor, invitation=self.object)


class Join(FormPage):
    """Opening the link changes nothing, since mail filters open links too."""

    template_name = "projects/join.html"
    roles = PUBLIC
    title = _("Join the project")
    success_message = _("You have joined the project.")

    @cached_property
    def invitation(self) -> Invitation:
        return invitations.pending_invitation(self.kwargs["secret"])

    def get_fieldsets(self) -> Sequence[Fieldset]:
        if self.actor.user_id:
            return ()
        fields = model_fields(User, "full_name", "organisation", "username")
        fields["full_name"].required = fields["organisation"].required = True
        fields["full_name"].help_text = _("Your approvals and records will carry this name.")
        fields["username"].widget.attrs |= {"autocomplete": "username", "autocapitalize": "off"}
        return [Fieldset(fields | new_password_fields())]

    def get_context(self) -> dict[str, Any]:
        if self.actor.user_id:
            obstacle, label = invitations.why_not_with(self.invitation, self.actor), _("Join")
        else:
            obstacle, label = invitations.why_no_new_account(self.invitation), _("Make my account and join")
        return {"invitation": self.invitation, "obstacle": obstacle, "submit_label": label}

    def save(self, values: Values) -> Invitation:
        if self.actor.user_id:
            return invitations.join_with_account(actor=self.actor, **self.kwargs)
        require_same_passwords(values)
        invitation = invitations.join_with_new_account(**self.kwargs, **values)
        login(self.request, invitation.accepted_by)
        return invitation


urlpatterns = [
    re_path(rf"^invitations/new/(?P<code>{CODE_PATTERN})/\Z", Invite.as_view(), name="invitation-new"),
    path("invitations/<int:pk>/revoke/", RevokeInvitation.as_view(), name="invitation-revoke"),
    path("join/<slug:secret>/", Join.as_view(), name="join"),
]
