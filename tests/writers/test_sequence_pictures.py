"""The overlay graph of a mechanism, and the colours of a route."""

import re
from collections import defaultdict
from itertools import combinations
from xml.etree import ElementTree

import pytest
from helpers import rule
from reading_pictures import bond_paths, drawn, of_class, points, sites, words
from sequences import mechanism, reaction, route

import rulecomp
from rulecomp.writers.pictures import Panel, page, picture, sheet
from rulecomp.writers.report import Report, Section

PHENYL = "[c:{}1]1[cH:{}2][cH:{}3][cH:{}4][cH:{}5][cH:{}6]1"
P, Q = (PHENYL.replace("{}", digit) for digit in "12")
CYANIDE, NITRILE, ALDEHYDE = "[C-:5]#[N:6]", "([C:5]#[N:6])", f"[O:4]=[CH:3]{Q}"
BENZOIN_STATES = [
    f"{CYANIDE}.[O:2]=[C:1]([H:7]){P}",
    f"[O-:2][C:1]([H:7]){NITRILE}{P}",
    f"[H:7][O:2][C-:1]{NITRILE}{P}",
    f"[H:7][O:2][C:1]{NITRILE}({P})[CH:3]([O-:4]){Q}",
    f"[O-:2][C:1]{NITRILE}({P})[CH:3]([O:4][H:7]){Q}",
    f"[O:2]=[C:1]({P})[CH:3]([O:4][H:7]){Q}.{CYANIDE}",
]
BENZOIN = [
    f"{BENZOIN_STATES[n]}{f'.{ALDEHYDE}' * (n == 2)}>>{BENZOIN_STATES[n + 1]}" for n in range(5)
]
# Paracetamol's methyl ether, without its by-products.
ACETANISIDE = [
    f"[NH2:1]{P.replace('[cH:14]', '[c:14]([OH:2])')}.[CH3:3][C:4](=[O:5])Cl"
    f">>[CH3:3][C:4](=[O:5])[NH:1]{P.replace('[cH:14]', '[c:14]([OH:2])')}",
    f"[CH3:3][C:4](=[O:5])[NH:1]{P.replace('[cH:14]', '[c:14]([OH:2])')}.[CH3:6]I"
    f">>[CH3:3][C:4](=[O:5])[NH:1]{P.replace('[cH:14]', '[c:14]([O:2][CH3:6])')}",
]


def fates(svg):
    """The lines between each two atoms."""
    places = {number: at for _, number, at in sites(svg)}
    found = defaultdict(list)
    for path in of_class(svg, "fate"):
        start, end = points(path)
        along = (end - start) / abs(end - start) * 10
        ends = (min(places, key=lambda n: abs(places[n] - p)) for p in (start - along, end + along))
        found[tuple(sorted(ends))].append(path.findtext("{*}title"))
    return found


def colours(svg, side):
    """The colour of the band under each atom that has one."""
    starts = [
        (complex(float(x), float(y)), complex(float(end), float(y)), band.get("stroke"))
        for band in of_class(svg, "origin")
        for x, y, end in re.findall(r"M([\d.]+),([\d.]+)H([\d.]+)", band.get("d"))
    ]
    return {
        number: colour
        for where, number, at in sites(svg)
        for start, end, colour in starts
        if where == side and at.imag == start.imag and start.real <= at.real <= end.real
    }


def figures(*sections):
    text = "".join(page(Report("", sections), lambda _: ("", "", [])))
    return list(map(ElementTree.fromstring, re.findall(r"(?s)<svg.*?</svg>", text)))


def test_the_sheet_of_a_report_has_each_unit_and_rule():
    unit, each = rulecomp.bind("CO"), rule("C O", "1,2,=>-")
    report = Report("", [Section([each], unit=unit), Section([each])])
    assert picture(report) == sheet([Panel(unit, as_molecule=True), Panel(each), Panel(each)])


@pytest.mark.parametrize("draw", [drawn, lambda section: figures(section)[0]])
def test_the_benzoin_condensation_is_one_graph_with_four_kinds_of_line(draw):
    svg = draw(mechanism(BENZOIN))
    assert fates(svg) == {
        (1, 2): ["kept", "broken and made again"],
        (1, 3): ["formed"],
        (1, 5): ["made and broken again"],
        (1, 7): ["broken"],
        (2, 7): ["made and broken again"],
        (3, 4): ["kept", "broken"],
        (4, 7): ["formed"],
    }
    assert len(sites(svg)) == 19 and not of_class(svg, "arrow")
    assert min(abs(a[2] - b[2]) for a, b in combinations(sites(svg), 2)) > 45
    styles = {
        path.findtext("{*}title"): (path.get("stroke"), path.get("stroke-dasharray"))
        for path in of_class(svg, "fate")
    }
    del styles["kept"]
    assert [len(set(each)) for each in zip(*styles.values(), strict=True)] == [4, 4]
    assert styles.keys() <= set(words(svg))


def test_an_overlay_shows_charges_that_change():
    svg = drawn(mechanism(["[CH3:1][Br:2].[OH-:3]>>[CH3:1][OH:3].[Br-:2]"]))
    assert words(svg, "change") == ["0 → \u22121", "\u22121 → 0"]


def test_a_hydrogen_that_leaves_and_returns_is_drawn():
    each = reaction("[CH3:1][O:2][H:3].[NH3:4]>>[CH3:1][O:2][H:3].[NH3:4]")
    svg = drawn(Section([each], overlays=[{(1, 2): None, (2, 3): "-"}]))
    assert fates(svg) == {(2, 3): ["broken and made again"], (3, 4): ["made and broken again"]}


@pytest.mark.parametrize(
    "parts",
    [("",), (">C",), ("C>",), ("_X * CoA", "1,2,_B>- 2,3,->"), ("f(a,_X)>g O.", "1,2,link")],
)
def test_odd_rules_have_overlays_and_routes(parts):
    each = rule(*parts)
    assert len(sites(drawn(Section([each], overlays=[{}])))) == len(each.vertices)
    svg = drawn(route(ACETANISIDE)._replace(rules=[each]))
    assert len(sites(svg)) == sum(label is not None for pair in each.vertices for label in pair)


def test_atoms_keep_the_colour_of_their_starting_material_through_a_route():
    section = route(ACETANISIDE)
    overall, *steps = figures(section)
    source = colours(overall, "left")
    assert len(set(source.values())) == len({source[1], source[3], source[6]}) == 3
    target = {number: source[number] for number in (*range(1, 7), *range(11, 17))}
    assert colours(overall, "right") == colours(drawn(section), "right") == target
    assert colours(steps[1], "right") == target
    assert colours(steps[0], "right") == {n: colour for n, colour in target.items() if n != 6}
    assert [words(svg, "caption") for svg in (overall, *steps)] == [
        ["A", "B", "C", "from A, B, C"],
        ["A", "B", "from A, B"],
        ["from A, B", "C", "from A, B, C"],
    ]


def test_a_route_has_skeletal_formulas():
    svg = drawn(route(ACETANISIDE))
    written = {path.get("class") for path in svg.findall(".//{*}path[@fill='#000000']")}
    atoms = [site[:2] for n, site in enumerate(sites(svg)) if f"atom-{n}" in written]
    assert sorted(number for side, number in atoms if side == "right") == [1, 2, 5]
    assert not any("dash" in p.get("style") for own in bond_paths(svg).values() for p in own)


def test_a_page_with_an_overlay_and_a_route_has_both():
    shown = figures(route(BENZOIN)._replace(overlays=mechanism(BENZOIN).overlays))
    assert [bool(of_class(svg, "fate")) for svg in shown] == [True] + [False] * 6
    by_product = colours(shown[1], "left").keys() - colours(shown[1], "right").keys()
    assert by_product == {5, 6}


def test_many_starting_materials_wrap_and_have_colours_of_their_own():
    units = [
        f"[NH{{}}:{n}1][CH:{n}2]([CH2:{n}3][CH3:{n}4])[C:{n}5](=[O:{n}6])" for n in range(1, 15)
    ]
    educts = ".".join(unit.format(2) + "Cl" for unit in units)
    product = "".join(unit.format(1 if n else 2) for n, unit in enumerate(units)) + "O"
    svg = drawn(route([f"{educts}>>{product}"]))
    places = [at for side, _, at in sites(svg) if side == "left"]
    assert max(at.real for at in places) - min(at.real for at in places) < 1230
    assert min(abs(a[2] - b[2]) for a, b in combinations(sites(svg), 2)) > 25
    assert len(set(colours(svg, "right").values())) == 14


def test_an_atom_of_a_template_is_drawn_as_its_nominal_atom():
    [template] = rulecomp.parse_rules("[C:1][Cl+0:2].[O-:3]>>[C:1][O+0:3].[Cl-:2]")
    assert any(isinstance(label, tuple) for pair in template.vertices for label in pair)
    svg = drawn(Section([template], overlays=[{}]))
    assert words(svg, "change") == ["0 → \u22121", "\u22121 → 0"]
    assert not any(word.startswith("[1] is") for word in words(svg))
