from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from django.db.models import Exists, OuterRef
from django.http import HttpRequest
from django.urls import path
from django.utils.translation import gettext_lazy as _

from labeling.labels import plans_of
from qms.core.actors import FLOOR, STAFF
from qms.core.pages import (
    Column,
    DetailPage,
    Fieldset,
    FormPage,
    Link,
    Page,
    Values,
    link_to,
    model_fields,
    shown_when,
)
from qms.factory.models import Emblem
from qms.production.models import Label, LabelPrint, Making, Run
from qms.production.pages.bases import IsolatorPage, page_of
from qms.production.pages.picking import WAYS, PickingPage
from qms.production.printing import MAX_LABELS, obstacle_to_fetching, print_file, print_labels
from qms.production.selectors import contents_of, printed_serials, serials_to_label
from qms.production.services import remake_labels


def label_links(run: Run) -> list[Link]:
    """To print the run's labels, once they are all made."""
    unmade = Making.objects.filter(~Exists(Label.objects.filter(isolator=OuterRef("isolator"))), run=run)
    if unmade.exists() or not serials_to_label(run):
        return []
    return [link_to(_("Print the labels"), "run-labels", run.pk, is_primary=True)]


class PrintPage(FormPage):
    roles = FLOOR
    title = _("Print labels")
    submit_label = _("Make the file")
    success_message = _("The print has been recorded.")

    def print_fieldset(self) -> Fieldset:
        fields = model_fields(LabelPrint, "format", "start_position", "layout", "reason")
        shown_when(fields["start_position"], "format", LabelPrint.Format.A4).required = False
        hint = _("No emblem has been uploaded. GB 20688.3 asks for the trademark, which an admin can add in Settings.")
        return Fieldset(fields, help="" if Emblem.current() else hint)

    def get_initial(self) -> Mapping[str, Any]:
        """As this person last printed."""
        own = LabelPrint.objects.filter(recorded_by=self.actor.user_id).order_by("pk")
        return {**super().get_initial(), **(own.values("format", "layout").last() or {})}

    def print_labels(self, serials: Sequence[str], values: Values) -> LabelPrint:
        choices = {name: values[name] for name in ("format", "layout", "reason")}
        if values["format"] == LabelPrint.Format.A4 and values["start_position"] is not None:
            choices["start_position"] = values["start_position"]
        return print_labels(actor=self.actor, serials=serials, **choices)


class PrintOne(IsolatorPage, PrintPage):
    title = _("Print the label")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [self.print_fieldset()]

    def save(self, values: Values) -> LabelPrint:
        return self.print_labels([self.object.serial], values)


class PrintNamed(PrintPage, PickingPage):
    section = "runs"
    ways: Mapping[str, Any] = {name: WAYS[name] for name in ("pasted", "range")}

    def get_offered(self) -> Sequence[str]:
        return []

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [*self.picking_fieldsets(), self.print_fieldset()]

    def save(self, values: Values) -> LabelPrint:
        return self.print_labels(self.picked(values), values)


class PrintRun(PrintNamed):
    """Those that have never been printed come first, and are ticked."""

    model = Run
    ways = WAYS

    @cached_property
    def printed(self) -> set[str]:
        return printed_serials(makings__run=self.object)

    @cached_property
    def serials(self) -> list[str]:
        return sorted(serials_to_label(self.object), key=self.printed.__contains__)

    def get_offered(self) -> Sequence[str]:
        return self.serials

    def get_initial(self) -> Mapping[str, Any]:
        return {**super().get_initial(), "ticked": [s for s in self.serials[:MAX_LABELS] if s not in self.printed]}


class PrintDetail(DetailPage):
    template_name = "production/label_print.html"
    roles = STAFF
    section = "runs"
    model = LabelPrint
    related = ("made", "recorded_by")
    title = _("Label print")
    lead = _("Print at 100 %, never “fit to page”. Send a ZPL file to the printer as it is.")

    @cached_property
    def obstacle(self) -> Exception | None:
        return obstacle_to_fetching(self.object)

    def get_actions(self) -> Sequence[Link]:
        return [] if self.obstacle else [link_to(_("Download"), "label-print-file", self.object.pk, is_primary=True)]

    def get_context(self) -> dict[str, Any]:
        asked = self.object
        page = page_of(self.request, asked.items.select_related("label__isolator"))
        for item, plan in zip(page, plans_of(contents_of([item.label for item in page], asked.layout)), strict=True):
            item.length_mm = plan.length_mm
        return {
            "obstacle": self.obstacle,
            "page": page,
            "columns": [
                Column(_("Serial"), "label.isolator"),
                Column(_("Reprint"), "is_reprint"),
                Column(_("Length (mm)"), "length_mm", is_number=True),
            ],
            "facts": [
                (_("Format"), asked.get_format_display()),
                (_("Layout"), asked.get_layout_display()),
                (_("Reason"), asked.reason),
                (_("Printed by"), asked.recorded_by),
                (_("When"), asked.recorded_at),
            ],
        }


class PrintDownload(Page):
    roles = FLOOR
    model = LabelPrint

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return print_file(self.object)


class RemakeLabels(FormPage):
    roles = FLOOR
    section = "runs"
    model = Run
    title = submit_label = _("Make the labels again")
    lead = _("For when the manufacturer's name, emblem or public address has changed. Unchanged labels are kept.")
    success_message = _("The labels are being brought up to date.")

    def save(self, values: Values) -> None:
        remake_labels(actor=self.actor, run=self.object)


urlpatterns = [
    path("runs/<int:pk>/labels/", PrintRun.as_view(), name="run-labels"),
    path("runs/<int:pk>/remake-labels/", RemakeLabels.as_view(), name="run-remake-labels"),
    path("labels/", PrintNamed.as_view(), name="labels"),
    path("labels/<str:serial>/", PrintOne.as_view(), name="label"),
    path("label-prints/<int:pk>/", PrintDetail.as_view(), name="label-print"),
    path("label-prints/<int:pk>/file/", PrintDownload.as_view(), name="label-print-file"),
]
