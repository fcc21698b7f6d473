"""A gauge is found wrong, and a released isolator is held until it has been measured again."""

from tests.browser import office
from tests.qms.instruments.steps import measured_unit


def test_an_isolator_is_held_until_it_is_measured_again(committed_scene, person):
    scene = committed_scene
    scene.ready_project()
    unit, _inspection = measured_unit(scene, scene.gauge)
    scene.accept_lot()
    scene.release(unit)

    quality = person().sign_in("quality")
    quality.menu("Instruments")
    quality.follow(scene.gauge.code)
    quality.follow("Found wrong")
    quality.submit("Record it as found wrong", description="Its jaw is bent")
    finding = quality.page.url
    quality.sees("Held", within="tbody")
    quality.sees("To measure again", within="tbody")
    quality.follow("Dimensions")
    quality.sees_status("Instrument found wrong")

    office.add_instrument(quality, "SPARE-1", "gauge")
    quality.page.goto(finding)
    quality.follow("Enter dimensions", beside=unit.serial)
    quality.sees(f"{scene.gauge} · Generated gauge (out of calibration)")
    quality.tick("SPARE-1")
    boxes = {"temperature_c": 23}
    for name, value in scene.nominal_readings(unit).items():
        places = {f"{name}_{n}": each for n, each in enumerate(value)} if isinstance(value, list) else {name: value}
        boxes |= {f"readings.{place}": each for place, each in places.items()}
    quality.submit("Save", boxes)
    scene.work()
    quality.sees_status("Pass")
    quality.page.goto(finding)
    quality.sees("Measured again", within="tbody")
    assert (scene.status(unit), scene.blockers(unit)) == ("made", [])
