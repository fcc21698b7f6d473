"""A type-test programme that is under way, with a fit to adopt and a report to make."""

from calcs.type_tests.generated import example_record
from qms.demo.works import Works
from qms.specifications.models import Specification
from qms.type_tests.scopes import scope_of
from qms.type_tests.services.programmes import add_piece, declare_ranges, start_programme
from qms.type_tests.services.records import record_item

PIECES_TESTED = {
    "isolator.compression": 3,
    "isolator.shear_by_temperature": 3,
    "isolator.ultimate": 1,
    "inner.tensile": 1,
}


def begin_programme(works: Works, specification: Specification) -> None:
    programme = start_programme(actor=works.quality, specification=specification, max_service_temperature_c=40)
    new = {"piece_class": "full", "scragged": False, "earlier_use": "none"}
    pieces = [add_piece(actor=works.operator, programme=programme, piece=new | {"name": f"TT-{n}"}) for n in (1, 2, 3)]
    for item, count in PIECES_TESTED.items():
        scope = scope_of(item, programme)
        tests = [example_record(item, scope.subject, number) for number in range(1, count + 1)]
        if scope.needs_declaration:
            declare_ranges(actor=works.quality, programme=programme, item=item, values=tests[0]["declared"])
        for piece, test in zip(pieces, tests, strict=False):
            record_item(
                actor=works.operator,
                programme=programme,
                item=item,
                piece=None if scope.compound else piece,
                specimen=test["piece"] if scope.compound else None,
                conditions=test["conditions"],
                points=test["points"],
                instruments=[works.equipment.tester if scope.compound else works.equipment.rig],
                generated=True,
            )
    works.run_jobs()
