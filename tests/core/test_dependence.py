"""Overlaps in which the second rule needs what the first has done."""

from random import Random

import pytest
import reference
from helpers import after, template
from random_rules import random_rule
from random_templates import sequences
from rdkit import Chem
from rdkit_reference import made, spelt

from rulecomp import bind, compose, format_rules
from rulecomp.core.rule import map_pairs

pytestmark = pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning")


def is_dependent(first, second, overlap):
    """The textbook's test: the second step could not have been taken there before the first."""
    for node, image in overlap.items():
        needed, final = second.nodes[node]["pair"]
        if first.nodes[image]["pair"][0] != needed:
            return True
        if final is None and any(edge["pair"][1] is None for edge in first[image].values()):
            return True
    for a, b, (needed, _) in second.edges(data="pair"):
        edge = first.get_edge_data(overlap.get(a), overlap.get(b))
        if edge and edge["pair"][0] != needed:
            return True
    return False


def test_dependent_overlaps_are_a_filter_of_the_common_ones():
    random = Random(1)
    kept = dropped = 0
    for _ in range(200):
        # B would be boron, whose valence rules overlaps out.
        first, second = (
            map_pairs(random_rule(random, 4), lambda p: tuple("Q" if x == "B" else x for x in p))
            for _ in range(2)
        )
        graphs = reference.as_graph(first), reference.as_graph(second)
        common = list(reference.compose(*graphs, "common"))
        expected = list(reference.compose(*graphs, "common", only=is_dependent))
        found = compose(first, second, overlap="dependent", exact=True)
        # Under --exact, equal graphs may differ in their absent-edge constraints.
        found = list({rule.constrained(()) for rule in found})
        assert reference.same_rules(found, reference.distinct(expected))
        kept, dropped = kept + len(expected), dropped + len(common) - len(expected)
    assert kept > 150 and dropped > 150


def test_a_template_that_could_not_act_before_is_composed_in_every_way():
    random = Random(2)
    enabled = 0
    for start, (first, second) in sequences(random, 2, 40):
        host = [bind(start)]
        in_turn = after(second, after(first, host))
        at_once = after(compose(first, second, overlap="dependent", exact=True), host)
        assert at_once <= in_turn
        if not after(second, host):
            # A query may also see a change that shares no atom with the match.
            apart = after(compose(first, second, overlap="parallel", exact=True), host)
            assert at_once | apart == in_turn, (first, second, start)
            enabled += bool(at_once - apart)
    assert enabled > 4


@pytest.mark.parametrize(
    ("first", "second", "educts", "products"),
    [
        (
            "[CH2:1][OH:2]>>[CH:1]=[O:2]",
            "[#6:4][CH:1]=O.[NH2:3][#6:5]>>[#6:4][CH2:1][NH:3][#6:5]",
            "OCc1ccccc1.NC1CC1",
            "c1ccccc1CNC1CC1",
        ),
        (
            "[C:1](=[O:2])[O:3][CH3]>>[C:1](=[O:2])[OH:3]",
            "[#6:4][C:1](=[O:2])[OH].[NH2:3][#6:5]>>[#6:4][C:1](=[O:2])[NH:3][#6:5]",
            "COC(=O)CC.NCC",
            "CCNC(=O)CC",
        ),
    ],
)
def test_the_chemists_composite_comes_first_and_none_is_impossible(first, second, educts, products):
    composites = compose(template(first), template(second), overlap="dependent")
    assert made(composites[0], educts) == made(composites, educts) == spelt(products)
    for line in format_rules(composites, "smarts", hydrogens="explicit").splitlines():
        for side in line.split()[0].split(">>"):
            query = Chem.MolFromSmarts(side[1:-1] if side.startswith("(") else side)
            for atom in query.GetAtoms():
                bonds = sum(max(1, int(bond.GetBondTypeAsDouble())) for bond in atom.GetBonds())
                assert bonds <= {1: 1, 6: 4, 7: 4, 8: 2}[atom.GetAtomicNum()], line


def test_a_pathway_takes_the_overlap_from_its_file_or_its_step(cli, here):
    (here / "a.smarts").write_text("[CH2:1][OH:2]>>[CH:1]=[O:2]")
    (here / "b.smarts").write_text("[#6:4][CH:1]=[O:2]>>[#6:4][C:1](=[O:2])O")
    rules = "rules: {a: a.smarts, b: b.smarts}\n"
    assert cli("pathway -", stdin=f"{rules}steps: [a, b]").refuses("dependent", status=1)
    for rest in ("overlap: dependent\nsteps: [a, b]", "steps: [a, {rule: b, overlap: dependent}]"):
        assert made(cli("pathway -", stdin=rules + rest).rules, "CCO") == spelt("CC(=O)O")
