"""Recording, correcting and voiding a test."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack, nullcontext
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.routine import Criteria
from qms.core.errors import Conflict, Invalid
from qms.core.pages import Fieldset, Link, Values, link_to, reason_field
from qms.core.pages.forms import Form
from qms.instruments.uses import instruments_of
from qms.laboratory import services
from qms.laboratory.double_shear import allows_double_shear
from qms.laboratory.drops import isolator_named
from qms.laboratory.models import RoutineTest
from qms.laboratory.pages import fields
from qms.laboratory.pages.display import conditions_asked
from qms.laboratory.pages.kept_uploads import keep_upload, kept_upload, put
from qms.laboratory.pages.reading import PreviewingPage, option_fields, preview_context
from qms.laboratory.site import require_laboratory, tests_on_site
from qms.orders.models import Isolator
from qms.orders.statuses import require_status
from qms.production.pages.bases import ISOLATOR_WITH_DESIGN, IsolatorPage, VoidIsolatorRecord
from qms.specifications.criteria import bases_of

DETAILS = (
    "tested_on",
    "temperature_c",
    "axial_force_kn",
    "frequency_hz",
    "scragged",
    "damaged",
    "residual_offset_mm",
    "note",
    "laboratory",
)
PARTNER_STATE = ("partner_damaged", "partner_residual_offset_mm")
OF_FILE = ("rig", "read_options", "previewed", "save_profile")


class RoutineTestForm(PreviewingPage):
    template_name = "laboratory/record.html"

    isolator: Any
    kind: Any
    earlier: Any = None

    @cached_property
    def criteria(self) -> Criteria:
        if basis := bases_of([self.isolator.specification_id]).get(self.isolator.specification_id):
            return basis.criteria
        raise Conflict(gettext("The engineer must approve the specification first, since tests are judged by it."))

    @property
    def is_site(self) -> bool:
        return self.earlier.is_site if self.earlier else tests_on_site(self.actor, self.isolator)

    @property
    def field_aliases(self) -> Mapping[str, str]:  # type: ignore[override]
        return {"file": "source"} if self.request.POST.get("source") == fields.TYPED else {}

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        require_status([self.isolator], Isolator.EXISTING)
        if self.is_site:
            require_laboratory(self.actor)
        return super().get(request, *args, **kwargs)

    def get_context(self) -> dict[str, Any]:
        return {"asked": conditions_asked(self.criteria, self.kind)}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        project, earlier = self.isolator.specification.project, self.earlier
        may_pair = self.kind != RoutineTest.Kind.COMPRESSION and allows_double_shear(project)
        return [
            *fields.source_fieldsets(self.actor, self.kind, self.criteria, earlier),
            *fields.condition_fieldsets(self.kind),
            *([fields.pair_fieldset(earlier)] if (earlier.partner_id if earlier else may_pair) else []),
            *([Fieldset({"reason": reason_field()})] if earlier else []),
            Fieldset(option_fields()),
        ]

    def get_form(self, *data: Any) -> Form:
        if data and "file" in data[1]:  # the choices were for the file that this one replaces
            sent = data[0].copy()
            for name in fields.READ_OPTIONS:
                sent.pop(f"read_options.{name}", None)
            data = (sent, data[1])
        return super().get_form(*data)

    def save(self, values: Values) -> RoutineTest:
        is_typed = values["source"] == fields.TYPED
        names = (*DETAILS, *PARTNER_STATE, "reason", *(("values",) if is_typed else OF_FILE))
        given = {name: values[name] for name in names if name in values}
        # A pair is never recorded as one isolator because its approval went while the form was open.
        if not self.earlier and (serial := self.request.POST.get("partner", "").strip()):
            given["partner"] = isolator_named(self.actor, serial, "partner")
        with ExitStack() as opened:
            for name in ("report",) if is_typed else ("file", "report"):
                kept = None if values[name] else kept_upload(self.actor, values["kept"][name], name)
                given[name] = opened.enter_context(kept) if kept else values[name]
            return services.record_test(
                actor=self.actor, isolator=self.isolator, kind=self.kind, supersedes=self.earlier, **given
            )

    def show(self, form: Form, **context: Any) -> HttpResponse:
        for name in ("file", "report") if form.is_bound else ():
            keep_upload(self.actor, form, name)
        if self.sent.get("source") == fields.FROM_FILE and "file" not in form.errors:
            try:
                context |= self._preview(form)
            except Invalid as refusal:
                form.add_refusal(refusal, {})
                keep_upload(self.actor, form, "file")
        form.fieldsets = form.fieldsets[:-1]  # the preview shows the options
        return super().show(form, **context)

    def _preview(self, form: Form) -> dict[str, Any]:
        given, rig = self.sent.get("read_options", {}), self.sent.get("rig")
        with kept_upload(self.actor, form["kept.file"].value() or "", "file") or nullcontext() as file:
            preview = services.preview_test(self.kind, rig, file, given, self.earlier)
        if preview is None:
            if "preview" in self.request.POST:
                raise Invalid(gettext("Choose a file to preview."), field="file")
            return {}
        if file and preview.refusal and preview.refusal.errors[0][0] == "file":
            raise preview.refusal
        put(form, "previewed", preview.digest)
        return {"reading": preview_context(self.actor, form, preview), "file_name": (file or self.earlier.file).name}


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

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Upload several files"), "rig-files-drop")]

    def get_initial(self) -> Mapping[str, Any]:
        initial = {"source": fields.FROM_FILE, "tested_on": timezone.localdate(), "save_profile": True}
        return initial | {"rig": fields.usual_rig(self.actor)}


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

    def get_context(self) -> dict[str, Any]:
        of_site = _(
            "For a slip in the record. Both stay in view. A failure or a judged shear test needs quality's void."
        )
        return super().get_context() | ({"lead": of_site} if self.is_site else {})

    def get_queryset(self) -> QuerySet:
        tests = super().get_queryset()
        return tests.filter(recorded_by_id=self.actor.user_id) if self.actor.is_outsider else tests

    def get_initial(self) -> Mapping[str, Any]:
        test = self.object
        initial = {name: getattr(test, name) for name in (*DETAILS, "values")}
        initial |= {"rig": next(iter(instruments_of(test)), None), "save_profile": True}
        if twin := test.twin:
            state = {"partner_damaged": twin.damaged, "partner_residual_offset_mm": twin.residual_offset_mm}
            initial |= {"partner": twin.isolator.serial, **state}
        return initial | {"source": fields.TYPED if test.is_typed else fields.FROM_FILE}


class VoidTest(VoidIsolatorRecord):
    section = "routine-tests"
    model = RoutineTest
    lead = _(
        "Only for a test that was invalid, as through a fault of the rig. "
        "It stays in view with your reason, and no longer counts. This cannot be undone."
    )

    def get_context(self) -> dict[str, Any]:
        if partner := self.object.partner:
            both = gettext("The test of %(serial)s, the other isolator of the pair, is voided with it.")
            return {"lead": f"{self.lead} {both % {'serial': partner}}"}
        return {}

    def save(self, values: Values) -> None:
        services.void_test(actor=self.actor, test=self.object, **values)


urlpatterns = [
    path("record-test/<str:serial>/<str:kind>/", RecordTest.as_view(), name="record-test"),
    path("tests/<int:pk>/correct/", CorrectTest.as_view(), name="routine-test-correct"),
    path("tests/<int:pk>/void/", VoidTest.as_view(), name="routine-test-void"),
]
