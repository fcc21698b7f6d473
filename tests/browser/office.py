"""From an empty installation to an approved specification with serials and materials, by the pages alone."""

from datetime import UTC, datetime, timedelta

from tests.browser.person import PASSWORD
from tests.qms.scene import COMPOUND_LIMITS, EXAMPLES, GB, GOOD_BATCH

DESIGN_FILE = ("lrb-600.toml", (EXAMPLES / "lrb-600.toml").read_bytes())
REPORT = ("report.pdf", b"%PDF-1.4 generated for tests")


def days_ago(days):
    return datetime.now(UTC) - timedelta(days=days)


def set_up(admin, roles):
    admin.page.goto("/")
    account = {"username": "admin", "password": PASSWORD, "password_again": PASSWORD}
    admin.submit("Set up", account, name="Generated Works", time_zone={"value": "UTC"})
    for role in roles:
        admin.menu("Accounts")
        admin.follow("New account")
        admin.submit("Save", username=role, role={"value": role}, password=PASSWORD)


def _fill_from_design_file(quality):
    quality.main.get_by_text("Fill in from a design file").click()
    quality.submit("Fill in the form", design_file=DESIGN_FILE)


def add_design(quality):
    quality.menu("Compounds")
    quality.follow("New compound")
    _fill_from_design_file(quality)
    quality.submit("Save", {f"limits.{name}": value for name, value in COMPOUND_LIMITS.items()})
    quality.menu("Designs")
    quality.follow("New design")
    _fill_from_design_file(quality)
    quality.submit("Save", {"steel.shim_grade": "SS400", "steel.flange_grade": "SS400"})


def add_project(quality, code):
    quality.menu("Projects")
    quality.follow("New project")
    terms = {"standard": {"value": GB}, "importance": {"value": "ordinary"}, "tolerance_class": {"value": "S-A"}}
    quality.submit("Save", terms, code=code, name="Generated hospital", isolation_frequency_hz="0,33")
    quality.follow("Add")
    quality.submit("Add a member", user={"index": 1})
    quality.follow("Attach")
    quality.submit("Save", title="Generated programme", file=REPORT)


def add_specification(quality):
    """From the project's page."""
    quality.follow("New specification")
    _fill_from_design_file(quality)
    quality.submit("Save")
    quality.sees("Submit for approval")
    quality.sees("GB 20688.3 7")


def specify(quality):
    add_specification(quality)
    quality.follow("Submit for approval")
    quality.submit("Submit to the engineer")
    quality.follow("Attach a report")
    quality.tick("Every required item has passed")
    quality.submit("Save", laboratory="Generated laboratory", number="TT-1", issued_on=days_ago(9).date(), file=REPORT)


def order(quality, code, prefix, quantity):
    quality.menu("Projects")
    quality.follow(code)
    quality.follow("New order")
    quality.main.get_by_label("LRB-600 r1").fill(str(quantity))
    quality.submit("Save", number="O-1")
    quality.follow("Issue serials")
    quality.submit("Issue the serials", prefix=prefix)


def approve(engineer):
    """The request that is open."""
    for warning in engineer.main.locator('[name="acknowledged"]').all():
        warning.check()
    engineer.submit("Approve", secret=PASSWORD)


def approve_all(engineer, count):
    for _request in range(count):
        engineer.menu("Work list")
        engineer.follow("Review")
        approve(engineer)


def add_instrument(quality, code, kind):
    quality.menu("Instruments")
    quality.follow("New instrument")
    quality.submit("Save", code=code, kind={"value": kind}, name=f"Generated {kind}")
    quality.follow("Record a calibration")
    quality.submit("Save", calibrated_on=days_ago(30).date(), valid_until=days_ago(-300).date(), certificate=REPORT)


def log_materials(operator):
    results = {f"values.{name}": value for name, value in GOOD_BATCH.items() if name != "ozone_cracks"}
    for number in ("B-1", "B-2"):
        operator.menu("Batches")
        operator.follow("Log a batch")
        operator.choose("values.ozone_cracks", "False")
        operator.tick("TM-1")
        operator.submit("Save", results, compound={"index": 1}, number=number, mixed_on=days_ago(5).date())
    for number, thickness_mm in (("H-1", 3), ("H-2", 25)):
        operator.menu("Steel")
        operator.follow("Log a heat")
        heat = {"supplier": "Generated mill", "grade": "SS400", "yield_mpa": 280, "tensile_mpa": 440}
        operator.submit("Save", heat, number=number, thickness_mm=thickness_mm)
