"""The base of the pages that calculate on a specification and save nothing."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from qms.core.actors import READERS
from qms.core.errors import Invalid
from qms.core.pages import FormPage, Values
from qms.specifications.models import Specification


class StudyPage(FormPage):
    template_name = "specifications/study.html"
    roles = READERS
    section = "projects"
    model = Specification
    related = ("project", "revision")
    submit_label = _("Calculate")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.project, self.object]

    def study(self, values: Values) -> dict[str, Any]:
        """The template's variables for the result. `tables` are shown in order."""
        raise NotImplementedError

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form = self.get_form(request.POST)
        try:
            return self.show(form, **self.study(form.nested_values()) if form.is_valid() else {})
        except Invalid as refusal:
            form.add_refusal(refusal, self.field_aliases)
            return self.show(form)
