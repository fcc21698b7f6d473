import pytest


@pytest.fixture
def units(scene):
    """Three of one specification, with a calibrated rig at hand."""
    scene.ready_project()
    scene.rig = scene.add_instrument("rig")
    return scene.make(serials=["A-1", "A-1-2", "A-10"], inspected=False)
