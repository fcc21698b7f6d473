import pytest

from tests.qms.replay import replayable
from tests.qms.scene import ISO
from tests.qms.type_tests.bench import Bench


@replayable
def _specify(scene):
    scene.add_project(ISO)
    scene.specify()


@pytest.fixture
def bench(scene):
    """An empty programme for the example LRB, under ISO."""
    _specify(scene)
    return Bench(scene)
