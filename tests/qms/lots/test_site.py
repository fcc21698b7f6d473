"""Site acceptance, GB 20688.3-2006, 9.3.3. With `small_minimums`, five isolators are drawn as 2, 2 and 1."""

from datetime import timedelta

from django.core.files.base import ContentFile
from django.forms import model_to_dict
from django.utils import timezone

from qms.accounts.models import User
from qms.jobs.models import Job
from qms.jobs.runner import run_job
from qms.laboratory.drops import Entry, record_drop
from qms.laboratory.models import RoutineTest
from qms.laboratory.services import void_test
from qms.laboratory.staging import stage_files
from qms.lots.due import to_test
from qms.lots.models import Lot
from qms.lots.services import close_site_lot
from qms.mail.models import Message
from qms.nonconformances.services import record_unrelated_cause, scrap_isolator
from qms.orders.models import Isolator
from qms.releases.models import Shipment
from tests.qms.api.client import Api
from tests.qms.laboratory.files import approve_double_shear, named, of_a_pair
from tests.qms.lots.sites import SITE_SEED, close_on_site, pass_on_site, seeded, ship, shipped, suspended
from tests.qms.scene import EN, ISO, document, refused
from tests.qms.screens import url, visit


def copy_of(file):
    file.seek(0)
    return ContentFile(file.read(), name=file.name)


def test_only_the_laboratory_tests_on_site_and_only_what_is_drawn(scene, small_minimums):
    first, second, *others = shipped(scene)
    factory_file = scene.generated_file(first)
    scene.test(first, file=copy_of(factory_file))
    close_on_site(scene)
    laboratory, everything = {"actor": scene.laboratory}, Isolator.objects.all()
    assert scene.to_test() == [first, second] == list(to_test(scene.laboratory, everything).order_by("pk"))
    assert not to_test(scene.quality, everything)

    scene.pass_tests(first, second)
    assert scene.to_test() == [first, second]
    with refused("not_drawn_on_site"):
        scene.test(next(unit for unit in others if unit.is_drawn), **laboratory)
    with refused("not_found"):
        scene.test(next(unit for unit in others if not unit.is_drawn), **laboratory)
    with refused("invalid", "tested_on"):
        scene.test(first, tested_on=timezone.localdate() - timedelta(days=1), **laboratory)
    with refused("file_already_used"):
        scene.test(first, "compression", file=copy_of(factory_file), damaged=True, **laboratory)

    site_file = scene.generated_file(first, ratio=1.4)
    failure = scene.test(first, file=copy_of(site_file), **laboratory)
    assert failure.is_site
    assert scene.blockers(first) == ["site_test_failed", "site_lot_failed", "nonconformance_open"]
    with refused("laboratory_needed"):
        scene.test(first, supersedes=failure, reason="Generated", actor=scene.quality)
    assert visit(scene, "quality", url("routine-test-correct", failure.pk)).status == 403
    with refused("second_person_needed"):
        scene.test(first, supersedes=failure, reason="Generated", **laboratory)
    with refused("forbidden"):
        void_test(test=failure, reason="Generated", **laboratory)
    void_test(actor=scene.quality, test=failure, reason="Generated")
    with refused("file_already_used"):
        scene.test(first, file=copy_of(site_file), **laboratory)

    # The void has closed round 2 again, but a test that was already run in it still counts.
    assert scene.to_test() == [first, second]
    scene.test(others[0], "compression", 1.4, **laboratory)
    assert [each.status for each in scene.lot_state().rounds] == ["failed", "open"]


def test_a_failed_mean_suspends_in_its_own_write_and_each_side_is_told(scene, small_minimums, settings):
    """Class S-A allows ±15 % on a unit and ±10 % on the mean (Table 3)."""
    units = shipped(scene)
    settings.MAIL_IS_SET_UP = True
    for user in User.objects.all():
        User.objects.filter(pk=user.pk).update(email=f"{user.username}@example.org")
    scene.add_user("stranger", "laboratory")
    User.objects.filter(username="stranger").update(email="stranger@example.org")
    lot = close_on_site(scene)
    pass_on_site(scene, units[0], ratio=1.13)
    assert not suspended()
    pass_on_site(scene, units[1], ratio=1.13)
    assert suspended() == set(units)
    failure, work = f"Site lot {lot} has failed round 1", f"Isolators to test in site lot {lot}"
    assert sorted(Message.objects.values_list("user__username", "subject")) == [
        ("engineer", failure),
        *[("laboratory", work)] * 2,
        ("quality", failure),
        ("second_quality", failure),
    ]
    assert f"{units[2]}, {units[3]}" in Message.objects.filter(subject=work).latest("pk").body

    pass_on_site(scene, *units[2:4])
    scene.release(*units)
    assert not suspended()
    # A corrected note makes the lot wait for a verdict, which takes nothing away.
    slip = RoutineTest.objects.get(isolator=units[0], kind="compression", is_site=True)
    scene.test(units[0], "compression", supersedes=slip, reason="A slip", actor=scene.laboratory, work=False)
    assert scene.blockers(units[4]) == ["site_lot_failed"]
    scene.work()
    assert (suspended(), scene.blockers(units[4])) == (set(), [])


def test_site_lots_have_minimums_of_their_own_and_a_failure_stays_in_its_lot(scene, small_minimums):
    units = shipped(scene, "ABCDEF")
    earlier = close_on_site(scene, *units[:3])
    later = close_on_site(scene)
    assert [str(earlier), str(later)] == [f"{scene.project}/S1", f"{scene.project}/S2"]
    assert (scene.to_test(earlier), scene.to_test(later)) == (units[:2], [units[3]])
    scene.test(units[3], "compression", 1.4, actor=scene.laboratory)
    assert suspended() == set(units[3:])

    # A drawn unit that is scrapped untested fails its round, until a second person finds an unrelated cause.
    factory_record = model_to_dict(scene.lot_state(scene.factory_lot))
    scrap_isolator(actor=scene.quality, isolator=units[0], reason="Dropped", is_returned=True)
    assert suspended() == set(units)
    record_unrelated_cause(actor=scene.second_quality, isolator=units[0], cause="The crane")
    assert [(each.status, each.serials) for each in scene.lot_state(earlier).rounds] == [
        ("open", [unit.serial for unit in units[1:3]])
    ]
    assert model_to_dict(scene.lot_state(scene.factory_lot)) == factory_record
    with refused("wrong_status"):
        scene.test(units[0], actor=scene.laboratory)

    (unshipped,) = scene.make(1)
    factory_lot = scene.close_lot()
    assert (factory_lot.number, scene.lot_state().drawn) == (2, {str(scene.specification): 1})
    for code, values in (
        ("already_in_lot", {"serials": [units[1].serial]}),
        ("wrong_status", {"serials": [units[0].serial]}),
        ("wrong_status", {"serials": [unshipped.serial]}),
        ("nothing_to_close", {}),
        ("invalid", {"shipment_id": Shipment.objects.get().pk + 1}),
        ("forbidden", {"actor": scene.laboratory}),
    ):
        with refused(code):
            close_site_lot(**{"actor": scene.quality, "project": scene.project} | values)


def test_a_site_lot_is_closed_by_shipment_and_reaches_the_laboratory(scene, small_minimums):
    scene.ready_project()
    units = scene.make(4)
    scene.accept_lot()
    scene.release(*units)
    by_page, by_api = ship(scene, *units[:2]), ship(scene, *units[2:])
    code = scene.project.code
    assert url("close-site-lot", code) in visit(scene, "quality", url("lots")).links
    form = visit(scene, "quality", url("close-site-lot", code))
    assert form.send(way="shipment").errors == {"shipment": "Choose a shipment."}
    with seeded(SITE_SEED):
        form.send(way="shipment", shipment=by_page.pk)
    api = Api(scene.token())
    assert api.refusal("POST", "lots/", {"project": code, "shipment": by_api.pk}) == (400, "invalid", "shipment")
    api.start("lots/", project=code, is_site=True, shipment=by_api.pk)
    scene.work()
    first, second = Lot.objects.filter(is_site=True).order_by("pk")
    assert (set(first.isolators), set(second.isolators)) == (set(units[:2]), set(units[2:]))
    assert [lot["id"] for lot in api.list(f"lots/?is_site=true&isolator={units[0]}")] == [first.pk]

    record = url("record-test", units[0].serial, "shear")
    assert record in visit(scene, "laboratory", url("home")).links
    assert record in visit(scene, "laboratory", units[0]).links
    assert "This is a site test." in visit(scene, "laboratory", record).text
    assert "does not count in the isolator's site lot" in visit(scene, "operator", record).text
    for address in (url("home"), first):
        assert record not in visit(scene, "quality", address).links

    # The failure suspends its neighbour at once, though all that is left to test only waits for a verdict.
    test = scene.test(units[0], ratio=1.4, actor=scene.laboratory, work=False)
    waiting = scene.test(units[1], actor=scene.laboratory, work=False)
    run_job(Job.objects.about(test).get().pk)
    assert suspended() == set(units[:2])
    assert first.get_absolute_url() in visit(scene, "engineer", test).links
    assert "Failed on site" in visit(scene, "engineer", first).text
    listed = Api(scene.token("laboratory")).list("routine-tests/?is_site=true")
    assert {each["id"] for each in listed} == {test.pk, waiting.pk}
    rows = visit(scene, "quality", url("routine-tests", stage="True")).response.context["rows"]
    assert [each.test for each in rows] == [waiting, test]


def test_a_factory_lot_does_not_wait_for_the_test_of_a_unit_that_was_destroyed_on_site(scene, small_minimums):
    units = shipped(scene, "ABC")
    lost = next(unit for unit in units if unit.is_drawn)
    scrap_isolator(actor=scene.quality, isolator=lost, reason="A fire", is_returned=True)
    void_test(actor=scene.quality, test=RoutineTest.objects.get(isolator=lost, kind="shear"), reason="Rig fault")
    assert [each.status for each in scene.lot_state().rounds] == ["failed", "open"]
    assert scene.to_test() == [unit for unit in units if not unit.is_drawn]
    scene.pass_tests(*scene.to_test())
    scene.release(*(unit for unit in units if unit != lost))
    assert suspended() == {lost}


def test_under_en_a_site_lot_adds_no_unit_for_being_made_first(scene, small_minimums):
    units = shipped(scene, "ABC", standard=EN)
    close_on_site(scene)
    assert scene.to_test() == units[:2]
    scene.test(units[0], ratio=1.4, actor=scene.laboratory)
    assert (suspended(), scene.to_test()) == (set(units), units[1:])


def test_under_iso_all_are_tested_on_site_and_a_drop_can_hold_a_pair(scene, small_minimums):
    """With no agreement to sampling. The pair's shear test fails, which fails both."""
    first, second, third = units = shipped(scene, "ABC", standard=ISO, sampling=False)
    close_on_site(scene)
    assert scene.to_test() == units
    approve_double_shear(scene)
    files = [named(scene.generated_file(unit, "compression"), f"{unit} compression.csv") for unit in units]
    files += [named(scene.generated_file(third), f"{third} shear.csv")]
    files += [of_a_pair(scene.generated_file(first, ratio=1.4), f"{first} shear.csv")]
    *singles, pair = stage_files(actor=scene.laboratory, files=files)
    entries = [Entry(file, damaged=False) for file in singles]
    entries += [Entry(pair, partner=second.serial, damaged=False, partner_damaged=False)]
    conditions = {name: scene.conditions(first)[name] for name in ("temperature_c", "axial_force_kn")}
    tests = record_drop(
        actor=scene.laboratory, entries=entries, laboratory="Generated", report=document(), **conditions
    )
    assert [test.is_site for test in tests] == [True] * 6
    scene.work()
    failed = ["site_test_failed", "nonconformance_open"]
    assert [scene.blockers(unit) for unit in units] == [failed, failed, []]
    assert suspended() >= {first, second}
    assert scene.lot_state(scene.factory_lot).status == scene.lot_state().status == "accepted"
