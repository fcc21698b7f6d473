"""An operator imports a sheet of measurements: first with errors, then without, and then once more."""

from tests.qms.core.test_export import xlsx_rows
from tests.qms.imports.sheets import as_csv, dimensions_row
from tests.qms.tables.files import xlsx


def test_an_import_with_errors_and_then_without(committed_scene, person):
    scene = committed_scene
    scene.ready_project()
    good, leaning = scene.make(serials=["007", "008"], inspected=False)
    rows = [dimensions_row(scene, good), dimensions_row(scene, leaning) | {"offsets_mm#1": 9}]
    operator = person().sign_in("operator")

    def upload(name, content):
        operator.submit("Preview", file=(name, content))
        scene.work()

    operator.menu("Imports")
    operator.follow("Dimensions")
    assert xlsx_rows(operator.download("Template for Excel"))[0][:2] == ["Serial", "Measured at"]
    faulty = [rows[0] | {"Serial": 7}, rows[1] | {"Measured at": "01/02/2026 08:00", "Temperature": "1,150"}]
    upload(
        "march.xlsx", xlsx({"March": [["Dimensions in March"], [], list(rows[0]), *([*r.values()] for r in faulty)]})
    )
    operator.sees_status("Has faults")
    operator.sees("4A7There is no 7, but there is 007")
    operator.sees("5B01/02/2026 08:0001/02/2026 could mean two days")
    operator.sees("5C1,1501,150 could mean two things")

    operator.follow("Upload another file")
    upload("march.csv", as_csv(rows).read())
    operator.sees_status("Ready to import")
    assert not good.inspections.exists()
    operator.press("Import the new rows")
    scene.work()
    operator.sees_status("Imported")

    operator.follow("Upload another file")
    upload("again.xlsx", xlsx({"March": [list(rows[0]), *([*row.values()] for row in rows)]}))
    operator.sees_status("Nothing new")
    operator.menu("Isolators")
    exported = operator.page.request.get(operator.page.url + "?export=xlsx").body()
    assert sorted(row[:2] for row in xlsx_rows(exported)[1:]) == [["007", "Made"], ["008", "Held"]]
