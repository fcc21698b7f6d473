from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.accounts.api import UserReference
from qms.core.actors import EVERYONE, QUALITY, READERS, STAFF, Role
from qms.core.api.fields import Integer, Text
from qms.core.api.filters import by_choice, by_code, by_id, by_text
from qms.core.api.inputs import Input, ModelChange, ModelInput, optional_text
from qms.core.api.operations import writes
from qms.core.api.outputs import Link, ModelOutput
from qms.core.api.routes import Route
from qms.core.api.views import Collection, View
from qms.core.validation import CODE_PATTERN
from qms.projects import invitations, services
from qms.projects.models import TERMS, Invitation, Membership, Project, standard_choices

CHANGEABLE = ("name", "customer", "external_id", "certificate_language", *TERMS)


class ProjectReference(Text):
    def __init__(self, **options: Any) -> None:
        options.setdefault("help_text", _("The project's code."))
        super().__init__(max_length=40, **options)

    def run_validation(self, data: Any = serializers.empty) -> Any:
        code = super().run_validation(data)
        project = Project.objects.visible_to(self.context["request"].auth).filter(code__iexact=code).first()
        if project is None:
            raise serializers.ValidationError(gettext("No project has the code %(code)s.") % {"code": code})
        return project


def project_code(path: str = "project") -> serializers.CharField:
    return serializers.CharField(source=f"{path}.code", help_text=_("The project's code."))


def by_project(path: str = "project") -> Mapping[str, Any]:
    return {"project": by_code(f"{path}__code")}


class ByProjectCode(View):
    model = Project
    lookup_url_kwarg = "code"
    lookup_value_regex = CODE_PATTERN

    def named(self, rows: Any, key: str) -> Any:
        return rows.filter(code__iexact=key)


class ProjectSerializer(ModelOutput):
    url = Link("projects-detail", "code")

    class Meta:
        model = Project
        fields = ("code", "url", "standard", *CHANGEABLE, "created_at")


class NewProject(ModelInput):
    class Meta:
        model = Project
        fields = ("code", "standard", *CHANGEABLE)


class ProjectChange(ModelChange):
    reason = optional_text()

    class Meta:
        model = Project
        fields = (*CHANGEABLE, "reason")


class Projects(ByProjectCode, Collection):
    """A building or bridge, with the standard and the terms that its isolators are judged by."""

    serializer_class = ProjectSerializer
    readers = EVERYONE
    filters = {"external_id": by_text("external_id"), "standard": by_choice("standard", standard_choices())}

    @writes(QUALITY, NewProject, status=201)
    def create(self, **values: Any) -> Project:
        return services.create_project(actor=self.actor, **values)

    @writes(QUALITY, ProjectChange)
    def partial_update(self, project: Project, **values: Any) -> Project:
        """Once the engineer has approved anything in the project, no token can change its terms."""
        return services.change_project(actor=self.actor, project=project, **values)


class MemberSerializer(ModelOutput):
    url = Link("members-detail")
    project = project_code()
    username = serializers.CharField(source="user.username")
    role = serializers.ChoiceField(Role.choices, source="user.role")

    class Meta:
        model = Membership
        fields = ("id", "url", "project", "user", "username", "role")


class NewMember(Input):
    project = ProjectReference()
    user = UserReference(help_text=_("An outside engineer or laboratory."))


class Members(Collection):
    """The outside engineers and laboratories that are let into projects."""

    model = Membership
    related = ("project", "user")
    serializer_class = MemberSerializer
    readers = STAFF
    filters = {**by_project(), "user": by_id("user")}

    @writes(QUALITY, NewMember, status=201)
    def create(self, **values: Any) -> Membership:
        return services.add_member(actor=self.actor, **values)

    @writes(QUALITY, status=204)
    def destroy(self, membership: Membership) -> None:
        services.remove_member(actor=self.actor, membership=membership)


class InvitationSerializer(ModelOutput):
    url = Link("invitations-detail")
    project = project_code()
    status = serializers.ChoiceField(Invitation.Status.choices)
    invited_by = serializers.CharField(source="invited_by.username")
    accepted_by = serializers.CharField(source="accepted_by.username", allow_null=True)

    class Meta:
        model = Invitation
        fields = (
            *("id", "url", "project", "email", "role", "status", "invited_by", "token_name", "is_mailed"),
            *("may_make_account", "created_at", "expires_at", "revoked_at"),
            *("accepted_by", "accepted_at", "has_made_account"),
        )


class IssuedInvitationSerializer(InvitationSerializer):
    secret_link = serializers.URLField(help_text=_("Shown this once."))

    class Meta:
        model = Invitation
        fields = (*InvitationSerializer.Meta.fields, "secret_link")


class NewInvitation(ModelInput):
    project = ProjectReference()
    valid_days = Integer(min_value=1, max_value=invitations.MAX_DAYS, default=invitations.DEFAULT_DAYS)

    class Meta:
        model = Invitation
        fields = ("project", "email", "role", "valid_days")


class Invitations(Collection):
    """Links that let an outside engineer or laboratory into a project. They are accepted in a browser."""

    model = Invitation
    related = ("project", "invited_by", "accepted_by")
    serializer_class = InvitationSerializer
    readers = READERS
    filters = by_project()

    @writes(QUALITY, NewInvitation, status=201, answer=IssuedInvitationSerializer)
    def create(self, **values: Any) -> Invitation:
        """An engineer whom a token invites needs an existing account, since no token may lead to an approval."""
        invitation, link = invitations.invite(actor=self.actor, **values)
        vars(invitation)["secret_link"] = link
        return invitation

    @writes(QUALITY)
    def revoke(self, invitation: Invitation) -> Invitation:
        return invitations.revoke_invitation(actor=self.actor, invitation=invitation)


ROUTES = [Route("projects", Projects), Route("members", Members), Route("invitations", Invitations)]
