"""Forms that act on many isolators, which are ticked, given as a range, or pasted."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from qms.core.errors import Invalid
from qms.core.pages import Fieldset, FormPage, IntegerField, Link, SerialsField, Values
from qms.orders.models import Isolator
from qms.orders.serials import serial_range
from qms.production.pages.bases import WITH_DESIGN

MOST_OFFERED = 1_000
WAYS = {"ticked": _("Tick them"), "range": _("A range of serials"), "pasted": _("Scan or paste a list")}


class TicksField(forms.MultipleChoiceField):
    """Takes a serial that is no longer offered too, so that the service can say what has become of it."""

    widget = forms.CheckboxSelectMultiple

    def valid_value(self, value: Any) -> bool:
        return True


class PickingPage(FormPage):
    ways: Mapping[str, Any] = WAYS

    def get_offered(self) -> Sequence[str]:
        """The serials to tick. One more than `MOST_OFFERED` shows that there are others."""
        raise NotImplementedError

    @property
    def field_aliases(self) -> Mapping[str, str]:  # type: ignore[override]
        way = self.request.POST.get("way", "")
        return {"serials": way if way in ("ticked", "pasted") else "way"}

    def get_initial(self) -> Mapping[str, Any]:
        return {"way": next(iter(self.ways))}

    def picking_fieldsets(self) -> list[Fieldset]:
        way = forms.ChoiceField(label=_("Isolators"), choices=list(self.ways.items()), widget=forms.RadioSelect)
        numbered = {
            "range.prefix": forms.CharField(label=_("Prefix"), required=False, help_text=_("Such as LRB-")),
            "range.start": forms.CharField(
                label=_("First number"), required=False, help_text=_("007 keeps its zeros.")
            ),
            "range.count": IntegerField(label=_("How many"), required=False),
        }
        pasted = SerialsField(label=_("Serials"), required=False, help_text=_("One on each line, or with commas."))
        return [
            Fieldset({"way": way}),
            self._ticks(),
            Fieldset(numbered, when=("way", "range")),
            Fieldset({"pasted": pasted}, when=("way", "pasted")),
        ]

    def _ticks(self) -> Fieldset:
        offered = self.get_offered()
        shown = offered[:MOST_OFFERED]
        hint = "" if shown else gettext("There are none to offer.")
        if len(offered) > len(shown):
            hint = gettext("The first %(count)d are shown. Give others as a range or a list.") % {"count": len(shown)}
        fields: dict[str, forms.Field] = {}
        if len(shown) > 1:
            label = gettext("Tick all %(count)d") % {"count": len(shown)}
            widget = forms.CheckboxInput({"data-ticks": "ticked"})
            fields["tick_all"] = forms.BooleanField(label=label, required=False, widget=widget)
        choices = [(serial, serial) for serial in shown]
        fields["ticked"] = TicksField(label=_("Serials"), choices=choices, required=False, help_text=hint)
        return Fieldset(fields, when=("way", "ticked"))

    def picked(self, values: Values) -> list[str]:
        if values["way"] == "range":
            numbered = values["range"]
            return serial_range(numbered["prefix"], numbered["start"], numbered["count"] or 0)
        if not values[values["way"]]:
            raise Invalid(gettext("Name at least one isolator."), field="serials")
        return values[values["way"]]


class ScopedPickingPage(PickingPage):
    """Works within a project or a specification. It first asks which, unless the query or `?serial=` says so."""

    nothing_to_do: Any = ""

    def find_scope(self) -> Any:
        """None if the query names none."""
        raise NotImplementedError

    def get_scopes(self) -> Sequence[tuple[Link, str, int]]:
        """The link to each one that has work, its description, and its number of isolators."""
        raise NotImplementedError

    @cached_property
    def named(self) -> Isolator | None:
        if "serial" not in self.request.GET:
            return None
        isolators = Isolator.objects.visible_to(self.actor).select_related(*WITH_DESIGN)
        return get_object_or_404(isolators.with_serial(self.request.GET["serial"]))

    @cached_property
    def scope(self) -> Any:
        return self.find_scope()

    def get_initial(self) -> Mapping[str, Any]:
        return {**super().get_initial(), "ticked": [self.named.serial] if self.named else []}

    def get_parents(self) -> Sequence[Any]:
        return [each for each in (self.scope, self.named) if each]

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return super().dispatch(request, *args, **kwargs) if self.scope else self._ask_for_scope()

    def _ask_for_scope(self) -> HttpResponse:
        scopes = self.get_scopes()
        if len(scopes) == 1:
            return redirect(scopes[0][0].url)
        self.template_name = "production/choose.html"
        rows = [(link, description, count_text(count)) for link, description, count in scopes]
        return self.render_to_response(self.get_context_data(scopes=rows))


def count_text(count: int) -> str:
    return ngettext("%(count)d isolator", "%(count)d isolators", count) % {"count": count}
