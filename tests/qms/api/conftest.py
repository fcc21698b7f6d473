from functools import cache

import pytest

from tests.qms.api.client import Api


@pytest.fixture
def api_as(scene):
    """A client for one of the scene's accounts, by its name."""
    return cache(lambda name: Api(scene.token(name)))


@pytest.fixture
def api(api_as):
    return api_as("quality")
