"""Kinds of key. Their bounds are wide enough for a wrong unit to be warned of, and keep every formula finite."""

from functools import partial

from calcs.design.keys import Key

length = partial(Key, unit="mm")
stress = partial(Key, unit="MPa", high=1e10)
steel_stress = partial(stress, usual=(50, 1500))
force = partial(Key, unit="kN", high=1e9)
stiffness = partial(Key, unit="kN/mm", high=1e9)
factor = partial(Key, low=1, high=100)
damping = partial(Key, high=0.63)  # 2/π, a rectangular loop
strain = partial(Key, high=20)
curve = partial(Key, type="numbers", low=-1e6)
