"""Imports through the pages and the API, and their templates."""

from io import BytesIO

import pytest
from django.utils import translation
from python_calamine import CalamineWorkbook

from qms.audit.models import Event
from qms.imports.kinds import IMPORTERS
from qms.imports.services import template_file
from qms.orders.models import Order
from qms.tables.entries import read_entries
from tests.qms.api.client import Api
from tests.qms.imports.sheets import as_csv, order_row
from tests.qms.screens import MARKUP, url, visit


def test_the_api_previews_and_imports_in_the_tokens_name(scene):
    scene.ready_project()
    api, file = Api(scene.token()), as_csv([order_row(scene)])
    upload = api.start("imports/", kind="orders", file=file)
    assert (upload["status"], upload["new_count"], api.get(upload["rows_url"])["rows"]) == ("checking", None, [])
    assert api.refusal("POST", upload["url"] + "confirm/") == (409, "wrong_status", None)
    scene.work()
    assert api.get(upload["rows_url"])["rows"][0]["values"]["serials"] == ["001~003"]
    api.start(upload["url"] + "confirm/")
    scene.work()
    assert api.get(upload["url"])["status"] == "imported"
    assert api.get(upload["rows_url"])["rows"][0]["record_url"] == Order.objects.get().get_absolute_url()
    assert Event.objects.get(action="order.created").token_name == "quality"
    assert api.download(upload["file_url"]) == as_csv([order_row(scene)]).read()
    assert api.download("imports/template/?kind=made&file_type=csv").startswith(b'\xef\xbb\xbf"Serial",')
    assert Api(scene.token("laboratory")).refusal("GET", upload["rows_url"])[0] == 404


def test_pages_offer_each_role_its_kinds_and_show_cells_as_text(scene):
    offered = visit(scene, "laboratory", url("imports")).links
    assert [link for link in offered if "/new/" in link] == [url("import-new", "tests")]
    assert visit(scene, "laboratory", url("import-new", "made")).status == 404
    assert visit(scene, "operator", url("import-new", "orders")).status == 403
    assert visit(scene, "quality", url("import-new", "other")).status == 404
    row = {"Project": MARKUP, "Order": "=1", "Design": "%(x)s", "Quantity": 1, MARKUP: 1}
    address = visit(scene, "quality", url("import-new", "orders")).send(file=as_csv([row])).address
    scene.work()
    page = visit(scene, "quality", address)
    assert page.shows_as_text(f"1 E {MARKUP} This column is unknown")
    assert page.shows_as_text(f"No project has the code {MARKUP}")
    assert visit(scene, "laboratory", address).status == 404


@pytest.mark.parametrize(("language", "heading"), [("en", "Serial"), ("zh-hans", "序列号")])
def test_every_template_is_read_without_a_fault_in_its_header(language, heading):
    for kind, importer in IMPORTERS.items():
        with translation.override(language):
            text, book = (template_file(kind, each).getvalue() for each in ("csv", "xlsx"))
        read = read_entries(BytesIO(text + b"x\n"), importer.fields, zone=None, max_rows=1)
        assert read.faults == []
        assert list(read.entries[0].columns) == [field.key for field in importer.fields]
        (header,) = CalamineWorkbook.from_filelike(BytesIO(book)).get_sheet_by_index(0).to_python()
        assert ",".join(f'"{name}"' for name in header) == text.decode("utf-8-sig").strip()
    assert header[0] == heading
