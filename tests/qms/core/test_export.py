"""Every list as CSV and xlsx."""

import csv
import io
import re
import zipfile
from datetime import UTC, datetime

from django.urls import get_resolver
from python_calamine import CalamineWorkbook

from qms.core.pages import Column, ListPage, Shortened
from qms.core.pages.export import cell_of, table_file
from qms.factory.models import Factory
from tests.qms.api.history import fill
from tests.qms.screens import url, visit
from tests.qms.test_page_access import routes


def csv_rows(content):
    assert content.startswith(b"\xef\xbb\xbf")
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def xlsx_rows(content):
    return CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()


def test_every_list_exports_all_that_it_counts(scene, monkeypatch):
    fill(scene)
    scene.token()
    monkeypatch.setattr("qms.core.pages.views.EXPORT_CHUNK", 20)
    pages = {route.name: getattr(route.callback, "view_class", object) for route in routes(get_resolver().url_patterns)}
    lists = {name: page for name, page in pages.items() if issubclass(page, ListPage)}
    assert len(lists) > 20
    arguments = {"recall": ("batch", scene.batch.pk)}
    for name, page in lists.items():
        address = url(name, *arguments.get(name, ()))
        screen = visit(scene, "quality" if "quality" in page.roles else "admin", address)
        assert {"?export=csv", "?export=xlsx"} <= set(screen.links), name
        text, book = (screen.client.get(f"{address}?export={each}").getvalue() for each in ("csv", "xlsx"))
        context = screen.response.context
        count = context["page"].paginator.count if context["page"].has_other_pages() else len(context["rows"])
        for header, *rows in (csv_rows(text), xlsx_rows(book)):
            assert header == [column.label for column in context["columns"] if column.label], name
            assert len(rows) == count, name
        assert b"<" not in text, name
        assert b"object at" not in text, name


def test_an_export_keeps_filters_reach_types_and_the_limit(scene, monkeypatch):
    scene.ready_project()
    scene.issue(serials=["007", "008"])
    Factory.objects.update(time_zone="Asia/Shanghai")
    scene.make(serials=["100"], inspected=False)
    design = str(scene.specification)

    def exported(account, name, **query):
        return xlsx_rows(visit(scene, account, url(name, export="xlsx", **query)).file)[1:]

    assert [row[:4] for row in exported("quality", "isolators", search="007")] == [
        ["007", "Planned", scene.project.code, design]
    ]
    assert len(exported("engineer", "isolators", status="planned", page=9)) == 2
    assert exported("laboratory", "isolators") == []
    (run,) = exported("quality", "runs")
    assert (run[2].replace(tzinfo=UTC) - scene.run.cured_at.replace(microsecond=0)).total_seconds() == 8 * 3600
    assert run[4] == 1

    monkeypatch.setattr("qms.core.pages.export.MAX_EXPORT_ROWS", 2)
    assert len(exported("quality", "isolators", status="planned")) == 2
    assert "3 rows, and an export takes 2" in visit(scene, "quality", url("isolators", export="csv")).text
    for query in ({"export": "pdf"}, {"export": "csv", "status": "other"}):
        assert visit(scene, "quality", url("isolators", **query)).status == 400


def test_text_stays_text():
    texts = ["=1+1", "+1", "-1", "@A1", "\t=1", "\r=1", "{=1}", "<r>&</r>", "http://example.com", "隔震;=1"]
    rows = [[*texts, -1.5, datetime.fromisoformat("2026-03-31 00:30")]]
    text, book = (table_file("list", each, ["name"] * 12, rows).getvalue() for each in ("csv", "xlsx"))
    guarded = [f"'{each}".replace("\t", "\t'").replace("\r", "\r'") for each in texts[:6]]
    assert csv_rows(text)[1] == [
        *guarded,
        *(each.replace(";=", ";'=") for each in texts[6:]),
        "-1.5",
        "2026-03-31 00:30:00",
    ]
    assert xlsx_rows(book)[1] == rows[0]
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(book)).read("xl/worksheets/sheet1.xml")
    assert cell_of(Column("Reason", Shortened), "x" * 200) == "x" * 200


def test_no_formula_appears_where_a_spreadsheet_splits_csv_at_semicolons():
    file = table_file("list", "csv", ["A", "B"], [["x", 'a;=1+1; @b;"=2\n+c\t-d']])
    content = b"".join(file.streaming_content).decode("utf-8-sig")
    cells = [cell.strip(' "') for cell in re.split("[;\t\n]", content)]
    assert cells[2:6] == ["'=1+1", "' @b", '\'""=2', "'+c"]
    assert cells[6].startswith("'-d")
