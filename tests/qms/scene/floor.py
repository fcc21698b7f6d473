"""The steps from an order to its shipment."""

from datetime import timedelta

from django.utils import timezone

from calcs.loops.generated import generate_compression, generate_shear
from calcs.routine import TEST_PROPERTIES, required_tests
from qms.inspections.selectors import readings_asked
from qms.inspections.services import record_inspection
from qms.laboratory.services import record_test
from qms.lots.models import LotState
from qms.lots.services import close_lot
from qms.nonconformances.services import open_by_hand, record_rework, request_concession
from qms.orders.models import Isolator
from qms.orders.services import create_order
from qms.production.services import log_made
from qms.releases.gate import release_blockers
from qms.releases.services import release_isolators, ship_isolators
from qms.specifications.criteria import bases_of
from tests.qms.replay import replayable
from tests.qms.scene.office import OfficeScene
from tests.qms.scene.samples import document, rig_file

ANALYSIS = {"cause": "Generated cause", "corrective_action": "Generated action"}


class Scene(OfficeScene):
    @replayable
    def issue(self, quantity=1, *, serials=None):
        """Planned isolators, on an order of their own."""
        number = self.number("O")
        serials = serials or [f"{number}.{n:03d}" for n in range(1, quantity + 1)]
        line = {"specification": self.specification, "quantity": len(serials), "serials": serials}
        self.order = create_order(actor=self.quality, project=self.project, number=number, lines=[line])
        return list(Isolator.objects.filter(line__order=self.order).order_by("pk"))

    def run_details(self):
        return {
            "cured_at": timezone.now() - timedelta(days=2),
            "inner_batches": [self.batch],
            "cover_batches": [self.batch],
            "shim_heats": [self.shim_heat],
            "flange_heats": [self.flange_heat] if self.specification.revision.parsed.connection else [],
        }

    @replayable
    def make(self, quantity=1, *, serials=None, inspected=True, **details):
        units = self.issue(quantity, serials=serials)
        self.run = log_made(actor=self.operator, serials=[u.serial for u in units], **self.run_details() | details)
        for unit in units if inspected else ():
            for kind in self.project.rules.inspection.kinds:
                self.inspect(unit, kind)
        return [self.reload(unit) for unit in units]

    def nominal_readings(self, unit, kind="dimensions"):
        return {r.name: r.nominal if r.count == 1 else [r.nominal] * r.count for r in readings_asked(unit, kind)}

    @replayable
    def inspect(self, unit, kind="dimensions", readings=None, *, work=True, **values):
        """`readings` amend nominal ones."""
        readings = self.nominal_readings(unit, kind) | (readings or {})
        usual = {"actor": self.operator, "temperature_c": 23, "instruments": [self.gauge] * (kind == "dimensions")}
        inspection = record_inspection(isolator=unit, kind=kind, readings=readings, **usual | values)
        if work:
            self.work()
        return inspection

    def report(self, subject, aspect="size", **values):
        """Open a nonconformance by hand, for an isolator, batch, heat or lot."""
        usual = {"actor": self.operator, "description": "Generated finding"}
        return open_by_hand(subject=subject, aspect=aspect, **usual | values)

    def rework(self, nonconformance):
        return record_rework(actor=self.quality, nonconformance=nonconformance, reason="Generated rework", **ANALYSIS)

    def ask_concession(self, nonconformance, **values):
        deviation = {"found": "3 mm", "limit": "2 mm"} if nonconformance.is_by_hand else {}
        usual = {"justification": "Generated justification", **ANALYSIS, **deviation}
        return request_concession(actor=self.quality, nonconformance=nonconformance, **usual | values)

    def concede(self, nonconformance, **values):
        """Returns the request, approved."""
        request = self.ask_concession(nonconformance, **values)
        self.approve(request)
        return request

    def criteria(self, unit):
        return bases_of([unit.specification_id])[unit.specification_id].criteria

    def conditions(self, unit):
        """Those that the specification asks for, with the unit sound afterwards."""
        criteria = self.criteria(unit)
        return {
            "temperature_c": criteria.temperature_c,
            "frequency_hz": criteria.frequency_hz,
            "axial_force_kn": criteria.design_force_kn,
            "damaged": False,
            "residual_offset_mm": 1,
        }

    def typed_values(self, unit, kind="shear", ratio=1):
        """The design values, or those of the type test where they are declared, times `ratio`."""
        criteria = self.criteria(unit)
        nominal = {**criteria.design_values, **criteria.type_test_values}
        values = {key: nominal[key] * ratio for key in TEST_PROPERTIES[kind] if key in nominal}
        return values | ({} if kind == "compression" else {"amplitude_mm": criteria.specified_displacement_mm(kind)})

    def generated_file(self, unit, kind="shear", ratio=1):
        """A rig file that shows the design values times `ratio`. No two are the same."""
        criteria, seed = self.criteria(unit), self.next_number()
        design = {**criteria.design_values, **criteria.type_test_values}
        if kind == "compression":
            stiffness = design["kv_kn_per_mm"] * ratio
            return rig_file(generate_compression(force_kn=criteria.design_force_kn, kv_kn_per_mm=stiffness, seed=seed))
        if "qd_kn" in design:
            kh = (design.get("kd_kn_per_mm") or design["k2_kn_per_mm"]) + design["qd_kn"] / criteria.amplitude_mm
            loop = {"kh_kn_per_mm": kh * ratio, "qd_kn": design["qd_kn"] * ratio}
        else:
            loop = {"kh_kn_per_mm": design["kh_kn_per_mm"] * ratio, "heq": design.get("heq")}
        pace = {"amplitude_mm": criteria.amplitude_mm, "frequency_hz": criteria.frequency_hz}
        return rig_file(generate_shear(**loop, **pace, seed=seed))

    @replayable
    def test(self, unit, kind="shear", ratio=1, *, work=True, **values):
        """Typed, unless a `file` is given, which is then from `rig`. A ratio of 1.4 fails either kind."""
        usual = {"actor": self.operator, **self.conditions(unit)}
        if "file" not in values:
            usual |= {"values": self.typed_values(unit, kind, ratio), "report": document(), "laboratory": "Generated"}
        elif not values.get("actor", self.operator).is_outsider and not values.get("supersedes"):
            usual["rig"] = self.rig
        test = record_test(isolator=unit, kind=kind, **usual | values)
        if work:
            self.work()
        return test

    @replayable
    def pass_tests(self, *units, ratio=1):
        for unit in units:
            for kind in required_tests(self.criteria(unit), unit.specification.project.rules.routine):
                self.test(unit, kind, ratio if kind == "shear" else 1)

    @replayable
    def close_lot(self, *units):
        """Of these, or of all that wait."""
        self.lot = close_lot(actor=self.quality, project=self.project, serials=[u.serial for u in units] or None)
        self.work()
        return self.lot

    def lot_state(self, lot=None):
        return LotState.objects.get(lot=lot or self.lot)

    def to_test(self, lot=None):
        return [Isolator.objects.get(serial=serial) for serial in self.lot_state(lot).to_test]

    @replayable
    def accept_lot(self, *units):
        self.close_lot(*units)
        self.pass_tests(*self.to_test())
        assert self.lot_state().status == "accepted"
        return self.lot

    @replayable
    def release(self, *units):
        return release_isolators(actor=self.quality, serials=[unit.serial for unit in units])

    @replayable
    def ship(self, *units, **values):
        self.work(documents=True)
        usual = {"number": self.number("DN")}
        return ship_isolators(actor=self.quality, serials=[unit.serial for unit in units], **usual | values)

    def reload(self, unit):
        return Isolator.objects.get(pk=unit.pk)

    def status(self, unit):
        return self.reload(unit).status

    def blockers(self, unit):
        """Their codes."""
        return [blocker.code for blocker in release_blockers(self.reload(unit))]
