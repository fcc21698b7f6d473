"""Recording, correcting and voiding a test."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import cached_property
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.routine import Criteria
from qms.core.errors import Conflict
from qms.core.pages import Fieldset, FormPage, Link, Values, reason_field
from qms.core.pages.forms import Form
from qms.laboratory import services
from qms.laboratory.models import RoutineTest
from qms.laboratory.pages import fields
from qms.laboratory.pages.display import conditions_asked
from qms.laboratory.pages.kept_uploads import keep_upload, kept_upload
from qms.laboratory.rig_files import AmbiguousFile
from qms.orders.models import Isolator
from qms.orders.statuses import require_status
from qms.production.pages.bases import ISOLATOR_WITH_DESIGN, IsolatorPage, VoidIsolatorRecord
from qms.specifications.criteria import bases_of

PREVIEW_ROWS = 5
DETAILS = ("tested_on", "temperature_c", "axial_force_kn", "frequency_hz", "scragged", "damaged", "residual_offset_mm")
LOSSES = ("friction_kn", "moving_mass_kg")


class RoutineTestForm(FormPage):
    template_name = "laboratory/record.html"
    roles = services.TESTERS

    isolator: Any
    kind: Any
    earlier: Any = None

    @cached_property
    def criteria(self) -> Criteria:
        if basis := bases_of([self.isolator.specification_id]).get(self.isolator.specification_id):
            return basis.criteria
        raise Conflict(gettext("The engineer must approve the specification first, since tests are judged by it."))

    @property
    def field_aliases(self) -> Mapping[str, str]:  # type: ignore[override]
        return {"file": "source"} if self.request.POST.get("source") == fields.TYPED else {}

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        require_status([self.isolator], Isolator.EXISTING)
        return super().get(request, *args, **kwargs)

    def get_context(self) -> dict[str, Any]:
        return {"asked": conditions_asked(self.criteria, self.kind)}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        sources = fields.source_fieldsets(self.kind, self.criteria, self.earlier)
        return [*sources, *fields.condition_fieldsets(self.kind), *fields.rig_fieldsets(self.kind)]

    def save(self, values: Values) -> RoutineTest:
        is_typed = values["source"] == fields.TYPED
        given = {name: values[name] for name in (*DETAILS, "note", "reason") if name in values}
        if is_typed:
            given |= {"values": values["values"], "laboratory": values["laboratory"]}
        else:
            given |= {"read_options": values["read_options"]} | {name: values.get(name) or 0 for name in LOSSES}
        name = "report" if is_typed else "file"
        with ExitStack() as opened:
            given[name] = values[name]
            if not values[name] and (kept := kept_upload(self.actor, values["kept"][name], name)):
                given[name] = opened.enter_context(kept)
            return services.record_test(
                actor=self.actor, isolator=self.isolator, kind=self.kind, supersedes=self.earlier, **given
            )

    def show(self, form: Form, **context: Any) -> HttpResponse:
        for name in ("file", "report") if form.is_bound else ():
            keep_upload(self.actor, form, name)
        if isinstance(refusal := context.get("refusal"), AmbiguousFile):
            _ask_first(form, refusal)
            context |= {"columns": refusal.question.columns, "head": refusal.question.head[:PREVIEW_ROWS]}
        return super().show(form, **context)


def _ask_first(form: Form, refusal: AmbiguousFile) -> None:
    """Move the option that is in question to the top of the form, with its candidates to choose from."""
    name = f"read_options.{refusal.question.field}"
    field = form.fields[name]
    field.widget = forms.RadioSelect(choices=[(each.value, each.label) for each in refusal.question.candidates])
    rest = [replace(each, fields={n: f for n, f in each.fields.items() if n != name}) for each in form.fieldsets]
    question = Fieldset({name: field}, gettext("A question about the file"), when=("source", fields.FROM_FILE))
    form.fieldsets = [question, *rest]


class RecordTest(IsolatorPage, RoutineTestForm):
    success_message = _("The test has been recorded.")

    @property
    def isolator(self) -> Isolator:
        return self.object

    @property
    def kind(self) -> str:
        if self.kwargs["kind"] not in self.object.specification.project.rules.routine.clauses:
            raise Http404
        return self.kwargs["kind"]

    def get_title(self) -> str:
        return f"{self.object}: {RoutineTest.Kind(self.kind).label}"

    def get_initial(self) -> Mapping[str, Any]:
        return {"source": fields.FROM_FILE, "tested_on": timezone.localdate()}


class CorrectTest(RoutineTestForm):
    section = "routine-tests"
    model = RoutineTest
    related = (*ISOLATOR_WITH_DESIGN, "file", "report")
    title = _("Correct the test")
    lead = _("For a slip in the record. Both stay in view. Only a second person, in quality, can correct a failure.")
    submit_label = _("Save the correction")
    success_message = _("The correction has been recorded.")

    @property
    def earlier(self) -> RoutineTest:
        return self.object

    @property
    def isolator(self) -> Isolator:
        return self.object.isolator

    @property
    def kind(self) -> str:
        return self.object.kind

    def get_parents(self) -> Sequence[Any]:
        return [self.isolator, Link(self.object.get_kind_display(), self.object.get_absolute_url())]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [*super().get_fieldsets(), Fieldset({"reason": reason_field()})]

    def get_initial(self) -> Mapping[str, Any]:
        test = self.object
        initial = {name: getattr(test, name) for name in (*DETAILS, "note", "values", "laboratory")}
        initial |= {name: getattr(test, name) or None for name in LOSSES}
        return initial | {"source": fields.TYPED if test.is_typed else fields.FROM_FILE}


class VoidTest(VoidIsolatorRecord):
    section = "routine-tests"
    model = RoutineTest
    lead = _(
        "Only for a test that was invalid, as through a fault of the rig. "
        "It stays in view with your reason, and no longer counts. This cannot be undone."
    )

    def save(self, values: Values) -> None:
        services.void_test(actor=self.actor, test=self.object, **values)


urlpatterns = [
    path("record-test/<str:serial>/<str:kind>/", RecordTest.as_view(), name="record-test"),
    path("tests/<int:pk>/correct/", CorrectTest.as_view(), name="routine-test-correct"),
    path("tests/<int:pk>/void/", VoidTest.as_view(), name="routine-test-void"),
]
