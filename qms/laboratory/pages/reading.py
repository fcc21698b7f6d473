"""The preview of a rig file on a form: its decoded table, its plot, and the choices of how to read it."""

from typing import Any

from django import forms
from django.core.cache import cache
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path, reverse
from django.utils.translation import gettext as _

from calcs.numbers import show
from qms.core.actors import Actor
from qms.core.pages import Column, FormPage, Page
from qms.core.pages.forms import Form, Values
from qms.laboratory.pages.fields import DECIMAL_LABELS, READ_OPTIONS, ROLE_LABELS
from qms.laboratory.plots import record_svg
from qms.laboratory.previews import Preview
from qms.laboratory.rig_files import MAX_OPTION_LENGTH
from qms.laboratory.services import TESTERS
from qms.tables.records import NO_COLUMN, ROLES
from qms.tables.units import UNITS

PREVIEW_ROWS = 6
PLOT_KEPT_S = 3_600
READ_IN = {"displacement": "mm", "force": "kN", "time": "s", "axial": "kN"}
ENCODINGS = ("utf-8", "utf-16", "gb18030", "big5", "cp932", "euc_jp", "cp949", *(f"cp125{n}" for n in "012347"))

Choices = list[tuple[str, str]]


class PreviewingPage(FormPage):
    """A button named `preview` shows the form again, however much of it is still empty."""

    roles = TESTERS
    sent: Values  # what is valid of the form, or its initial values

    def get_form(self, *data: Any) -> Form:
        form = super().get_form(*data)
        form.is_valid()
        self.sent = form.nested_values() if form.is_bound else dict(self.get_initial())
        return form

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "preview" not in request.POST:
            return super().post(request, *args, **kwargs)
        form = self.get_form(request.POST, request.FILES)
        for name in [name for name in form.errors if form.has_error(name, "required")]:
            del form.errors[name]
        return self.show(form)


def option_fields(prefix: str = "") -> dict[str, forms.Field]:
    """`preview_context` gives them their choices."""
    options: dict[str, forms.Field] = {
        f"{prefix}read_options.{name}": forms.CharField(label=label, required=False, max_length=MAX_OPTION_LENGTH)
        for name, label in READ_OPTIONS.items()
    }
    return options | {f"{prefix}previewed": forms.CharField(widget=forms.HiddenInput, required=False)}


def preview_context(actor: Actor, form: Form, preview: Preview, prefix: str = "") -> dict[str, Any]:
    """For `laboratory/preview.html`."""
    question = preview.question
    fields = {name: form[f"{prefix}read_options.{name}"] for name in READ_OPTIONS}
    for name, bound in fields.items():
        chosen = (bound.value() or "").strip()
        if question and name == question.field:
            bound.field.widget = forms.RadioSelect(choices=[(each.value, each.label) for each in question.candidates])
        elif name != "sheet":
            bound.field.widget = forms.Select({"class": "form-select"}, _choices(preview, name, chosen))
        elif preview.options.get(name) or chosen:
            bound.field.widget.attrs["placeholder"] = preview.options.get(name, "")
        else:
            bound.field.widget = forms.HiddenInput()
    roles = {column.position: ROLE_LABELS[role] for role, column in preview.chosen.items()}
    asked = fields.pop(question.field) if question else None
    return {
        "preview": preview,
        "asked": asked,
        "problem": preview.refusal.errors[0][1] if preview.refusal else "",
        "fields": [bound for bound in fields.values() if not bound.is_hidden],
        "headings": [(column, roles.get(column.position)) for column in preview.columns],
        "head": preview.head[:PREVIEW_ROWS],
        "channels": list(preview.chosen),
        "channel_columns": _channel_columns(preview),
        "plot_url": _plot_url(actor, preview),
    }


def _choices(preview: Preview, name: str, chosen: str) -> Choices:
    choices: Choices = [(encoding, encoding) for encoding in ENCODINGS]
    if name in ROLES:
        choices = [(str(column.position), column.label) for column in preview.columns]
        choices += [(NO_COLUMN, _("None"))] if name in ("time", "axial") else []
    elif name.endswith("_unit"):
        choices = [(unit, unit) for unit in UNITS[name.removesuffix("_unit")]]
    elif name == "decimal":
        choices = [(mark, str(label)) for mark, label in DECIMAL_LABELS.items()]
    found = preview.chosen[name].label if name in preview.chosen else preview.options.get(name, "")
    found = dict(choices).get(found, found)
    blank = _("%(value)s (as found)") % {"value": found} if found and not chosen else _("As found")
    return [("", blank), *choices, *([(chosen, chosen)] if chosen and chosen not in dict(choices) else [])]


def _channel_columns(preview: Preview) -> list[Column]:
    def extreme(end: int) -> Any:
        return lambda role: f"{show(preview.extremes[role][end], 6)} {READ_IN[role]}"

    return [
        Column(_("Channel"), lambda role: ROLE_LABELS[role]),
        Column(_("Column"), lambda role: preview.chosen[role].label),
        Column(_("Read in"), lambda role: preview.options[f"{role}_unit"]),
        Column(_("Least"), extreme(0), is_number=True),
        Column(_("Greatest"), extreme(1), is_number=True),
    ]


def _plot_url(actor: Actor, preview: Preview) -> str:
    if not preview.trace:
        return ""
    cache.set(_plot_key(actor, preview.digest), preview.trace, PLOT_KEPT_S)
    return reverse("rig-file-plot", args=[preview.digest])


def _plot_key(actor: Actor, digest: str) -> str:
    return f"preview:{actor.user_id}:{digest}"


class PreviewPlot(Page):
    roles = TESTERS

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if (trace := cache.get(_plot_key(self.actor, self.kwargs["digest"][:64]))) is None:
            raise Http404
        return HttpResponse(record_svg(trace), content_type="image/svg+xml")


urlpatterns = [path("tests/previews/<slug:digest>.svg", PreviewPlot.as_view(), name="rig-file-plot")]
