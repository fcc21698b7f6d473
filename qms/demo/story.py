"""What has happened in the sample factory, and what is left for a visitor to do."""

from pathlib import Path

from django.utils import timezone

from labeling.errors import RenderError
from qms.demo import accounts, samples
from qms.demo.type_tests import begin_programme
from qms.demo.works import DemoFailed, Works
from qms.factory.models import Factory
from qms.laboratory.services import void_test
from qms.lots.models import Lot
from qms.lots.services import close_site_lot
from qms.nonconformances.services import request_concession, scrap_isolator
from qms.projects.models import Project
from qms.specifications.models import Specification

__all__ = ["DemoFailed", "make_factory"]

GB, ISO = "gb20688.3:2006", "iso22762-3:2010"


def make_factory(url: str, samples_folder: Path) -> None:
    users = accounts.open_factory(url)
    try:
        with timezone.override(Factory.current().time_zone):
            works = Works(users)
            flats = _flats(works)
            open_lots = [_site_lot(works, flats.project), flats, _hospital(works)]
            samples.write_samples(works, samples_folder, open_lots, _museum(works))
    except RenderError as error:
        raise DemoFailed(error) from error


def _flats(works: Works) -> Lot:
    """A GB project. Its first lot escalated and was accepted; its second waits for tests."""
    project = works.start_project(
        ["engineer", "laboratory"],
        code="GB-FLATS",
        name="Block of flats (generated)",
        customer="Sample Housing Company",
        standard=GB,
        importance="ordinary",
        isolation_frequency_hz=0.4,
    )
    specification = works.specify(project, "LRB-700")
    works.attach_type_test(specification)
    works.approve_what_waits()
    units = works.order(specification, "SO-1001", "LRB700-", 36)
    first, second, cracked, measured, unmeasured = units[:23], units[23:29], units[29], units[30:31], units[31:33]

    works.make(first, days_ago=21)
    works.inspect(first)
    lot = works.close_lot(first)
    *sound, too_stiff = works.left_to_test(lot)
    works.test(sound)
    works.upload(too_stiff, "compression")
    works.upload(too_stiff, "shear", fails=True)
    works.run_jobs()
    works.test(works.left_to_test(lot))
    works.release(sound[:3])
    works.ship(sound[:2], "DN-5001")

    works.make(second, days_ago=9)
    works.inspect(second)
    open_lot = works.close_lot(second)

    works.make([cracked, *measured, *unmeasured], days_ago=3)
    works.inspect(measured)
    works.inspect([cracked], side_cracks=True)
    works.run_jobs()
    scrap_isolator(
        actor=works.quality,
        isolator=cracked,
        reason="The cover rubber cracked when it left the mould.",
        cause="The mould was opened while it was too hot.",
        corrective_action="The press now waits for the mould to cool.",
    )
    works.run_jobs()
    return open_lot


def _site_lot(works: Works, project: Project) -> Lot:
    """The shipped units wait for the outside laboratory."""
    lot = close_site_lot(actor=works.quality, project=project)
    works.run_jobs()
    return lot


def _hospital(works: Works) -> Lot:
    """An ISO project with typed tests and a voided one. A concession and a second design wait for the engineer."""
    project = works.start_project(
        ["engineer", "laboratory"],
        code="ISO-HOSPITAL",
        name="Hospital wing (generated)",
        customer="Sample Health Trust",
        standard=ISO,
        importance="important",
        isolation_frequency_hz=0.33,
    )
    specification = works.specify(project, "HDR-800")
    works.attach_type_test(specification)
    works.approve_what_waits()
    units = works.order(specification, "SO-1002", "HDR800-", 8)
    first, second, too_tall = units[:4], units[4:6], units[6]

    works.make(first, days_ago=16)
    works.inspect(first)
    typed, run_twice, *others = works.left_to_test(works.close_lot(first))
    works.type_in_tests(typed)
    short_stroke = works.upload(run_twice, "shear", amplitude_share=0.7)
    works.run_jobs()
    void_test(actor=works.second_quality, test=short_stroke, reason="The actuator's stroke limit was set too low.")
    works.test([run_twice, *others])
    works.release([typed, run_twice])
    works.ship([run_twice], "DN-5002")

    works.make([*second, too_tall], days_ago=5)
    works.inspect(second)
    works.inspect([too_tall], heights_mm=[348.6, 348.9, 349.1, 348.7])
    request_concession(
        actor=works.quality,
        nonconformance=too_tall.nonconformances.get(),
        justification="The grout bed under this isolator can be made 7 mm thinner.",
        cause="The mould was not closed fully.",
        corrective_action="The mould's gap is now gauged before each cure.",
    )
    open_lot = works.close_lot(second)

    works.attach_type_test(works.specify(project, "LNR-S600"))
    return open_lot


def _museum(works: Works) -> Specification:
    """A new project, which only the second engineer sees. It borrows the hospital's type test for one design."""
    project = works.start_project(
        ["engineer2"],
        code="ISO-MUSEUM",
        name="Museum store (generated)",
        customer="Sample City Council",
        standard=ISO,
        importance="special",
        isolation_frequency_hz=0.3,
    )
    specification = works.specify(project, "LNR-S600")
    begin_programme(works, specification)
    tested = Specification.objects.get(revision=works.products["HDR-800"].revision)
    reason = "The same compound, layers and process, 50 mm wider and under milder loads."
    works.substitute(works.specify(project, "HDR-850"), tested, reason)
    return specification
