"""The reader gives the right numbers or a named refusal, never a crash or other numbers."""

import math
import random
from dataclasses import fields
from typing import NamedTuple

from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from calcs.errors import InputError
from qms.tables import Ambiguous, ReadOptions
from tests.qms.tables.files import HEADER, read, readings, rows, xlsx

SEEDED = settings(max_examples=120, derandomize=True, database=None, deadline=None)
FIELDS = {"file", *(option.name for option in fields(ReadOptions))}

# An encoding, and a time, a displacement, a force and a command in its language.
LANGUAGES = [
    ("utf-8", "Time", "Displacement", "Force", "Force command"),
    ("utf-16", "Time", "Shear stroke", "Shear load", "Load setpoint"),
    ("cp1252", "Prüfzeit", "Weg", "Kraft", "Kraft Sollwert"),
    ("cp1252", "Temps", "Déplacement", "Effort", "Consigne effort"),
    ("cp1251", "Время", "Перемещение", "Сила", "Сила заданная"),
    ("gb18030", "时间", "水平位移", "水平力", "力指令"),
    ("cp932", "時間", "変位", "荷重", "荷重指令"),
    ("cp949", "시간", "변위", "하중", "하중 명령"),
]
MM = {"mm": 1, "cm": 10, "m": 1000, "in": 25.4}
KN = {"N": 1e-3, "kN": 1, "kgf": 9.80665e-3, "tonf": 9.80665, "lbf": 4.4482216e-3, "kip": 4.4482216}


class Written(NamedTuple):
    content: bytes
    displacement_mm: list[float]
    force_kn: list[float]
    answers: dict[str, str]


@st.composite
def rig_files(draw):
    def pick(*choices):
        return draw(st.sampled_from(choices))

    encoding, *names = pick(*LANGUAGES)
    separator, decimal, end = pick(",", ";", "\t", "|", "  "), pick(".", ","), pick("\n", "\r\n", "\r")
    style = pick(".0f", ".1f", ".3f", ",.0f", ",.3f", ".4e", "g", "+.2f")
    quoted = pick(False, True) or (separator == "," and "," in decimal + style)
    units = ["s", pick(*MM), pick(*KN), "kN"]
    order = draw(st.permutations([1, 2, *draw(st.sets(st.sampled_from([0, 3])))]))
    trailing = pick("", separator)

    def line(cells):
        return separator.join(f'"{cells[index]}"' if quoted else cells[index] for index in order) + trailing + end

    header = pick(
        line([f"{name} ({unit})" for name, unit in zip(names, units, strict=True)]),
        line([f"{name} [{unit}]" for name, unit in zip(names, units, strict=True)]),
        line(names) + line(units),
        line(names),
        "",
    )
    noise = random.Random(draw(st.integers(0, 1000)))
    size, offset, count = pick(0.5, 8, 300, 5000), pick(0, 0, 3), pick(12, 12, 20, 40, 40, 40, 150, 600)
    table = [
        [format(value, style) for value in (n / 4, *(size * (offset + math.sin(n / 9 + lag)) for lag in lags))]
        for n in range(count)
        for lags in [[noise.gauss(centre, 0.01) for centre in (0, 0.3, 0.5)]]
    ]
    marks = str.maketrans(".,", ",." if decimal == "," else ".,")
    body = [line([cell.translate(marks) for cell in cells]) for cells in table]
    interruptions = [end, header, f"Paused{end}", line(["1", "NaN", "2", "3"]), line(["1", "2", "---", "3"])]
    for extra in draw(st.lists(st.sampled_from(interruptions), max_size=2)):
        body.insert(draw(st.integers(1, len(body))), extra)
    title = pick("", f"Test report{end}Serial{separator}HDR-1{end}Date{separator}01.09.2024{end}{end}")
    footer = pick("", f"End of test{end}", f"{end}Peak values{end}" + line(["99999"] * 4))
    answers = {
        "displacement": str(order.index(1) + 1),
        "force": str(order.index(2) + 1),
        "displacement_unit": units[1],
        "force_unit": units[2],
        "decimal": decimal,
        "encoding": encoding,
    }
    displacements, forces = (
        [float(cells[index].replace(",", "")) * factor for cells in table]
        for index, factor in ((1, MM[units[1]]), (2, KN[units[2]]))
    )
    return Written("".join([title, header, *body, footer]).encode(encoding), displacements, forces, answers)


def read_with_true_answers(content, answers):
    options = {}
    while True:
        try:
            return read(content, **options)
        except Ambiguous as asked:
            if asked.field in options or asked.field not in answers:
                raise
            options[asked.field] = answers[asked.field]


@SEEDED
@given(rig_files())
def test_a_file_gives_its_numbers_once_its_questions_are_answered(written):
    recording = read_with_true_answers(written.content, written.answers)
    assert_allclose(recording.displacement_mm, written.displacement_mm)
    assert_allclose(recording.force_kn, written.force_kn)


def read_or_refuse(content, answers):
    try:
        return read_with_true_answers(content, answers)
    except InputError as error:
        field, message = error.field, str(error.message)
    assert field in FIELDS
    assert message.endswith((".", "?"))
    return None


@SEEDED
@given(rig_files(), st.floats(0, 1))
def test_a_file_that_was_cut_off_gives_its_first_numbers_or_a_refusal(written, share):
    recording = read_or_refuse(written.content[: round(share * len(written.content))], written.answers)
    if recording:
        sure = recording.rows - any("may be cut short" in str(warning) for warning in recording.warnings)
        assert_allclose(recording.displacement_mm[:sure], written.displacement_mm[:sure])
        assert_allclose(recording.force_kn[:sure], written.force_kn[:sure])


@SEEDED
@given(
    st.sampled_from([b"", (HEADER + rows()).encode(), xlsx({"Data": [HEADER.split(","), *readings()]})]),
    st.lists(
        st.tuples(
            st.floats(0, 1), st.binary(max_size=8) | st.text('0123456789,;.:"\t\n e-', max_size=30).map(str.encode)
        )
    ),
)
def test_any_damage_gives_finite_numbers_or_a_refusal(content, overwrites):
    for share, junk in overwrites:
        at = round(share * len(content))
        content = content[:at] + junk + content[at + len(junk) :]
    answers = {"displacement": "1", "force": "2", "displacement_unit": "mm", "force_unit": "kN", "decimal": "."}
    if recording := read_or_refuse(content, answers):
        assert len(recording.force_kn) == recording.rows >= 2
        assert all(map(math.isfinite, (*recording.displacement_mm, *recording.force_kn)))
