import pytest

from calcs.design import parse_specification
from calcs.substitution import all_rules, piece_shortfalls, shortfalls
from calcs.type_tests import Subject, Terms
from tests.calcs.substitution.table_4 import GB, ISO, SMALLER, TESTED, isolator

BRITTLE, CRYSTAL = {"inner.brittleness", "cover.brittleness"}, {"inner.crystallisation", "cover.crystallisation"}
SERIES = {"isolator.shear_by_temperature"}


def subject(file, standard=ISO, **terms):
    return Subject(standard, parse_specification(file), Terms(**{"tolerance_class": "S-A"} | terms))


@pytest.mark.parametrize(
    ("standard", "term", "tested", "new", "items"),
    [
        (ISO, "min_service_temperature_c", -20, -20, set()),
        (ISO, "min_service_temperature_c", -20, None, set()),
        (ISO, "min_service_temperature_c", -20, -21, BRITTLE | SERIES),
        (ISO, "min_service_temperature_c", None, -10, BRITTLE),
        (ISO, "min_service_temperature_c", 5, None, CRYSTAL | SERIES),
        (GB, "min_service_temperature_c", -5, -20, BRITTLE),
        (ISO, "max_service_temperature_c", 35, None, SERIES),
        (ISO, "tolerance_class", "S-B", "S-A", {"isolator.shear"}),
        (ISO, "tolerance_class", "S-A", "S-B", set()),
        ("en15129:2009", "tolerance_class", "S-B", "S-A", set()),
        (ISO, "temperature_c", 23, 27, {"isolator.ageing", "isolator.creep"}),
        (ISO, "temperature_c", 27, 23, set()),
    ],
)
def test_an_item_judged_on_milder_terms_does_not_carry_over(standard, term, tested, new, items):
    one, other = subject(TESTED, standard, **{term: tested}), subject(SMALLER, standard, **{term: new})
    assert set(shortfalls(one, other)) == items


def test_nor_does_one_that_proved_less_than_is_relied_on():
    def lost(new, tested=TESTED):
        return set(shortfalls(subject(tested), subject(new)))

    assert lost(isolator(1000, 25, 6.7, 4.4, 25, 0.5, 3, design_mpa=10.001)) == {"isolator.creep"}
    uplift = isolator(1000, 25, 6.7, 4.4, 25, -0.4, 3)
    assert lost(uplift) == set()
    assert lost(uplift | {"limits": {"tension_safety_factor": 2}}) == {"isolator.tension"}  # 0.8 against 0.75 MPa
    assert lost(uplift | {"limits": {"tensile_yield_force_kn": 600}}) == {"isolator.tension"}  # 0.764 MPa
    strains = {"ultimate_strain_at_nominal": 3.6, "ultimate_strain_at_twice_nominal": 3}
    claim = {"declared": strains | {"nominal_stress_mpa": 10}}
    assert (lost(SMALLER | claim), lost(SMALLER | claim, TESTED | claim)) == ({"isolator.ultimate"}, set())


def test_gb_goes_by_the_s2_of_the_test_piece_itself():
    half = SMALLER["geometry"] | {"diameter_mm": 500, "layer_thickness_mm": 3.35}
    tests = {
        "isolator.ultimate": [{"geometry": half}, {"geometry": half | {"diameter_mm": 501}}],
        "isolator.shear_by_stress": [{"geometry": half}, {"geometry": {}}],
    }
    assert set(piece_shortfalls(tests, subject(SMALLER), all_rules()[GB])) == {"isolator.ultimate"}
    assert piece_shortfalls(tests, subject(SMALLER), all_rules()[ISO]) == {}


def test_a_frequency_series_must_reach_the_new_isolation_frequency():
    """Within the project's allowance of 5 %."""
    tests = {"isolator.shear_by_frequency": [{"points": [{"frequency_hz": hz} for hz in (0.021, 0.1, 0.38)]}]}
    subjects = (subject(SMALLER, frequency_hz=hz) for hz in (0.0199, 0.02, 0.4, 0.401))
    assert [len(piece_shortfalls(tests, new, all_rules()[ISO])) for new in subjects] == [1, 0, 0, 1]
