import math
from dataclasses import replace

import pytest

from calcs.checks import Verdict, overall
from calcs.design import check_scale_model, propose_scale_model
from calcs.errors import InputError
from calcs.standards import get_standard
from tests.calcs.design.builders import GB, HDR, ISO, LRB, rectangle, specification

X = specification(HDR)


def piece(diameter_mm, hole_mm, layer_mm, shim_mm, **more):
    sizes = {"hole_diameter_mm": hole_mm, "layer_thickness_mm": layer_mm, "shim_thickness_mm": shim_mm}
    return replace(X.design.geometry, diameter_mm=diameter_mm, **sizes, **more)


def unmet(geometry, name, standard=ISO, full=X.design.geometry):
    found = check_scale_model(full, geometry, name, get_standard(standard).design)
    return {check.id: check.verdict for check in found if check.verdict is not Verdict.PASS}


@pytest.mark.parametrize(
    ("name", "scale", "sizes", "kh", "kv"),
    [("A", None, (250, 6.3, 1.7), 0.61, 1360), ("B", 0.6, (600, 15, 4.0), 1.46, 3270)],
)
def test_the_guides_scale_models(name, scale, sizes, kh, kv):
    """ISO/TS 22762-4 Table 2."""
    model = propose_scale_model(X, name, get_standard(ISO).design, scale)
    geometry, found = model.geometry, model.properties
    assert (geometry.diameter_mm, geometry.hole_diameter_mm, geometry.layer_thickness_mm) == pytest.approx(
        sizes, abs=0.051
    )
    assert (found["s1"], found["s2"], found["kh_kn_per_mm"], found["kv_kn_per_mm"]) == pytest.approx(
        (36.4, 5, kh, kv), rel=0.011
    )
    assert overall(model.checks) is Verdict.PASS


def test_the_guides_printed_pieces():
    """Scale A's shim and hole may differ. Scale B's 2.2 mm shim is 17 % off its 2.64 mm."""
    assert unmet(piece(250, 6.3, 1.7, 1.2), "A") == {}
    assert unmet(piece(250, 0, 1.7, 1.2, hole_count=0), "A") == {}
    assert unmet(piece(600, 15, 4.0, 2.2), "B") == {"to_scale_shim_thickness_mm": "warning"}


@pytest.mark.parametrize(
    ("geometry", "name", "expected"),
    [
        (piece(500, 12.5, 3.5175, 2.09), "B", {}),
        (piece(500, 12.5, 3.5176, 2.2), "B", {"to_scale_layer_thickness_mm": "warning"}),
        (piece(499, 12.5, 3.35, 2.2), "B", {"scale_size": "fail", "scale_factor": "fail"}),
        (piece(220, 5.5, 1.49, 0.49), "A", {"scale_layer": "fail", "scale_shim": "fail"}),
        (
            piece(500, 14, 3.35, 2.2, layers=29, hole_count=2),
            "B",
            dict.fromkeys(("to_scale_layers", "to_scale_hole_count", "to_scale_hole_diameter_mm"), "warning"),
        ),
        (piece(500, 12.5, 3.35, 2.2, hole_filling="lead"), "B", {"scale_likeness": "fail"}),
        (piece(1000, 25, 1, 4.4), "B", {"scale_layer": "fail", "to_scale_layer_thickness_mm": "warning"}),
    ],
)
def test_a_given_piece(geometry, name, expected):
    assert unmet(geometry, name) == expected


def test_a_rectangle_goes_by_the_shorter_side_under_iso_and_the_longer_under_gb():
    full = specification(HDR, **rectangle(800, 600)).design.geometry
    half = piece(None, 12.5, 3.35, 2.2, shape="rectangular", length_mm=400, width_mm=300)
    assert unmet(half, "B", GB, full) == {}
    assert unmet(half, "B", ISO, full) == {"scale_size": "fail"}
    assert unmet(replace(half, length_mm=421), "B", GB, full) == {"to_scale_longer_side_mm": "warning"}


@pytest.mark.parametrize(("standard", "diameter_mm", "scale"), [(ISO, 600, 0.85), (GB, 600, 0.7), (ISO, 450, 1)])
def test_the_smallest_scale_b(standard, diameter_mm, scale):
    model = propose_scale_model(
        specification(LRB, geometry__diameter_mm=diameter_mm), "B", get_standard(standard).design
    )
    assert (model.scale, overall(model.checks)) == (scale, Verdict.PASS)
    assert (model.loads.design_force_kn, model.loads.max_displacement_mm) == pytest.approx(
        (3390 * scale**2, 264 * scale)
    )


@pytest.mark.parametrize(
    ("name", "scale", "field"),
    [("C", None, "scale_class"), ("A", 0, "scale"), ("A", 1.1, "scale"), ("A", math.nan, "scale")],
)
def test_refusals(name, scale, field):
    with pytest.raises(InputError) as raised:
        propose_scale_model(X, name, get_standard(ISO).design, scale)
    assert raised.value.field == field
