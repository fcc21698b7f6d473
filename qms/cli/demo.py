"""`qms demo`: a sample factory in a folder of its own."""

import argparse
import json
import os
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from qms import __version__
from qms.cli import installation, web
from qms.cli.errors import CannotRun
from qms.data_dir import SECRET_KEY_FILE, data_dir, write_private

DEFAULT_FOLDER = "qms-demo"
CREDENTIALS_FILE = "credentials.json"
SAMPLES_FOLDER = "samples"
STATE_FILE, UNFINISHED, READY = "demo-state", "unfinished", "ready"
# All that the demo makes in its folder, and so all that it may remove.
OWN_FILES = ("qms.sqlite3", "qms.sqlite3-wal", "qms.sqlite3-shm", CREDENTIALS_FILE)
OWN_FOLDERS = ("files", SAMPLES_FOLDER)
# The settings, or their prefixes, that could lead to a real installation.
FOREIGN_SETTINGS = ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "CELERY_", "QMS_FILES_DIR", "QMS_SECRET_KEY")


def run(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="qms demo", description="Run a sample factory with generated data.")
    web.add_port_argument(parser)
    parser.add_argument(
        "--data-dir", default=DEFAULT_FOLDER, metavar="D", help="default ./%(default)s; delete it to start afresh"
    )
    arguments = parser.parse_args(argv)
    for name in [name for name in os.environ if name.startswith(FOREIGN_SETTINGS)]:
        del os.environ[name]
    os.environ["QMS_DATA_DIR"] = arguments.data_dir or DEFAULT_FOLDER
    folder = data_dir()
    address = web.free_address(web.LOOPBACK, arguments.port)
    with installation.writing_data_dir():
        _claim(folder)
    with installation.own_data_dir():
        web.configure_hosts(address)
        installation.start_django()
        credentials = _prepare(folder, address.url)
        web.serve(address, lambda: _announce(folder, credentials))
    return 0


def is_unfinished_demo(folder: Path) -> bool:
    state = folder / STATE_FILE
    return state.exists() and state.read_text() == UNFINISHED


def _claim(folder: Path) -> None:
    if (folder / STATE_FILE).exists():
        return
    if taken := [name for name in (*OWN_FILES, *OWN_FOLDERS, SECRET_KEY_FILE) if (folder / name).exists()]:
        raise CannotRun(f"{folder} holds {taken[0]} and is not a demo's folder. Name another with --data-dir.")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    write_private(folder / STATE_FILE, UNFINISHED)


def _prepare(folder: Path, url: str) -> dict[str, Any]:
    from qms.demo import accounts, story

    is_new = is_unfinished_demo(folder) or not (folder / OWN_FILES[0]).exists()
    if is_new:
        print("Making the sample factory, which takes up to a minute ...", flush=True)
        write_private(folder / STATE_FILE, UNFINISHED)
        _empty(folder)
    installation.migrate()
    try:
        if is_new:
            story.make_factory(url, folder / SAMPLES_FOLDER)
        accounts.move_to(url)
    except story.DemoFailed as error:
        raise CannotRun(f"The sample factory could not be made: {error}") from error
    credentials = (_stored_credentials(folder) or accounts.new_credentials()) | {"url": url}
    write_private(folder / CREDENTIALS_FILE, json.dumps(credentials, indent=2) + "\n")
    write_private(folder / STATE_FILE, READY)
    return credentials


def _empty(folder: Path) -> None:
    for name in OWN_FILES:
        (folder / name).unlink(missing_ok=True)
    for name in OWN_FOLDERS:
        if (folder / name).exists():
            shutil.rmtree(folder / name)


def _stored_credentials(folder: Path) -> dict[str, Any] | None:
    """None if the file has been deleted or spoilt, which is the way to get new passwords."""
    try:
        stored = json.loads((folder / CREDENTIALS_FILE).read_bytes())
        return {"passwords": dict(stored["passwords"]), "api_token": stored["api_token"]}
    except (FileNotFoundError, KeyError, TypeError, ValueError):
        return None


def _announce(folder: Path, credentials: dict[str, Any]) -> None:
    from qms.demo.accounts import ACCOUNTS

    url = credentials["url"]
    print(f"\nIsolator QMS {__version__} is at {url}/ with a sample factory. All its data is generated.\n")
    print(f"  {'User name':<12}{'Password':<18}Work that waits")
    for name, account in ACCOUNTS.items():
        print(f"  {name:<12}{credentials['passwords'].get(name, ''):<18}{account.work}")
    print(f"\nStart as quality. The passwords and a token for {url}/api/v1/docs/ are in")
    print(f"  {folder / CREDENTIALS_FILE}")
    print(f"Files to upload, with a README.txt that says where each goes, are in\n  {folder / SAMPLES_FOLDER}\n")
