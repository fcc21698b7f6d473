"""The three isolators of ISO/TS 22762-4:2019 Table 4, as design files."""

import math
import tomllib
from pathlib import Path

HDR = tomllib.loads((Path(__file__).parents[3] / "examples" / "hdr-1000.toml").read_text())
ISO, TS, GB = "iso22762-3:2010", "iso-ts22762-4:2019", "gb20688.3:2006"


def isolator(diameter, hole, layer, shim, most_mpa, least_mpa, strain, *, layers=30, design_mpa=10):
    area = math.pi * (diameter**2 - hole**2) / 4
    geometry = {
        "diameter_mm": diameter,
        "hole_diameter_mm": hole,
        "hole_count": int(hole > 0),
        "layers": layers,
        "layer_thickness_mm": layer,
        "shim_thickness_mm": shim,
        "height_mm": round(layers * layer + (layers - 1) * shim + 72, 6),
    }
    loads = {
        "design_force_kn": design_mpa * area / 1000,
        "max_force_kn": most_mpa * area / 1000,
        "min_force_kn": least_mpa * area / 1000,
        "design_displacement_mm": round(layers * layer, 6),
        "max_displacement_mm": round(strain * layers * layer, 6),
    }
    flange = HDR["connection"] | {"flange_diameter_mm": 1700, "bolt_circle_mm": 1550}
    return HDR | {"geometry": HDR["geometry"] | geometry, "loads": loads, "connection": flange}


TESTED = isolator(1100, 25, 7.0, 4.4, 30, -0.5, 3.5)
SMALLER = isolator(1000, 25, 6.7, 4.4, 25, 0.5, 3.0)
LARGER = isolator(1200, 27, 7.5, 4.8, 30, 5.0, 3.2)
