from typing import Any

from django.http import Http404, HttpRequest

from qms.core.pages import Page
from qms.core.pages.display import attribute
from qms.files.responses import download, show_document


class FilePage(Page):
    """Serves the file in `field` of a record that is within the actor's reach."""

    field = "file"
    is_document = False  # a PDF that the product made, which the browser may show

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if (stored := attribute(self.object, self.field)) is None:
            raise Http404
        return show_document(stored) if self.is_document else download(stored)
