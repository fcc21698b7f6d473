import pytest
from django.core.files.base import ContentFile

from calcs.design import to_toml
from tests.calcs.design.builders import EN, GB, HDR, ISO, LRB, mapping

SQUARE = {"shape": "rectangular", "length_mm": 1000, "width_mm": 1000}


@pytest.fixture
def address(scene):
    scene.add_project()
    return f"specifications/{scene.specify().pk}/"


def upload(content):
    return ContentFile(content.encode(), name="design.toml")


def test_a_stored_calculation(api, address):
    verification = api.get(api.get(address)["verification_url"])
    assert verification["report_url"] is None
    assert api.refusal("GET", verification["url"] + "report/")[:2] == (404, "not_found")
    calculation = api.get(verification["calculation_url"])
    assert [check["id"] for check in calculation["checks"][2:4]] == [
        "curve_range_max",
        "shim_stress",
    ]  # after 2 warnings
    assert [default["field"] for default in calculation["assumed_defaults"]] == ["lead.initial_stiffness_ratio"]
    assert calculation["shims"]["cases"][1]["moment_kn_m"] == pytest.approx((4500 * 264 + 304.3 * 167) / 2000, rel=1e-4)
    assert b"600 mm" in api.download(verification["url"] + "figures/section/")


def test_a_trial_saves_nothing(scene, api_as, address):
    engineer = api_as("engineer")
    before = engineer.get(address)
    tried = engineer.act(address + "trial/", limits=before["limits"] | {"shim_allowable_stress_mpa": 190})
    assert (tried["verdict"], tried["checks"][0]["id"]) == ("fail", "shim_stress")
    assert engineer.get(address) == before
    geometry = mapping(LRB)["geometry"] | {"height_mm": 100}
    assert engineer.refusal("POST", address + "trial/", {"geometry": geometry}) == (
        400,
        "invalid",
        "geometry.height_mm",
    )


def test_a_trial_of_an_uploaded_file(api, address):
    tried = api.act(address + "trial/", design_file=upload(to_toml(mapping(HDR))))
    assert tried["definition"] == mapping(HDR)
    assert tried["design_values"]["kv_kn_per_mm"] == pytest.approx(5451, abs=1)
    assert api.refusal("POST", address + "trial/", {"design_file": upload("=")})[0] == 400
    misspelt = upload(to_toml(mapping(HDR)) + 'shim_stres_factor = ""\n')
    assert api.refusal("POST", address + "trial/", {"design_file": misspelt})[2].endswith("shim_stres_factor")


def test_comparisons(scene, api_as, address):
    sides = api_as("engineer").get(address + "standards/")["sides"]
    stresses = {side["standard"]: round(side["properties"]["max_stress_mpa"], 2) for side in sides}
    assert stresses == {ISO: 15.92, GB: 34.72, EN: 15.92}
    scene.add_project(members=())
    other = f"{address}comparison/?revision={scene.specify(mapping(HDR)).revision_id}"
    assert api_as("engineer").refusal("GET", other) == (400, "invalid", "revision")
    ours, theirs = (side["definition"] for side in api_as("quality").get(other)["sides"])
    assert (theirs["kind"], theirs["loads"], theirs["standard"]) == ("HDR", ours["loads"], GB)


def test_a_proposed_piece_is_checked(api, address):
    _a, b = api.get(address + "scale-models/?scale=0.5")["scale_models"]
    assert (b["geometry"]["diameter_mm"], b["loads"]["design_force_kn"], b["verdict"]) == (300, 847.5, "fail")
    verdicts = [api.act(address + "test-piece/", scale_class=name, geometry=b["geometry"])["verdict"] for name in "AB"]
    assert verdicts == ["pass", "fail"]
    assert api.refusal("POST", address + "test-piece/", {"scale_class": "C", "geometry": b["geometry"]})[0] == 400


def test_fitting(api, address):
    """For E₀ 5 MPa, κ 1 and E∞ 2,000 MPa, worked by hand."""
    measured = [
        SQUARE | {"layers": 4, "layer_thickness_mm": 25, "kv_kn_per_mm": 6688.85},
        SQUARE | {"layers": 20, "layer_thickness_mm": 5, "kv_kn_per_mm": 18518.8},
    ]
    fit = api.act(address + "fit/", measured=measured, kappa=1)
    assert (fit["youngs_modulus_mpa"], fit["bulk_modulus_mpa"]) == pytest.approx((5, 2000), rel=1e-4)
    assert api.refusal("POST", address + "fit/", {"measured": measured[:1]}) == (400, "invalid", "measured")
