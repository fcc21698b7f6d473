"""Files for a visitor to upload, named after the units that wait for them."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from django.core.files.base import ContentFile
from django.db.models import Q

from calcs.design import to_toml
from qms.demo import catalogue, generated
from qms.demo.works import RESIDUAL_OFFSET_MM, TESTS, Works
from qms.lots.models import Lot
from qms.orders.models import Isolator
from qms.specifications.models import Specification

TEMPERATURE_C = 23
LATER_ROUNDS = "later-rounds"

README = """\
{notice}

Rig files
  Sign in as operator, type a serial into the box at the top of any page, and record a test with that
  serial's file. Give the rig {rig}, {temperature} °C, no damage and, after a shear test, a residual offset
  of {offset} mm. The files hold the time and the axial load. To give several at once, use
  "Upload rig files" on a lot's page.

{waiting}

  A lot is accepted once its drawn units have passed both tests, and quality can then release them all.
  A file that ends in -fails.csv holds its unit and starts the lot's next round. The folder {later}/
  has files for the units that it may then draw. Someone in quality who did not record a test can void it.
  The site lot's units are shipped, and their tests are for laboratory to upload.

{report}
  Sign in as laboratory, record the tests of {reported} by typing this report's values, and attach it.

{type_test}
  Sign in as quality and attach it to {specification} in {project}, with every item passed.
  Then sign in as engineer2 and approve it.

design-passes.toml, design-fails.toml
  Check them with `qms calc design FILE`. A rig file can be reduced with `qms calc loop FILE`.
"""


def write_samples(works: Works, folder: Path, lots: Sequence[Lot], untested: Specification) -> None:
    """The last lot is the outside laboratory's. `untested` lacks its type-test report."""
    (folder / LATER_ROUNDS).mkdir(parents=True)
    waiting = {lot: works.left_to_test(lot) for lot in lots}
    for lot, drawn in waiting.items():
        for unit in Isolator.objects.filter(Q(lot_member__lot=lot) | Q(site_member__lot=lot)):
            _write_rig_files(works, folder if unit in drawn else folder / LATER_ROUNDS, unit)
    reported = waiting[lots[-1]][0]
    readme = README.format(
        notice=generated.NOTICE,
        rig=works.equipment.rig,
        temperature=TEMPERATURE_C,
        offset=RESIDUAL_OFFSET_MM,
        waiting="\n".join(f"  Lot {lot} waits for {', '.join(map(str, units))}." for lot, units in waiting.items()),
        later=LATER_ROUNDS,
        report=_write(folder, works.laboratory_report(reported, TEMPERATURE_C)),
        reported=reported,
        type_test=_write(folder, works.type_test_report(untested)[0]),
        specification=untested,
        project=untested.project,
    )
    (folder / "README.txt").write_text(readme, encoding="utf-8")
    _write_designs(folder)


def _write_rig_files(works: Works, folder: Path, unit: Isolator) -> None:
    specimen = works.specimen(unit, TEMPERATURE_C)
    for kind in TESTS:
        for outcome in ("passes", "fails"):
            file = specimen.rig_file(kind, fails=outcome == "fails")
            (folder / f"{unit.serial}-{kind}-{outcome}.csv").write_bytes(file.read())


def _write_designs(folder: Path) -> None:
    sound: dict[str, Any] = catalogue.design_file("LRB-700") | {"code": "LRB-700B"}
    overloaded = sound | {"code": "LRB-700C", "loads": sound["loads"] | {"max_force_kn": 9000}}
    for outcome, design in (("passes", sound), ("fails", overloaded)):
        (folder / f"design-{outcome}.toml").write_text(f"# {generated.NOTICE}\n{to_toml(design)}", encoding="utf-8")


def _write(folder: Path, file: ContentFile) -> str:
    (folder / str(file.name)).write_bytes(file.read())
    return str(file.name)
