"""Files of reactions become routes, with each step written forwards and in its turn."""

import json

import pytest
from test_mdl import IMINE, OXIDATION, RD, drawn, molfile, rxn

from rulecomp import InputError, LimitError, RulecompWarning
from rulecomp.readers.reading import Reading
from rulecomp.readers.routes import holds_routes, reactions_in, routes_in
from rulecomp.readers.text import from_string

A = "[CH3:1][OH:2]>>[CH2:1]=[O:2]"
B = "[CH2:1]=[O:2].[NH3:3]>>[CH2:1]=[NH:3]"
C = "[CH2:1]=[NH:3]>>[CH:1]#[N:3]"


def routes(text, source="file"):
    return [
        (route.name, [step.notation.text for step in route.steps])
        if isinstance(route, tuple)
        else str(route)
        for route in routes_in(from_string(text, source), Reading())
    ]


def tree(smiles, reaction=None, *educts):
    step = {
        "type": "reaction",
        "metadata": {"mapped_reaction_smiles": reaction},
        "children": educts,
    }
    return {"type": "mol", "smiles": smiles, **({"children": [step]} if educts else {})}


def backwards(reaction):
    return ">".join(reversed(reaction.split(">")))


@pytest.mark.parametrize(
    "text",
    [
        f"{A}\n{B}\n{C}\n",
        f"{A} x\n{B} x\n{C} y\n",
        f"ReactionSmiles\tPatent\n{A}\tUS1\n{B}\tUS1\n{C}\tUS2\n",
        f"step,name,rxn\n10,c,{C}\n1,a,{A}\n2,b,{B}\n",
    ],
)
def test_one_route(text):
    assert routes(text) == [("file", [A, B, C])]


@pytest.mark.parametrize(
    "text",
    [
        f"route_id,step_id,smiles,meta\nx,1,{B},\ny,0,{C},\nx,0,{A},\n",
        f"name;step;reaction\nx;1;{A}\nx;2;{B}\ny;1;{C}\n",
        f"My routes\nRoute\tReaction\nx\t{A}\n\t{B}\ny\t{C}\nTotal\t3\n",
    ],
)
def test_a_column_names_routes(text):
    assert routes(text) == [("x", [A, B]), ("y", [C])]


def test_the_mapped_column_is_taken_and_an_extension_is_not():
    with pytest.warns(RulecompWarning, match="CXSMILES"):
        assert routes(f"reaction,mapped\nCO>>C=O,{A} |f:0.1,2.3|\n") == [("file", [A])]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("x,2,", "is empty"),
        (f"x,1,{B}", "also in line 2"),
        (f"x,?,{B}", "no step"),
        ("x,2,C", ">>"),
    ],
)
def test_a_broken_route_leaves_the_others(row, cause):
    broken, whole = routes(f"route,step,reaction\nx,1,{A}\n{row}\ny,1,{C}\n")
    assert broken.startswith("file:3") and cause in broken and "route 'x'" in broken
    assert whole == ("y", [C])


@pytest.mark.parametrize("turn", [str, backwards])
def test_a_convergent_tree(turn):
    amine = "[NH2:1]Cl>>[NH3:1]"
    left, right = tree("C=O", turn(A), tree("CO")), tree("N", turn(amine), tree("NCl"))
    whole = tree("N=C", turn(B), left, right)
    assert routes(json.dumps(whole, indent=1)) == [("file", [A, amine, B])]
    both = [("file 1", [A, amine, B]), ("file 2", [A])]
    assert routes(json.dumps([whole, left])) == both
    assert routes(f"{json.dumps(whole)}\n{json.dumps(left)}\n") == both
    assert (
        routes(json.dumps({"schema": {"fields": []}, "data": [{"trees": [whole, left]}]})) == both
    )


@pytest.mark.parametrize("turn", [str, backwards])
@pytest.mark.parametrize(
    ("educt", "product", "reaction"),
    [
        ("OC=C", "O=CC", "[CH2:1]=[CH:2][OH:3]>>[CH3:1][CH:2]=[O:3]"),
        ("C[C@H](O)F", "C[C@@H](O)F", "[CH3:1][C@H:2]([OH:3])[F:4]>>[CH3:1][C@@H:2]([OH:3])[F:4]"),
    ],
)
def test_an_isomerisation_is_turned_round_too(educt, product, reaction, turn):
    assert routes(json.dumps(tree(product, turn(reaction), tree(educt)))) == [("file", [reaction])]


def test_broken_trees():
    good = json.dumps(tree("C=O", None, tree("CO")))
    found = routes(f'{good}\n{good[:-1]}\n{{"smiles": "C"}}\n{good}')
    assert "file:2:" in found[1] and "not JSON" in found[1] and "no reaction" in found[2]
    assert found[3] == ("file 4", ["CO>>C=O"])
    [deep] = routes_in(from_string("[" * 100_000), Reading())
    assert isinstance(deep, LimitError) and "--max-nesting" in str(deep)
    with pytest.raises(InputError, match="there is no reaction"):
        routes("[]")


@pytest.mark.parametrize("text", [RD, OXIDATION + IMINE])
def test_mdl_reactions(text):
    assert routes(text) == [("file", [A, "[CH3:1][NH2:2]>>[CH2:1]=[NH:2]"])]
    assert [step.name for step in reactions_in(from_string(text), Reading())] == [
        "oxidation",
        "imine",
    ]


def test_mdl_steps_keep_stereo_and_have_aromatic_rings():
    educt, product = "C/C=C/[C@H:1](O)c1ccccc1", "C/C=C\\[C@@H:1](Cl)c1ccc[nH]1"
    assert routes(rxn([drawn(educt)], [drawn(product)])) == [("file", [f"{educt}>>{product}"])]
    [fault] = routes(rxn([molfile("R1:1 O:2", "121")], [molfile("O:2")]))
    assert "file:7: atom 1 is 'R1'" in fault


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (A, True),
        (f"name: mine\nroute,reaction\nx,{A}", True),
        (RD, True),
        (json.dumps(tree("C=O", A, tree("CO")), indent=1), True),
        (f"name: a>>b\nrules:\n  a: '{A}'\nsteps: [a]", False),
        (json.dumps({"rules": {"a": A}, "steps": ["a"]}), False),
        (f"{{rules: {{a: '{A}'}}, steps: [a]}}", False),
        ("", False),
    ],
)
def test_routes_are_told_from_pathway_files(text, expected):
    verdict, again = holds_routes(from_string(text, "<stdin>"))
    assert verdict is expected
    assert [line for _, line in again.lines] == text.split("\n")


def test_an_accent_names_one_route_however_it_is_encoded():
    assert routes(f"route,rxn\n\u00e9,{A}\ne\u0301,{B}\n") == [("\u00e9", [A, B])]


@pytest.mark.parametrize("slip", ["ROUTE A", "route a.", "routea", "\uff52oute a"])
def test_names_that_look_alike_are_two_routes_with_a_warning(slip):
    with pytest.warns(RulecompWarning, match=f"file:3: '{slip}' and 'route a' are two routes"):
        assert len(routes(f"route,rxn\nroute a,{A}\n{slip},{B}\n")) == 2
