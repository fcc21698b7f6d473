from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.accounts.api import UserReference
from qms.core.actors import EVERYONE, QUALITY, STAFF, Role
from qms.core.api.fields import Text
from qms.core.api.filters import by_choice, by_code, by_id, by_text
from qms.core.api.inputs import Input, ModelChange, ModelInput, optional_text
from qms.core.api.operations import writes
from qms.core.api.outputs import Link, ModelOutput
from qms.core.api.routes import Route
from qms.core.api.views import Collection, View
from qms.core.validation import CODE_PATTERN
from qms.projects import services
from qms.projects.models import TERMS, Membership, Project, standard_choices

CHANGEABLE = ("name", "customer", "external_id", *TERMS)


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


ROUTES = [Route("projects", Projects), Route("members", Members)]
