from dataclasses import dataclass


@dataclass(frozen=True)
class SamplingRules:
    clause: str
    needs_agreement: bool  # every unit is tested until the structural engineer agrees to sampling
    tests_first_made: bool = False  # the first isolator made of each design is tested on top of the sample
