"""Pictures, the page, JSON lines, and the files that they go to."""

import json
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from helpers import adjacency, gml, rule, template, write
from playwright.sync_api import expect, sync_playwright

import rulecomp
from rulecomp.writers.pictures.legend import COLOURS

HOSTILE = '<script>&"'
HOSTILE_RULE = gml("C X", "1,2,X>-", 'ruleID "X"').replace("X", HOSTILE.replace('"', '\\"'))
BROWSER_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def picture(rules):
    return ElementTree.fromstring(rulecomp.format_rules(rules, "svg"))


def texts(svg):
    return [element.text for element in svg.findall(".//{*}text")]


@pytest.fixture
def page():
    found = (shutil.which(name) for name in ("chromium", "chromium-browser", "google-chrome"))
    browser = next(filter(None, found), None)
    if browser is None:
        pytest.skip("there is no chromium, chromium-browser or google-chrome on the PATH")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=browser, args=BROWSER_FLAGS)
        permissions = ["clipboard-read", "clipboard-write"]
        yield launched.new_context(offline=True, permissions=permissions).new_page()
        launched.close()


def test_a_picture_has_numbers_on_both_sides_a_title_and_constraints():
    svg = picture(rule("C O >H", "1,2,=>- 2,3,>-", 'ruleID "title"' + adjacency(1, "=", 0, "N")))
    atoms = [(g.get("data-side"), g.get("data-atom")) for g in svg.findall(".//*[@class='atom']")]
    assert atoms == [("left", "1"), ("left", "2"), ("right", "1"), ("right", "2"), ("right", "3")]
    assert {"title", "atom 1 has no bond to N"} <= set(texts(svg))


@pytest.mark.parametrize(
    ("bond", "colour"),
    [
        ("->", COLOURS["broken"]),
        (">-", COLOURS["formed"]),
        ("->=", COLOURS["changed"]),
        ("-", "#000000"),
    ],
)
def test_a_bond_has_the_colour_of_its_fate(bond, colour):
    paths = picture(rule("C C", f"1,2,{bond}")).findall(".//{*}path[@class]")
    styles = [path.get("style") for path in paths if path.get("class").startswith("bond-")]
    assert {re.search(r"stroke:(#\w{6})", style)[1] for style in styles} == {colour}
    assert {p.get("fill") for p in paths if p.get("class").startswith("atom-")} == {"#000000"}


@pytest.mark.parametrize(
    "parts",
    [
        ("",),
        (">C",),
        ("C>",),
        ("_X * CoA", "1,2,_B 2,3,->"),
        ("f(a,_X)>\u00e9t\u00e9 O.", "1,2,link"),
    ],
)
def test_empty_sides_variables_and_odd_labels_are_drawn_within_the_frame(parts):
    each = rule(*parts)
    svg = picture(each)
    halos = svg.findall(".//*[@class='halo']")
    assert len(halos) == sum(label is not None for pair in each.vertices for label in pair)
    for halo in halos:
        assert 15 < float(halo.get("cx")) < float(svg.get("width")) - 15
        assert 15 < float(halo.get("cy")) < float(svg.get("height")) - 15


def test_markup_in_a_label_or_name_stays_text(cli):
    write("r.gml", HOSTILE_RULE)
    [read] = cli("convert r.gml").rules
    assert (read.name, read.vertices[1]) == (HOSTILE, (HOSTILE, HOSTILE))
    assert json.loads(cli("convert r.gml --to jsonl").out)["name"] == HOSTILE
    svg = picture(read)
    assert HOSTILE in texts(svg) and not svg.findall(".//{*}script")
    assert cli("convert r.gml --to html").out.count("<script") == 1


def test_no_name_leaves_the_output_folder_or_overwrites_another(cli, here):
    names = ["../x", "/x", "..", "x", "X", "a\\\\b"]
    write("r.gml", "".join(gml("C", extra=f'ruleID "{name}"') for name in names))
    before = set(here.parent.rglob("*"))
    assert cli("convert r.gml --out-dir out").status == 0
    assert {path.parent for path in set(here.parent.rglob("*")) - before} == {here, here / "out"}
    assert len(cli("convert out").rules) == len(names)


def test_json_lines(cli):
    [record] = map(json.loads, cli("compose p0.gml p2.gml --to jsonl --full --overlap sub").lines)
    assert (record["name"], record["steps"]) == ("p0 ; p2", ["p0", "p2"])
    assert record["atom_map"] == [[atom["id"], atom["id"]] for atom in record["left"]["atoms"]]
    assert len(record["right"]["bonds"]) == len(record["left"]["bonds"]) + 1
    assert rulecomp.parse_rules(record["gml"]) == template(record["smarts"], charges="neutral")


@pytest.mark.parametrize("format", ["gml", "smarts", "svg", "jsonl", "html"])
def test_the_extension_picks_the_format(cli, format):
    assert cli(f"convert p0.gml -o out.{format.upper()}").status == 0
    assert Path(f"out.{format.upper()}").read_text() == cli(f"convert p0.gml --to {format}").out


def test_pointing_at_an_atom_lights_it_on_both_sides(cli, here, page):
    assert cli("pathway formose.yaml -o cycle.html").status == 0
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.goto((here / "cycle.html").as_uri())
    assert requested == [page.url]
    expect(page.locator("table.steps tr")).to_have_count(10)
    result = page.locator("article.result").first
    halos = result.locator('[data-atom="9"] .halo')
    expect(halos).to_have_count(2)
    expect(halos.last).to_have_css("fill-opacity", "0")
    halos.first.hover()
    expect(page.locator(".lit")).to_have_count(2)
    expect(halos.last).not_to_have_css("fill-opacity", "0")
    page.locator("h1").hover()
    expect(page.locator(".lit")).to_have_count(0)

    result.get_by_text("Copy GML").click()
    expect(result.get_by_text("Copied")).to_be_visible()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert rulecomp.parse_rules(copied) == cli("pathway formose.yaml").rules[:1]


def test_markup_stays_text_in_a_browser(cli, here, page):
    assert cli("convert - -o r.html", stdin=HOSTILE_RULE).status == 0
    page.goto((here / "r.html").as_uri())
    expect(page.locator("article h3")).to_have_text(HOSTILE)
    expect(page.locator("script")).to_have_count(1)
