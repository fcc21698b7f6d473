"""Instruments on the pages and forms of the records that name them."""

from collections.abc import Collection
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from qms.audit.models import Evidence
from qms.core.actors import Actor
from qms.core.pages import badge
from qms.instruments.models import Instrument
from qms.instruments.selectors import Standing, State, standings_of
from qms.instruments.uses import instruments_of, named_last

TONES = {State.VALID: "good", State.DUE: "warning", State.NOT_CALIBRATED: "missing"}


def standing_badge(standing: Standing) -> SafeString:
    return badge(TONES.get(standing.state, "bad"), standing.state.label)


def doubt_badge() -> SafeString:
    return badge("warning", _("Instrument found wrong"))


class InstrumentsField(forms.ModelMultipleChoiceField):
    """Offers those in use. A correction starts with its record's own, and a new record with the actor's last."""

    widget = forms.CheckboxSelectMultiple

    def __init__(
        self, actor: Actor, model: type[Evidence], kinds: Collection[str], corrects: Evidence | None, **options: Any
    ) -> None:
        kept = [each.pk for each in instruments_of(corrects)] if corrects else []
        offered = Instrument.objects.visible_to(actor).filter(Q(kind__in=kinds, is_in_use=True) | Q(pk__in=kept))
        self.standings = standings_of(offered)
        if not self.standings:
            options["help_text"] = _("There is none to name yet. Quality adds them under Instruments.")
        initial = kept if corrects else named_last(actor, model)
        super().__init__(offered.order_by("code"), required=False, initial=initial, **options)

    def label_from_instance(self, obj: Any) -> str:
        label, standing = f"{obj.code} · {obj.name}", self.standings.get(obj.pk)
        if standing and standing.is_calibrated:
            return label
        return _("%(instrument)s (out of calibration)") % {"instrument": label}

    def clean(self, value: Any) -> Any:
        return list(super().clean(value))
