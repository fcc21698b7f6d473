import pytest

from tests.qms.scene import ISO
from tests.qms.type_tests.bench import Bench


@pytest.fixture
def bench(scene):
    """An empty programme for the example LRB, under ISO."""
    scene.add_project(ISO)
    scene.specify()
    return Bench(scene)
