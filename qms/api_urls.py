"""The routes under /api/v1/. Nothing but a serial or a code may follow `isolators/` or `projects/`."""

from django.urls import path, re_path
from rest_framework.routers import SimpleRouter

from qms.accounts.api import Caller, Tokens, Users
from qms.approvals.api import Approvals
from qms.audit.api import AuditEvents
from qms.core.api.manual import Docs, Schema
from qms.core.api.problems import unknown_route
from qms.designs.api import Designs, Revisions
from qms.factory.api import FactorySettings
from qms.inspections.api import Inspections
from qms.instruments.api import Calibrations, InstrumentFaults, Instruments
from qms.jobs.api import Jobs
from qms.laboratory.api.double_shear import ProjectDoubleShear
from qms.laboratory.api.rig_files import RigProfiles, StagedFiles
from qms.laboratory.api.routine_tests import RoutineTests
from qms.lots.api import Lots
from qms.materials.api.batches import Batches, BatchTests
from qms.materials.api.compounds import Compounds, CorrectionSets
from qms.materials.api.steel import GradeLimits, Heats, HeatTests
from qms.nonconformances.api import Nonconformances, Scrappings
from qms.orders.api import OrderLines, Orders
from qms.overview.api.faults import FaultResults
from qms.overview.api.isolators import Isolators
from qms.overview.api.verification import ChainVerification
from qms.production.api import Runs
from qms.projects.api import Members, Projects
from qms.releases.api import Releases, Shipments
from qms.specifications.api.calculations import VerificationParts
from qms.specifications.api.documents import ProjectSampling, QualityProgrammes, TypeTestReports
from qms.specifications.api.specifications import Specifications, Verifications
from qms.specifications.api.studies import SpecificationStudies
from qms.type_tests.api.programmes import ProgrammeReports, TypeTestPieces, TypeTestProgrammes, TypeTestResults
from qms.type_tests.api.records import TypeTestRanges, TypeTestRecords

COLLECTIONS = {
    "users": Users,
    "tokens": Tokens,
    "jobs": Jobs,
    "audit-events": AuditEvents,
    "projects": Projects,
    "members": Members,
    "approvals": Approvals,
    "instruments": Instruments,
    "calibrations": Calibrations,
    "instrument-faults": InstrumentFaults,
    "compounds": Compounds,
    "correction-sets": CorrectionSets,
    "batches": Batches,
    "batch-tests": BatchTests,
    "grade-limits": GradeLimits,
    "heats": Heats,
    "heat-tests": HeatTests,
    "designs": Designs,
    "revisions": Revisions,
    "specifications": Specifications,
    "verifications": Verifications,
    "type-test-reports": TypeTestReports,
    "quality-programmes": QualityProgrammes,
    "orders": Orders,
    "order-lines": OrderLines,
    "isolators": Isolators,
    "runs": Runs,
    "inspections": Inspections,
    "lots": Lots,
    "routine-tests": RoutineTests,
    "rig-profiles": RigProfiles,
    "type-test-programmes": TypeTestProgrammes,
    "type-test-pieces": TypeTestPieces,
    "type-test-ranges": TypeTestRanges,
    "type-test-records": TypeTestRecords,
    "type-test-results": TypeTestResults,
    "type-test-programme-reports": ProgrammeReports,
    "nonconformances": Nonconformances,
    "scrappings": Scrappings,
    "releases": Releases,
    "shipments": Shipments,
}

router = SimpleRouter()
for prefix, view in COLLECTIONS.items():
    router.register(prefix, view, basename=prefix)
router.register("projects", ProjectSampling, basename="project")
router.register("projects", ProjectDoubleShear, basename="project-pairs")
router.register("rig-files", StagedFiles, basename="rig-files")
router.register("specifications", SpecificationStudies, basename="specification")
router.register("verifications", VerificationParts, basename="verification")
router.register("instrument-faults", FaultResults, basename="instrument-fault")
router.register("audit-events", ChainVerification, basename="audit")

app_name = "api"
urlpatterns = [
    path("schema/", Schema.as_view(), name="schema"),
    path("docs/", Docs.as_view(), name="docs"),
    path("me/", Caller.as_view({"get": "retrieve"}), name="me"),
    path("factory/", FactorySettings.as_view({"get": "retrieve", "patch": "partial_update"}), name="factory"),
    *router.urls,
    re_path("", unknown_route),
]
