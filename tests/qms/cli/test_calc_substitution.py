import json

import pytest

from calcs.design import to_toml
from qms.cli import calc
from tests.calcs.substitution.table_4 import GB, ISO, LARGER, SMALLER, TESTED, TS


@pytest.fixture
def run(tmp_path, capsys):
    def run(new, *options):
        for name, file in (("tested", TESTED), ("new", new)):
            if file:
                (tmp_path / f"{name}.toml").write_text(to_toml(file))
        code = calc.run(["substitution", str(tmp_path / "tested.toml"), str(tmp_path / "new.toml"), *options])
        return code, capsys.readouterr()

    return run


@pytest.mark.parametrize(("rule", "smaller"), [(ISO, (1, "fail")), (TS, (0, "pass")), (GB, (1, "fail"))])
def test_ts_table_4(run, rule, smaller):
    for new, expected in ((SMALLER, smaller), (LARGER, (0, "warning"))):
        code, output = run(new, "--rule", rule, "--json")
        found = json.loads(output.out)
        assert (code, found["verdict"]) == expected
        assert {"tested", "new", "margin", "clause", "verdict"} <= found["checks"][0].keys()


def test_the_table_shows_both_sides_under_the_new_file_s_standard(run):
    code, output = run(SMALLER)
    lines = [" ".join(line.split()) for line in output.out.splitlines()]
    assert "pass Diameter 1100 1000 990 … 1210 10 mm" in lines
    assert (code, lines[0].endswith("ISO 22762-3 6.2.3"), lines[-1]) == (1, True, "Verdict: fail")


@pytest.mark.parametrize(
    ("new", "cause"),
    [
        (None, "Cannot read"),
        ({key: value for key, value in SMALLER.items() if key != "adhesive"}, "new.toml: adhesive"),
        (SMALLER | {"standard": "en15129:2009"}, "--rule"),
    ],
)
def test_unusable_input_gives_one_message(run, new, cause):
    code, output = run(new)
    assert (code, output.out, output.err.count("\n")) == (2, "", 1)
    assert cause in output.err
