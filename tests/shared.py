"""Reference files that are kept beside the repository, since their licences keep them out of it."""

import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared_file(name):
    """The path of a reference file. Without it the test is skipped, except in CI, where it fails."""
    path = SHARED / name
    if not path.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not beside the repository")
    return path
