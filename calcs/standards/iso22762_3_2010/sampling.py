from calcs.sampling.rules import SamplingRules

RULES = SamplingRules(clause="ISO 22762-3 6.2", needs_agreement=True)
