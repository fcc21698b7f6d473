"""An order becomes released, labelled and certified isolators, in Chromium and with the real worker."""

import hashlib
import re
from itertools import count

from playwright.sync_api import expect

from calcs.design import parse_specification, verify
from calcs.inspection import readings_for
from calcs.loops.generated import generate_compression, generate_shear
from calcs.standards import STANDARDS
from tests.browser import office
from tests.browser.person import PATIENCE_MS
from tests.labeling.reading import page_texts, scan
from tests.qms.scene import GB, example, rig_file

PROJECT = "P-1"
QUANTITY = 21  # the smallest lot with a second round, since a project's first 20 are always drawn
SPECIFICATION = parse_specification(example())
DESIGN_VALUES = verify(SPECIFICATION, STANDARDS[GB].design).design_values
FORCE_KN, AMPLITUDE_MM, FREQUENCY_HZ = 3390, 110, 0.33

_seeds = count(1)


def generated_file(kind, ratio):
    if kind == "compression":
        stiffness = DESIGN_VALUES["kv_kn_per_mm"] * ratio
        recording = generate_compression(force_kn=FORCE_KN, kv_kn_per_mm=stiffness, seed=next(_seeds))
    else:
        qd, kd = DESIGN_VALUES["qd_kn"] * ratio, DESIGN_VALUES["kd_kn_per_mm"] * ratio
        loop = {"kh_kn_per_mm": kd + qd / AMPLITUDE_MM, "qd_kn": qd}
        recording = generate_shear(**loop, amplitude_mm=AMPLITUDE_MM, frequency_hz=FREQUENCY_HZ, seed=next(_seeds))
    return f"{kind}.csv", rig_file(recording).read()


def rig_test(kind, ratio=1):
    shear = {"axial_force_kn": FORCE_KN, "residual_offset_mm": 1} if kind == "shear" else {}
    return {"file": generated_file(kind, ratio), "temperature_c": 23, **shear}


def upload(operator, kind, ratio=1):
    operator.choose("damaged", "False")
    operator.submit("Save", rig_test(kind, ratio))


def log_made(operator):
    operator.menu("Work list")
    operator.follow("Log as made")
    operator.tick(f"Tick all {QUANTITY}")
    for name, places in {
        "inner_batches": (0, 1),
        "cover_batches": (0,),
        "shim_heats": (0,),
        "flange_heats": (0,),
    }.items():
        for place in places:
            operator.main.locator(f'[name="{name}"]').nth(place).check()
    operator.submit("Log as made", cured_at=f"{office.days_ago(2):%Y-%m-%dT%H:%M}")


def inspect(operator, serial):
    operator.scan(serial.lower())
    for kind in ("dimensions", "appearance"):
        operator.follow(f"Enter {kind}")
        fields = {}
        if kind == "dimensions":
            fields["temperature_c"] = 23
            operator.tick("G-1")
        for reading in readings_for(kind, SPECIFICATION.design, STANDARDS[GB].inspection):
            name = f"readings.{reading.name}"
            if reading.type == "boolean":
                operator.choose(name, "False")
            else:
                places = [name] if reading.count == 1 else [f"{name}_{place}" for place in range(reading.count)]
                fields |= dict.fromkeys(places, reading.nominal)
        operator.submit("Save", fields)
        operator.sees_status("Pass")


def left_to_test(person):
    """From the lot's page: each serial with the addresses of its forms."""
    links = person.main.locator('a[href^="/record-test/"]').evaluate_all("links => links.map(link => link.pathname)")
    return {link.split("/")[2]: [each for each in links if each.split("/")[2] == link.split("/")[2]] for link in links}


def test_an_order_becomes_released_labelled_and_certified_isolators(person, server):
    office.set_up(person(), ("quality", "operator", "engineer"))
    quality, operator, engineer = (person().sign_in(role) for role in ("quality", "operator", "engineer"))
    quality.sees("Add a rubber compound.")
    office.add_design(quality)
    office.add_project(quality, PROJECT)
    office.specify(quality)
    office.order(quality, PROJECT, "L-", QUANTITY)
    office.approve_all(engineer, 3)
    office.add_instrument(quality, "TM-1", "materials")
    office.add_instrument(quality, "G-1", "gauge")
    office.add_instrument(quality, "RIG-1", "rig")
    rig = quality.page.url.split("/")[-2]
    office.log_materials(operator)

    log_made(operator)
    operator.sees("Print the labels")
    operator.follow("Print the labels")
    operator.press("Make the file")
    operator.sees("Download")
    assert len(page_texts(operator.download("Download"))) == QUANTITY

    quality.menu("Work list")
    quality.follow("Close a lot")
    quality.submit("Close the lot")
    quality.sees("20 Left to test")
    lot = quality.page.url
    failed, good, *_others = left_to_test(quality)
    inspect(operator, good)

    # A failure holds its unit and starts the second round.
    operator.page.goto(lot)
    operator.follow("Record shear", beside=failed)
    upload(operator, "shear", ratio=1.4)
    operator.sees_status("Fail")
    operator.sees("3, judged")
    expect(operator.main.locator("img.plot")).not_to_have_js_property("naturalWidth", 0, timeout=PATIENCE_MS)
    operator.follow("Go to the lot")
    operator.sees("Round 2")
    quality.scan(failed)
    quality.sees_status("Held")
    quality.follow("NC-00001")
    quality.follow("Scrap")
    quality.submit("Scrap and close", reason="Too stiff", cause="Overcured", corrective_action="A timer on the press")
    quality.scan(failed)
    quality.sees_status("Scrapped")
    quality.scan(good)
    quality.sees("is being tested, in round 2")

    forms = left_to_test(operator)
    assert len(forms) == QUANTITY - 1
    usual = {"source": "file", "rig": rig, "damaged": False, "tested_on": office.days_ago(0).date()}
    for address in (address for serial in forms if serial != good for address in forms[serial]):
        operator.send_unseen(address, usual | rig_test(address.split("/")[3]))
    operator.scan(good)
    for kind in ("compression", "shear"):
        operator.follow(f"Record {kind}")
        upload(operator, kind)
        operator.sees_status("Pass")
    operator.page.goto(lot)
    operator.sees_status("Accepted")

    # Only the unit that was inspected passes the gate.
    quality.menu("Work list")
    quality.follow("Release")
    assert quality.main.locator('[name="ticked"]').evaluate_all("boxes => boxes.map(box => box.value)") == [good]
    quality.tick(good)
    quality.submit("Release")
    quality.sees("In force")
    certificate = quality.download(re.compile(r"^C-\d+$"))
    assert good in page_texts(certificate)[0]
    quality.follow("Print")
    quality.submit("Make the file", reason="For the crate")
    quality.sees("Download")
    [[address]] = scan(quality.download("Download"))
    quality.scan(good)
    quality.follow("Record a shipment")
    quality.submit("Record a shipment", number="DN-1")
    quality.sees("C-000001")

    assert address.startswith(f"{server.url}/v/")
    stranger = person()
    stranger.page.goto(address)
    for words in (good, "Shipped", hashlib.sha256(certificate).hexdigest()):
        stranger.sees(words)
    expect(stranger.main).not_to_contain_text(PROJECT)
    operator.scan(address)
    operator.sees("Shipped, and its proof stands.")
