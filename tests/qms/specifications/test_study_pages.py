"""The calculation's pages, and those that save nothing."""

import tomllib
from urllib.parse import unquote

import pytest
from django.core.files.base import ContentFile

from calcs.design import to_toml
from qms.audit.models import Event
from qms.specifications.services import change_specification
from qms.specifications.templatetags.calculations import TABS
from tests.calcs.design.builders import HDR, LRB, mapping
from tests.qms.screens import MARKUP, url, visit


@pytest.fixture
def specification(scene):
    scene.add_project()
    return scene.specify()


def as_shown(screen):
    """The form's values, with what its lists have selected."""
    return {bound.name: bound.value() for bound in screen.response.context["form"] if bound.value() is not None}


def send(screen, changes):
    return screen.send(as_shown(screen) | changes)


def test_the_page_lists_checks_by_utilisation_and_draws_the_figures(scene, specification):
    page, pk = visit(scene, "engineer", specification), specification.verifications.get().pk
    assert page.text.index("89 %") < page.text.index("68 %") < page.text.index("44 %")  # shim, buckling, overlap
    assert url("verification", pk) in page.links
    for name in ("section", "diagram", "loop", "shims"):
        assert f'src="{url(f"verification-{name}", pk)}"' in page.html
    figure = page.client.get(url("verification-section", pk))
    assert (figure["Content-Type"], b"257 mm" in figure.content) == ("image/svg+xml", True)
    assert (
        page.client.get(url("verification-section", pk), headers={"If-None-Match": figure["ETag"]}).status_code == 304
    )


def test_an_approval_keeps_the_verification_that_it_is_about(scene, specification):
    request, first = scene.submit_specification(), specification.verifications.get()
    loads = specification.loads | {"max_force_kn": 4600}
    change_specification(actor=scene.quality, specification=specification, loads=loads)
    scene.work()
    approval = visit(scene, "engineer", url("approval", request.pk))
    assert url("verification", first.pk) in approval.links
    assert url("verification-diagram", first.pk) in approval.html
    earlier = visit(scene, "engineer", first).text
    assert "The specification has changed since" in earlier
    assert ("4500 kN" in earlier, "4600" in earlier, "83.31 MPa" in earlier) == (True, False, True)


def test_a_trial_saves_nothing_and_gives_its_file(scene, specification):
    form = visit(scene, "engineer", url("specification-trial", specification.pk))
    events = Event.objects.count()
    tried = send(form, {"geometry.shim_thickness_mm": "2", "process": MARKUP})
    assert "Verdict Warning Fail" in tried.text
    assert "286.4 (≤ 215)" in tried.text  # 190.95 × 3 / 2
    assert tried.shows_as_text(MARKUP)
    file = tomllib.loads(unquote(next(link for link in tried.links if link.startswith("data:")).partition(",")[2]))
    assert (file["geometry"]["shim_thickness_mm"], file["loads"]) == (2, specification.loads)
    assert Event.objects.count() == events

    refused = send(form, {"geometry.hole_diameter_mm": "700"})
    assert refused.errors == {"geometry.hole_diameter_mm": "The holes do not fit in the plate."}
    assert refused.values["geometry.hole_diameter_mm"] == "700"


def test_an_uploaded_file_leaves_nothing_of_the_saved_design(scene, specification):
    form = visit(scene, "quality", url("specification-trial", specification.pk))
    values = as_shown(form.send(fill="", design_file=ContentFile(to_toml(mapping(HDR)).encode(), name="hdr.toml")))
    assert (values["kind"], values["geometry.diameter_mm"]) == ("HDR", 1000)
    assert [name for name in values if name.startswith(("lead.", "steel.", "cover_compound"))] == []


def test_an_engineer_compares_only_revisions_of_their_own_projects(scene, specification):
    thicker = scene.specify(mapping(LRB, geometry__layers=22, geometry__height_mm=274), loads={"max_force_kn": 4000})
    scene.add_project(members=())
    secret = scene.specify(mapping(HDR, code="SECRET"))

    def compared(account, other):
        return visit(scene, account, url("specification-comparison", specification.pk, revision=other.revision_id))

    own = compared("engineer", thicker)
    assert "Rubber layers 20 22" in own.text
    assert "Maximum force" not in own.text  # both are under this specification's loads
    assert "revision" in compared("engineer", secret).errors
    assert "SECRET" not in compared("engineer", secret).html
    assert "Diameter 600 mm 1000 mm" in compared("quality", secret).text


def test_another_projects_calculations_are_not_found(scene):
    scene.add_project(members=())
    specification = scene.specify()
    pk = specification.verifications.get().pk
    client = visit(scene, "engineer", url("home")).client
    for address in (
        *(url(name, specification.pk) for name in TABS),
        url("verification", pk),
        url("verification-loop", pk),
    ):
        assert client.get(address).status_code == 404
        assert client.post(address, {"scale": "0.5"}).status_code in (404, 405)


def test_all_standards(scene, specification):
    page = visit(scene, "engineer", url("specification-standards", specification.pk))
    assert "Maximum stress, σmax 15.92 MPa 34.72 MPa 15.92 MPa" in page.text


def test_scale_models_and_a_given_piece(scene, specification):
    page = visit(scene, "quality", url("specification-scale-models", specification.pk))
    assert "Diameter 180 mm 420 mm" in page.text  # layers of at least 1.5 mm, and GB's 400 mm
    assert "Minimums and scale Pass Fail" in page.send(scale="0.5").text
    assert page.send(scale="2").errors.keys() == {"scale"}
    piece = visit(scene, "quality", url("specification-test-piece", specification.pk))
    assert "Checks Pass" in send(piece, {}).text
    assert "Checks Fail" in send(piece, {"geometry.diameter_mm": "399"}).text


def test_fitting(scene, specification):
    """K_v of 1,000 mm squares with S₁ 10 and 50, for E₀ 5 MPa, κ 1 and E∞ 2,000 MPa, worked by hand."""
    page = visit(scene, "quality", url("specification-fit", specification.pk))
    typed = {"kappa": "1"}
    for place, layer_mm, layers, stiffness in ((2, 25, 4, 6688.85), (5, 5, 20, 18518.8)):
        piece = {"shape": "rectangular", "length_mm": 1000, "width_mm": 1000, "layers": layers}
        piece |= {"layer_thickness_mm": layer_mm, "kv_kn_per_mm": stiffness}
        typed |= {f"measured.{place}.{name}": value for name, value in piece.items()}
    assert send(page, typed).errors == {"measured.1.kv_kn_per_mm": "This value is required."}
    fitted = page.send(dict.fromkeys(page.values) | typed).text
    assert "Young's modulus E₀ 5 MPa" in fitted
    assert "Bulk modulus E∞ 2000 MPa" in fitted
