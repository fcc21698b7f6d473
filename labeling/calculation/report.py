"""The calculation report: inputs, each formula with its numbers and clause, the checks and the figures."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from calcs.calculation import Calculation, Cell, by_utilisation, tables
from calcs.calculation.inputs import Verbatim
from calcs.checks import Check
from calcs.numbers import show
from calcs.standards import get_standard
from calcs.text import Text, Translate, text
from labeling.calculation.figures import figures_of
from labeling.calculation.markup import Markup, element
from labeling.calculation.repeats import without_repeats
from labeling.pdf import render_pdf
from labeling.styles import style_sheet


@dataclass(frozen=True)
class Particulars:
    """Whose calculation it is."""

    name: str
    version: str  # of the program that calculated it
    maker: str = ""
    facts: Sequence[tuple[Text, str]] = ()
    reference: str = ""  # at the foot of every page
    notice: Text | None = None


def render_report(
    calculation: Calculation, particulars: Particulars, translate: Translate = str, language: str = "en"
) -> bytes:
    markup = Markup(translate)
    head = (
        '<meta charset="utf-8">',
        element("title", markup.words(text("Calculation report")), " ", escape(particulars.name)),
        element("style", style_sheet("document", "calculation")),
    )
    body = (
        *_opening(markup, calculation, particulars),
        *_summary(markup, calculation),
        *_inputs_and_figures(markup, calculation),
        *_working(markup, calculation),
        *_information(markup, calculation),
    )
    return render_pdf(
        f'<!doctype html><html lang="{escape(language)}">{element("head", *head)}{element("body", *body)}'
    )


def _opening(markup: Markup, calculation: Calculation, particulars: Particulars) -> Iterator[str]:
    standard, notice = get_standard(calculation.definition["standard"]).name, particulars.notice
    foot = [escape(particulars.name), standard, *([markup.words(notice)] if notice else [])]
    yield element("footer", " · ".join(foot), "<br>", escape(particulars.reference))
    yield element(
        "header",
        markup.tag("p", Verbatim(particulars.maker), "maker"),
        markup.tag("h1", text("Calculation report")),
        markup.tag("p", Verbatim(particulars.name), "serial"),
        markup.tag("p", f"{calculation.definition['kind']} · {standard}"),
    )
    if notice:
        yield markup.tag("p", notice, "notice")
    facts = [*particulars.facts, (text("Calculated by"), f"Isolator QMS {particulars.version}")]
    yield element("p", markup.words(text("Verdict:")), " ", markup.words(calculation.verdict), kind="verdict")
    yield markup.grid((), [(label, Verbatim(value)) for label, value in facts], "particulars")


def _summary(markup: Markup, calculation: Calculation) -> Iterator[str]:
    yield markup.tag("h2", text("Checks, the most utilised first"))
    headings = (
        *(text("Check"), text("Value"), text("Limits"), text("Unit")),
        *(text("Utilisation"), text("Clause"), text("Verdict")),
    )
    yield markup.grid(headings, map(_summary_row, by_utilisation(calculation.checks)), "summary")
    meaning = text(
        "A warning means that guidance or an informative annex is not met. Incomplete means that something needed is"
        " missing. Between two limits, utilisation is the distance from their middle over half their range."
    )
    yield markup.tag("p", meaning, "note")
    yield markup.table(tables.design_values_table(calculation), "four")
    if defaults := tables.defaults_table(calculation):
        yield markup.table(defaults, "four")
    else:
        yield markup.tag("p", text("No † default was used."), "note")


def _summary_row(check: Check) -> tuple[Cell, ...]:
    return (
        check.title,
        check.shown_value,
        check.shown_limits,
        check.unit,
        check.shown_utilisation,
        check.clause,
        check.verdict,
    )


def _inputs_and_figures(markup: Markup, calculation: Calculation) -> Iterator[str]:
    sections = (markup.table(table, "inputs", "h3") for table in tables.input_tables(calculation.definition))
    columns = element("div", *sections, kind="two-columns")
    yield element("section", markup.tag("h2", text("Inputs")), columns, kind="whole")
    figures = map(markup.figure, figures_of(calculation).values())
    yield element("section", markup.tag("h2", text("Figures")), *figures, kind="whole")


def _working(markup: Markup, calculation: Calculation) -> Iterator[str]:
    yield markup.tag("h2", text("Properties, in the order of calculation"))
    units = text(
        "Lengths are in mm, forces in kN, stresses in MPa and angles in radians. A strain of 1 is 100 per cent."
        " Numbers are printed to six digits and carried unrounded."
    )
    yield markup.tag("p", units, "lead")
    yield element("table", *_property_steps(markup, calculation), kind="steps")
    yield markup.tag("h2", text("Checks, with their working"))
    yield element("table", *(_check_step(markup, check, calculation) for check in calculation.checks), kind="steps")


def _property_steps(markup: Markup, calculation: Calculation) -> Iterator[str]:
    before: Sequence[str] = ()
    for result in calculation.results:
        lines = without_repeats(result.working, before, recalled=["γ", result.working[-1].partition(" = ")[0]])
        yield markup.step(Text(result.label), result.clause, lines)
        before = result.working


def _beyond_properties(lines: Sequence[str], calculation: Calculation) -> list[str]:
    """The properties above are only recalled."""
    shown = {line for result in calculation.results for line in result.working}
    symbols = {result.symbol for result in calculation.results} | {line.partition(" = ")[0] for line in lines[-1:]}
    return list(without_repeats(lines, shown, recalled=symbols))


def _check_step(markup: Markup, check: Check, calculation: Calculation) -> str:
    lines = _beyond_properties(check.working, calculation)
    note = markup.tag("p", check.note, "note") if check.note else ""
    return markup.step(check.title, check.clause, lines, markup.tag("p", check, "outcome"), note)


def _information(markup: Markup, calculation: Calculation) -> Iterator[str]:
    if (shims := calculation.shims) and (table := tables.shim_table(calculation)):
        yield markup.table(table)
        title = text("Compressibility, λR = %(value)s", value=show(shims.lambda_r))
        steps = (
            markup.step(case.title, "", case.working, markup.tag("p", case.derivation, "note")) for case in shims.cases
        )
        yield element("table", markup.step(title, "", shims.working), *steps, kind="steps")
    yield markup.table(tables.scale_table(calculation.scale_models))
