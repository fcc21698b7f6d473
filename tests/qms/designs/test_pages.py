import tomllib

import pytest
from django.core.files.base import ContentFile

from calcs.design import to_toml
from qms.designs.models import Revision
from tests.qms.scene import example
from tests.qms.screens import MARKUP, queries_of, url, visit

GRADES = {"steel.shim_grade": "SS400", "steel.flange_grade": "SS400"}


def fill(form, file):
    content = file if isinstance(file, bytes) else to_toml(file).encode()
    return form.send(fill="", design_file=ContentFile(content, name="design.toml"))


@pytest.mark.parametrize("name", ["lrb-600", "hdr-1000", "lnr-800x600"])
def test_a_design_file_comes_back_as_it_went_in(scene, name):
    expected = scene.add_revision(example(name)).definition | {"code": "COPY"}
    expected["steel"] = example(name).get("steel", {}) | expected["steel"]
    form = fill(visit(scene, "quality", url("design-new")), example(name))
    assert Revision.objects.count() == 1
    form.send(GRADES, code="COPY")

    revision = Revision.objects.latest("pk")
    download = visit(scene, "operator", url("revision-file", revision.pk)).response
    assert tomllib.loads(download.content.decode()) == revision.definition == expected
    assert download["Content-Disposition"] == 'attachment; filename="COPY-r1.toml"'


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (b"\xff\xfe", "text in UTF-8"),
        (b"code = ", "not valid TOML"),
        (b"#" * 70_000, "at most 64 kB"),
        (b"", "empty"),
        (example() | {"geometry": {"diametre_mm": 600}}, "geometry.diametre_mm: Unknown key"),
    ],
    ids=["binary", "syntax", "large", "empty", "key"],
)
def test_a_bad_file_is_refused_with_its_cause(scene, file, cause):
    assert cause in fill(visit(scene, "quality", url("design-new")), file).text


def test_a_file_that_differs_from_the_compounds_is_warned_of(scene):
    form = visit(scene, "quality", url("design-new"))
    assert "There is no compound NR-039" in fill(form, example()).text
    scene.add_revision(example())
    assert "rubber constants" not in fill(form, example()).text
    assert (
        "rubber constants are not those of NR-039" in fill(form, example() | {"rubber": {"shear_modulus_mpa": 1}}).text
    )


def test_a_revision_starts_from_the_newest_and_a_refusal_names_its_field(scene):
    first = scene.add_revision(example())
    form = visit(scene, "quality", url("revision-new", first.design_id))
    refused = form.send({"geometry.height_mm": "100,5"})
    assert (list(refused.errors), refused.values["geometry.height_mm"]) == (["geometry.height_mm"], "100,5")

    page = form.send({"geometry.height_mm": "260"}, note=MARKUP)
    changed = {"geometry": first.definition["geometry"] | {"height_mm": 260}}
    assert Revision.objects.get(number=2).definition == first.definition | changed
    assert page.shows_as_text(MARKUP)
    assert visit(scene, "operator", first.design).shows_as_text(MARKUP)
    listed = visit(scene, "operator", url("designs")).text
    assert "LRB-600 r2" in listed
    assert "LRB-600 r1" not in listed


def test_a_file_leaves_nothing_of_the_earlier_revision_in_the_form(scene):
    first = scene.add_revision(example())
    bare = {name: value for name, value in example().items() if name != "connection"} | {"construction": "III-recessed"}
    form = fill(visit(scene, "quality", url("revision-new", first.design_id)), bare)
    assert form.values["connection.bolt_count"] == ""


def test_the_list_has_a_query_budget(scene):
    scene.add_revision(example())
    few = queries_of(scene, "quality", url("designs"))
    scene.add_revision(example("lnr-800x600"))
    assert queries_of(scene, "quality", url("designs")) == few
