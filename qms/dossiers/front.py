"""The cover, the contents and the index of isolators."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from labeling.binding import PAGE_LINK
from labeling.pdf import Bookmark
from qms import __version__
from qms.audit.models import ChainHead
from qms.dossiers.draft import Draft, in_groups
from qms.dossiers.markup import facts, listing, recorded, sentences, tag, words
from qms.dossiers.standing import reservations_of
from qms.factory.models import Factory

INDEX_WIDTHS = (33, 22, 32, 6, 21)


@dataclass(frozen=True)
class Imprint:
    """Which state of the records a dossier shows."""

    factory: Factory
    head: ChainHead
    read_at: datetime
    reservations: list[str]

    @classmethod
    def of(cls, draft: Draft) -> "Imprint":
        reservations = list(reservations_of(draft.scope, draft.standings))
        return cls(Factory.current(), ChainHead.objects.get(), timezone.now(), reservations)

    @property
    def notice(self) -> str:
        return _("Generated sample data. This proves nothing.") if self.factory.has_generated_data else ""

    @property
    def footer(self) -> str:
        chain = _("Audit chain at event %(sequence)d:") % {"sequence": self.head.sequence}
        return f"{chain} {self.head.hash}"


def cover(draft: Draft, imprint: Imprint) -> str:
    dossier, project, shipment = draft.scope.dossier, draft.scope.project, draft.scope.shipment
    counts = {"count": sum(each.is_in_order for each in draft.standings), "total": len(draft.standings)}
    read_at = timezone.localtime(imprint.read_at).isoformat(" ", "minutes")
    blocks = (
        tag("p", imprint.factory.name, "maker"),
        tag("h1", _("Quality dossier")),
        tag("p", dossier.subject, "serial"),
        sentences(imprint.notice, kind="notice"),
        facts(
            (_("Project"), project.name),
            (_("Customer"), project.customer),
            (_("Product"), _("Elastomeric seismic isolators to %(standard)s") % {"standard": project.rules.name}),
            (_("Shipped on"), shipment and shipment.shipped_on),
            (_("Destination"), shipment and shipment.destination),
            (_("Dossier"), dossier),
            (_("Asked for"), recorded(dossier)),
            (
                _("Records as of"),
                _("%(when)s, audit event %(sequence)d") % {"when": read_at, "sequence": imprint.head.sequence},
            ),
        ),
        tag("h2", _("Standing of the isolators")),
        sentences(_("With a release in force and no blocker: %(count)d of %(total)d.") % counts, kind="statement"),
        *(sentences(each, kind="alert") for each in imprint.reservations),
        tag("h2", _("How to read and check it")),
        sentences(
            _("It shows the manufacturer's records at that one moment, and knows nothing of what was found later."),
            _("The QR code on an isolator's label says whether its certificate is still in force."),
        ),
        sentences(
            _(
                "Pass means that a value is within its limits, Fail that it is not, Warning that guidance is not met,"
                " and Incomplete that something needed is missing. † marks a value to confirm against the standard."
                " [withheld] stands for a name from another project. Dates are year, month and day."
            )
        ),
        sentences(
            _(
                "The files that it cites are in its ZIP, under the paths given. In that folder, the command"
                " “sha256sum -c SHA256SUMS” shows whether any has changed. The hash at the foot of this page is that of"
                " the last event in the manufacturer's audit trail, which depends on every record before it."
            )
        ),
        sentences(_("Made by Isolator QMS %(version)s.") % {"version": __version__}, kind="closing"),
    )
    return f'<div class="cover">{"".join(blocks)}</div>'


def contents(bookmarks: Sequence[Bookmark]) -> str:
    def row(entry: Bookmark) -> str:
        link, number = f'<a href="{PAGE_LINK}{entry.page + 1}">', entry.page + 1
        return f'<tr class="level-{entry.level}"><td>{link}{words(entry.title)}</a><td class="page">{link}{number}</a>'

    rows = "".join(row(each) for each in bookmarks if each.level <= 2)
    return f'{tag("h1", _("Contents"))}<table class="contents">{rows}</table>'


def index(draft: Draft, pages: Mapping[str, int]) -> Iterator[str]:
    """`pages` is by serial."""
    head = (_("Serial"), _("Design"), _("Standing"), _("Lot"), _("Delivery note"), _("Page"))
    for standings in in_groups(draft.standings):
        rows = []
        for standing in standings:
            unit = standing.isolator
            lot = unit.lot_member.lot.number if hasattr(unit, "lot_member") else "–"
            shipment = unit.shipment_item.shipment if hasattr(unit, "shipment_item") else "–"
            rows.append((unit.serial, unit.specification, standing.label, lot, shipment, pages[unit.serial]))
        yield listing(head, rows, INDEX_WIDTHS)
