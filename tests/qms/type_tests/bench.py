"""A programme for the scene's newest specification, filled with generated records."""

from itertools import count
from unittest.mock import patch

from calcs.loops.generated import generate_shear
from calcs.type_tests.generated import example_record
from qms.type_tests.models import Report
from qms.type_tests.scopes import scope_of
from qms.type_tests.selectors import item_states, required_ids
from qms.type_tests.services.programmes import add_piece, declare_ranges, start_programme
from qms.type_tests.services.records import record_item
from qms.type_tests.services.reports import make_report, submit_report
from tests.qms.scene import rig_file

COMPRESSION, SHEAR, ULTIMATE = "isolator.compression", "isolator.shear", "isolator.ultimate"
BY_FREQUENCY, BY_TEMPERATURE = "isolator.shear_by_frequency", "isolator.shear_by_temperature"
NEW_PIECE = {"piece_class": "full", "scragged": False, "earlier_use": "none"}

_seeds = count(1)


def lead_rubber_file(*, kd=1.016, qd=62.83, amplitude_mm=110, frequency_hz=0.33):
    """By default with the design values of the example LRB, at 100 % strain."""
    loop = {"kh_kn_per_mm": kd + qd / amplitude_mm, "qd_kn": qd, "rows_per_cycle": 200}
    return rig_file(generate_shear(**loop, amplitude_mm=amplitude_mm, frequency_hz=frequency_hz, seed=next(_seeds)))


class Bench:
    def __init__(self, scene, **values):
        self.scene, self.compound = scene, scene.specification.revision.compound
        self.programme = start_programme(actor=scene.quality, specification=scene.specification, **values)

    def piece(self, name=None, **values):
        piece = NEW_PIECE | {"name": name or self.scene.number("TP")} | values
        return add_piece(actor=self.scene.operator, programme=self.programme, piece=piece)

    def example(self, item):
        return example_record(item, scope_of(item, self.programme).subject)

    def declare(self, item, **values):
        declared = self.example(item)["declared"] | values
        return declare_ranges(actor=self.scene.quality, programme=self.programme, item=item, values=declared)

    def record(self, item=COMPRESSION, *, point=None, conditions=None, work=True, **values):
        """One that passes. `point` amends its last point, and `conditions` its conditions."""
        scope, example = scope_of(item, self.programme), self.example(item)
        if scope.needs_declaration and not scope.declaration:
            self.declare(item)
        example["points"][-1] |= point or {}
        usual = {"actor": self.scene.operator, "instruments": [self.scene.rig]}
        usual |= {} if "files" in values else {"points": example["points"]}
        if scope.compound:
            usual["specimen"] = example["piece"]
        elif "piece" not in values:
            usual["piece"] = values["supersedes"].piece if "supersedes" in values else self.piece()
        conditions = example["conditions"] | (conditions or {})
        record = record_item(programme=self.programme, item=item, conditions=conditions, **usual | values)
        if work:
            self.scene.work()
        return record

    def record_all(self):
        records = {item: self.record(item, work=False) for item in required_ids(self.programme)}
        self.scene.work()
        return records

    def state(self, item=COMPRESSION):
        return item_states(self.programme)[item]

    def status(self, item=COMPRESSION):
        return self.state(item).status

    def unmet(self, item=COMPRESSION):
        """The ids of the checks that are failed or incomplete."""
        return [check.id for check in self.state(item).result.checks if not check.verdict.is_acceptable]

    def report(self):
        """With a stand-in for its PDF, since a real one is slow."""
        report = make_report(actor=self.scene.quality, programme=self.programme)
        with patch("qms.type_tests.tasks.render_report", return_value=b"%PDF-1.4 generated " + str(report).encode()):
            self.scene.work(documents=True)
        return Report.objects.get(pk=report.pk)

    def submit(self):
        return submit_report(actor=self.scene.quality, report=self.report())
