from calcs.sampling.rules import SamplingRules

RULES = SamplingRules(clause="GB 20688.3 9.3.2", needs_agreement=False)
