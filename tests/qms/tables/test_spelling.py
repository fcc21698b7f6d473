"""Encodings, languages and number formats."""

import pytest

from tests.qms.tables.files import HEADER, assert_readings, question, read, refusal, rows

PAIR = "Displacement (mm);Force (kN)\n"


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *((name, "时间 水平位移 水平力") for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        ("gb18030", "时间 位移 载荷"),
        ("cp950", "時間 位移 荷載"),
        ("cp932", "時間 水平変位 水平荷重"),
        ("euc_jp", "時間 ストローク 試験力"),
        ("cp949", "시간 변위 하중"),
        ("cp1252", "Prüfzeit Längenänderung Kraft"),
        ("cp1252", "Temps Déplacement Effort"),
        ("cp1252", "Tiempo Posición Fuerza"),
        ("cp1252", "Tempo Deslocamento Força"),
        ("cp1252", "Tempo Spostamento Forza"),
        ("cp1252", "Tijd Verplaatsing Kracht"),
        ("cp1250", "Czas Przemieszczenie Siła"),
        ("cp1250", "Čas Dráha Síla"),
        ("cp1251", "Время Перемещение Нагрузка"),
        ("cp1253", "Χρόνος Μετατόπιση Δύναμη"),
        ("cp1254", "Süre Yerdeğiştirme Yük"),
    ],
)
def test_columns_are_known_by_their_names_alone(encoding, names):
    content = (names.replace(" ", ",") + "\n" + rows()).encode(encoding)
    recording = read(content, displacement_unit="mm", force_unit="kN", time_unit="s")
    assert_readings(recording)
    assert [recording.chosen[role].name for role in ("time", "displacement", "force")] == names.split()


def test_an_encoding_is_asked_for_where_it_changes_a_chosen_name():
    content = ("Nihe (mm),Jõud (kN)\n" + rows("{x},{f}")).encode("cp1252")
    assert question(content) == ("encoding", ["cp1252", "cp1250"])
    assert read(content, encoding="cp1252").chosen["force"].name == "Jõud"


def test_the_encoding_is_judged_on_the_whole_file():
    assert_readings(read((HEADER + rows(count=9000) + "Prüfung beendet\n").encode("cp1252")), 9000)


@pytest.mark.parametrize("name", ["klingon", "hex", "idna", "unicode_escape"])
def test_an_unknown_encoding_is_refused(name):
    assert str(refusal(HEADER + rows(), encoding=name)) == f"encoding: {name} is not a known encoding."


def test_a_wrong_encoding_is_refused():
    error = refusal(("Prüfung\n" + HEADER + rows()).encode("cp1252"), encoding="utf-8")
    assert str(error) == "encoding: The file is not utf-8 text throughout."


@pytest.mark.parametrize("count", [60, 9000])
@pytest.mark.parametrize("template", ["{x};{f}", "{x}\t{f}", "{x} {f}", '"{x}","{f}"', "{x:e};{f:E}"])
def test_decimal_commas(template, count):
    separator = next(mark for mark in ";\t ," if mark in template)
    content = PAIR.replace(";", separator) + rows(template, count).replace(".", ",")
    assert_readings(read(content), count)


@pytest.mark.parametrize(
    ("other", "cell", "value"),
    [
        ("0.5", "-.0468", -0.0468),
        ("0.5", "6.89e-005", 0.0000689),
        ("0.5", "−2.5", -2.5),
        ("0.5", "１２．５", 12.5),
        ("0.5", "1,150.5", 1150.5),
        ("0.5", "1'150.5", 1150.5),
        ("0,5", "1.150,5", 1150.5),
        ("0,5", "1\u202f150,5", 1150.5),
        ("0,5", "1,150", 1.15),
    ],
)
def test_number_formats(other, cell, value):
    assert read(f"{PAIR}1;{other}\n2;{cell}\n").force_kn.tolist() == [0.5, value]


@pytest.mark.parametrize("body", ["1;1,150\n2;2,250\n", "0.5;1,150\n1.5;2,250\n", "0.5;1,150\n1.5;0\n"])
def test_a_number_that_reads_two_ways_is_asked_about(body):
    assert question(PAIR + body) == ("decimal", [".", ","])
    assert read(PAIR + body, decimal=".").force_kn[0] == 1150


def test_between_commas_a_point_is_in_doubt_only_within_quotes():
    header = PAIR.replace(";", ",")
    assert read(f"{header}1,1.150\n2,2.250\n").force_kn.tolist() == [1.15, 2.25]
    assert question(f'{header}"1","1.150"\n"2","2.250"\n') == ("decimal", [".", ","])


def test_a_last_number_that_may_be_cut_off_does_not_settle_the_mark():
    assert question(f"{PAIR}1;1.150\n2;2.250\n3;3.3") == ("decimal", [".", ","])


def test_the_answer_may_be_a_decimal_comma():
    assert read(f"{PAIR}1;1,150\n2;2,250\n", decimal=",").force_kn.tolist() == [1.15, 2.25]


def test_a_change_of_decimal_mark_is_refused():
    error = refusal(PAIR + rows("{x};{f}") + "1,5;2,5\n")
    assert str(error) == "decimal: Line 62 has the number 1,5, but the decimal mark is “.”."


def test_an_unknown_decimal_mark_is_refused():
    assert str(refusal(HEADER + rows(), decimal=";")) == "decimal: The decimal mark is a point or a comma."
