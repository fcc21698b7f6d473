"""The API's views that draw on many apps."""

from qms.core.api.routes import Route
from qms.overview.api.faults import FaultResults
from qms.overview.api.following import ProjectProgress, SpecificationResults
from qms.overview.api.isolators import Isolators
from qms.overview.api.verification import ChainVerification
from qms.overview.charts.api import RevisionCharts
from qms.overview.outlook.api import OrderDelivery, Outlook
from qms.overview.recall.api import IsolatorOrigins, Recalls

ROUTES = [
    Route("isolators", Isolators),
    Route("projects", ProjectProgress, "project-overview"),
    Route("specifications", SpecificationResults, "specification-overview"),
    Route("instrument-faults", FaultResults, "instrument-fault"),
    Route("audit-events", ChainVerification, "audit"),
    Route("recall", Recalls, "recall"),
    Route("isolators", IsolatorOrigins, "isolator-recall"),
    Route("revisions", RevisionCharts, "revision-overview"),
    Route("orders", OrderDelivery, "order-overview"),
    Route("outlook", Outlook, "outlook"),
]
