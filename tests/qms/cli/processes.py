"""The `qms` program in a process of its own, as a user starts it."""

import os
import re
import signal
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

import requests

ROOT = Path(__file__).parents[3]
PATIENCE_S = 300  # only a failing test waits this long
SETTINGS = ("QMS_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")


def _program(arguments, folder, settings):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(SETTINGS)}
    return {
        "args": [sys.executable, ROOT / "manage.py", *map(str, arguments)],
        "env": inherited | {"QMS_DATA_DIR": str(folder)} | settings,
        "stdin": subprocess.DEVNULL,
    }


def qms(*arguments, folder, **settings):
    return subprocess.run(**_program(arguments, folder, settings), capture_output=True, text=True, timeout=PATIENCE_S)


def only_error(result):
    """The one line of a command that could not run."""
    assert (result.returncode, result.stdout) == (2, ""), result.stderr
    [line] = result.stderr.splitlines()
    return line


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_S
    while True:
        asked = time.monotonic()
        if found := condition():
            return found
        assert asked < deadline, "waited in vain"
        time.sleep(max(0.02, 4 * (time.monotonic() - asked)))  # so that asking does not starve the server's worker


def query(folder, statement):
    with closing(sqlite3.connect(folder / "qms.sqlite3", timeout=60)) as database, database:
        return database.execute(statement).fetchall()


class Server:
    """`qms serve` or `qms demo` on a free loopback port. Leaving the `with` block kills it."""

    def __init__(self, *arguments, folder, **settings):
        self._scratch = tempfile.TemporaryDirectory()
        self._log = Path(self._scratch.name) / "output"
        with self._log.open("w") as log:
            program = _program([*arguments, "--port", 0], folder, settings)
            self.process = subprocess.Popen(**program, stdout=log, stderr=log, cwd=self._scratch.name)

    def __enter__(self):
        return self

    def __exit__(self, *_error):
        self.stop(signal.SIGKILL)
        self._scratch.cleanup()

    @property
    def output(self):
        return self._log.read_text()

    def wait_for(self, condition):
        wait_for(lambda: condition() or self.process.poll() is not None)
        assert self.process.poll() is None, self.output

    @property
    def url(self):
        """Waits until the server is ready."""
        self.wait_for(lambda: "Press Ctrl-C" in self.output)
        return re.search(r"is at (http://127\.0\.0\.1:\d+)/", self.output)[1]

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        return self.process.wait(PATIENCE_S)


class Visitor(requests.Session):
    def __init__(self, server, token=""):
        super().__init__()
        self.trust_env, self.base = False, server.url
        self.headers.update({"Authorization": f"Bearer {token}"} if token else {})

    def request(self, method, url, **options):
        return super().request(method, self.base + url.removeprefix(self.base), timeout=PATIENCE_S, **options)

    def submit(self, page, **fields):
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', page.text)[1]
        return self.post(page.url, data=fields | {"csrfmiddlewaretoken": token})

    def sign_in(self, name, password):
        return self.submit(self.get("/"), login=name, password=password)
