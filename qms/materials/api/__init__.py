"""The API of materials, by subject."""

from qms.core.api.routes import Route
from qms.materials.api.batches import Batches, BatchTests
from qms.materials.api.compounds import Compounds, CorrectionSets
from qms.materials.api.steel import GradeLimits, Heats, HeatTests

ROUTES = [
    Route("compounds", Compounds),
    Route("correction-sets", CorrectionSets),
    Route("batches", Batches),
    Route("batch-tests", BatchTests),
    Route("grade-limits", GradeLimits),
    Route("heats", Heats),
    Route("heat-tests", HeatTests),
]
