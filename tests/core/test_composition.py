"""Gluing conditions, terms and constraints, one worked case each."""

import pytest
from helpers import adjacency, after, gml, label_any, molecules, path_length, products, rule, write

import rulecomp
from rulecomp import bind, compose, invert

REDUCTION = rule("C O", "1,2,=>-")
NO_EDGE = "constrainNoEdge [ source 1 target 2 ]"


@pytest.mark.parametrize(
    ("first", "second", "reason"),
    [
        (("A B", "1,2,-"), ("A B", "1,2,>="), "parallel edge"),
        (("A B", "1,2,->"), ("A B", "1,2,-"), "has just deleted"),
        ((">A B",), ("A B", "1,2,-"), "unknown edge"),
        (("A C", "1,2,-"), ("A>",), "dangling"),
        ((">A",), ("A", "", adjacency(1, ">", 0)), "constraint cannot hold"),
        (("f(_X,_X)",), ("f(a,b)",), "do not unify"),
    ],
)
def test_each_rejection_is_explained(cli, first, second, reason):
    write("first.gml", gml(*first))
    write("second.gml", gml(*second))
    result = cli("compose first.gml second.gml --overlap common --maximum --explain")
    assert result.refuses("every overlap was rejected", reason, status=1)


def test_what_is_created_and_then_deleted_disappears():
    assert compose(rule("A >B", "1,2,>-"), rule("A>C B>", "1,2,->")) == [rule("A>C")]


def test_the_variables_of_two_rules_are_kept_apart():
    assert compose(rule("f(_X,a)>g(_X,a)"), rule("g(b,_X)>h(_X)")) == [rule("f(b,a)>h(a)")]


def test_a_variable_cannot_contain_itself():
    assert compose(rule("f(_X,_X)"), rule("f(_Y,g(_Y))")) == []


def test_a_variable_bond_takes_its_value():
    moving = rule("A B C", "1,2,_B> 1,3,>_B")
    assert compose(rule("A B", "1,2,->="), moving) == [rule("A B C", "1,2,-> 1,3,>=")]


def test_a_star_on_both_sides_is_one_variable():
    assert rule("*>*") == rule("_X") != rule("_X>_Y")
    assert rule("* *") == rule("_X _Y") != rule("_X _X")


def test_string_labels_have_no_variables():
    literal = rule("*>X", extra='labelType "string"')
    assert compose(bind("C"), literal) == []
    assert rulecomp.parse_rules(rulecomp.format_rules(literal)) == [literal]


def test_a_joint_constraint_ties_two_labels():
    joint = rule("_A _B", "1,2,->=", label_any("alt(_A,_B)", "alt(C,O) alt(N,N)"))
    assert products(joint, "[C][O]") == molecules("[C]=[O]")
    assert products(joint, "[N][O]") == set()
    assert compose(rule("C _Z", "1,2,>-"), joint) == [rule("C O", "1,2,>=")]


def test_constraints_are_part_of_a_rules_identity():
    assert rule("C", extra=adjacency(1, "<", 2)) == rule("C", extra=adjacency(1, "<=", 1))
    assert rule("C", extra=adjacency(1, "<", 2)) != rule("C", extra=adjacency(1, "<", 3))
    assert rule("C", extra=adjacency(1, "<", 2)) != rule("C")


def test_the_composite_refuses_an_amide():
    second = rule("C O>O-", "1,2,-", adjacency(1, "=", 0, "N"))
    [composite] = compose(REDUCTION, second)
    assert products(composite, "CC(=O)N") == set()
    assert products(composite, "CC(=O)C") == molecules("C[C]([O-])C")


def test_a_count_is_shifted_by_what_the_first_rule_does():
    amination = rule("C N", "1,2,>-")
    [composite] = compose(amination, rule("C", extra=adjacency(1, "=", 2, "N")))
    assert composite == rule("C N", "1,2,>-", adjacency(1, "=", 1, "N"))


def test_a_constraint_that_always_holds_is_dropped():
    assert compose(REDUCTION, rule("C", extra=adjacency(1, ">", 0, "O"))) == [REDUCTION]


def test_a_count_that_depends_on_a_variable_splits_into_cases():
    cases = compose(rule("C _X", "1,2,->"), rule("C>C+", extra=adjacency(1, "=", 0, "N")))
    assert products(cases, "[C]([N])[O]") == molecules("[N].[C+][O]")
    assert len(cases) > 1


def test_a_bond_formed_and_broken_leaves_a_trace_only_if_exact():
    form, split = rule("A B", "1,2,>-"), rule("A B", "1,2,->")
    assert compose(form, split) == [rule("A B")]
    assert compose(form, split, exact=True) == [rule("A B", extra=NO_EDGE)]


def test_inversion_restates_constraints():
    forming = rule("C N", "1,2,>-", adjacency(1, "=", 0, "N"))
    assert invert(forming) == [rule("C N", "1,2,->", adjacency(1, "=", 1, "N"))]


def test_a_path_length_is_matched():
    five_ring = rule("O N", "1,2,>-", path_length(1, 2, "=", 4))
    assert products(five_ring, "[O]CCC[N]") == molecules("[O]1CCC[N]1")
    assert products(five_ring, "[O]CC[N]") == products(five_ring, "[O].[N]") == set()


def test_a_path_length_that_cannot_be_restated_is_decided_between_the_steps():
    far = rule("A B", extra=path_length(1, 2, ">", 3))
    joining = rule("A B C C", "3,4,>-")
    [composite] = compose(joining, far, full=True, exact=True)
    for edges, is_far in (("1,3,- 2,4,-", False), ("1,3,- 2,5,- 4,5,-", True)):
        host = rule(">A >B >C >C >D", edges.replace(",-", ",>-"))
        assert bool(after([composite], [host])) == is_far


def test_a_path_length_is_carried_where_no_distance_changes():
    near = path_length(1, 2, "<", 4)
    assert compose(rule("A>C B"), rule("C B", extra=near), full=True) == [rule("A>C B", extra=near)]


@pytest.mark.parametrize(
    ("smiles", "possible"),
    [
        ("[CH3]", True),
        ("C", False),
        ("[CH3+]", False),
        ("[CH3.]", False),
        ("[NH3+]", True),
        ("N", False),
        ("[c]1ccccc1", True),
        ("c1ccccc1", False),
        ("[CoA]([H])([H])([H])([H])[H]", True),
    ],
)
def test_valence_knows_charges_radicals_aromatic_bonds_and_pseudo_atoms(smiles, possible):
    chlorination = rule("_X >Cl", "1,2,>-")
    assert rulecomp.apply(chlorination, smiles)
    assert bool(rulecomp.apply(chlorination, smiles, valence=True)) == possible


def test_rules_are_immutable():
    with pytest.raises(AttributeError, match="immutable"):
        REDUCTION.name = "other"


def test_invert_on_the_command_line(cli):
    assert cli("invert p0.gml p2.gml").rules == cli("convert p1.gml p3.gml").rules
    assert cli("invert -", stdin=cli("invert p0.gml").out).out == cli("convert p0.gml").out
    impossible = gml("C O", "1,2,->", adjacency(1, "=", 0))
    assert cli("invert -", stdin=impossible).refuses("constraints cannot hold", status=1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("p0.gml p1.gml --full --overlap common", "--full goes with"),
        ("p0.gml p1.gml --maximum", "go with --overlap common"),
        ("p0.gml p1.gml -o out.png", "names no format"),
        ("p0.gml p1.gml -o out.gml --out-dir out", "not both"),
        ("- -", "only once"),
    ],
)
def test_options_that_do_not_go_together(cli, arguments, cause):
    assert cli(f"compose {arguments}").refuses(cause)
