from django import template
from django.utils.html import format_html
from django.utils.translation import gettext as _

from qms.core.pages.display import icon

register = template.Library()


@register.simple_block_tag(takes_context=True)
def live(context: template.Context, content: str) -> str:
    """Goes around whatever is not from the frozen content. The page says so, and the PDF record leaves it out."""
    if context.get("in_document") or not content.strip():
        return ""
    words = _("The next panel shows today's data, for information. It is no part of what is approved.")
    return format_html('<p class="notice notice-waiting">{}{}</p>{}', icon("waiting"), words, content)
