"""The folder that holds an embedded installation: its database, files and secret key."""

import os
import secrets
from pathlib import Path

LOCK_FILE = "server.lock"
SECRET_KEY_FILE = "secret-key"


def data_dir() -> Path:
    return Path(os.environ.get("QMS_DATA_DIR") or "~/.local/share/isolator-qms").expanduser().resolve()


def stored_secret_key() -> str:
    path = data_dir() / SECRET_KEY_FILE
    return path.read_text().strip() if path.exists() else ""


def prepare_data_dir() -> None:
    """Make the folder and, on the first start, the secret key."""
    data_dir().mkdir(mode=0o700, parents=True, exist_ok=True)
    if not os.environ.get("QMS_SECRET_KEY") and not stored_secret_key():
        write_private(data_dir() / SECRET_KEY_FILE, secrets.token_urlsafe(50))


def write_private(path: Path, content: str) -> None:
    """Write a file that only its owner can read. It appears whole or not at all."""
    partial = path.with_name(f"{path.name}.partial")
    partial.unlink(missing_ok=True)
    partial.touch(mode=0o600)
    with partial.open("w", encoding="utf-8") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    partial.replace(path)
