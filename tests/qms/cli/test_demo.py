"""One demo serves all these tests, since making it is slow. Only the last two change it."""

import io
import json
import re
import signal
import socket
import stat
from contextlib import ExitStack

import pypdfium2
import pytest

from tests.qms.cli.processes import Server, Visitor, only_error, qms, query, wait_for

ROLES = {"admin", "quality", "operator", "engineer", "laboratory"}


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    """Killed half way through its first start, and started again, beside the settings of a real installation."""
    base = tmp_path_factory.mktemp("demo")
    folder, real = base / "demo", base / "real"
    with ExitStack() as stack:
        real_servers = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        address = f"127.0.0.1:{real_servers.getsockname()[1]}"
        settings = {"DATABASE_URL": f"postgres://qms@{address}/qms", "REDIS_URL": f"redis://{address}"}
        settings["QMS_FILES_DIR"] = str(real / "files")

        with Server("demo", "--data-dir", folder, folder=real, **settings) as killed:
            killed.wait_for((folder / "files").exists)
        assert not (folder / "credentials.json").exists()
        assert "half-made demo" in only_error(qms("serve", "--port", 0, folder=folder))

        server = stack.enter_context(Server("demo", "--data-dir", folder, folder=real, **settings))
        assert server.url
        server.folder, server.real, server.real_servers = folder, real, real_servers
        server.credentials = json.loads((folder / "credentials.json").read_text())
        yield server


@pytest.fixture
def api(demo):
    with Visitor(demo, demo.credentials["api_token"]) as visitor:
        yield visitor


def listed(api, collection, **filters):
    page = api.get(f"/api/v1/{collection}/", params=filters).json()
    rows = page["results"]
    while page["next"]:
        page = api.get(page["next"]).json()
        rows += page["results"]
    return rows


def text_of(content):
    if not content.startswith(b"%PDF"):
        return content.decode()
    with pypdfium2.PdfDocument(io.BytesIO(content)) as document:
        return " ".join(page.get_textpage().get_text_range() for page in document)


def test_it_keeps_away_from_the_real_installation(demo):
    demo.real_servers.setblocking(False)
    with pytest.raises(BlockingIOError):
        demo.real_servers.accept()
    assert not demo.real.exists()


@pytest.mark.parametrize("name", ["qms.sqlite3", "secret-key"])
def test_it_refuses_a_folder_that_holds_an_installation(tmp_path, name):
    (tmp_path / name).write_text("precious")
    line = only_error(qms("demo", "--port", 0, "--data-dir", tmp_path, folder=tmp_path))
    assert "is not a demo's folder" in line
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "precious"}


def test_every_role_has_a_password_of_its_own_and_signs_in(demo, api):
    passwords = demo.credentials["passwords"]
    assert stat.S_IMODE((demo.folder / "credentials.json").stat().st_mode) == 0o600
    assert len(set(passwords.values())) == len(passwords)
    roles = dict(query(demo.folder, "SELECT username, role FROM accounts_user"))
    assert {name: roles[name] for name in ROLES} == {role: role for role in ROLES}
    assert [roles[name] for name in passwords].count("quality") == 2
    for name, password in passwords.items():
        assert re.search(rf"{name} +{password}", demo.output)
        with Visitor(demo) as visitor:
            home = visitor.sign_in(name, password)
            assert (home.status_code, home.url) == (200, f"{demo.url}/")
            assert "generated" in home.text.lower()
    assert api.get("/api/v1/me/").json()["role"] == "quality"


def test_it_has_units_in_every_state(api):
    units = listed(api, "isolators")
    assert {unit["status"] for unit in units} == {"planned", "made", "held", "released", "shipped", "scrapped"}
    assert {bool(unit["blockers"]) for unit in units if unit["status"] == "made"} == {True, False}
    certified = [unit for unit in units if unit["status"] in ("released", "shipped")]
    assert {unit["project"] for unit in certified} == {"GB-FLATS", "ISO-HOSPITAL"}
    for unit in certified:
        assert unit["blockers"] == []
        assert unit["serial"] in text_of(api.get(unit["label_url"]).content)
        assert "generated" in text_of(api.get(unit["certificate_url"]).content).lower()


def test_the_gb_lot_escalated(api):
    """GB 20688.3 draws at least 20 in a project. A further 30 % of this lot is more than the 3 that remain."""
    assert api.get("/api/v1/projects/GB-FLATS/").json()["standard"] == "gb20688.3:2006"
    lot = min(listed(api, "lots", project="GB-FLATS"), key=lambda lot: lot["id"])
    assert [(each["status"], len(each["serials"])) for each in lot["rounds"]] == [("failed", 20), ("passed", 3)]
    assert lot["status"] == "accepted"


def test_it_has_plotted_and_typed_tests_and_waiting_work(api):
    tests = listed(api, "routine-tests")
    assert {test["is_typed"] for test in tests} == {True, False}
    [failed] = [test for test in tests if test["result"]["verdict"] == "fail"]
    assert failed["result"]["judged_cycle"] == 3
    assert api.get(f"{failed['url']}trace/").json()["judged_mm_kn"]
    waiting = {(each["project"], each["kind"]) for each in listed(api, "approvals", waiting="true")}
    assert waiting >= {
        ("ISO-HOSPITAL", "specification"),
        ("ISO-HOSPITAL", "concession"),
        ("ISO-MUSEUM", "substitution"),
    }
    wait_for(lambda: {job["status"] for job in listed(api, "jobs")} <= {"done", "failed"})
    assert listed(api, "jobs", status="failed") == []


def test_every_generated_file_says_so(demo):
    uploads = query(demo.folder, "SELECT sha256 FROM files_storedfile WHERE recorded_by_id IS NOT NULL")
    stored = [demo.folder / "files" / sha256[:2] / sha256 for (sha256,) in uploads]
    samples = [path for path in (demo.folder / "samples").rglob("*") if path.is_file()]
    assert stored
    assert {path.suffix for path in samples} == {".csv", ".pdf", ".toml", ".txt"}
    for path in stored + samples:
        assert "Generated sample" in text_of(path.read_bytes()).splitlines()[0], path


@pytest.mark.parametrize(("name", "code"), [("design-passes.toml", 0), ("design-fails.toml", 1)])
def test_the_design_files_do_as_their_names_say(demo, name, code):
    assert qms("calc", "design", demo.folder / "samples" / name, folder=demo.real).returncode == code


def test_one_calibration_falls_due(api):
    [due] = listed(api, "instruments", to_calibrate="true")
    assert (due["code"], due["calibration_state"]) == ("HG-01", "due")


def test_the_rig_files_do_as_their_names_say(demo, api):
    [rig] = listed(api, "instruments", kind="rig")

    def upload(serial, kind, outcome):
        typed = {"isolator": serial, "kind": kind, "temperature_c": 23, "damaged": "false", "residual_offset_mm": 1.5}
        content = (demo.folder / "samples" / f"{serial}-{kind}-{outcome}.csv").read_bytes()
        answer = api.post(
            "/api/v1/routine-tests/", data=typed | {"rig": rig["id"]}, files={"file": ("rig.csv", content)}
        )
        assert answer.status_code == 202, answer.text
        return wait_for(lambda: api.get(answer.json()["url"]).json()["result"])["verdict"]

    site, *lots = sorted(listed(api, "lots", status="testing"), key=lambda lot: not lot["is_site"])
    assert (len(lots), len(site["to_test"])) == (2, 2)
    assert all((demo.folder / "samples" / f"{serial}-shear-fails.csv").exists() for serial in site["to_test"])
    for lot in lots:
        sound, unsound = lot["to_test"]
        assert unsound in (demo.folder / "samples/README.txt").read_text()
        for kind in ("compression", "shear"):
            assert (upload(sound, kind, "passes"), upload(unsound, kind, "fails")) == ("pass", "fail")
        for serial in api.get(lot["url"]).json()["to_test"]:
            assert (demo.folder / "samples/later-rounds" / f"{serial}-shear-passes.csv").exists()


def test_a_second_start_reuses_the_factory(demo):
    assert demo.stop(signal.SIGINT) == 0
    assert "Traceback" not in demo.output
    seeds = query(demo.folder, "SELECT seed FROM lots_lot")
    with Server("demo", "--data-dir", demo.folder, folder=demo.real) as again:
        with Visitor(again, demo.credentials["api_token"]) as api:
            assert listed(api, "isolators")[0]["public_url"].startswith(again.url)
        assert "Making" not in again.output
        assert demo.credentials["passwords"]["quality"] in again.output
    assert query(demo.folder, "SELECT seed FROM lots_lot") == seeds
    assert qms("audit", "verify", folder=demo.folder).returncode == 0
