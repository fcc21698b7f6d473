"""A type test in one customer's project, and a slightly larger design that lacks one in another's."""

from qms.approvals.services import submit
from qms.specifications.approval_kinds import SAMPLING
from qms.specifications.selectors import readiness_of
from qms.substitutions.services import submit_substitution
from tests.qms.replay import replayable
from tests.qms.scene import GB, document, example

SECRET = "zebra"  # in every name that belongs to the lending project
MILDER = {"max_force_kn": 4400, "min_force_kn": 400, "max_displacement_mm": 250}


def sized(diameter_mm, **values):
    file = example()
    return file | {"geometry": file["geometry"] | {"diameter_mm": diameter_mm}} | values


def add_lender(scene, standard=GB, **terms):
    """Its engineer is `scene.lender`."""
    scene.lender = scene.add_user("zebra_engineer", "engineer")
    names = {"code": "ZEBRA-1", "name": "Zebra clinic", "customer": "Zebra Trust"}
    scene.add_project(standard, members=["zebra_engineer"], **names | terms)
    scene.tested = scene.specify(example() | {"code": "ZEBRA-600"})
    scene.submit_specification()


def add_borrower(scene, standard=GB, **terms):
    """With all but a type test."""
    scene.add_project(standard, **terms)
    scene.attach_programme()
    if scene.project.rules.sampling.needs_agreement:
        submit(actor=scene.quality, kind=SAMPLING, subject=scene.project)
    scene.specify(sized(620, code="LRB-620"), loads=MILDER)
    scene.submit_specification()
    scene.approve_waiting()
    scene.batch, scene.shim_heat, scene.flange_heat = scene.add_batch(), scene.add_heat(5), scene.add_heat(40)


@replayable
def lend(scene, standard=GB):
    """`scene.report` is an outside laboratory's."""
    add_lender(scene, standard)
    scene.report = scene.attach_type_test(number="ZEBRA-1/TT", file=document("zebra.pdf"))
    scene.approve_waiting(scene.lender)
    add_borrower(scene, standard)


def substitute(scene, **values):
    usual = {
        "specification": scene.specification,
        "report": values.get("report") or scene.report,
        "reason": "The same mould, a size up",
    }
    return submit_substitution(actor=scene.quality, **usual | values)


def readiness(specification):
    return readiness_of([specification.pk])[specification.pk]


def substitute_within_the_project(scene):
    """The newest specification lends its report to a further one, and stays the newest."""
    tested = scene.specification
    scene.specify(sized(620, code="LRB-620"), loads=MILDER)
    substitution = substitute(scene, report=tested.type_test_reports.get())
    scene.specification = tested
    return substitution
