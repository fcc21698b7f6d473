"""The API of specifications and of what the engineer approves with them."""

from qms.core.api.routes import Route
from qms.specifications.api.calculations import VerificationParts
from qms.specifications.api.documents import ProjectSampling, QualityProgrammes, TypeTestReports
from qms.specifications.api.specifications import Specifications, Verifications
from qms.specifications.api.studies import SpecificationStudies

ROUTES = [
    Route("specifications", Specifications),
    Route("verifications", Verifications),
    Route("type-test-reports", TypeTestReports),
    Route("quality-programmes", QualityProgrammes),
    Route("projects", ProjectSampling, "project"),
    Route("specifications", SpecificationStudies, "specification"),
    Route("verifications", VerificationParts, "verification"),
]
