from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils.translation import gettext_lazy as _

from qms.audit.pages import AUDITORS
from qms.audit.verification import verify_chain
from qms.core.pages import Fieldset, FormPage
from qms.files.services import damaged_files

MOST_FAULTS_SHOWN = 100


class HashField(forms.RegexField):
    def to_python(self, value: Any) -> str:
        """A hash that is copied from a PDF may be broken over lines."""
        return "".join((super().to_python(value) or "").split())


class Verify(FormPage):
    template_name = "overview/verify.html"
    roles = AUDITORS
    section = "audit"
    title = _("Verify the chain")
    lead = _("Works out every event's hash again, and compares every record of evidence with its seal.")
    submit_label = _("Verify")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        head = HashField(
            r"\A[0-9a-fA-F]{64}\Z",
            label=_("Hash from a certificate"),
            required=False,
            help_text=_("If the chain holds it, nothing up to that certificate has been rewritten."),
            error_messages={"invalid": _("Give all 64 characters of the hash.")},
        )
        files = forms.BooleanField(
            label=_("Read every stored file too"),
            required=False,
            initial=True,
            help_text=_("On a large installation this takes minutes; qms audit verify does the same on the server."),
        )
        return [Fieldset({"head": head, "files": files})]

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """It saves nothing, so each sending verifies afresh."""
        form = self.get_form(request.POST)
        if not form.is_valid():
            return self.show(form)
        report = verify_chain(printed_head=form.cleaned_data["head"])
        faults = [*report.faults, *(damaged_files() if form.cleaned_data["files"] else ())]
        return self.show(form, report=report, faults=faults[:MOST_FAULTS_SHOWN], fault_count=len(faults))


urlpatterns = [path("audit/verify/", Verify.as_view(), name="audit-verify")]
