import pytest

from qms.audit.triggers import drop_triggers, install_triggers
from tests.qms.scene import Scene


@pytest.fixture
def scene(db):
    """An empty factory with an account for each role. Jobs run when the scene is told to `work`."""
    return Scene()


@pytest.fixture
def committing_db(transactional_db):
    """For tests with threads or a live server. Emptying the tables afterwards needs the triggers gone."""
    install_triggers()
    yield
    drop_triggers()


@pytest.fixture
def committed_scene(committing_db):
    return Scene()
