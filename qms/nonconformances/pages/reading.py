import re
from collections.abc import Sequence
from typing import Any

from django.apps import apps
from django.db.models import Count, Q, QuerySet
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django_filters import CharFilter, ChoiceFilter, Filter

from qms.approvals.pages import approval_badge
from qms.approvals.selectors import Approval
from qms.audit.retractions import attach_retractions
from qms.core.actors import READERS
from qms.core.pages import Column, DetailPage, Link, ListPage, badge, link_to
from qms.nonconformances.concessions import concession_approvals
from qms.nonconformances.models import Disposition, Hold, Nonconformance
from qms.nonconformances.pages.display import state_badge, status_with_return, subject_link, what_failed
from qms.nonconformances.pages.options import options_for
from qms.nonconformances.selectors import inspection_after_rework, isolators_of
from qms.orders.models import Isolator
from qms.production.pages.bases import WITH_DESIGN, badges, page_of
from qms.projects.pages import project_filter

Action = Disposition.Action


def _in_state(rows: Any, _name: str, state: str) -> QuerySet:
    if state in Action.values:
        return rows.closed_as(state)
    return rows.open() if state == "open" else rows.closed_as(*Action.values)


class Nonconformances(ListPage):
    roles = READERS
    section = "nonconformances"
    model = Nonconformance
    lead = _("Each holds its isolators until quality has dealt with it.")
    empty_text = _("There are no nonconformances.")

    def get_queryset(self) -> QuerySet:
        return Nonconformance.objects.visible_to(self.actor).with_disposition()

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Report a nonconformance"), "nonconformance-new", is_primary=True)]

    def get_filters(self) -> dict[str, Filter]:
        within_reach, is_outsider = Isolator.objects.visible_to(self.actor), self.actor.is_outsider

        def matching(rows: Any, _name: str, words: str) -> QuerySet:
            found = Q(subject_name__icontains=words)
            found |= Q(pk__in=rows.concerning(within_reach.filter(serial__icontains=words)))
            if number := re.fullmatch(r"NC-?([0-9]{1,9})", words, re.IGNORECASE):
                found |= Q(pk=number[1])
            return rows.filter(found if is_outsider else found | Q(description__icontains=words))

        states = [("open", _("Open")), ("closed", _("Closed")), *Action.choices]
        filters = {
            "search": CharFilter(label=_("Search"), method=matching, max_length=200),
            "status": ChoiceFilter(label=_("Status"), choices=states, method=_in_state),
            "scope": ChoiceFilter(label=_("Opened for"), choices=Nonconformance.Scope.choices),
            "source": ChoiceFilter(label=_("Found by"), choices=Nonconformance.Source.choices),
            "project": project_filter(self.actor),
        }
        filters["project"].method = lambda rows, _name, project: rows.of_project(project)
        return filters

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        holds = Hold.objects.visible_to(self.actor).standing().filter(nonconformance__in=rows)
        self.counts = dict(holds.values_list("nonconformance").annotate(Count("pk")))
        self.approvals = concession_approvals([row.pk for row in rows if row.is_open])
        return rows

    def _state(self, nonconformance: Nonconformance) -> Any:
        approval = self.approvals.get(nonconformance.pk)
        return badges([state_badge(nonconformance), approval and badge(approval.status)])

    def get_columns(self) -> Sequence[Column]:
        return (
            Column(_("Number")),
            Column(_("Status"), self._state),
            Column(_("Opened for"), subject_link),
            Column(_("Isolators"), lambda row: self.counts.get(row.pk, 0), is_number=True),
            Column(_("What is wrong"), what_failed),
            Column(_("Found by"), "source"),
            Column(_("Opened"), "recorded_at"),
        )


class NonconformanceDetail(DetailPage):
    template_name = "nonconformances/nonconformance.html"
    roles = READERS
    section = "nonconformances"
    model = Nonconformance
    related = ("recorded_by",)
    title = _("Nonconformance")

    def get_queryset(self) -> QuerySet:
        rows: Any = super().get_queryset()
        return rows.with_disposition()

    def get_actions(self) -> Sequence[Link]:
        found = self.object
        return [link_to(_("Recall"), "recall", found.scope, found.subject_id)] if found.is_of_material else []

    def get_context(self) -> dict[str, Any]:
        nonconformance, record = self.object, None
        if nonconformance.record_id:
            record = apps.get_model(nonconformance.record_type)._default_manager.get(pk=nonconformance.record_id)
        approval = concession_approvals([nonconformance.pk]).get(nonconformance.pk, Approval())
        may_decide = nonconformance.is_open and self.actor.is_quality
        isolators = isolators_of(nonconformance).visible_to(self.actor).order_by("pk")
        return {
            "state": state_badge(nonconformance),
            "record": record,
            "has_words": nonconformance.shows_words_to(self.actor),
            "what_failed": what_failed(nonconformance),
            "approval": approval,
            "approval_badge": approval_badge(approval),
            "dispositions": attach_retractions(
                nonconformance.dispositions.select_related("recorded_by", "decision").order_by("-pk")
            ),
            "options": options_for(nonconformance, record, approval, self.actor) if may_decide else [],
            "page": page_of(self.request, isolators.select_related(*WITH_DESIGN, "scrapping__replacement__isolator")),
            "columns": (
                Column(_("Isolator")),
                Column(_("Status"), status_with_return),
                Column(_("Project"), "specification.project"),
                Column("", self._next_step),
            ),
            "facts": self._facts(record),
        }

    def _next_step(self, isolator: Isolator) -> Any:
        if scrapping := getattr(isolator, "scrapping", None):
            if not hasattr(scrapping, "replacement"):
                return link_to(_("Replace it"), "replace", isolator.serial)
            successor = scrapping.replacement.isolator
            return Link(_("Replaced by %(serial)s") % {"serial": successor}, successor.get_absolute_url())
        if (disposition := self.object.disposition) and disposition.action == Action.REWORKED:
            if self.object.is_by_hand:
                kind = inspection_after_rework(self.object.aspect, isolator.specification.project.standard)
            else:
                kind = apps.get_model(self.object.record_type)._default_manager.get(pk=self.object.record_id).kind
            return link_to(_("Inspect again"), "record-inspection", isolator.serial, kind)
        return None

    def _facts(self, record: Any) -> list[tuple[Any, Any]]:
        nonconformance = self.object
        found_by = nonconformance.get_source_display()
        if hasattr(record, "get_absolute_url"):
            found_by = Link(record.get_kind_display(), record.get_absolute_url())
        facts = [(_("Opened for"), subject_link(nonconformance)), (_("Found by"), found_by)]
        facts += [(_("Reported by"), nonconformance.recorded_by)] if nonconformance.is_by_hand else []
        return [*facts, (_("Opened"), nonconformance.recorded_at)]


urlpatterns = [
    path("nonconformances/", Nonconformances.as_view(), name="nonconformances"),
    path("nonconformances/<int:pk>/", NonconformanceDetail.as_view(), name="nonconformance"),
]
