"""Instruments are shared, so only the calibrations and faults that bear on these records are shown."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from qms.audit.retractions import attach_retractions
from qms.dossiers.draft import Draft
from qms.dossiers.markup import sentences, tag
from qms.instruments.models import Instrument


def instruments(draft: Draft) -> Iterator[str]:
    scope = draft.scope
    calibrations = attach_retractions(scope.calibrations.select_related("certificate").order_by("calibrated_on", "pk"))
    faults = attach_retractions(scope.faults.order_by("pk"))
    for instrument in Instrument.objects.filter(pk__in={pk for pk, _day in scope.days_of_use}).order_by("code"):
        days = [day for pk, day in scope.days_of_use if pk == instrument.pk]
        used = _("Used for these records from %(first)s to %(last)s.") % {"first": min(days), "last": max(days)}
        yield tag("h3", f"{instrument.code}, {draft.said(instrument.name)}") + sentences(used)
        own = [each for each in calibrations if each.instrument_id == instrument.pk]
        if not own:
            yield sentences(_("No calibration covers those days."), kind="alert")
        for each in own:
            named = {"number": each.pk, "day": each.calibrated_on, "until": each.valid_until}
            yield (
                sentences(_("Calibration %(number)d of %(day)s, valid until %(until)s.") % named, kind="small")
                + draft.retracted(each)
                + draft.enclose(each.certificate, "calibrations", f"{instrument}-{each.calibrated_on}", of=each)
            )
        for fault in (each for each in faults if each.instrument_id == instrument.pk):
            since = _("It may have been wrong since %(day)s.") % {"day": fault.wrong_since}
            said = sentences(f"{fault.title}.", since, draft.said(fault.description), kind="alert")
            yield said + draft.retracted(fault)
