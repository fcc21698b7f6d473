"""A generated factory, taken through each step by the real services.

    project = scene.ready_project()                 # approved in full, with scene.specification and materials
    units = scene.make(5)                           # issued, made and inspected
    lot = scene.accept_lot()                        # closed, with every drawn unit passed
    scene.release(*units)
    scene.ship(*units)

Steps use the newest project and specification unless told otherwise, and run the jobs that they add. Labels and
certificates are slow, so they are made only by `work(documents=True)`, and by `ship`. Calculation reports need
`work(reports=True)`, and the records of decisions `work(records=True)`.
"""

from tests.qms.scene.contexts import days_ago, refused
from tests.qms.scene.floor import Scene
from tests.qms.scene.samples import (
    COMPOUND_LIMITS,
    EN,
    EXAMPLES,
    GB,
    GOOD_BATCH,
    ISO,
    PASSWORD,
    ROLES,
    TYPE_TESTED,
    document,
    example,
    rig_file,
)

__all__ = [
    "COMPOUND_LIMITS",
    "EN",
    "EXAMPLES",
    "GB",
    "GOOD_BATCH",
    "ISO",
    "PASSWORD",
    "ROLES",
    "TYPE_TESTED",
    "Scene",
    "days_ago",
    "document",
    "example",
    "refused",
    "rig_file",
]
