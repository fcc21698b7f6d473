from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import Case, QuerySet, When
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django_filters import Filter

from qms.core.actors import QUALITY, STAFF
from qms.core.errors import Invalid
from qms.core.pages import (
    Column,
    DateField,
    Fieldset,
    FormPage,
    Link,
    ListPage,
    Page,
    Values,
    badge,
    link_to,
    model_fields,
    reason_field,
)
from qms.core.pages.forms import style_widgets
from qms.instruments.models import Instrument
from qms.materials.models import Batch, Heat
from qms.nonconformances.models import Nonconformance
from qms.orders.models import Isolator
from qms.overview.recall.holding import hold_recalled
from qms.overview.recall.moulds import Mould, all_moulds, find_mould, mould_key
from qms.overview.recall.tracing import IS_SHIPPED, KIND_LABELS, ProjectShare, Recall, origins_of
from qms.production.models import Run
from qms.production.pages.bases import WITH_DESIGN, IsolatorPage, badges, status_badges
from qms.projects.pages import project_filter

MODELS: dict[str, Any] = {"batch": Batch, "heat": Heat, "mould": Run, "instrument": Instrument}
TITLES = {
    "batch": _("Recall of batch %(name)s"),
    "heat": _("Recall of heat %(name)s"),
    "mould": _("Recall of mould %(name)s"),
    "instrument": _("Recall of instrument %(name)s"),
}
MOST_OFFERED = 12
MOST_CORRECTED_NAMED = 20


class Search(forms.Form):
    search = forms.CharField(label=_("Number, code or serial"), required=False, max_length=200)


class Recalls(Page):
    template_name = "overview/recall/start.html"
    roles = STAFF
    section = "recalls"
    lead = _("Choose what is in doubt, to list every isolator that it reached. This holds nothing yet.")

    def get_context(self) -> dict[str, Any]:
        form = Search(self.request.GET)
        style_widgets(form)
        words = form.cleaned_data["search"] if form.is_valid() else ""
        found: dict[str, Any] = {
            "batch": Batch.objects.filter(number__icontains=words),
            "heat": Heat.objects.filter(number__icontains=words),
            "instrument": Instrument.objects.filter(code__icontains=words),
        }
        links = {
            kind: [link_to(str(each), "recall", kind, each.pk) for each in rows.order_by("-pk")[: MOST_OFFERED + 1]]
            for kind, rows in found.items()
        }
        moulds = [mould for key, mould in all_moulds().items() if mould_key(words) in key][: MOST_OFFERED + 1]
        links["mould"] = [link_to(str(each), "recall", "mould", each.first_run_id()) for each in moulds]
        return {
            "form": form,
            "isolator": Isolator.objects.with_serial(words).first(),
            "sources": [
                (label, links[kind][:MOST_OFFERED], len(links[kind]) > MOST_OFFERED)
                for kind, label in KIND_LABELS.items()
            ],
        }


class DayFilter(Filter):
    field_class = DateField


def _as_they_are(rows: QuerySet, _name: str, _value: Any) -> QuerySet:
    return rows


class RecallPage(Page):
    """The address names the source, a mould by one of its runs. The query may narrow it by days and project."""

    roles = STAFF
    section = "recalls"

    @cached_property
    def object(self) -> Any:
        if (model := MODELS.get(self.kwargs["kind"])) is None:
            raise Http404
        row = get_object_or_404(model.objects.visible_to(self.actor), pk=self.kwargs["pk"])
        if (source := find_mould(row.mould) if model is Run else row) is None:
            raise Http404
        return source

    def get_filters(self) -> dict[str, Filter]:
        is_measured = isinstance(self.object, Instrument)
        since, until = (_("Used from"), _("Used until")) if is_measured else (_("Cured from"), _("Cured until"))
        return {
            "project": project_filter(self.actor, "specification__project"),
            "since": DayFilter(label=since, method=_as_they_are),
            "until": DayFilter(label=until, method=_as_they_are),
        }

    @cached_property
    def recall(self) -> Recall | Invalid:
        """A query that cannot be read gives its fault, and never a wider recall."""
        form = forms.Form(self.request.GET)
        form.fields = {name: each.field for name, each in self.get_filters().items()}
        if not form.is_valid():
            return Invalid(gettext("The project or one of the days cannot be read."))
        try:
            return Recall(self.object, **form.cleaned_data)
        except Invalid as fault:
            return fault

    @cached_property
    def shares(self) -> list[ProjectShare]:
        return self.recall.by_project() if isinstance(self.recall, Recall) else []

    def link(self, label: Any, url_name: str, **changes: str) -> Link:
        query = self.request.GET.copy()
        query.pop("page", None)
        for name, value in changes.items():
            query[name] = value
        return Link(label, f"{reverse(url_name, kwargs=self.kwargs)}?{query.urlencode()}".removesuffix("?"))

    def list_link(self) -> Link:
        return self.link(TITLES[self.kwargs["kind"]] % {"name": self.object}, "recall")

    def get_context(self) -> dict[str, Any]:
        counts = {"total": _("Isolators"), "shipped": _("Shipped"), "in_factory": _("In the factory")}
        counts |= {"scrapped": _("Scrapped"), "free": _("Neither held nor suspended")}
        return {
            "fault": self.recall if isinstance(self.recall, Invalid) else None,
            "tiles": [(sum(getattr(each, name) for each in self.shares), label) for name, label in counts.items()],
            "shares": self.shares,
            "share_columns": [
                Column(_("Project"), lambda share: self.link(share.code, "recall", project=share.code)),
                Column(_("Name"), "name"),
                *(Column(label, name, is_number=True) for name, label in counts.items()),
            ],
        }


def _shipment(isolator: Any) -> Any:
    return isolator.shipment_item.shipment if hasattr(isolator, "shipment_item") else None


def _status(isolator: Any) -> str:
    is_returned = hasattr(isolator, "scrapping") and isolator.scrapping.is_returned
    return badges([status_badges(isolator), is_returned and badge("scrapped", _("Returned and scrapped"))])


class RecallList(RecallPage, ListPage):
    template_name = "overview/recall/list.html"
    model = Isolator
    ordering = ("project_rank", "specification__project__code", "shipped_rank", "serial_key")
    empty_text = _("It has reached no isolator.")

    def get_title(self) -> Any:
        return self.list_link().label

    def get_parents(self) -> Sequence[Any]:
        return [] if isinstance(self.object, Mould) else [self.object]

    def get_actions(self) -> Sequence[Link]:
        link = self.link(_("Hold them all"), "recall-hold")
        can_be_held = any(share.total > share.scrapped for share in self.shares)
        return [Link(link.label, link.url, any(share.free for share in self.shares))] if can_be_held else []

    def get_queryset(self) -> QuerySet:
        if isinstance(self.recall, Invalid) and "export" in self.request.GET:
            raise self.recall  # an empty file would say that nothing was reached
        rows = self.recall.isolators() if isinstance(self.recall, Recall) else Isolator.objects.none()
        with_shipped = [share.code for share in self.shares if share.shipped]
        return rows.select_related(*WITH_DESIGN, "line__order", "shipment_item__shipment", "scrapping").alias(
            project_rank=Case(When(specification__project__code__in=with_shipped, then=0), default=1),
            shipped_rank=Case(When(IS_SHIPPED, then=0), default=1),
        )

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        ways = self.recall.ways_of([row.pk for row in rows]) if isinstance(self.recall, Recall) else {}
        for row in rows:
            row.ways = [way.label for way in ways[row.pk]]
        return rows

    def get_columns(self) -> Sequence[Column]:
        return (
            Column(_("Project"), "specification.project"),
            Column(_("Serial")),
            Column(_("Status"), _status),
            Column(_("Design"), "specification"),
            Column(_("Reached through"), "ways"),
            Column(_("Order"), "line.order"),
            Column(_("Shipment"), _shipment),
            Column(_("Shipped on"), lambda row: _shipment(row) and _shipment(row).shipped_on),
            Column(_("Destination"), lambda row: _shipment(row) and _shipment(row).destination),
        )

    def get_context(self) -> dict[str, Any]:
        corrected = self.recall.corrected_away() if isinstance(self.recall, Recall) else Isolator.objects.none()
        return super().get_context() | {
            "corrected": list(corrected.order_by("serial_key")[:MOST_CORRECTED_NAMED]),
            "corrected_count": corrected.count(),
            "spellings": self.object.spellings if isinstance(self.object, Mould) else (),
        }


class HoldRecalled(RecallPage, FormPage):
    template_name = "overview/recall/hold.html"
    roles = QUALITY
    title = _("Hold them all")
    lead = _("Every isolator listed is held at once, and the certificates of shipped ones are suspended.")
    submit_label = _("Hold the isolators")
    is_destructive = True

    def get_parents(self) -> Sequence[Any]:
        return [self.list_link()]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        aspect = model_fields(Nonconformance, "aspect")["aspect"]
        aspect.required, aspect.help_text = True, _("Only dimensions and appearance can be reworked or conceded.")
        if isinstance(self.recall, Recall) and self.recall.is_of_whole_material:
            effect = _("This opens one nonconformance, which also holds what is made from it later.")
        else:
            effect = _(
                "This opens one nonconformance. For dimensions or appearance it opens one in each project, whose"
                " engineer reads this, so name no project."
            )
        return [Fieldset({"aspect": aspect, "description": reason_field(label=_("What was found"), help_text=effect)})]

    def save(self, values: Values) -> list[Nonconformance]:
        if isinstance(self.recall, Invalid):
            raise self.recall
        return hold_recalled(actor=self.actor, recall=self.recall, **values)

    def get_success_message(self, result: Any) -> Any:
        if not result:
            return _("They are already held for this finding.")
        return ngettext(
            "The isolators are held, by %(count)d new nonconformance.",
            "The isolators are held, by %(count)d new nonconformances.",
            len(result),
        ) % {"count": len(result)}


class Origins(IsolatorPage):
    template_name = "overview/recall/origins.html"
    roles = STAFF

    def get_title(self) -> Any:
        return gettext("What went into %(serial)s") % {"serial": self.object}

    def get_parents(self) -> Sequence[Any]:
        return [self.object]

    def get_context(self) -> dict[str, Any]:
        return {
            "origins": origins_of(self.object),
            "columns": (
                Column(_("Reached through"), lambda origin: origin.way.label),
                Column(_("Kind"), lambda origin: KIND_LABELS[origin.kind]),
                Column(_("Name"), lambda origin: origin.source),
                Column("", lambda origin: link_to(_("Recall"), "recall", origin.kind, origin.source_id)),
            ),
        }


urlpatterns = [
    path("recalls/", Recalls.as_view(), name="recalls"),
    path("recalls/origins/<str:serial>/", Origins.as_view(), name="origins"),
    path("recalls/<str:kind>/<int:pk>/", RecallList.as_view(), name="recall"),
    path("recalls/<str:kind>/<int:pk>/hold/", HoldRecalled.as_view(), name="recall-hold"),
]
