import gc
from contextlib import nullcontext

import pytest
from django.utils import timezone, translation

from qms.audit.triggers import drop_triggers, install_triggers
from tests.qms.replay import watched
from tests.qms.scene import Scene


def pytest_configure(config):
    config.addinivalue_line("markers", "database: uses the database, and so runs on PostgreSQL too")


def pytest_itemcollected(item):
    if {"db", "transactional_db"} & set(getattr(item, "fixturenames", ())) or item.get_closest_marker("django_db"):
        item.add_marker("database")


def pytest_collection_finish():
    gc.freeze()  # the collector would otherwise walk every imported module again and again
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True)
def _usual_language_and_zone():
    """A test client's request leaves its language and time zone active in this thread."""
    yield
    translation.deactivate()
    timezone.deactivate()


@pytest.fixture(autouse=True)
def _watched(request):
    if uses_db := "db" in request.fixturenames:
        request.getfixturevalue("db")  # first, since it patches Django
    with watched() if uses_db else nullcontext():
        yield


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


@pytest.fixture
def small_minimums(monkeypatch):
    """One of each design and two in the project, so that a lot of a few units is sampled."""
    monkeypatch.setattr("calcs.sampling.plan.MIN_PER_DESIGN", 1)
    monkeypatch.setattr("calcs.sampling.plan.MIN_PER_PROJECT", 2)


@pytest.fixture
def file_store(settings, tmp_path):
    """The folder of an empty file store, for a test that lists or damages it."""
    store = settings.STORAGES["default"] | {"OPTIONS": {"location": tmp_path / "files"}}
    settings.STORAGES = settings.STORAGES | {"default": store}
    return tmp_path / "files"
