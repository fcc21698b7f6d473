"""What the sample factory makes, and from what. Every figure is made up."""

from dataclasses import dataclass
from datetime import date
from importlib.resources import files
from typing import Any

from calcs.design import from_toml
from qms.core.actors import Actor
from qms.designs.models import Revision
from qms.designs.services import create_design
from qms.instruments.models import Instrument
from qms.materials.models import Batch, Compound
from qms.materials.services.rubber import add_correction_set, create_compound, log_batch
from qms.materials.services.steel import declare_grade_limit, log_heat

SOURCE = "Generated sample values"
MILL = "Sample Steel Mill"
DESIGNS = ("LRB-700", "HDR-800", "HDR-850", "LNR-S600")
PROJECT_PARTS = ("standard", "loads", "limits", "declared")


def _by_temperature(name: str, *coefficients: float) -> dict[str, Any]:
    shape = {"form": "polynomial", "coefficients": coefficients, "low": -10, "high": 40}
    return {"property": name, "variable": "temperature", **shape}


def _by_frequency(name: str, slope: float) -> dict[str, Any]:
    shape = {"form": "logarithmic", "coefficients": (1, slope), "low": 0.005, "high": 2}
    return {"property": name, "variable": "frequency", **shape}


COMPOUNDS: dict[str, dict[str, Any]] = {
    "NR-40": {
        "name": "Natural rubber, G 0.4 MPa (generated)",
        "limits": {"min_tensile_strength_mpa": 15, "min_elongation_percent": 600, "max_compression_set_percent": 25},
    },
    "HD-60": {
        "name": "High-damping rubber, G 0.6 MPa (generated)",
        "high_damping": True,
        "limits": {"min_tensile_strength_mpa": 10, "min_elongation_percent": 650, "max_compression_set_percent": 45},
    },
}
CURVES = {
    "NR-40": [
        _by_temperature("kv_kn_per_mm", 1.05, -0.002),
        _by_temperature("kh_kn_per_mm", 1.06, -0.003),
        _by_temperature("kd_kn_per_mm", 1.06, -0.003),
        _by_temperature("qd_kn", 1.2, -0.009),
        _by_frequency("kd_kn_per_mm", 0.03),
        _by_frequency("qd_kn", 0.07),
    ],
    "HD-60": [
        _by_temperature("kv_kn_per_mm", 1.09, -0.004),
        _by_temperature("kh_kn_per_mm", 1.25, -0.014, 0.00014),
        _by_temperature("heq", 1.08, -0.0035),
        _by_frequency("kh_kn_per_mm", 0.12),
        _by_frequency("heq", 0.05),
    ],
}
BATCH_VALUES = {
    "NR-40": {"tensile_strength_mpa": 19.4, "elongation_percent": 680, "compression_set_percent": 17},
    "HD-60": {"tensile_strength_mpa": 13.1, "elongation_percent": 760, "compression_set_percent": 36},
}
# Grade and thickness in mm, then yield stress and tensile strength in MPa.
PLATES = (("Q235", 3.2, 292, 431), ("Q235", 30, 268, 424), ("SS400", 4, 301, 447), ("SS400", 32, 276, 438))


@dataclass(frozen=True)
class Product:
    revision: Revision
    loads: dict[str, Any]
    limits: dict[str, Any]
    batches: list[Batch]


def design_file(code: str) -> dict[str, Any]:
    return from_toml((files("qms.demo") / "designs" / f"{code}.toml").read_bytes())


def stock_steel(quality: Actor, operator: Actor) -> None:
    strengths = {"min_yield_mpa": 225, "min_tensile_mpa": 370, "max_tensile_mpa": 500}
    declare_grade_limit(actor=quality, grade="Q235", up_to_mm=40, source=SOURCE, **strengths)
    for number, (grade, thickness_mm, yield_mpa, tensile_mpa) in enumerate(PLATES, start=7101):
        plate: dict[str, Any] = {"supplier": MILL, "number": f"H{number}", "grade": grade, "thickness_mm": thickness_mm}
        log_heat(actor=operator, yield_mpa=yield_mpa, tensile_mpa=tensile_mpa, **plate)


def add_products(quality: Actor, operator: Actor, mixed_on: date, tester: Instrument) -> dict[str, Product]:
    products = {}
    for code in DESIGNS:
        file = design_file(code)
        compound = Compound.objects.filter(code=file["compound"]).first()
        compound = compound or _add_compound(quality, operator, file["compound"], file["rubber"], mixed_on, tester)
        definition = {name: part for name, part in file.items() if name not in PROJECT_PARTS}
        revision = create_design(actor=quality, code=code, compound=compound, definition=definition, note=SOURCE)
        products[code] = Product(revision, file["loads"], file["limits"], list(compound.batches.order_by("pk")))
    return products


def _add_compound(
    quality: Actor, operator: Actor, code: str, rubber: dict[str, Any], mixed_on: date, tester: Instrument
) -> Compound:
    compound = create_compound(actor=quality, code=code, rubber=rubber, **COMPOUNDS[code])
    add_correction_set(actor=quality, compound=compound, curves=CURVES[code], source=SOURCE)
    for number, scatter in enumerate((1, 0.98, 1.03), start=1):
        values = {name: round(value * scatter, 1) for name, value in BATCH_VALUES[code].items()}
        values["ozone_cracks"] = False
        log_batch(
            actor=operator,
            compound=compound,
            number=f"{code}-B{number}",
            mixed_on=mixed_on,
            values=values,
            instruments=[tester],
        )
    return compound
