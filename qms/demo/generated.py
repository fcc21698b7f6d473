"""Made-up readings, rig files and reports. Each file says so in its first line."""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.core.files.base import ContentFile
from django.utils.html import format_html, format_html_join

from calcs.inspection import readings_for
from calcs.loops.generated import generate_compression, generate_shear
from calcs.routine import Criteria
from labeling.pdf import FONT_STACK, render_pdf
from qms.orders.models import Isolator

NOTICE = "Generated sample: not a real measurement or document."
SCATTER = 0.04  # of a sound unit's properties about their design values
TOO_STIFF = {"shear": 1.24, "compression": 1.42}  # beyond class S-A's 15 % and K_v's 30 %
SHEAR_RIG_HZ = 0.05  # slower than the building, so that results need correcting


def readings(isolator: Isolator, kind: str) -> dict[str, Any]:
    """Well inside every tolerance."""
    specification, dice = isolator.specification, random.Random(isolator.serial)
    asked = readings_for(kind, specification.revision.parsed, specification.project.rules.inspection)
    if kind == "appearance":
        return {reading.name: reading.nominal for reading in asked}
    values = {}
    for reading in asked:
        nominal = reading.nominal or 0
        spread = min(0.4 * ((reading.high or nominal) - nominal), 0.8)
        values[reading.name] = [round(abs(nominal + dice.uniform(-spread, spread)), 1) for _ in range(reading.count)]
    return values


@dataclass(frozen=True)
class Specimen:
    """A unit on the rig at one temperature."""

    serial: str
    criteria: Criteria
    temperature_c: float

    def properties(self, kind: str, *, fails: bool = False) -> dict[str, float]:
        """As the rig measures them, before any correction."""
        dice = random.Random(f"{self.serial} {kind}")
        values = {}
        for name, design_value in sorted(self.criteria.design_values.items()):
            if (name == "kv_kn_per_mm") == (kind == "compression"):
                share = TOO_STIFF[kind] if fails and name.startswith("k") else 1 + dice.uniform(-SCATTER, SCATTER)
                values[name] = float(f"{design_value * share * self._on_the_rig(name):.4g}")
        return values

    def rig_file(self, kind: str, *, fails: bool = False, amplitude_share: float = 1) -> ContentFile:
        values = self.properties(kind, fails=fails)
        force_kn = self.criteria.design_force_kn or 0
        seed = random.Random(f"{self.serial} {kind} {fails} {amplitude_share}").getrandbits(32)
        if kind == "compression":
            names = "Time (s),Vertical displacement (mm),Vertical force (kN)"
            columns = [*generate_compression(force_kn=force_kn, kv_kn_per_mm=values["kv_kn_per_mm"], seed=seed)]
        else:
            names = "Time (s),Horizontal displacement (mm),Horizontal force (kN),Vertical force (kN)"
            amplitude_mm = (self.criteria.amplitude_mm or 0) * amplitude_share
            loops = generate_shear(
                amplitude_mm=amplitude_mm,
                kh_kn_per_mm=values.get("kh_kn_per_mm") or values["kd_kn_per_mm"] + values["qd_kn"] / amplitude_mm,
                heq=values.get("heq"),
                qd_kn=values.get("qd_kn"),
                frequency_hz=SHEAR_RIG_HZ,
                seed=seed,
            )
            columns = [*loops, np.random.default_rng(seed).normal(force_kn, force_kn / 1000, len(loops.time_s))]
        rows = (",".join(f"{value:.4f}" for value in row) for row in zip(*columns, strict=True))
        lines = [NOTICE, f"Specimen,{self.serial}", "", names, *rows, ""]
        return ContentFile("\n".join(lines).encode(), name=f"{self.serial}-{kind}-generated.csv")

    def _on_the_rig(self, name: str) -> float:
        tested = {"temperature": self.temperature_c, "frequency": SHEAR_RIG_HZ}
        reference = {"temperature": self.criteria.temperature_c or 0, "frequency": self.criteria.frequency_hz or 0}
        curves = [curve for curve in self.criteria.curves if curve.property == name]
        return math.prod(curve.at(tested[curve.variable]) / curve.at(reference[curve.variable]) for curve in curves)


def report(name: str, title: str, rows: Mapping[str, object]) -> ContentFile:
    """A one-page PDF that stands in for someone else's document."""
    cells = format_html_join("", "<tr><td>{}</td><td>{}</td></tr>", rows.items())
    style = f"body {{ font: 10pt {FONT_STACK} }} td {{ padding: 1mm 8mm 1mm 0; border-bottom: 0.2mm solid #bbb }}"
    body = format_html("<title>{0}</title><p>{1}</p><h1>{0}</h1><table>{2}</table>", title, NOTICE, cells)
    return ContentFile(render_pdf(f"<style>{style}</style>{body}"), name=f"{name}-generated.pdf")
