"""How the rows of each kind of import become records."""

from qms.core.actors import STAFF, Roles
from qms.imports.kinds.base import Importer
from qms.imports.kinds.batch_tests import BatchTests
from qms.imports.kinds.dimensions import Dimensions
from qms.imports.kinds.made import Made
from qms.imports.kinds.orders import Orders
from qms.imports.kinds.typed_tests import TypedTests
from qms.imports.models import Import

IMPORTERS: dict[str, type[Importer]] = {
    Import.Kind.ORDERS: Orders,
    Import.Kind.MADE: Made,
    Import.Kind.BATCH_TESTS: BatchTests,
    Import.Kind.DIMENSIONS: Dimensions,
    Import.Kind.TESTS: TypedTests,
}
UPLOADERS: Roles = frozenset(role for importer in IMPORTERS.values() for role in importer.roles)
VIEWERS = STAFF | UPLOADERS
