from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.urls import path
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from qms.core.actors import QUALITY
from qms.core.pages import Fieldset, FormPage, Values, model_fields, reason_field
from qms.nonconformances import services
from qms.nonconformances.concessions import CASE, why_no_concession
from qms.nonconformances.models import Concession, Nonconformance
from qms.nonconformances.pages.display import subject_link, what_failed
from qms.nonconformances.selectors import isolators_of, why_no_rework
from qms.orders.models import Isolator


def analysis() -> Fieldset:
    cause = reason_field(label=_("Cause"), help_text=_("Why it happened."))
    action = reason_field(label=_("Corrective action"), help_text=_("What keeps it from happening again."))
    return Fieldset({"cause": cause, "corrective_action": action})


def returned_field(count: int) -> dict[str, forms.Field]:
    label = ngettext(
        "The shipped isolator is back, or has been destroyed",
        "All %(count)d shipped isolators are back, or have been destroyed",
        count,
    )
    return {"is_returned": forms.BooleanField(label=label % {"count": count})} if count else {}


class DispositionPage(FormPage):
    template_name = "nonconformances/disposition.html"
    roles = QUALITY
    section = "nonconformances"
    model = Nonconformance

    def get_warning(self) -> str:
        return ""

    def get_context(self) -> dict[str, Any]:
        closed = "" if self.object.is_open else gettext("This nonconformance is already closed.")
        named = {"subject": subject_link(self.object), "what_failed": what_failed(self.object)}
        return {"warning": closed or self.get_warning(), **named}

    def get_success_url(self, result: Any) -> str:
        return self.object.get_absolute_url()


class Rework(DispositionPage):
    title = submit_label = _("Record the rework")
    lead = _("Each isolator stays on hold until a new inspection passes.")
    success_message = _("The rework has been recorded. A new inspection must now pass.")

    def get_warning(self) -> str:
        return why_no_rework(self.object)

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset({"reason": reason_field(label=_("What was done"))}), analysis()]

    def save(self, values: Values) -> None:
        services.record_rework(actor=self.actor, nonconformance=self.object, **values)


class RequestConcession(DispositionPage):
    title = _("Ask for a concession")
    lead = _("The hold lasts until the engineer approves. After a refusal, rework and scrapping are still possible.")
    submit_label = _("Submit to the engineer")
    success_message = _("It has been submitted to the engineer.")

    def get_warning(self) -> str:
        return why_no_concession(self.object)

    def get_initial(self) -> Mapping[str, Any]:
        return self.object.concessions.order_by("pk").values(*CASE, "found", "limit").last() or {}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        deviation = model_fields(Concession, "found", "limit") if self.object.is_by_hand else {}
        for field in deviation.values():
            field.required, field.help_text = True, _("Printed on the certificate. Give the unit too.")
        return [Fieldset({**deviation, "justification": reason_field(label=_("Why it is fit for use"))}), analysis()]

    def save(self, values: Values) -> None:
        services.request_concession(actor=self.actor, nonconformance=self.object, **values)


class ScrapConcerned(DispositionPage):
    title = submit_label = _("Scrap and close")
    lead = _("This cannot be undone. To scrap only some isolators, do it from their own pages.")
    is_destructive = True
    success_message = _("The nonconformance has been closed by scrapping.")

    @property
    def left(self) -> Any:
        return isolators_of(self.object).filter(scrapping=None)

    def get_warning(self) -> str:
        count = self.left.count()
        words = [
            ngettext("%(count)d isolator is scrapped by this.", "%(count)d isolators are scrapped by this.", count)
        ]
        if self.object.is_of_material:
            words.append(gettext("Whatever is made from the material later is held for good."))
        if self.left.filter(is_drawn=True).exists():
            words.append(gettext("A drawn isolator that has no verdict counts as failed for its lot."))
        return " ".join([words[0] % {"count": count}, *words[1:]])

    def get_fieldsets(self) -> Sequence[Fieldset]:
        shipped = self.left.filter(status=Isolator.Status.SHIPPED).count()
        return [Fieldset({"reason": reason_field(), **returned_field(shipped)}), analysis()]

    def save(self, values: Values) -> None:
        services.scrap_concerned(actor=self.actor, nonconformance=self.object, **values)


class CloseAsUnfounded(DispositionPage):
    title = submit_label = _("Close it as opened in error")
    lead = _("It takes someone in quality other than the person who opened it. Released isolators need a new release.")
    success_message = _("The nonconformance has been closed.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset({"reason": reason_field(label=_("How you know that nothing is wrong"))})]

    def save(self, values: Values) -> None:
        services.close_as_unfounded(actor=self.actor, nonconformance=self.object, **values)


urlpatterns = [
    path("nonconformances/<int:pk>/rework/", Rework.as_view(), name="rework"),
    path("nonconformances/<int:pk>/concession/", RequestConcession.as_view(), name="concession"),
    path("nonconformances/<int:pk>/scrap/", ScrapConcerned.as_view(), name="nonconformance-scrap"),
    path("nonconformances/<int:pk>/unfounded/", CloseAsUnfounded.as_view(), name="nonconformance-unfounded"),
]
