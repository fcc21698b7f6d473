from calcs.sampling.rules import SamplingRules

RULES = SamplingRules(clause="EN 15129 8.2.1, sampled as ISO 22762-3 6.2", needs_agreement=True, tests_first_made=True)
