"""How tests look wherever they are listed."""

from typing import Any

from django.db.models import QuerySet
from django.utils.safestring import SafeString
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.numbers import show
from calcs.routine import PROPERTIES, TEST_PROPERTIES, Criteria
from qms.audit.retractions import attach_retractions
from qms.core.pages import Link, badge, link_to
from qms.core.pages.display import subscripts
from qms.laboratory.models import RoutineTest
from qms.laboratory.selectors import RoutineState, Trial, trials_of
from qms.laboratory.shown import without_approval
from qms.orders.models import Isolator
from qms.production.pages.bases import badges, verdict_badges

Kind = RoutineTest.Kind
STAGES = (("False", _("Release from the factory")), ("True", _("Site acceptance")))  # a filter on `is_site`
ACTIONS = {Kind.COMPRESSION: _("Record compression"), Kind.SHEAR: _("Record shear"), Kind.RAMP: _("Record ramp")}


def record_link(isolator: Isolator, kind: str, *, is_primary: bool = False) -> Link:
    return link_to(ACTIONS[Kind(kind)], "record-test", isolator.serial, kind, is_primary=is_primary)


def links_to_record(isolator: Isolator, state: RoutineState, *, is_primary: bool = False) -> list[Link]:
    """For the kinds that the isolator lacks, unless it has failed or their verdict is on its way."""
    pending = {trial.test.kind for trial in state.pending}
    kinds = [kind for kind in state.missing if kind not in pending and not state.failed and isolator.has_been_made]
    return [record_link(isolator, kind, is_primary=is_primary) for kind in kinds]


def all_trials(tests: QuerySet[RoutineTest]) -> list[Trial]:
    """With their retractions, so that voided and superseded ones can be shown."""
    trials = trials_of(tests)
    attach_retractions(trial.test for trial in trials)
    return trials


def trial_badges(trial: Trial) -> SafeString:
    typed = trial.test.is_typed and badge("typed", gettext("Typed values"))
    paired = trial.test.partner_id and badge("paired", gettext("Double shear"))
    site = trial.test.is_site and badge("site", gettext("Site test"))
    result = trial.result
    if trial.lacks_approval and not trial.test.retraction:
        paired, result = badge("warning", gettext("Double shear not approved")), result and without_approval(result)
    return badges([verdict_badges(trial.test, result, trial.fault_id), site, typed, paired])


def corrected_values(trial: Trial) -> str:
    values = trial.result.corrected if trial.result else {}
    named = ((PROPERTIES[key], values[key]) for key in TEST_PROPERTIES[trial.test.kind] if key in values)
    return subscripts(" · ".join(f"{each.symbol} {show(value)} {each.unit}".strip() for each, value in named))


def conditions_asked(criteria: Criteria, kind: str = Kind.SHEAR.value) -> list[tuple[Any, Any]]:
    """What the approved specification asks of a test."""
    allowance = f" ± {criteria.condition_tolerance_percent:g} %"
    asked: list[tuple[Any, float | None, str]] = [(_("Axial load"), criteria.design_force_kn, f"kN{allowance}")]
    if kind != Kind.COMPRESSION:
        label = _("Shear amplitude") if kind == Kind.SHEAR else _("Ramp displacement")
        asked.append((label, criteria.specified_displacement_mm(kind), f"mm{allowance}"))
    if kind == Kind.SHEAR:
        asked.append((_("Reference frequency"), criteria.frequency_hz, "Hz"))
    asked.append((_("Reference temperature"), criteria.temperature_c, "°C"))
    shown = [(label, f"{show(value, 6)} {unit}") for label, value, unit in asked if value is not None]
    return [*shown, (_("Scragged before the test"), criteria.scragged)]
