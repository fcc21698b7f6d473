from typing import Any

from django import template
from django.template import RequestContext

from qms.orders.models import Isolator
from qms.production.models import PrintedLabel

register = template.Library()


@register.inclusion_tag("production/label_prints.html", takes_context=True)
def label_prints(context: RequestContext, isolator: Isolator) -> dict[str, Any]:
    """Who printed an isolator's label, when, how, and why again."""
    request: Any = context.request
    items = PrintedLabel.objects.visible_to(request.actor).filter(label__isolator=isolator)
    return {"items": items.select_related("label_print", "recorded_by"), "request": request}
