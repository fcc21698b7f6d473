import pytest


@pytest.fixture
def unit(scene):
    """Under GB, made and inspected."""
    scene.ready_project()
    return scene.make(1)[0]


@pytest.fixture
def no_pdfs(monkeypatch):
    monkeypatch.setattr("qms.releases.tasks.render_certificate", lambda release, _head: b"%%PDF-1.4 %d" % release.pk)
