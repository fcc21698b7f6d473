"""How long the largest import of each kind holds the write lock: pytest tests/qms/imports/benchmark.py -s"""

import os
import time

from qms.core.pages.export import MAX_EXPORT_ROWS
from qms.imports import tasks
from qms.imports.kinds.base import MAX_NEW_ROWS
from qms.imports.models import Import
from qms.imports.services import confirm_import, upload_import
from qms.orders.models import Isolator
from qms.orders.serials import MAX_SERIALS
from tests.qms.imports import sheets
from tests.qms.scene import document
from tests.qms.screens import url, visit

ROWS = int(os.environ.get("ROWS", MAX_NEW_ROWS))


def test_the_largest_imports(scene, monkeypatch):
    """At their worst: every row is an order, a run or a batch of its own."""
    spent = []

    def timed(write):
        def timing(*args, **kwargs):
            start = time.process_time()
            write(*args, **kwargs)
            spent.append(time.process_time() - start)

        return timing

    for name in ("_preview", "_commit"):
        monkeypatch.setattr(tasks, name, timed(getattr(tasks, name)))

    def measure(kind, rows, **more):
        first, repeat = (upload_import(actor=scene.quality, kind=kind, file=sheets.as_csv(rows), **more) for _ in "ab")
        tasks.preview_import.handler(first.pk)
        confirm_import(actor=scene.quality, upload=first)
        tasks.commit_import.handler(first.pk, "")
        tasks.preview_import.handler(repeat.pk)
        assert [Import.objects.get(pk=each.pk).status for each in (first, repeat)] == ["imported", "nothing_new"]
        print("{}: preview {:.1f} s, import {:.1f} s, repeat {:.1f} s of CPU".format(kind, *spent[-3:]))

    scene.ready_project()
    measure("orders", [sheets.order_row(scene, f"PO-{n}", 1, f"S{n}") for n in range(ROWS)])
    units = list(Isolator.objects.all())
    measure("made", [sheets.made_row(scene, unit.serial) | {"Mould": unit.serial} for unit in units])
    measure("batch-tests", [sheets.batch_row(scene, f"N{n}") for n in range(ROWS)])
    measured, tested = sheets.dimensions_row(scene, units[0]), sheets.typed_row(scene, units[0])
    measure("dimensions", [measured | {"Serial": unit.serial} for unit in units])
    measure("tests", [tested | {"Serial": unit.serial} for unit in units], report=document())


def test_the_largest_export(scene):
    scene.ready_project()
    for _order in range(MAX_EXPORT_ROWS // MAX_SERIALS):
        scene.issue(MAX_SERIALS)
    start = time.process_time()
    size = len(visit(scene, "quality", url("isolators", export="xlsx")).file)
    print(f"{MAX_EXPORT_ROWS} isolators as xlsx: {time.process_time() - start:.1f} s of CPU, {size} bytes")
