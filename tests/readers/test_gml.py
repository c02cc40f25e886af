"""Both GML dialects, in and out."""

from pathlib import Path

import pytest
from helpers import adjacency, gml, label_any, labels, molecules, products, rule, write

from rulecomp import RulecompWarning, bind, compose, format_rules, parse_rules

GROUPS = """molcomp [ description "{COOH}" compIDs [ id 0 ]
  node [ id 0 label "C" ] node [ id 1 label "O" ] node [ id 2 label "O" ] node [ id 3 label "H" ]
  edge [ source 0 target 1 label "=" ] edge [ source 0 target 2 label "-" ]
  edge [ source 2 target 3 label "-" ] ]"""


def test_gml_as_people_write_it():
    text = """# caf\u00e9 "quoted" [
    rule[ right[ edge[source 2 target 1 label "#"] node [ label "C" id 1 ] ] # a comment
      context [ node [ id 1 label "C" ] node [ id 2 label "N" ] ]
      left [ node [ id 1 label "C" ] edge [ source 1 target 2 label "=" ] ]]"""
    assert parse_rules(text) == [rule("C N", "1,2,=>#")]


def test_a_rule_without_an_id_is_named_after_its_file(cli):
    assert cli("convert", write("my rule.gml", gml("C"))).rules[0].name == "my rule"


def test_ggl_keys():
    text = f"""rule [ ruleID "one" wildcard "X"
      context [ node [ id 1 label "X" ] node [ id 2 label "Cl-:1" ] node [ id 3 label "O" ] ]
      left [ edge [ source 1 target 3 label "X" ]
        constrainNode [ id 1 op ! {labels("nodeLabels", "N")} ]
        constrainEdge [ source 1 target 3 op = {labels("edgeLabels", "- =")} ]
        constrainAdj [ id 3 op < count 2 ]
        constrainNoEdge [ source 1 target 2 ] ] ]
    rule [ ruleID "two" context [ node [ id 1 label "C" ] ] ]"""
    one, two = parse_rules(text)
    assert (one.name, two.name, len(one.constraints)) == ("one", "two", 4)
    hosts = {"[C]=[O]": 1, "[N]=[O]": 0, "[C]#[O]": 0, "[C][O][N]": 0}
    chloride = rule(">Cl-:1")
    for smiles, count in hosts.items():
        host = compose(bind(smiles), chloride, overlap="parallel")
        assert len(compose(host, one, full=True)) == count
    for dialect in ("mod", "ggl"):
        assert parse_rules(format_rules([one, two], dialect=dialect)) == [one, two]


def test_lower_case_atoms_with_aromatic_bonds_are_aromatic():
    aromatic = rule("c n+", "1,2,:")
    assert aromatic == rule("C N+", "1,2,:")
    assert 'label "n+"' in format_rules(aromatic, dialect="ggl")
    assert rule("c n", "1,2,-") != rule("C N", "1,2,-")
    with pytest.warns(RulecompWarning, match='"c" matches only that very label'):
        rule("c O", "1,2,-")


def test_ggl_lists_name_aromatic_atoms_too():
    counting = rule("O", extra=adjacency(1, "=", 0, "C"))
    assert 'label "C" label "c"' in format_rules(counting, dialect="ggl")
    assert parse_rules(format_rules(counting, dialect="ggl")) == [counting]
    assert "count -" not in format_rules(rule("O", extra=adjacency(1, ">=", 0)), dialect="ggl")


def test_single_quotes_and_a_label_that_another_section_gives():
    text = """rule [ ruleID 'x y' context [ node [ id 1 ] ]
      left [ node [ id 1 label '#' ] ] right [ node [ id 1 label "N" ] ] ]"""
    [read] = parse_rules(text)
    assert (read.name, read) == ("x y", rule("#>N"))


def test_labels_with_parentheses_keep_their_text():
    written = format_rules(rule("NAD(P)>NAD(P)H f(a,b)"))
    assert all(f'label "{label}"' in written for label in ("NAD(P)", "NAD(P)H", "f(a,b)"))
    assert products(parse_rules(written), "[NAD(P)].[f(a,b)]") == molecules("[NAD(P)H].[f(a,b)]")


def test_ggl_output_refuses_what_ggl_cannot_say(cli):
    write("same.gml", gml("_X _X"))
    assert cli("convert same.gml --dialect ggl").refuses("GGL cannot express", "_X")
    write("not.gml", gml("C", extra=adjacency(1, "!", 2)))
    assert cli("convert not.gml --dialect ggl").refuses("GGL cannot express", "not 2 bonds")


def test_groups_are_expanded(cli):
    write("groups.gml", GROUPS)
    write("acid.gml", gml("{COOH} C", "1,2,->"))
    [expanded] = cli("convert acid.gml --groups groups.gml").rules
    assert products(expanded, "CC(=O)O") == molecules("[CH3].[C](=O)O")
    assert cli("bind C[{COOH}] --groups groups.gml").rules == [bind("CC(=O)O")]
    assert "--groups FILE expands it" in cli("convert acid.gml").err
    write("acid.gml", gml("{COH}"))
    assert cli("convert acid.gml --groups groups.gml").refuses("did you mean '{COOH}'")


def test_stereo_is_not_even_read_where_it_is_ignored(cli):
    text = gml("C C").replace('"C" ]', '"C" stereo "tetrahedral[1,2,3,4]!" ]')
    assert cli("convert - p0.gml --stereo ignore", stdin=text).rules[0] == rule("C C")
    assert cli("convert -", stdin=text).refuses("'3' in the stereo list is no node")


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        (gml("C", "1,1,-"), "6:1", "is a loop"),
        (gml("C C", "1,2,- 2,1,-"), "8:1", "parallel edge"),
        (gml("C C", "1,2,- 2,1,="), "8:1", "parallel edges"),
        (gml("C >C", "1,2,-"), "6:1", "its end 2 is not"),
        (gml("C", "1,7,-"), "6:1", "has no node 7"),
        (gml("C", extra='left [ node [ id 1 label "N" ] ]'), "9:8", "labels conflict"),
        (gml("C", extra="contxt [ ]"), "9:1", "did you mean 'context'?"),
        (gml("C", extra="copyAndPaste [ source 1 id 2 ]"), "9:1", "copyAndPaste"),
        (gml("C", extra=adjacency(5, "=", 1)), "9:16", "node 5"),
        (gml("C", extra=adjacency(1, "~", 1)), "9:21", "unknown op"),
        (gml("f(_X"), "5:1", "is no term"),
        ('rule [\n ruleID "open ]', "2:9", "no closing quote"),
        ("rule [\n left [", "2:2", "never closed"),
        ("rule [ left [ node [ id 1 label # ] ] ]\n]", "1:27", "triple bond"),
        ("rule [ left [ node [ id x label C ] ] ]", "1:22", "whole number"),
        ("rule [ ruleID \u201cx\u201d ]", "1:15", "typographic quote"),
        ("rule [ left [ node [ id 1 ] ] ]", "1:15", "has no 'label'"),
        ("graph [ ]", "1:1", "is a molecule"),
    ],
)
def test_a_fault_gets_one_message_and_spoils_no_output(cli, text, place, cause):
    write("bad.gml", text)
    write("out.gml", "precious")
    result = cli("compose p0.gml bad.gml -o out.gml")
    assert result.refuses(f"error: bad.gml:{place}: ", cause)
    assert result.err.count("\n") == 1
    assert Path("out.gml").read_text() == "precious"
    assert not list(Path().glob(".rulecomp*"))


def test_a_folder_stands_for_its_rule_files(cli):
    names = [each.name for each in cli("convert .").rules]
    assert names == ["p0", "p1", "p2", "p2_aldehyde", "p3", "p3_aldehyde"]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (gml("C H>", "1,2,->"), "atoms are not conserved: it loses H"),
        (gml("C>N N>C"), "node 1 turns from C to N"),
        (gml("C BR"), 'the element is "Br"'),
        (gml("C O", "1,2,single"), "none of the bonds"),
        (gml("O>O-"), "charge is not conserved: it changes by -1"),
        (gml("O C C", "1,2,= 1,3,>-"), "impossible valence: node 1 (O)"),
        (gml("C O", "1,2,-", adjacency(1, "=", 0, "O")), "a constraint cannot hold"),
        (gml("_X", extra=label_any("_X", "C") + label_any("_X", "N")), "cannot hold together"),
        (gml("C O", "1,2,=", adjacency(1, ">", 2, "N")), "a constraint cannot hold"),
        (gml("C O", "1,2,-") + gml("O C", "1,2,-"), "duplicate"),
    ],
)
def test_check_names_each_fault(cli, text, fault):
    result = cli("check", write("rule.gml", text))
    assert result.status == 1
    assert result.out.startswith("rule.gml: ") and fault in result.out


def test_check_goes_on_after_what_it_cannot_read(cli):
    assert cli("check .") == (0, "", "6 rules read, 0 faults\n")
    result = cli("check", write("a.gml", "rule ["), "missing.gml", write("b.gml", gml("H>")))
    assert result.status == 2
    assert [line.split(":")[0] for line in result.out.splitlines()] == [
        "a.gml",
        "missing.gml",
        "b.gml",
    ]
