"""A project's own page is in `overview`, since it draws on every app."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.forms import model_to_dict
from django.urls import path, re_path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, Filter, ModelChoiceFilter

from qms.accounts.models import User
from qms.accounts.pages.administration import AccountField
from qms.core.actors import EVERYONE, OUTSIDERS, QUALITY, Actor
from qms.core.pages import Column, Fieldset, FormPage, Link, ListPage, Values, link_to, model_fields, reason_field
from qms.core.validation import CODE_PATTERN
from qms.projects import invitation_pages, services
from qms.projects.models import TERMS, Membership, Project, standard_choices

PROJECT_CODE = rf"(?P<code>{CODE_PATTERN})"  # for `re_path`
DETAILS = ("external_id", "certificate_language")


def project_filter(actor: Actor, field_name: str = "project") -> Filter:
    """Filters a list by `?project=CODE`."""
    projects = Project.objects.visible_to(actor).order_by("code")
    return ModelChoiceFilter(label=_("Project"), field_name=field_name, queryset=projects, to_field_name="code")


class Projects(ListPage):
    roles = EVERYONE
    section = "projects"
    model = Project
    search_fields = ("code", "name", "customer", "external_id")
    empty_text = _("There are no projects yet.")
    columns = (
        Column(_("Code")),
        Column(_("Name"), "name"),
        Column(_("Customer"), "customer"),
        Column(_("Standard"), "standard"),
        Column(_("Importance"), "importance"),
        Column(_("Class"), "tolerance_class"),
    )

    def get_filters(self) -> dict[str, Filter]:
        return {"standard": ChoiceFilter(label=_("Standard"), choices=standard_choices())}

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("New project"), "project-new", is_primary=True)]


class NewProject(FormPage):
    roles = QUALITY
    section = "projects"
    title = _("New project")
    lead = _("The code and the standard cannot be changed later.")
    success_message = _("The project has been created.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [
            Fieldset(model_fields(Project, "code", "name", "customer", "standard", *DETAILS), _("Project")),
            _terms(),
        ]

    def save(self, values: Values) -> Project:
        return services.create_project(actor=self.actor, **values)


class ChangeProject(FormPage):
    roles = QUALITY
    section = "projects"
    model = Project
    title = _("Change the project")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        why = _("Needed for a change of terms, which lapses the approvals that covered them.")
        return [
            Fieldset(model_fields(Project, "name", "customer", *DETAILS), _("Project")),
            _terms(),
            Fieldset({"reason": reason_field(required=False, help_text=why)} if self.object.has_approvals else {}),
        ]

    def get_initial(self) -> Mapping[str, Any]:
        return model_to_dict(self.object)

    def save(self, values: Values) -> Project:
        return services.change_project(actor=self.actor, project=self.object, **values)


def _terms() -> Fieldset:
    return Fieldset(model_fields(Project, *TERMS), _("Terms"))


class AddMember(FormPage):
    roles = QUALITY
    section = "projects"
    model = Project
    title = submit_label = _("Add a member")
    lead = _("An outside engineer or laboratory sees only the projects that they are a member of.")
    success_message = _("The member has been added.")

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Invite by a link"), "invitation-new", self.object.code)]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        users = User.objects.filter(role__in=OUTSIDERS, is_active=True).exclude(memberships__project=self.object)
        hint = _("Invite someone who has no account yet.")
        return [Fieldset({"user": AccountField(users.order_by("username"), label=_("Account"), help_text=hint)})]

    def save(self, values: Values) -> Membership:
        return services.add_member(actor=self.actor, project=self.object, **values)


class RemoveMember(FormPage):
    roles = QUALITY
    section = "projects"
    model = Membership
    lead = _("They lose sight of the project at once. What they have approved or recorded stays.")
    submit_label = _("Remove")
    is_destructive = True
    success_message = _("The member has been removed.")

    def get_title(self) -> str:
        return gettext("Remove %(name)s from the project") % {"name": self.object.user}

    def get_parents(self) -> Sequence[Any]:
        return [self.object.project]

    def save(self, values: Values) -> None:
        services.remove_member(actor=self.actor, membership=self.object)


urlpatterns = [
    path("projects/", Projects.as_view(), name="projects"),
    path("new-project/", NewProject.as_view(), name="project-new"),
    re_path(rf"^change-project/{PROJECT_CODE}/\Z", ChangeProject.as_view(), name="project-change"),
    re_path(rf"^members/new/{PROJECT_CODE}/\Z", AddMember.as_view(), name="member-add"),
    path("members/<int:pk>/remove/", RemoveMember.as_view(), name="member-remove"),
    *invitation_pages.urlpatterns,
]
