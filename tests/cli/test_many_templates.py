"""Files of many templates, of which some are faulty."""

from pathlib import Path

import pytest
from helpers import write

GOOD = ["[CH2:1][OH:2]>>[CH:1]=[O:2] oxidation", "[CH2:1][OH:2]>>[CH2:1][SH:2] thiol"]
BAD = "[C;$(CO:1]>>[N:1] broken"


@pytest.mark.parametrize("command", ["convert {}", "invert {}", "apply {} CCO", "check {}"])
def test_a_bad_line_is_reported_and_the_others_are_used(cli, command):
    clean = cli(command.format(write("t.smarts", "\n".join(GOOD))))
    result = cli(command.format(write("t.smarts", "\n".join([GOOD[0], BAD, GOOD[1]]))))
    assert clean.status < 2 and result.status == 2
    assert "t.smarts:2:5: this '(' is never closed" in result.out + result.err
    assert "oxidation" in result.out and "thiol" in result.out
    if not command.startswith("check"):
        assert result.out == clean.out


def test_an_output_file_gets_the_good_rules_and_is_spared_if_there_are_none(cli):
    write("out.gml", "precious")
    assert cli("convert -o out.gml", write("t.smarts", BAD)).status == 2
    assert Path("out.gml").read_text() == "precious"
    assert cli("convert -o out.gml", write("t.smarts", "\n".join([BAD, *GOOD]))).status == 2
    assert Path("out.gml").read_text().count("ruleID") == 2


def test_warnings_of_one_kind_are_summed_up(cli):
    lines = [f"[C:1]>{'O' * count}>[N:1]" for count in range(1, 41)]
    warnings = cli("convert", write("t.smarts", "\n".join(lines))).err.splitlines()
    assert len(warnings) == 6 and "35 more" in warnings[-1]
