import shutil
import subprocess
import sys
import zipfile

import pytest

from qms import __version__
from tests.qms.cli.processes import ROOT, only_error, qms, query


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "data"


@pytest.mark.parametrize("arguments", [(), ("--help",)])
def test_help_lists_the_commands(folder, arguments):
    result = qms(*arguments, folder=folder)
    assert result.returncode == 0
    assert all(f"\n  {name} " in result.stdout for name in ("serve", "demo", "audit", "calc"))


def test_version(folder):
    assert qms("--version", folder=folder).stdout == f"qms {__version__}\n"


def test_calc_loads_no_django_and_writes_nothing(folder):
    result = qms("calc", "design", ROOT / "examples/lrb-600.toml", folder=folder, PYTHONPROFILEIMPORTTIME="1")
    assert (result.returncode, "calcs.design" in result.stderr, "django" in result.stderr) == (0, True, False)
    assert not folder.exists()


@pytest.mark.parametrize(("command", "hint"), [("sevre", "qms --help"), ("createsuperuser", "qms serve")])
def test_an_unknown_command_points_the_way_and_makes_nothing(folder, command, hint):
    assert hint in only_error(qms(command, folder=folder))
    assert not folder.exists()


def test_verifying_needs_an_installation_and_makes_none(tmp_path):
    assert f"no installation in {tmp_path}" in only_error(qms("audit", "verify", folder=tmp_path))
    assert list(tmp_path.iterdir()) == []


def test_verifying_a_file_that_is_no_database(tmp_path):
    (tmp_path / "qms.sqlite3").write_text("a letter " * 100)
    assert "not a database" in only_error(qms("audit", "verify", folder=tmp_path))


def test_migrate_makes_an_installation_that_can_be_verified(folder):
    assert qms("migrate", folder=folder).returncode == 0
    assert qms("audit", "verify", folder=folder).stdout.startswith("Intact: 0 events")

    query(folder, "DROP TRIGGER audit_event_no_delete")
    broken = qms("audit", "verify", folder=folder)
    assert (broken.returncode, "audit_event_no_delete is missing" in broken.stdout) == (1, True)

    query(folder, "DELETE FROM django_migrations WHERE app = 'releases'")
    assert "qms migrate" in only_error(qms("audit", "verify", folder=folder))


def test_the_wheel_holds_every_file_of_the_packages(tmp_path):
    source, packages = tmp_path / "source", ("calcs", "labeling", "qms")
    for package in packages:
        shutil.copytree(ROOT / package, source / package, ignore=shutil.ignore_patterns("__pycache__", ".*", "*.po"))
    wanted = {path.relative_to(source).as_posix() for path in source.rglob("*") if path.is_file()}
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next((source / "dist").iterdir())) as wheel:
        assert wanted - set(wheel.namelist()) == set()
    assert {name.rpartition(".")[2] for name in wanted} >= {"py", "html", "css", "toml"}
