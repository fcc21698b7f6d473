"""The type-test report as a PDF. All that it shows is evidence, so it comes out the same whenever it is made."""

from base64 import b64encode
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import Any

from django.utils import timezone
from django.utils.html import conditional_escape
from django.utils.translation import get_language, gettext

from calcs.calculation import Cell, tables
from calcs.calculation.inputs import Verbatim
from calcs.checks import Check, Verdict, worst
from calcs.design.keys import Key
from calcs.numbers import show
from calcs.standards.en15129_2009.materials import DEFAULT as EN_DEFAULT
from calcs.text import Text, text
from calcs.type_tests import ALL_ITEMS, Form, Plot, describe_item
from calcs.type_tests.keys import CONFIRM, axis
from labeling.calculation.markup import Markup, element
from labeling.pdf import render_evidence
from labeling.styles import style_sheet
from qms.factory.models import Factory
from qms.materials.pages.curves import CURVE_COLUMNS
from qms.type_tests.models import Basis, ItemResult, Record, Report, item_label
from qms.type_tests.plots import plot_svg
from qms.type_tests.wording import TERM_KEYS, cell_of, columns_in

GENERATED = text("Generated sample data. This proves nothing.")
Row = Mapping[str, Any]


def render_report(report: Report) -> bytes:
    markup, found = Markup(gettext), ItemResult.objects.select_related("basis").in_bulk(report.result_ids)
    results = [found[pk] for pk in report.result_ids]
    ids = [pk for result in results for pk in result.record_ids]
    records = Record.objects.select_related("report", "recorded_by").defer("points").in_bulk(ids)
    head = (
        '<meta charset="utf-8">',
        element("title", markup.words(text("Type-test report")), " ", escape(report.number)),
        element("style", style_sheet("document", "calculation", "type_test")),
    )
    body = (
        *_opening(markup, report, results),
        *_summary(markup, report, results),
        *_judged_by(markup, report.basis),
        *_curves(markup, results),
        *(part for result in results for part in _item(markup, report, result, records)),
    )
    language = escape(get_language() or "en")
    html = f'<!doctype html><html lang="{language}">{element("head", *head)}{element("body", *body)}'
    return render_evidence(html).pdf


def _opening(markup: Markup, report: Report, results: Sequence[ItemResult]) -> Iterator[str]:
    factory, specification = Factory.current(), report.programme.specification
    project, revision, standard = specification.project, specification.revision, specification.project.rules.name
    foot = [escape(report.number), escape(str(revision)), standard]
    yield element("footer", " · ".join(foot + [markup.words(GENERATED)] * factory.has_generated_data))
    yield element(
        "header",
        markup.tag("p", Verbatim(factory.name), "maker"),
        markup.tag("h1", text("Type-test report")),
        markup.tag("p", Verbatim(f"{report.number} · {revision}"), "serial"),
        markup.tag("p", f"{revision.kind} · {standard}"),
    )
    if factory.has_generated_data:
        yield markup.tag("p", GENERATED, "notice")
    verdict = worst(
        [*(Verdict(result.verdict) for result in results), *[Verdict.INCOMPLETE][: len(report.missing_items)]]
    )
    yield element("p", markup.words(text("Verdict:")), " ", markup.words(verdict), kind="verdict")
    facts = (
        (text("Project"), f"{project.code}, {project.name}"),
        (text("Inner rubber"), str(revision.compound)),
        (text("Cover rubber"), str(revision.cover_compound)),
        (text("Issued"), f"{report.recorded_by}, {timezone.localtime(report.recorded_at):%Y-%m-%d %H:%M %Z}"),
        (text("Judged by"), f"Isolator QMS {', '.join(sorted({result.product_version for result in results}))}"),
    )
    yield markup.grid((), [(label, Verbatim(value)) for label, value in facts], "particulars")


def _summary(markup: Markup, report: Report, results: Sequence[ItemResult]) -> Iterator[str]:
    by_item = {result.item: result for result in results}
    rows: list[Sequence[Cell]] = []
    for item in report.basis.subject.edition.type_tests.items:
        if result := by_item.get(item.id):
            rows.append((Text(item.label), item.clause, str(len(result.record_ids)), Verdict(result.verdict)))
        elif item.id in report.missing_items:
            rows.append((Text(item.label), item.clause, "–", text("Required, not covered")))
    yield markup.tag("h2", text("Items"))
    yield markup.grid((text("Item"), text("Clause"), text("Tests"), text("Verdict")), rows, "items")
    meaning = text(
        "A warning means that guidance is not met. A strain of 1 is 100 per cent, and a stress is the force over the"
        " piece's whole loaded area."
    )
    yield markup.tag("p", meaning, "note")
    yield markup.tag("h2", text("† values used"))
    daggers = [row for result in results for row in _daggers(result, describe_item(result.item, report.basis.subject))]
    if daggers:
        yield markup.grid((text("Item"), text("Setting or check"), text("Value or method")), daggers, "daggers")
    methods = text("† marks what is not in our texts of the standards. Confirm it against your own copy.")
    yield markup.tag("p", methods if daggers else text("No † value was used."), "note")


def _daggers(result: ItemResult, form: Form) -> Iterator[Sequence[Cell]]:
    label, seen = Text(ALL_ITEMS[result.item]), set()
    for key in (key for key in form.declared if key.help == CONFIRM):
        used = {key.read(each["test"]["declared"].get(key.name), key.name) for each in result.tests}
        yield label, axis(key), ", ".join(show(value) for value in sorted(used))
    for check in result.checks:
        number, _dot, name = check.id.partition(".")
        name, title = (name, (check.title.values or {}).get("title")) if number.isdigit() else (check.id, check.title)
        if name not in seen and "†" in f"{title} {check.note} {check.working}":
            seen.add(name)
            is_method = check.note and check.note.template not in (CONFIRM, EN_DEFAULT.template)
            value = check.note if check.note and is_method else f"{check.shown_limits} {check.unit}"
            yield label, title if isinstance(title, Text) else check.title, value


def _judged_by(markup: Markup, basis: Basis) -> Iterator[str]:
    yield markup.tag("h2", text("What the items are judged by"), "new-page")
    terms = markup.grid((), [(Text(k.label), k.unit, cell_of(k, basis.terms[k.name])) for k in TERM_KEYS], "inputs")
    sections = (markup.table(table, "inputs", "h3") for table in tables.input_tables(basis.definition))
    yield element("div", element("section", markup.tag("h3", text("Terms")), terms), *sections, kind="two-columns")


def _curves(markup: Markup, results: Sequence[ItemResult]) -> Iterator[str]:
    """A verdict keeps the curves that it used, so items can differ in them."""
    items = defaultdict(list)
    for result in results:
        if curves := result.basis.subject.terms.curves:
            items[curves].append(item_label(result.item))
    for curves, labels in items.items():
        yield markup.tag("h3", text("Correction curves"))
        if len(labels) < len(results):
            yield markup.tag("p", text("For: %(items)s.", items="; ".join(labels)), "lead")
        head = element("tr", *(markup.tag("th", str(column.label)) for column in CURVE_COLUMNS))
        rows = ((element("td", conditional_escape(column.of(curve))) for column in CURVE_COLUMNS) for curve in curves)
        yield element("table", head, *(element("tr", *cells) for cells in rows))


def _item(markup: Markup, report: Report, result: ItemResult, records: Mapping[int, Record]) -> Iterator[str]:
    form = describe_item(result.item, report.basis.subject)
    title = f"{markup.words(Text(form.item.label))} · {markup.words(Verdict(result.verdict))}"
    yield element("h2", title, kind="item")
    for pk, each in zip(result.record_ids, result.tests, strict=True):
        yield from _test(markup, form, records[pk], each["test"])
    yield markup.tag("h3", text("Checks"))
    headings = (text("Check"), text("Value"), text("Limits"), text("Unit"), text("Clause"), text("Verdict"))
    rows = (element("tr", *_check_cells(markup, check)) for check in result.checks)
    heading = element("thead", element("tr", *(markup.tag("th", each) for each in headings)))
    yield element("table", heading, *rows, kind="judged")
    if values := result.values:
        yield markup.tag("h3", text("Derived values"))
        yield markup.grid((), [(value.title, show(value.value), value.unit) for value in values], "derived")
    for first in range(0, len(plots := result.plots), 2):
        yield element("div", *(_figure(markup, plot) for plot in plots[first : first + 2]))


def _check_cells(markup: Markup, check: Check) -> Iterator[str]:
    yield element("td", markup.words(check.title), markup.tag("span", check.note, "hash") if check.note else "")
    for cell in (check.shown_value, check.shown_limits, check.unit, check.clause, check.verdict):
        yield markup.tag("td", cell)


def _test(markup: Markup, form: Form, record: Record, test: Row) -> Iterator[str]:
    named = {"piece": record.piece_name, "number": record.pk, "date": str(record.tested_on)}
    yield markup.tag("h3", Verbatim(gettext("%(piece)s · record %(number)d · tested on %(date)s") % named))
    files = [recording.file for recording in record.recordings.select_related("file").only("file", "record")]
    sources = [f"{file.name} (SHA-256 {file.sha256})" for file in files] or [gettext("Typed values")]
    if record.report:
        sources.append(f"{record.laboratory}: {record.report.name} (SHA-256 {record.report.sha256})")
    sources += [gettext("Generated")] * record.generated
    parts = (
        (text("Piece"), _listed(markup, form.piece[1:], test["piece"])),
        (text("Geometry"), _listed(markup, form.geometry, test["geometry"])),
        (text("Declared"), _listed(markup, form.declared, test["declared"])),
        (text("Conditions"), _listed(markup, form.conditions, test["conditions"])),
        (text("Source"), escape("; ".join(sources))),
        (text("Note"), escape(record.note)),
    )
    rows = (element("tr", markup.tag("td", label), element("td", words)) for label, words in parts if words)
    yield element("table", *rows, kind="particulars")
    if columns := columns_in(form.points, test["points"]):
        cells = ([cell_of(key, point.get(key.name)) for key in columns] for point in test["points"])
        yield markup.grid([axis(key) for key in columns], cells, "points")


def _listed(markup: Markup, keys: Sequence[Key], values: Row) -> str:
    return "; ".join(
        f"{markup.words(Text(key.label))}: {markup.words(cell_of(key, values[key.name]))} {key.unit}".strip()
        for key in columns_in(keys, [values])
    )


def _figure(markup: Markup, plot: Plot) -> str:
    image = f'<img src="data:image/svg+xml;base64,{b64encode(plot_svg(plot).encode()).decode()}" alt="">'
    return element("figure", markup.tag("h3", plot.title), image)
