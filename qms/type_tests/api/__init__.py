"""The API of type testing."""

from qms.core.api.routes import Route
from qms.type_tests.api.programmes import ProgrammeReports, TypeTestPieces, TypeTestProgrammes, TypeTestResults
from qms.type_tests.api.records import TypeTestRanges, TypeTestRecords

ROUTES = [
    Route("type-test-programmes", TypeTestProgrammes),
    Route("type-test-pieces", TypeTestPieces),
    Route("type-test-ranges", TypeTestRanges),
    Route("type-test-records", TypeTestRecords),
    Route("type-test-results", TypeTestResults),
    Route("type-test-programme-reports", ProgrammeReports),
]
