"""Letting an outsider in by a link.

The factory holds the link, so it proves nothing about who used it. It therefore never changes an existing account, and
the project shows who invited whom and who accepted.
"""

import secrets
from datetime import timedelta

from django.conf import settings
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from qms.accounts.models import User, hash_secret
from qms.accounts.services import create_invited_user
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import QUALITY, STAFF, Actor
from qms.core.errors import Conflict, Forbidden, Invalid
from qms.factory.models import Factory
from qms.mail.services import send_secret_link, withdraw_messages
from qms.projects.models import Invitation, Membership, Project

DEFAULT_DAYS, MAX_DAYS = 7, 30


@write
def invite(
    *, actor: Actor, project: Project, email: str, role: str, valid_days: int = DEFAULT_DAYS
) -> tuple[Invitation, str]:
    """Returns the link too, which cannot be shown again. It replaces an earlier one to the same address and role."""
    actor.require(QUALITY)
    if not 1 <= valid_days <= MAX_DAYS:
        raise Invalid(_("Give 1 to %(most)d days.") % {"most": MAX_DAYS}, field="valid_days")
    secret = secrets.token_urlsafe(32)
    invitation = Invitation(
        project=project,
        email=email,
        role=str(role),
        secret_hash=hash_secret(secret),
        invited_by_id=actor.user_id,
        token_name=actor.token_name,
        is_mailed=settings.MAIL_IS_SET_UP,
        expires_at=timezone.now() + timedelta(days=valid_days),
    )
    trail.add("invitation.created", actor, invitation)
    _require_invitable(invitation)
    for earlier in project.invitations.filter(email__iexact=email, role=role).exclude(pk=invitation.pk):
        if earlier.status == Invitation.Status.PENDING:
            revoke_invitation(actor=actor, invitation=earlier)
    path = reverse("join", args=[secret])
    _mail(actor, invitation, path)
    return invitation, Factory.current().public_url + path


@write
def revoke_invitation(*, actor: Actor, invitation: Invitation) -> Invitation:
    actor.require(QUALITY)
    invitation.refresh_from_db()
    if invitation.accepted_at:
        raise Conflict(_("This invitation has been accepted. Remove the member instead."), code="invitation_ended")
    trail.change("invitation.revoked", actor, invitation, {"revoked_at": invitation.revoked_at or timezone.now()})
    withdraw_messages(actor=actor, about=invitation, cause=gettext_noop("The invitation was revoked."))
    return invitation


def pending_invitation(secret: str) -> Invitation:
    invitation = Invitation.objects.filter(secret_hash=hash_secret(secret)).first()
    if invitation and invitation.accepted_at:
        message = _("This invitation has been used. If it was not by you, tell the factory at once.")
        raise Conflict(message, code="invitation_ended")
    if invitation is None or invitation.status != Invitation.Status.PENDING:
        message = _("This link is incomplete, has expired or was revoked. Ask the factory for a new invitation.")
        raise Conflict(message, code="invitation_ended")
    return invitation


def why_no_new_account(invitation: Invitation) -> str:
    if _accounts_at(invitation).filter(role=invitation.role).exists():
        return _("This address has an account already. Sign in to it to join.")
    if not invitation.may_make_account:
        return _("A program made this invitation, so it needs an existing account. If you have none, ask the factory.")
    return ""


def why_not_with(invitation: Invitation, actor: Actor) -> str:
    if actor.role == invitation.role and not actor.token_name:
        return ""
    return _("This invitation is for another role than your account has. Sign out, then open the link again.")


@write
def join_with_account(*, actor: Actor, secret: str) -> Invitation:
    invitation = pending_invitation(secret)
    if cause := why_not_with(invitation, actor):
        raise Forbidden(cause)
    return _accept(invitation, User.objects.get(pk=actor.user_id or 0), is_new=False)


@write
def join_with_new_account(
    *, secret: str, username: str, password: str, full_name: str, organisation: str
) -> Invitation:
    invitation = pending_invitation(secret)
    if cause := why_no_new_account(invitation):
        raise Forbidden(cause)
    details = {"full_name": full_name, "organisation": organisation, "email": invitation.email}
    user = create_invited_user(username=username, password=password, role=invitation.role, **details)
    return _accept(invitation, user, is_new=True)


def _accept(invitation: Invitation, user: User, *, is_new: bool) -> Invitation:
    actor = user.as_actor()
    accepted = {"accepted_by": user, "accepted_at": timezone.now(), "has_made_account": is_new}
    trail.change("invitation.accepted", actor, invitation, accepted)
    if not invitation.project.memberships.filter(user=user).exists():
        trail.add("project.member_added", actor, Membership(project=invitation.project, user=user))
    return invitation


def _accounts_at(invitation: Invitation) -> QuerySet[User]:
    return User.objects.filter(email__iexact=invitation.email)


def _require_invitable(invitation: Invitation) -> None:
    accounts = _accounts_at(invitation)
    if accounts.filter(role__in=STAFF).exists():
        # Otherwise one person could record a result and then approve it.
        raise Invalid(_("This is the address of one of the factory's own accounts."), field="email")
    if accounts.filter(role=invitation.role, memberships__project=invitation.project).exists():
        raise Conflict(_("The account with this address is a member already."), field="email", code="already_exists")


def _mail(actor: Actor, invitation: Invitation, path: str) -> None:
    named = {
        "factory": Factory.current().name,
        "inviter": invitation.invited_by,
        "code": invitation.project.code,
        "project": invitation.project.name,
        "role": invitation.get_role_display(),
        "until": f"{timezone.localtime(invitation.expires_at):%Y-%m-%d %H:%M %Z}",
    }
    body = _(
        "%(inviter)s of %(factory)s invites you to the project %(code)s, %(project)s.\n"
        "Your role: %(role)s.\n\n"
        "Open the link below to make an account, or to join with the one that you have. It works once, until %(until)s."
    )
    send_secret_link(
        actor=actor,
        to=invitation.email,
        subject=_("%(factory)s invites you to the project %(code)s") % named,
        body=body % named,
        path=path,
        expires_at=invitation.expires_at,
        about=invitation,
    )
