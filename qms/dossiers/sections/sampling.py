import hmac
from collections.abc import Iterator

from django.utils.translation import gettext as _

from calcs.sampling import ranking_script
from qms.dossiers.draft import Draft, in_groups
from qms.dossiers.markup import facts, ledger, listing, preformatted, recorded, sentences, table, tag, verdict
from qms.lots.models import Lot, LotState
from qms.orders.models import Isolator

WIDTHS = (7, 33, 22, 18, 7)
DIGEST_DIGITS = 16


def lot_title(lot: Lot) -> str:
    return (_("Site lot %(lot)s") if lot.is_site else _("Lot %(lot)s")) % {"lot": lot}


def sampling(draft: Draft) -> Iterator[str]:
    lots = Lot.objects.filter(pk__in=draft.scope.lot_ids).select_related("project", "state", "draw", "recorded_by")
    for lot in lots.order_by("is_site", "number"):
        state = getattr(lot, "state", None)
        earlier = "; ".join(f"{design}: {count}" for design, count in sorted(lot.draw.earlier.items())) if state else ""
        yield tag("h2", lot_title(lot)) + facts(
            (_("Stands as"), state.get_status_display() if state else _("The sample is being drawn.")),
            (_("Closed"), recorded(lot)),
            (_("Clause"), lot.clause),
            (_("Building importance"), state and state.get_importance_display()),
            (_("Drawn in earlier lots"), earlier),
            (_("Seed of the draw"), lot.seed),
        )
        if state:
            yield from _outcome(state)
            yield from _draw(lot, state)


def _outcome(state: LotState) -> Iterator[str]:
    outcomes = {"passed": verdict("pass"), "failed": verdict("fail"), "open": _("Open")}
    opened = {each.number: each for each in state.rounds}
    rows = []
    for number, counts in enumerate(state.plan, start=1):
        planned, each = "; ".join(f"{design}: {count}" for design, count in sorted(counts.items())), opened.get(number)
        rows.append((number, planned, outcomes[each.status] if each else _("Not opened"), each and each.cause))
    yield table([(_("Round"), 14), (_("It draws"), 55), (_("Outcome"), 24), (_("Cause"), 0)], rows)
    for design, means in state.means.items():
        counts = {"size": state.size.get(design, 0), "drawn": state.drawn.get(design, 0)}
        named = counts | {"design": design, "tested": state.tested.get(design, 0)}
        said = _("Means of %(design)s: %(size)d in the lot, %(drawn)d drawn, %(tested)d tested") % named
        accepted = _("Accepted") if design in state.accepted_designs else _("Not accepted")
        yield tag("h4", f"{said} · {accepted}") + ledger(means)


def _draw(lot: Lot, state: LotState) -> Iterator[str]:
    yield tag("h4", _("To recompute the draw")) + sentences(
        _(
            "Take each serial's HMAC-SHA256, with the seed's 32 bytes as the key, and sort the serials by it, lowest"
            " first. Each round takes the next ones of each design. With the serials below in serials.txt, in any"
            " order, this Python program prints the order of the draw:"
        ),
        kind="small",
    )
    yield preformatted(ranking_script(lot.seed).splitlines())
    rounds = {serial: each.number for each in state.rounds for serial in each.serials}
    first_made = set(lot.members.filter(always_drawn=True).values_list("isolator__serial", flat=True))
    units = {unit.serial: unit for unit in lot.isolators.prefetch_related("specification__revision")}
    rows = []
    for place, serial in enumerate(lot.draw.serials, start=1):
        digest = hmac.digest(bytes.fromhex(lot.seed), serial.encode(), "sha256").hex()[:DIGEST_DIGITS]
        notes = [_("First made, so always tested")] * (serial in first_made)
        notes += [_("Scrapped")] * (units[serial].status == Isolator.Status.SCRAPPED)
        rows.append((place, serial, units[serial].specification, digest, rounds.get(serial, "–"), "; ".join(notes)))
    head = (_("Place"), _("Serial"), _("Design"), _("HMAC begins"), _("Round"), _("Note"))
    for some in in_groups(rows):
        yield listing(head, some, WIDTHS)
