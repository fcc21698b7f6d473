from typing import Any

from django import template
from django.template import Context

from qms.core.actors import READERS
from qms.projects.models import Invitation, Project

register = template.Library()


@register.inclusion_tag("projects/invitations.html", takes_context=True)
def invitations_panel(context: Context, project: Project) -> dict[str, Any]:
    """Who invited whom. The engineer sees it too, and so would notice a second engineer whom nobody knows."""
    actor = context["request"].actor
    rows = Invitation.objects.visible_to(actor).filter(project=project).select_related("invited_by", "accepted_by")
    return {"invitations": rows.order_by("-pk") if actor.role in READERS else ()}
