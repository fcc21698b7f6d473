"""Which isolators of a lot are tested, and whether the results accept the lot."""

from calcs.sampling.assessment import Assessment, assess_lot
from calcs.sampling.draw import Unit, rank, ranking_script
from calcs.sampling.plan import IMPORTANCES, minimums_shortfall, plan_rounds
from calcs.sampling.rounds import Round
from calcs.sampling.rules import SamplingRules

__all__ = [
    "IMPORTANCES",
    "Assessment",
    "Round",
    "SamplingRules",
    "Unit",
    "assess_lot",
    "minimums_shortfall",
    "plan_rounds",
    "rank",
    "ranking_script",
]
