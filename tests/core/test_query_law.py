"""The law for recursive and ring queries, and for leaving groups.

Steps on whole molecules, which need no restating, are held against RDKit in the readers' tests.
"""

from random import Random

import pytest
from helpers import after, every_composite, template
from random_templates import SMALL, sequences
from rdkit_reference import canonical, outcomes, spelt

import rulecomp
from rulecomp import bind
from rulecomp.chemistry.smiles import smiles_of
from rulecomp.core.constraints import Leaving, Staged

pytestmark = pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning")


def written(mixtures):
    return {canonical(smiles_of(mixture)) for mixture in mixtures}


def has(kind, rules):
    return any(isinstance(constraint, kind) for rule in rules for constraint in rule.constraints)


def test_composites_of_random_templates_do_what_the_two_steps_do():
    random = Random(1)
    staged = leaving = 0
    for start, (first, second) in sequences(random, 2, 40):
        composites = every_composite(first, second)
        for host in map(bind, (start, random.choice(SMALL))):
            assert after(composites, [host]) == after(second, after(first, [host]))
        assert rulecomp.parse_rules(rulecomp.format_rules(composites)) == composites
        staged, leaving = staged + has(Staged, composites), leaving + has(Leaving, composites)
    assert staged > 5 and leaving > 3


OPENING = "[C:1]-;@[O:2]>>[C:1].[O:2]"
CLOSING = "[OH:1].[C:2]Br>>[O:1][C:2]"
ACYLATION = "[C:1](=[O:2])Cl.[NH2:3]>>[C:1](=[O:2])[N:3]"
HYDROLYSIS = "[C:1](=O)[N:2]>>[C:1](=O)O.[N:2]"
METHYLATION = "[N;!H0;!$(NC=O):1]>>[N:1]C"
DEPROTECTION = "[C:1][O:2][Si]>>[C:1][O:2]"
IN_RING, IN_CHAIN = "[CH2;R:1]>>[C:1]F", "[CH2;!R:1]>>[C:1]F"
NAMED = [
    (OPENING, IN_RING, "C1COC1", ""),
    (OPENING, IN_RING, "C1OC12CC2", "CC1(O)CC1F OCC1CC1F"),
    (OPENING, IN_CHAIN, "C1COC1", "CC(F)CO CCC(F)O"),
    (CLOSING, IN_RING, "OCCCBr", "FC1COC1 FC1CCO1"),
    (CLOSING, IN_RING, "OC.CCBr", ""),
    (CLOSING, "[O;r4:1]>>[S:1]", "OCCC(Br)CO", "OCC1CCS1"),
    (CLOSING, "[C:1]-;!@[O:2]>>[C:1].[O:2]", "OCCBr", ""),
    (ACYLATION, METHYLATION, "CC(=O)Cl.NC", ""),
    (ACYLATION, METHYLATION, "CC(=O)Cl.NCCN", "CC(=O)NCCNC"),
    (HYDROLYSIS, METHYLATION, "CC(=O)NC", "CC(=O)O.CNC"),
    (HYDROLYSIS, METHYLATION, "O=CNC=O", ""),
    (DEPROTECTION, "[Cl:1]>>[F:1]", "CO[SiH2]CCl", ""),
    (DEPROTECTION, "[Cl:1]>>[F:1]", "ClCO[SiH2]Cl", "FCO"),
    (DEPROTECTION, "[O;!$(O[Si]):1]>>[S:1]", "CO[SiH3]", "CS"),
    (OPENING, DEPROTECTION, "C1CO[SiH2]O1", "CCO"),
    (CLOSING, DEPROTECTION, "O[SiH2]CCBr", ""),
]


@pytest.mark.parametrize(("first", "second", "host", "expected"), NAMED)
def test_a_first_step_changes_what_the_second_asks_for(first, second, host, expected):
    first, second, host = template(first), template(second), bind(host)
    assert written(after(second, after(first, [host]))) == spelt(expected)
    composites = every_composite(first, second)
    assert written(after(composites, [host])) == spelt(expected)
    assert rulecomp.parse_rules(rulecomp.format_rules(composites)) == composites
    assert [rulecomp.from_networkx(rulecomp.to_networkx(c)) for c in composites] == composites


def test_the_amide_that_the_first_step_makes_is_no_amine_in_rdkit_either():
    [amide] = outcomes(ACYLATION, "CC(=O)Cl.NCCN")
    assert outcomes(METHYLATION, amide) == spelt("CC(=O)NCCNC")


@pytest.mark.parametrize(
    ("steps", "hosts"),
    [
        ((CLOSING, "[O;r4:1]>>[S:1]", "[S;R;$(SCCO):1]>>[Se:1]"), "OCCC(Br)CO OCCCBr"),
        (("[O;R:1]>>[S:1]", "[C:1]-;@[S:2]>>[C:1].[S:2]", "[S;!R:1]>>[Se:1]"), "C1OC1 COC"),
        (("[O;$(OCF):1]>>[S:1]", "[F;$(FCS):1]>>[Cl:1]", "[S;!$(SCF):1]>>[O:1]"), "OCF OC(F)F"),
        ((DEPROTECTION, "[OH:1]>>[S:1]", "[Cl;!$(ClCO):1]>>[F:1]"), "ClCO[SiH2]Cl"),
    ],
)
def test_staged_conditions_are_composed_a_third_time(steps, hosts):
    a, b, c = map(template, steps)
    from_left = every_composite(every_composite(a, b), c)
    from_right = every_composite(a, every_composite(b, c))
    assert has(Staged, from_left)
    results = 0
    for host in map(bind, hosts.split()):
        expected = after(c, after(b, after(a, [host])))
        assert after(from_left, [host]) == after(from_right, [host]) == expected
        results += len(expected)
    assert results


def leads_back(forwards, backwards, host):
    """How many results there are, after seeing that each is undone."""
    results = after(forwards, [host])
    for result in results:
        assert host in after(backwards, [result]), (forwards, smiles_of(host), smiles_of(result))
    return len(results)


def test_the_inverse_of_a_random_template_leads_back_exactly_where_it_led_on():
    random = Random(2)
    undone = 0
    for start, [rules] in sequences(random, 1, 60):
        if has(Leaving, rules):
            with pytest.raises(rulecomp.InexactError, match="leaving group"):
                rulecomp.invert(rules, exact=True)
            continue
        inverses = rulecomp.invert(rules, exact=True)
        undone += leads_back(rules, inverses, bind(start))
        for host in (*after(rules, [bind(start)]), bind(random.choice(SMALL))):
            undone += leads_back(inverses, rules, host)
    assert undone > 100


@pytest.mark.parametrize(
    ("first", "second", "host", "never_made"),
    [(CLOSING, IN_RING, "OCCCBr", "COC(C)F"), (ACYLATION, METHYLATION, "O=CCl.NCN", "O=CN(C)CN")],
)
def test_staged_conditions_are_inverted(first, second, host, never_made):
    composites = every_composite(template(first), template(second))
    inverses = rulecomp.invert(composites, exact=True)
    assert has(Staged, inverses)
    assert leads_back(composites, inverses, bind(host))
    assert not after(inverses, [bind(never_made)])
