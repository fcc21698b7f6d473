"""Forms that a design file can fill in."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calcs.design import from_toml, parse_design, parse_specification
from calcs.design.schema import PROJECT_SECTIONS
from calcs.design.toml_file import MAX_FILE_BYTES
from calcs.errors import InputError
from qms.core.pages.form_pages import FormPage
from qms.core.pages.forms import Fieldset, Form

FILL_BUTTON = "fill"


class DesignFilePage(FormPage):
    """An uploaded file saves nothing. It fills in the form, which is then checked and saved like a typed one."""

    template_name = "core/design_file_form.html"

    filled_message: Any = gettext_lazy("The form has been filled in from the file. Check it, then save it.")

    def initial_from(self, file: Mapping[str, Any]) -> Mapping[str, Any]:
        raise NotImplementedError

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if FILL_BUTTON not in request.POST:
            return super().post(request, *args, **kwargs)
        upload = _upload_form(request.POST, request.FILES)
        if upload.is_valid():
            try:
                file = _read(upload.cleaned_data["design_file"].read(MAX_FILE_BYTES + 1))
            except InputError as error:
                upload.add_error("design_file", ": ".join(filter(None, [error.field, error.message.render(_)])))
            else:
                messages.success(request, self.filled_message)
                return self.show(Form(self.get_fieldsets(), initial={**self.get_initial(), **self.initial_from(file)}))
        return self.show(self.get_form(), upload=upload)

    def show(self, form: Form, **context: Any) -> HttpResponse:
        return super().show(form, **{"upload": _upload_form(), **context})


def _upload_form(*data: Any) -> Form:
    field = forms.FileField(label=_("Design file"), widget=forms.FileInput({"accept": ".toml"}))
    return Form([Fieldset({"design_file": field})], *data, initial={})


def _read(content: bytes) -> dict[str, Any]:
    """A whole design file, or its product part alone."""
    file = from_toml(content)
    if any(name in file for name in PROJECT_SECTIONS):
        parse_specification(file)
    else:
        parse_design({name: value for name, value in file.items() if name != "standard"})
    return file
