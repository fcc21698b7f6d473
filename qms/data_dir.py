"""The folder that holds an embedded installation: its database, files and secret key."""

import os
import secrets
from pathlib import Path


def data_dir() -> Path:
    return Path(os.environ.get("QMS_DATA_DIR") or Path.home() / ".local/share/isolator-qms").resolve()


def stored_secret_key() -> str:
    path = data_dir() / "secret-key"
    return path.read_text().strip() if path.exists() else ""


def prepare_data_dir() -> None:
    """Make the folder and, on the first start, the secret key."""
    data_dir().mkdir(mode=0o700, parents=True, exist_ok=True)
    if not os.environ.get("QMS_SECRET_KEY") and not stored_secret_key():
        write_private(data_dir() / "secret-key", secrets.token_urlsafe(50))


def write_private(path: Path, content: str) -> None:
    path.touch(mode=0o600)
    path.write_text(content, encoding="utf-8")
