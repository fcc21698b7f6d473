from typing import Any

from django import forms
from django.http import Http404, HttpRequest
from django.utils.translation import gettext as _

from qms.core.pages import Page
from qms.core.pages.display import attribute
from qms.files.responses import download, show_document
from qms.files.services import MAX_FILE_MB


def file_field(label: Any, *, required: bool = True) -> forms.FileField:
    return forms.FileField(label=label, required=required, help_text=_("Up to %(limit)d MB.") % {"limit": MAX_FILE_MB})


class FilePage(Page):
    """Serves the file in `field` of a record that is within the actor's reach."""

    field = "file"
    is_document = False  # a PDF that the product made, which the browser may show

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if (stored := attribute(self.object, self.field)) is None:
            raise Http404
        return show_document(stored) if self.is_document else download(stored)
