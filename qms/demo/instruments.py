"""The sample factory's gauges, rig and testing machine. One gauge's calibration falls due."""

from dataclasses import dataclass
from datetime import timedelta

from django.utils import timezone

from qms.core.actors import Actor
from qms.demo import generated
from qms.instruments.models import Instrument
from qms.instruments.services import create_instrument, record_calibration

VALID_FOR = timedelta(days=365)


@dataclass(frozen=True)
class Equipment:
    gauges: list[Instrument]
    rig: Instrument
    tester: Instrument


def add_equipment(quality: Actor) -> Equipment:
    def add(code: str, kind: str, name: str, days_left: int) -> Instrument:
        instrument = create_instrument(actor=quality, code=code, kind=kind, name=f"{name} (generated)")
        last = timezone.localdate() + timedelta(days=days_left)
        first = last - VALID_FOR
        rows = {"Instrument": f"{code}, {name}", "Calibrated on": first, "Valid until": last}
        file = generated.report(f"{code}-calibration", f"Calibration of {code}", rows)
        record_calibration(
            actor=quality, instrument=instrument, calibrated_on=first, valid_until=last, certificate=file
        )
        return instrument

    return Equipment(
        gauges=[add("CAL-01", "gauge", "Vernier calliper", 210), add("HG-01", "gauge", "Height gauge", 25)],
        rig=add("RIG-01", "rig", "Compression and shear rig", 150),
        tester=add("TM-01", "materials", "Tensile testing machine", 270),
    )
