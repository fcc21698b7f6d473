"""What several type-test pages show."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from django.http import Http404, HttpResponse
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.design.keys import Key
from calcs.numbers import show
from calcs.type_tests import PIECE_CLASSES, Form, Plot
from calcs.type_tests.keys import axis
from qms.audit.retractions import attach_retractions
from qms.core.pages import Column, Link, badge
from qms.core.pages.display import as_text, subscripts
from qms.instruments.pages.display import doubt_badge
from qms.instruments.uses import as_it_counts, doubted_ids
from qms.type_tests.models import Outcome, Record
from qms.type_tests.plots import plot_svg
from qms.type_tests.selectors import MISSING, PENDING, ItemState, own_results
from qms.type_tests.wording import cell_of, columns_in

SECTION = "type-programmes"


def status_badge(state: ItemState, *, is_required: bool) -> Any:
    if state.status == MISSING:
        return badge(MISSING, _("Missing")) if is_required else badge("neutral", _("Not tested"))
    return badge(PENDING, _("Being judged")) if state.status == PENDING else badge(state.status)


def record_badges(record: Record, result: Outcome | None, fault_id: int | None) -> Any:
    badges = [badge(as_it_counts(result, fault_id).verdict) if result else badge(PENDING, _("Being judged"))]
    if record.retraction:
        badges.append(badge(record.retraction.kind, record.retraction.get_kind_display()))
    elif fault_id:
        badges.append(doubt_badge())
    return format_html_join(" ", "{}", ((each,) for each in badges))


def records_table(found: Any, *more: Column) -> dict[str, Any]:
    """Each record with its own verdict. `more` columns come first."""
    records = attach_retractions(found.select_related("piece", "recorded_by").defer("points").order_by("pk"))
    results, doubted = own_results(records), doubted_ids(Record, [record.pk for record in records])
    columns = (
        *more,
        Column(_("Piece"), lambda record: Link(record.piece_name, record.get_absolute_url())),
        Column(_("On its own"), lambda r: record_badges(r, results.get(r.pk), doubted.get(r.pk))),
        Column(_("Tested on"), "tested_on"),
    )
    return {"rows": records, "columns": columns}


def allowed_pieces(form: Form) -> str:
    return ", ".join(gettext(PIECE_CLASSES[name]) for name in form.pieces)


def key_label(key: Key) -> Any:
    return subscripts(axis(key).render(gettext))


def points_table(keys: Sequence[Key], points: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    def cell(key: Key, point: Mapping[str, Any]) -> Any:
        return as_text(cell_of(key, point.get(key.name)))

    columns = [Column(key_label(k), partial(cell, k), is_number=k.type == "number") for k in columns_in(keys, points)]
    return {"rows": points if columns else [], "columns": columns}


def value_facts(outcome: Any) -> list[tuple[Any, str]]:
    return [(subscripts(each.title.render(gettext)), f"{show(each.value)} {each.unit}") for each in outcome.values]


def plot_links(plots: Sequence[Plot], url_name: str, *arguments: Any) -> list[Link]:
    return [Link(plot.title, reverse(url_name, args=[*arguments, number])) for number, plot in enumerate(plots, 1)]


def plot_response(plots: Sequence[Plot], number: int) -> HttpResponse:
    if not 1 <= number <= len(plots):
        raise Http404
    return HttpResponse(plot_svg(plots[number - 1]), content_type="image/svg+xml")


def planned_facts(form: Form) -> list[tuple[Any, str]]:
    planned = form.planned_conditions
    return [(key_label(k), as_text(cell_of(k, planned[k.name]))) for k in columns_in(form.conditions, [planned])]
