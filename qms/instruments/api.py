from collections.abc import Sequence
from datetime import date
from typing import Any

from django.http import FileResponse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from qms.audit.api import EVIDENCE, RECORDED, STANDING, Correctable, EvidenceOutput
from qms.core.actors import QUALITY, STAFF
from qms.core.api.fields import Day, ListOf, Reference
from qms.core.api.filters import by_choice, by_code, by_flag, by_id, by_membership
from qms.core.api.inputs import ModelChange, ModelInput, Reason
from qms.core.api.operations import downloads, writes
from qms.core.api.outputs import Link, ModelOutput
from qms.core.api.routes import Route
from qms.core.api.views import Collection
from qms.files.api import FileSerializer, Upload, download_if_attached
from qms.instruments import services
from qms.instruments.models import Calibration, Fault, Instrument
from qms.instruments.selectors import State, standings_of, to_calibrate
from qms.instruments.uses import MAX_INSTRUMENTS, doubted_ids, instruments_by_id

MEASURED = ("instruments", "instrument_fault")


def instruments_named(help_text: Any) -> ListOf:
    return ListOf(Reference(Instrument), max_length=MAX_INSTRUMENTS, required=False, help_text=help_text)


class Measured(ModelOutput):
    """Gives a record the fields `MEASURED`."""

    instruments = serializers.SerializerMethodField()
    instrument_fault = serializers.SerializerMethodField(
        help_text=_("The finding that one of its instruments was wrong. While there is one, the record cannot pass.")
    )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        model: Any = self.Meta.model
        ids = [row.pk for row in rows]
        self.named, self.faults = instruments_by_id(model, ids), doubted_ids(model, ids)

    def get_instruments(self, record: Any) -> list[int]:
        return [instrument.pk for instrument in self.named[record.pk]]

    def get_instrument_fault(self, record: Any) -> int | None:
        return self.faults.get(record.pk)


class InstrumentSerializer(ModelOutput):
    url = Link("instruments-detail")
    calibration_state = serializers.SerializerMethodField(help_text=_("Today's. `due` is valid for 30 days at most."))
    valid_until = serializers.SerializerMethodField()

    class Meta:
        model = Instrument
        fields = (
            "id",
            "url",
            "code",
            "kind",
            "name",
            *services.LOSSES,
            "is_in_use",
            "calibration_state",
            "valid_until",
        )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        self.standings = standings_of(rows)

    @extend_schema_field(serializers.ChoiceField(State.choices))
    def get_calibration_state(self, instrument: Instrument) -> str:
        return self.standings[instrument.pk].state.value

    def get_valid_until(self, instrument: Instrument) -> date | None:
        return self.standings[instrument.pk].valid_until


class NewInstrument(ModelInput):
    class Meta:
        model = Instrument
        fields = ("code", "kind", "name", *services.LOSSES)


class InstrumentChange(ModelChange):
    class Meta:
        model = Instrument
        fields = ("name", *services.LOSSES, "is_in_use")


def _to_calibrate(instruments: Any) -> Any:
    return instruments.filter(pk__in=[each.pk for each, _standing in to_calibrate(instruments)])


class Instruments(Collection):
    """Gauges, rigs and materials testing machines."""

    model = Instrument
    serializer_class = InstrumentSerializer
    readers = STAFF
    filters = {
        "code": by_code("code"),
        "kind": by_choice("kind", Instrument.Kind.choices),
        "is_in_use": by_flag("is_in_use"),
        "to_calibrate": by_membership(_to_calibrate, _("In use, and out of calibration or due within 30 days.")),
    }

    @writes(QUALITY, NewInstrument, status=201)
    def create(self, **values: Any) -> Instrument:
        return services.create_instrument(actor=self.actor, **values)

    @writes(QUALITY, InstrumentChange)
    def partial_update(self, instrument: Instrument, **values: Any) -> Instrument:
        return services.change_instrument(actor=self.actor, instrument=instrument, **values)


class CalibrationSerializer(EvidenceOutput):
    url = Link("calibrations-detail")
    certificate = FileSerializer()
    certificate_url = Link("calibrations-certificate")

    class Meta:
        model = Calibration
        fields = (
            "id",
            "url",
            "instrument",
            "calibrated_on",
            "valid_until",
            "certificate",
            "certificate_url",
            *EVIDENCE,
        )


class NewCalibration(Correctable, ModelInput):
    corrects = Calibration

    instrument = Reference(Instrument)
    certificate = Upload(required=False, help_text=_("In a multipart body. Only a correction can leave it out."))

    class Meta:
        model = Calibration
        fields = ("instrument", "calibrated_on", "valid_until", "certificate")


class Calibrations(Collection):
    """Each covers its instrument from `calibrated_on` to `valid_until`, both days included."""

    model = Calibration
    related = ("certificate",)
    serializer_class = CalibrationSerializer
    readers = STAFF
    filters = {"instrument": by_id("instrument"), **STANDING, **RECORDED}

    @writes(QUALITY, NewCalibration, status=201)
    def create(self, **values: Any) -> Calibration:
        return services.record_calibration(actor=self.actor, **values)

    @writes(QUALITY, Reason)
    def void(self, calibration: Calibration, reason: str) -> Calibration:
        """Results that no other calibration covers come into doubt. It takes someone other than its recorder."""
        services.void_calibration(actor=self.actor, calibration=calibration, reason=reason)
        return calibration

    @downloads(STAFF)
    def certificate(self, calibration: Calibration) -> FileResponse:
        """The calibration certificate."""
        return download_if_attached(calibration.certificate)


class InstrumentFaultSerializer(EvidenceOutput):
    url = Link("instrument-faults-detail")
    calibration = serializers.IntegerField(
        source="calibration_id", allow_null=True, help_text=_("If the finding is that this one was retracted.")
    )
    results_url = Link("instrument-fault-results")

    class Meta:
        model = Fault
        fields = (
            *("id", "url", "instrument", "found_on", "wrong_since", "description"),
            *("calibration", "results_url", *EVIDENCE),
        )


class NewInstrumentFault(ModelInput):
    instrument = Reference(Instrument)
    found_on = Day(required=False, help_text=_("If left out, today."))
    wrong_since = Day(required=False, help_text=_("If left out, the day of its last calibration before the finding."))

    class Meta:
        model = Fault
        fields = ("instrument", "found_on", "wrong_since", "description")


class InstrumentFaults(Collection):
    """Findings that an instrument was wrong."""

    model = Fault
    serializer_class = InstrumentFaultSerializer
    readers = STAFF
    filters = {"instrument": by_id("instrument"), **STANDING, **RECORDED}

    @writes(QUALITY, NewInstrumentFault, status=201)
    def create(self, **values: Any) -> Fault:
        """Ends its calibration, and holds the isolators that rest on its results until they are measured again."""
        return services.record_fault(actor=self.actor, **values)

    @writes(QUALITY, Reason)
    def void(self, fault: Fault, reason: str) -> Fault:
        """The instrument was right after all. It takes someone other than the finding's recorder."""
        services.void_fault(actor=self.actor, fault=fault, reason=reason)
        return fault


ROUTES = [
    Route("instruments", Instruments),
    Route("calibrations", Calibrations),
    Route("instrument-faults", InstrumentFaults),
]
