"""The example design files, with changes. `geometry__layers=20` sets a key, and None removes one."""

import tomllib
from pathlib import Path

from calcs.design import parse_specification, verify
from calcs.standards import get_standard

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"
ISO, GB, EN = "iso22762-3:2010", "gb20688.3:2006", "en15129:2009"
HDR, LRB = "hdr-1000", "lrb-600"

# ISO/TS 22762-4:2019 Table 16, measured from 10 % to 270 % strain.
TS_CURVES = {
    "rubber__strength_ratio": 0.408,
    "rubber__shear_modulus_curve": [2.855, -3.878, 2.903, -1.016, 0.1364],
    "rubber__damping_curve": [0.9150, 0.2364, -0.1804, 0.02902],
    "rubber__strength_ratio_curve": [0.9028, 0.2711, -0.2083, 0.03421],
    "rubber__curve_min_strain": 0.1,
    "rubber__curve_max_strain": 2.7,
}
RECESSED = {"construction": "III-recessed", "connection": None}
NO_HOLE = {"geometry__hole_diameter_mm": None, "geometry__hole_count": None}


def rectangle(length_mm, width_mm):
    sides = {"geometry__length_mm": length_mm, "geometry__width_mm": width_mm}
    return {"geometry__shape": "rectangular", "geometry__diameter_mm": None} | sides


def mapping(name, **changes):
    file = tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))
    for path, value in changes.items():
        section, _, key = path.rpartition("__")
        table = file.setdefault(section, {}) if section else file
        if value is None:
            table.pop(key, None)
        else:
            table[key] = value
    return file


def specification(name, **changes):
    return parse_specification(mapping(name, **changes))


def verified(name, **changes):
    parsed = specification(name, **changes)
    return verify(parsed, get_standard(parsed.standard).design)


def properties(name, **changes):
    return verified(name, **changes).properties


def checks(name, **changes):
    return {check.id: check for check in verified(name, **changes).checks}
