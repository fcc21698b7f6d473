"""A stored verification: its page, its figures and its report."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest
from django.urls import path
from django.utils.cache import get_conditional_response
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from calcs.calculation import tables
from labeling.calculation.figures import NAMES
from qms import __version__
from qms.core.actors import READERS
from qms.core.pages import DetailPage, Page
from qms.files.pages import FilePage
from qms.specifications.figures import figure_response
from qms.specifications.models import CalculationReport, Verification


class VerificationDetail(DetailPage):
    template_name = "specifications/verification_page.html"
    roles = READERS
    section = "projects"
    model = Verification
    related = ("specification__project", "specification__revision")
    title = _("Calculation")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.specification.project, self.object.specification]

    def get_context(self) -> dict[str, Any]:
        calculation = self.object.calculation
        return {
            "is_current": self.object.definition_hash == self.object.specification.definition_hash(),
            "shim_table": tables.shim_table(calculation),
            "scale_table": tables.scale_table(calculation.scale_models),
            "input_tables": list(tables.input_tables(calculation.definition)),
        }


class FigureImage(Page):
    roles = READERS
    model = Verification
    name = ""

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        """A verification never changes, so a browser that has the figure is not sent it again."""
        tag = f'"{self.object.definition_hash}-{__version__}-{get_language()}"'
        response = get_conditional_response(request, etag=tag) or figure_response(self.object, self.name)
        response["ETag"] = tag
        return response


class Report(FilePage):
    roles = READERS
    model = CalculationReport
    is_document = True


urlpatterns = [
    path("verifications/<int:pk>/", VerificationDetail.as_view(), name="verification"),
    path("verifications/<int:verification>/report/", Report.as_view(), name="verification-report"),
    *(
        path(f"verifications/<int:pk>/{name}.svg", FigureImage.as_view(name=name), name=f"verification-{name}")
        for name in NAMES
    ),
]
