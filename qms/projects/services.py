from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qms.accounts.models import User
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import OUTSIDERS, QUALITY, Actor
from qms.core.errors import Forbidden, Invalid, NotFound
from qms.core.reviews import review_project
from qms.core.validation import require_unused, required_text
from qms.mail.services import withdraw_messages
from qms.projects.invitations import revoke_invitation
from qms.projects.models import TERMS, Membership, Project

REMOVED = gettext_noop("The member was removed from a project.")


def require_reach(actor: Actor, project_id: int) -> None:
    if not Project.objects.visible_to(actor).filter(pk=project_id).exists():
        raise NotFound(_("Not found."))


def require_person_for_approved_change(actor: Actor, reason: str) -> None:
    if actor.token_name:
        message = _("The engineer has approved these values. Only a person who is signed in can change them.")
        raise Forbidden(message, code="approved_values_frozen")
    required_text(reason, "reason")


@write
def create_project(*, actor: Actor, **values: Any) -> Project:
    actor.require(QUALITY)
    project = Project(**values)
    require_unused(Project.objects.all(), "code", project.code)
    require_unused(Project.objects.all(), "external_id", project.external_id)
    return trail.add("project.created", actor, project)


@write
def change_project(*, actor: Actor, project: Project, reason: str = "", **values: Any) -> Project:
    """The code and the standard stay. Changing a term lapses the approvals that covered it."""
    actor.require(QUALITY)
    project.refresh_from_db()
    changed = {name: value for name, value in values.items() if getattr(project, name) != value}
    for name in Project.FROZEN_COLUMNS:
        if name in changed:
            raise Invalid(_("This cannot be changed."), field=name)
    affects_proof = any(name in changed for name in TERMS)
    if affects_proof and project.has_approvals:
        require_person_for_approved_change(actor, reason)
    require_unused(Project.objects.all(), "external_id", changed.get("external_id", ""))
    trail.change("project.changed", actor, project, changed, reason=reason)
    if affects_proof:
        review_project(actor, project.pk)
    return project


@write
def add_member(*, actor: Actor, project: Project, user: User) -> Membership:
    actor.require(QUALITY)
    if user.role not in OUTSIDERS:
        raise Invalid(_("Members are outside engineers and laboratories. Staff see every project."), field="user")
    existing = project.memberships.filter(user=user).first()
    return existing or trail.add("project.member_added", actor, Membership(project=project, user=user))


@write
def remove_member(*, actor: Actor, membership: Membership) -> None:
    """Every request reads memberships anew, so sessions and tokens lose the project with this commit."""
    actor.require(QUALITY)
    if not Membership.objects.filter(pk=membership.pk).delete()[0]:
        return
    project, user = membership.project, membership.user
    trail.record("project.member_removed", actor, project, before={"user": user.username})
    withdraw_messages(actor=actor, about=project, user=user, cause=REMOVED)
    invited_under = project.invitations.filter(accepted_by=user).values_list("email", flat=True)
    addresses = {address.lower() for address in (user.email, *invited_under)}
    for invitation in project.invitations.filter(accepted_at=None, expires_at__gt=timezone.now()):
        if invitation.email.lower() in addresses:
            revoke_invitation(actor=actor, invitation=invitation)
