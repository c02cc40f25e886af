"""Orders and cycles among stereoisomers."""

import pytest

import rulecomp

pytestmark = pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning")
L, D = "C[C@H](N)C(=O)O", "C[C@@H](N)C(=O)O"
RULES = {
    "racemase": "[C:1][C@H:2]([N:3])[C:4]=[O:5]>>[C:1][C@@H:2]([N:3])[C:4]=[O:5]",
    "ester": "[C:1](=[O:2])[OH:3].[OH:4][CH3:5]>>[C:1](=[O:2])[O:4][C:5].[OH2:3]",
    "reduction": "[C:1]=[NH:2].[H:3][H:4]>>[H:3][C:1][NH:2][H:4]",
}
MOLECULES = {"L": L, "D": D, "D-ester": f"{D}C", "imine": "CC(=N)C(=O)O"}


def orders(steps, net, **molecules):
    given = {"molecules": MOLECULES | molecules, "rules": RULES, "steps": steps, "net": net}
    found = rulecomp.order(given)
    for each in found:
        assert rulecomp.fold_pathway(each.pathway) == each.composites
    return sorted(each.reactions for each in found)


@pytest.mark.parametrize("turn", [1, -1])
def test_pinned_steps_are_ordered_and_named_by_their_isomers(turn):
    steps = [
        {"rule": "racemase", "reaction": "L -> D"},
        {"rule": "ester", "reaction": "D + CO -> D-ester + O"},
    ]
    assert orders(steps[::turn], "L + CO -> D-ester + O") == [("L -> D", "CO + D -> D-ester + O")]


def test_an_intermediate_is_not_given_the_name_of_its_mirror_image():
    found = orders(["ester", "racemase"], "L + CO -> D-ester + O", **{"L-ester": f"{L}C"})
    assert found == [
        ("L + CO -> O + L-ester", "L-ester -> D-ester"),
        ("L -> D", "CO + D -> D-ester + O"),
    ]


def test_an_unspecified_product_passes_for_either_isomer():
    for isomer in "LD":
        net = f"imine + [H][H] -> {isomer}"
        assert orders(["reduction"], net) == [(net,)]


def test_a_molecule_may_be_named_in_more_and_in_less_detail():
    steps = [
        {"rule": "ester", "reaction": "D + CO -> D-ester + O"},
        {"rule": "reduction", "reaction": "imine + [H][H] -> alanine"},
    ]
    net = "imine + [H][H] + CO -> D-ester + O"
    assert len(orders(steps, net, alanine="CC(N)C(=O)O")) == 1


def test_making_the_mirror_image_is_no_autocatalysis():
    template = (
        "[C:1][C@H:2]([NH2:3])[C:4]=[O:5].[CH3:6][C:7](=[NH:8])[C:9]=[O:10].[H:11][H:12]"
        ">>[C:1][C@H:2]([NH2:3])[C:4]=[O:5].[CH3:6][C{}:7]([H:11])([NH:8][H:12])[C:9]=[O:10]"
    )
    food = [MOLECULES["imine"], "[H][H]"]
    found = [
        rulecomp.find_autocatalysis(template.format(hand), L, food=food, depth=1)
        for hand in ("@", "@@")
    ]
    assert list(map(len, found)) == [1, 0]
