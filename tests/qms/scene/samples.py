"""Generated values and files."""

import tomllib
from pathlib import Path

from django.core.files.base import ContentFile

ISO, GB, EN = "iso22762-3:2010", "gb20688.3:2006", "en15129:2009"
# What `ready_project` declares under EN, for the example LRB.
TYPE_TESTED = {"type_test_kv_kn_per_mm": 1500, "type_test_ramp_kn_per_mm": 1.5}
PASSWORD = "generated-for-tests"
EXAMPLES = Path(__file__).parents[3] / "examples"
ROLES = {
    "operator": "operator",
    "quality": "quality",
    "second_quality": "quality",
    "engineer": "engineer",
    "laboratory": "laboratory",
}
COMPOUND_LIMITS = {
    "min_tensile_strength_mpa": 14,
    "min_elongation_percent": 600,
    "max_compression_set_percent": 30,
    "min_peel_strength_n_per_mm": 7,
}
GOOD_BATCH = {
    "tensile_strength_mpa": 21,
    "elongation_percent": 720,
    "compression_set_percent": 18,
    "peel_strength_n_per_mm": 11,
    "tear_resistance_kn_per_m": 30,
    "ozone_cracks": False,
}


def example(name="lrb-600"):
    return tomllib.loads((EXAMPLES / f"{name}.toml").read_text())


def document(name="report.pdf"):
    return ContentFile(b"%PDF-1.4 generated for tests: " + name.encode(), name=name)


def rig_file(recording, name="rig.csv"):
    rows = (f"{t:.4f},{x:.5f},{f:.4f}" for t, x, f in zip(*recording, strict=True))
    return ContentFile("\n".join(["Time (s),Displacement (mm),Force (kN)", *rows]).encode(), name=name)
