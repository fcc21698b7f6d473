import pytest

from calcs.errors import InputError
from calcs.standards import STANDARDS, get_standard


@pytest.mark.parametrize("id", STANDARDS)
@pytest.mark.parametrize(
    "subject", ["design", "inspection", "materials", "routine", "sampling", "substitution", "type_tests"]
)
def test_every_standard_has_rules_for_every_subject(id, subject):
    assert type(getattr(get_standard(id), subject)).__module__ == f"calcs.{subject}.rules"


def test_an_unknown_standard_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r"standard: iso is not one of iso22762-3:2010, "):
        get_standard("iso")
