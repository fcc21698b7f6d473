from qms.materials.models.rubber import Batch, BatchTest, Compound, CorrectionSet
from qms.materials.models.steel import GradeLimit, Heat, HeatTest, OtherSteel

__all__ = ["Batch", "BatchTest", "Compound", "CorrectionSet", "GradeLimit", "Heat", "HeatTest", "OtherSteel"]
