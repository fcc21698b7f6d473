from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.urls import path
from django.utils.translation import gettext_lazy as _

from qms.core.actors import FLOOR
from qms.core.errors import Invalid
from qms.core.pages import Fieldset, FormPage, Values, model_fields, reason_field, shown_when
from qms.nonconformances import services
from qms.nonconformances.models import Nonconformance
from qms.nonconformances.registry import SUBJECT_MODELS
from qms.orders.models import MAX_SERIAL_LENGTH
from qms.orders.serials import find_isolators

Scope = Nonconformance.Scope

MOST_OFFERED = 200
RELATED: dict[str, tuple[str, ...]] = {Scope.BATCH: ("compound",), Scope.LOT: ("project",)}


class SubjectField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj} · {obj.compound}" if hasattr(obj, "compound") else str(obj)


class Report(FormPage):
    """`?isolator=SERIAL`, `?batch=ID`, `?heat=ID` or `?lot=ID` chooses the subject."""

    roles = FLOOR
    section = "nonconformances"
    title = _("Report a nonconformance")
    lead = _("Every isolator concerned is held at once, and the certificates of shipped ones are suspended.")
    submit_label = _("Open it and hold the isolators")
    success_message = _("The nonconformance is open, and its isolators are held.")
    field_aliases = {"serials": "isolator"}

    def get_initial(self) -> Mapping[str, Any]:
        scope = next((name for name in SUBJECT_MODELS if name in self.request.GET), Scope.ISOLATOR.value)
        return {"scope": scope, scope: self.request.GET.get(scope, "")}

    def get_fieldsets(self) -> Sequence[Fieldset]:
        serial = forms.CharField(label=_("Serial"), required=False, max_length=MAX_SERIAL_LENGTH)
        subjects = {name: serial if name == Scope.ISOLATOR else self._choice(name) for name in SUBJECT_MODELS}
        scope = forms.ChoiceField(label=_("It concerns"), choices=[(name, Scope(name).label) for name in subjects])
        aspect = model_fields(Nonconformance, "aspect")["aspect"]
        aspect.required, aspect.help_text = True, _("Only dimensions and appearance can be reworked or conceded.")
        return [
            Fieldset({"scope": scope, **{name: shown_when(each, "scope", name) for name, each in subjects.items()}}),
            Fieldset({"aspect": aspect, "description": reason_field(label=_("What was found"))}),
        ]

    def _choice(self, name: str) -> forms.Field:
        rows = SUBJECT_MODELS[name].objects.visible_to(self.actor).select_related(*RELATED.get(name, ()))
        named = self.request.GET.get(name, "")
        offered = list(rows.order_by("-pk").values_list("pk", flat=True)[:MOST_OFFERED])
        offered += [int(named)] if named.isdecimal() and len(named) < 16 else []
        older = _("For one that is not listed, start from its own page.") if len(offered) >= MOST_OFFERED else ""
        choices = rows.filter(pk__in=offered).order_by("-pk")
        return SubjectField(choices, label=Scope(name).label, required=False, help_text=older)

    def save(self, values: Values) -> Nonconformance:
        scope = values["scope"]
        if not (subject := values[scope]):
            raise Invalid(_("This field is required."), field=scope)
        if scope == Scope.ISOLATOR:
            (subject,) = find_isolators(self.actor, [subject])
        finding = {"aspect": values["aspect"], "description": values["description"]}
        return services.open_by_hand(actor=self.actor, subject=subject, **finding)


urlpatterns = [path("nonconformances/new/", Report.as_view(), name="nonconformance-new")]
