import re
import shutil
import signal
import socket
import stat

import pytest

from qms.cli.web import Address, host_settings
from tests.qms.cli.processes import Server, Visitor, only_error, qms, query

PASSWORD = "generated-for-tests"
SET_UP = {
    "name": "Generated Works",
    "time_zone": "UTC",
    "public_url": "https://qms.example.com",
    "username": "admin",
    "password": PASSWORD,
    "password_again": PASSWORD,
}
MAKE_UNITS_AND_LEAVE_THEIR_LABELS = """
from django.conf import settings
from tests.qms.scene import Scene
settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
scene = Scene()
scene.ready_project()
scene.make(12, inspected=False)
"""


@pytest.fixture(scope="module")
def migrated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("migrated")
    assert qms("migrate", folder=folder).returncode == 0
    return folder


@pytest.fixture
def folder(migrated, tmp_path):
    return shutil.copytree(migrated, tmp_path / "data")


@pytest.fixture(scope="module")
def running(migrated, tmp_path_factory):
    folder = shutil.copytree(migrated, tmp_path_factory.mktemp("running") / "data")
    with Server("serve", folder=folder) as server:
        server.folder, server.port = folder, int(server.url.rpartition(":")[2])
        yield server


def test_the_first_start_leads_to_set_up_and_the_next_keeps_it(tmp_path):
    folder = tmp_path / "new" / "数据 folder"
    with Server("serve", folder=folder) as server, Visitor(server) as admin:
        page = admin.get("/")
        assert "Set up this installation" in page.text
        assert "Set-up key" not in page.text + server.output
        assert admin.get(re.search(r'href="(/static/[^"]+\.css)"', page.text)[1]).status_code == 200
        assert "The installation is set up" in admin.submit(page, **SET_UP).text
        assert server.stop(signal.SIGTERM) == 0
        assert server.output.endswith("Press Ctrl-C to stop.\nStopped.\n")
    assert [stat.S_IMODE(path.stat().st_mode) for path in (folder, folder / "secret-key")] == [0o700, 0o600]

    with Server("serve", folder=folder, QMS_ALLOWED_HOSTS="a.test") as server, Visitor(server) as again:
        again.cookies = admin.cookies  # signed with the same secret key
        assert again.get("/", allow_redirects=False).status_code == 200
        assert "Set-up key" not in server.output
        assert server.stop(signal.SIGINT) == 0
        assert "Traceback" not in server.output


def test_where_others_can_reach_it_set_up_needs_the_printed_key(folder):
    with Server("serve", folder=folder, QMS_ALLOWED_HOSTS="qms.example.com") as server, Visitor(server) as visitor:
        refused = visitor.submit(visitor.get("/"), **SET_UP, key="a guess")
        assert "not the key" in refused.text
        key = re.search(r"Set-up key: (\S+)", server.output)[1]
        assert "The installation is set up" in visitor.submit(refused, **SET_UP, key=key).text


@pytest.mark.parametrize(
    ("host", "environment", "allowed", "is_loopback_only"),
    [
        ("127.0.0.1", {}, "localhost,127.0.0.1,[::1]", True),
        ("::1", {"QMS_ALLOWED_HOSTS": "localhost"}, "localhost,127.0.0.1,[::1]", True),
        ("127.0.0.2", {}, "localhost,127.0.0.1,[::1],127.0.0.2", True),
        ("127.0.0.1", {"QMS_ALLOWED_HOSTS": "a.test, b.test"}, "localhost,127.0.0.1,[::1],a.test,b.test", False),
        ("127.0.0.1", {"QMS_TRUSTED_ORIGINS": "https://a.test"}, "localhost,127.0.0.1,[::1]", False),
        ("0.0.0.0", {"QMS_LOOPBACK_ONLY": "true"}, "*", False),
        ("192.0.2.7", {"QMS_ALLOWED_HOSTS": "a.test"}, "localhost,127.0.0.1,[::1],192.0.2.7,a.test", False),
    ],
)
def test_settings_follow_the_address(host, environment, allowed, is_loopback_only):
    expected = {"QMS_ALLOWED_HOSTS": allowed, "QMS_LOOPBACK_ONLY": str(is_loopback_only)}
    assert host_settings(Address(host, 8000), environment) == expected


def test_on_loopback_a_foreign_host_name_is_refused(running):
    with Visitor(running) as visitor:
        assert visitor.get("/", headers={"Host": "elsewhere.test"}).status_code == 400


@pytest.mark.parametrize(("megabytes", "status"), [(201, 100), (211, 413)])
def test_a_request_may_hold_the_largest_file_and_little_more(running, megabytes, status):
    """The server answers the announced length, so the body need not be sent."""
    head = f"POST /api/v1/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: {megabytes * 2**20}\r\n"
    expectation = "Expect: 100-continue\r\n" if status == 100 else ""
    with socket.create_connection(("127.0.0.1", running.port), timeout=60) as client, client.makefile("rb") as answer:
        client.sendall(f"{head}{expectation}\r\n".encode())
        assert answer.readline().split()[1] == str(status).encode()


def test_one_folder_has_one_server(running):
    assert f"already serving {running.folder}" in only_error(qms("serve", "--port", 0, folder=running.folder))


def test_a_busy_port_is_named(running, tmp_path):
    line = only_error(qms("serve", "--port", running.port, folder=tmp_path))
    assert line == f"qms serve: Port {running.port} is in use. Choose another with --port."


@pytest.mark.parametrize("name", ["file", "file/data"])
def test_a_folder_that_cannot_be_written_is_named(tmp_path, name):
    (tmp_path / "file").touch()
    line = only_error(qms("serve", "--port", 0, folder=tmp_path / name))
    assert f"Cannot write to the data folder {tmp_path / name}" in line


@pytest.mark.parametrize("setting", [{"QMS_LOG_LEVEL": "loud"}, {"DATABASE_URL": "nonsense"}])
def test_a_wrong_setting_is_one_line(tmp_path, setting):
    assert "setting" in only_error(qms("serve", "--port", 0, folder=tmp_path, **setting))


def test_a_job_survives_killing_the_server(folder):
    made = qms("shell", "--no-imports", "--command", MAKE_UNITS_AND_LEAVE_THEIR_LABELS, folder=folder)
    assert made.returncode == 0, made.stderr

    def job():
        return query(folder, "SELECT status, attempts FROM jobs_job WHERE kind = 'run.label'")[0]

    with Server("serve", folder=folder) as server:
        server.wait_for(lambda: job() == ("running", 1))
        server.stop(signal.SIGKILL)
    assert job() == ("running", 1)

    with Server("serve", folder=folder) as server:
        server.wait_for(lambda: job()[0] in ("done", "failed"))
        assert job() == ("done", 2)
        assert query(folder, "SELECT COUNT(*), COUNT(DISTINCT isolator_id) FROM production_label") == [(12, 12)]
        assert qms("audit", "verify", folder=folder).returncode == 0
