import pytest

import rulecomp
from rulecomp.cli.hints import frugal, succeeds
from rulecomp.core.composition import Options, compose

ESTERIFICATION = "[C:1](=[O:2])[OH:3].[OH:4][CX4:5]>>[C:1](=[O:2])[O:4][C:5].[OH2:3]"


@pytest.mark.parametrize("steps", [10, 20])
def test_a_long_pathway_that_needs_whole_molecules_gets_its_hint(cli, steps):
    polymer = "CC(O)C(=O)O" + "C(C)C(=O)O" * steps
    text = f"""rules: {{e: "{ESTERIFICATION}"}}
steps: [{{rule: e, times: {steps}}}]
net: {steps + 1} CC(O)C(=O)O -> {polymer} + {steps} O"""
    assert cli("pathway -", stdin=text).refuses("do run on whole molecules", status=1)


def test_the_budget_of_a_hint_holds_for_all_its_compositions_together():
    chain = rulecomp.bind("C" * 300)
    whole = rulecomp.identity("C" * 300)

    def repeated(count):
        options = frugal(Options())
        return lambda: [next(compose(chain, whole, options)) for _ in range(count)]

    assert succeeds(repeated(2))
    assert not succeeds(repeated(100))
