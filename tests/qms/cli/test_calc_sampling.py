import json

import pytest

from qms.cli import calc

ORDINARY = ["sampling", "--importance", "ordinary"]


def test_json_lists_the_rounds(capsys):
    assert calc.run([*ORDINARY, "A=120", "B=8", "--json"]) == 0
    rounds = [{"A": 24, "B": 4}, {"A": 36, "B": 3}, {"A": 60, "B": 1}]
    assert json.loads(capsys.readouterr().out) == {"rounds": rounds}


def test_the_table_allows_for_earlier_lots(capsys):
    assert calc.run([*ORDINARY, "--earlier", "LRB-600=20", "LRB-600=30", "B=2"]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert (lines[0], lines[2]) == (["Round", "LRB-600", "B", "Total"], ["1", "6", "2", "8"])


@pytest.mark.parametrize(
    ("counts", "cause"),
    [
        *(([pair], f"{pair} is not a design with a whole number") for pair in ("A", "=5", "A=", "A=2.5", "A=-3")),
        (["A=1", "A=2"], "A is given twice"),
        (["A=0"], "from 1 to 1000000"),
    ],
)
def test_unusable_counts_give_one_message(counts, cause, capsys):
    assert calc.run([*ORDINARY, *counts]) == 2
    output = capsys.readouterr()
    assert cause in output.err
    assert (output.out, output.err.count("\n")) == ("", 1)
