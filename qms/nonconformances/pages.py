from collections.abc import Sequence
from typing import Any

from django.apps import apps
from django.db.models import QuerySet
from django.urls import path
from django.utils.safestring import SafeString
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, Filter

from qms.core.actors import QUALITY, READERS, Actor
from qms.core.errors import some_of
from qms.core.pages import Column, DetailPage, Fieldset, FormPage, Link, ListPage, Values, badge, reason_field
from qms.nonconformances import services
from qms.nonconformances.models import Disposition, Nonconformance
from qms.orders.models import Isolator
from qms.production.pages.bases import ISOLATOR_WITH_DESIGN, IsolatorPage, status_badges
from qms.projects.pages import project_filter

RECORD_PAGES = {Nonconformance.Source.INSPECTION: "inspection", Nonconformance.Source.TEST: "routine-test"}


def state_badge(nonconformance: Nonconformance) -> SafeString:
    if nonconformance.is_open:
        return badge("open", gettext("Open"))
    closed = {
        Disposition.Action.SCRAPPED: gettext("Closed: scrapped"),
        Disposition.Action.REWORKED: gettext("Closed: reworked"),
        Disposition.Action.RECORD_VOIDED: gettext("Closed: record voided"),
    }
    return badge("closed", closed[Disposition.Action(nonconformance.disposition.action)])


def what_failed(nonconformance: Nonconformance) -> str:
    return some_of([check.title.render(gettext) for check in nonconformance.checks], most=3)


def nonconformance_of(record: Any, actor: Actor) -> Nonconformance | None:
    """The one that a failed record opened, for the roles that may read it."""
    return Nonconformance.objects.opened_by(record).first() if actor.role in READERS else None


def _in_state(rows: QuerySet, _name: str, state: str) -> QuerySet:
    return rows.filter(disposition__isnull=state == "open")


class Nonconformances(ListPage):
    roles = READERS
    section = "nonconformances"
    model = Nonconformance
    related = ("isolator__specification__project", "disposition")
    search_fields = ("isolator__serial",)
    lead = _("A failed inspection or test opens one, and holds the isolator until quality has dealt with it.")
    empty_text = _("Nothing has failed.")
    columns = (
        Column(_("Number")),
        Column(_("Status"), state_badge),
        Column(_("Isolator"), "isolator"),
        Column(_("Project"), "isolator.specification.project"),
        Column(_("What failed"), what_failed),
        Column(_("Opened"), "recorded_at"),
    )

    def get_filters(self) -> dict[str, Filter]:
        states = [("open", _("Open")), ("closed", _("Closed"))]
        return {
            "status": ChoiceFilter(label=_("Status"), choices=states, method=_in_state),
            "source": ChoiceFilter(label=_("Found by"), choices=Nonconformance.Source.choices),
            "project": project_filter(self.actor, "isolator__specification__project"),
        }


class NonconformanceDetail(DetailPage):
    template_name = "nonconformances/nonconformance.html"
    roles = READERS
    section = "nonconformances"
    model = Nonconformance
    related = (*ISOLATOR_WITH_DESIGN, "disposition__recorded_by")
    title = _("Nonconformance")

    def get_context(self) -> dict[str, Any]:
        nonconformance, isolator = self.object, self.object.isolator
        record: Any = apps.get_model(nonconformance.record_type)._default_manager.get(pk=nonconformance.record_id)
        was_reworked = not nonconformance.is_open and nonconformance.disposition.action == Disposition.Action.REWORKED
        return {
            "state": state_badge(nonconformance),
            "record": record,
            "void_page": f"{RECORD_PAGES[nonconformance.source]}-void",
            "may_scrap": isolator.status in Isolator.IN_FACTORY,
            "may_inspect": was_reworked and isolator.has_been_made,
            "facts": [
                (_("Isolator"), isolator),
                (_("Its status"), status_badges(isolator)),
                (_("Project"), isolator.specification.project),
                (_("Specification"), isolator.specification),
                (_("Found by"), Link(record.get_kind_display(), record.get_absolute_url())),
                (_("Opened"), nonconformance.recorded_at),
            ],
        }


class Rework(FormPage):
    roles = QUALITY
    section = "nonconformances"
    model = Nonconformance
    title = submit_label = _("Record the rework")
    lead = _("The isolator stays on hold until a new inspection passes.")
    success_message = _("The rework has been recorded. The isolator now needs a new inspection.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset({"reason": reason_field(label=_("What was done"))})]

    def save(self, values: Values) -> Disposition:
        return services.record_rework(actor=self.actor, nonconformance=self.object, **values)


class Scrap(IsolatorPage, FormPage):
    template_name = "nonconformances/scrap.html"
    roles = QUALITY
    lead = _("This cannot be undone, and the serial is never used again. Its open nonconformances are closed.")
    submit_label = _("Scrap the isolator")
    is_destructive = True
    success_message = _("The isolator has been scrapped. Its order line has room for a replacement.")

    def get_title(self) -> str:
        return gettext("Scrap %(serial)s") % {"serial": self.object}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset({"reason": reason_field()})]

    def save(self, values: Values) -> Isolator:
        return services.scrap_isolator(actor=self.actor, isolator=self.object, **values).isolator


class UnrelatedCause(IsolatorPage, FormPage):
    roles = QUALITY
    title = submit_label = _("Record an unrelated cause")
    lead = _(
        "A drawn isolator that is scrapped without a verdict counts as failed. If the cause says nothing about its "
        "lot, such as a fall from a crane, the next in the draw replaces it. "
        "It takes someone other than the person who scrapped it."
    )
    success_message = _("The cause has been recorded.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset({"cause": reason_field(label=_("Cause"))})]

    def save(self, values: Values) -> Isolator:
        services.record_unrelated_cause(actor=self.actor, isolator=self.object, **values)
        return self.object


urlpatterns = [
    path("nonconformances/", Nonconformances.as_view(), name="nonconformances"),
    path("nonconformances/<int:pk>/", NonconformanceDetail.as_view(), name="nonconformance"),
    path("nonconformances/<int:pk>/rework/", Rework.as_view(), name="rework"),
    path("scrap/<str:serial>/", Scrap.as_view(), name="scrap"),
    path("unrelated-cause/<str:serial>/", UnrelatedCause.as_view(), name="unrelated-cause"),
]
