"""Templates and their composites on the way out, and back."""

import json
from random import Random

import pytest
from helpers import rule, template
from random_templates import MOLECULES, expression, template_for
from rdkit_reference import made, outcomes, spelt

import rulecomp
from rulecomp import format_rules, parse_rules
from rulecomp.writers.smarts import reaction_smarts

pytestmark = pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning")


def says_it_all(rules, educts, implicit):
    """False if SMARTS names something that it cannot say. Else it must do what the rules do."""
    written = [reaction_smarts(each, implicit, group_reactants=True) for each in rules]
    if any(unsaid for _, unsaid in written):
        return False
    texts, expected = [text for text, _ in written], made(rules, educts)
    theirs = set().union(*(outcomes(text, educts, add_hydrogens=not implicit) for text in texts))
    assert theirs - {None} == expected, (texts, educts)
    assert made([back for text in texts for back in template(text)], educts) == expected, texts
    return True


def test_our_smarts_does_in_rdkit_and_here_what_the_template_did_or_warns():
    random = Random(1)
    said = 0
    for _ in range(60):
        smiles = random.choice(MOLECULES)
        text = template_for(random, smiles)
        # Where RDKit fails on the template itself, it is no judge.
        if text and made(rules := template(text), smiles) == outcomes(text, smiles) - {None}:
            said += sum(says_it_all(rules, smiles, implicit) for implicit in (False, True))
    assert said > 80


@pytest.mark.parametrize("implicit", [False, True])
@pytest.mark.parametrize(
    ("text", "educts", "products"),
    [
        ("[C:1]>>[C:1]F", "[2H]C([2H])([2H])C", "[2H]C([2H])([2H])CF"),
        ("[C;D1:1]=[O:2]>>[C:1]=[S:2]", "C=O", "C=S"),
        ("[O;$(O(*)*):1]>>[S:1]", "COCO", "CSCO"),
        ("[CH3:1][OH:2]>>[CH3:1][OH0:2]", "CO", "C[O]"),
        ("[Pt:2]<-[NH2:1]>>[NH2:1].[Pt:2]", "CN->[Pt]", "CN.[Pt]"),
        ("[Pt;$(*<-N):1]>>[Pd:1]", "CN->[Pt]", "CN->[Pd]"),
        ("[N;$(*->[Pt]):1]>>[P:1]", "CN(C)(C)->[Pt]", "CP(C)(C)->[Pt]"),
        ("[Pt;$(*->B):1]>>[Pd:1]", "[Pt]->[B](F)F", "[Pd]->[B](F)F"),
    ],
)
def test_hydrogens_and_dative_bonds_keep_their_meaning(text, educts, products, implicit):
    rules = template(text)
    assert made(rules, educts) == spelt(products)
    assert parse_rules(format_rules(rules)) == rules
    for each in rules:
        written, unsaid = reaction_smarts(each, implicit)
        assert all("how many implicit hydrogens" in what for what in unsaid)
        assert made(template(written), educts) == made(each, educts), written
    if "[O]" not in products:  # which the reference takes for a fault of RDKit's
        assert says_it_all(rules, educts, implicit) or implicit


def test_queries_survive_a_composition_or_are_named():
    acylation = template("[C:1](=[O:2])Cl.[NH2;!$(NC=O):3]>>[C:1](=[O:2])[N:3]")
    for second, survives in (("[O:1]=[C:2]>>[S:1]=[C:2]", True), ("[O;$(O=CCF):1]>>[S:1]", False)):
        composite = rulecomp.compose(acylation, template(second), full=True)[0]
        text, unsaid = reaction_smarts(composite, implicit_hydrogens=True)
        assert "!$(" in text
        assert any("between the steps" in what for what in unsaid) != survives


@pytest.mark.parametrize("parts", [("C.>C C.>C", "1,2,>-"), ("O>O. H>", "1,2,->")])
def test_a_radical_dot_does_not_go_silently(parts):
    assert any("the dot" in what for what in reaction_smarts(rule(*parts))[1])


def test_every_query_reads_back_from_gml():
    random = Random(2)
    texts = [f"[{expression(random, 3)}:1]>>[99*:1]" for _ in range(300)]
    texts += [f"[*:1]{bond}[*:2]>>[99*:1]~[*:2]" for bond in ("@,=", "!@,-;!#", "-&@,=&!@")]
    for text in texts:
        assert parse_rules(format_rules(template(text))) == template(text), text


def test_conditions_are_told_in_words():
    rules = template("[CH2;R;!$(C*=O):1]-;!@[N;!H0:2][C,S:3]>>[13C:1][N:2][*:3]")
    assert set(json.loads(format_rules(rules, "jsonl"))["constraints"]) == {
        "atom 1 has 2 hydrogens, is in a ring and matches [!$([#6;A]-,:[*]=[#8;A])]",
        "atom 2 has at least 1 hydrogen",
        "atom 3 matches [#6&A,#16&A]",
        "the bond of atom 1 and atom 2 is in no ring",
        "atoms 1 and 2 are not aromatic",
    }
