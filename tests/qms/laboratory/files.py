"""Generated rig files, rewritten as other rigs would write them."""

from django.core.files.base import ContentFile

from qms.approvals.services import submit
from qms.laboratory.double_shear import DOUBLE_SHEAR


def rewritten(file, header, row, name="rig.csv"):
    """`row` makes a line from the time in s, the displacement in mm and the force in kN."""
    file.seek(0)
    rows = (row(*map(float, line.split(","))) for line in file.read().decode().splitlines()[1:])
    return ContentFile("\n".join([header, *rows]).encode(), name=name)


def with_two_forces(file, name="two forces.csv", unit="", scale=1):
    """The second force is the true one."""
    header = f"Time (s),Displacement (mm),Force A{unit},Force B{unit}"
    return rewritten(file, header, lambda t, x, f: f"{t},{x},{f * 2 * scale},{f * scale}", name)


def of_a_pair(file, name="pair.csv"):
    return rewritten(file, "Time (s),Displacement (mm),Force (kN)", lambda t, x, f: f"{t},{x},{f * 2}", name)


def named(file, name):
    file.seek(0)
    return ContentFile(file.read(), name=name)


def approve_double_shear(scene):
    request = submit(actor=scene.quality, kind=DOUBLE_SHEAR, subject=scene.project)
    scene.approve_waiting()
    return request
