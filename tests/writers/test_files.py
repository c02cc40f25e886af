"""Output for other programs: spreadsheets, gzip, GraphML and the names of files."""

import csv
import gzip
import io
import os

import networkx as nx
import pytest
from helpers import gml, molecules, products, write

REACTION = "[CH3:1][Cl:2]>>[CH3+:1].[Cl-:2]"


def named(*names):
    return write("a.rsmi", "".join(f"{REACTION}\t{name}\n" for name in names))


def test_a_row_for_each_rule(cli):
    [row] = csv.DictReader(io.StringIO(cli("convert --to csv", named('a, "b"')).out))
    assert list(row.values())[:4] == ['a, "b"', "CCl", "[CH3+].[Cl-]", REACTION]
    assert row["smarts"] == cli("convert a.rsmi --to smarts").out.split()[0]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", "'=1"])
def test_a_name_is_no_formula(cli, name):
    assert cli("convert --to csv", named(name)).lines[1].startswith(f"'{name},")


@pytest.mark.parametrize("to", ["csv", "smiles", "smarts", "rxn"])
@pytest.mark.parametrize("name", ["=1+1", "|a| b", "#1", "a;b", "$MOL", "\u03b1-酮", "reaction"])
def test_names_read_back(cli, to, name):
    rules = cli("convert -", stdin=cli("convert --to", to, named(name)).out).rules
    assert rules[0].name == name and products(rules, "CCl") == molecules("[CH3+].[Cl-]")


@pytest.mark.parametrize("suffix", ["gml", "csv", "rxn", "html"])
def test_gzip_out(cli, here, suffix):
    for file in (f"a.{suffix}", f"a.{suffix}.gz", f"b.{suffix}.GZ"):
        assert cli("convert p0.gml -o", file).status == 0
    packed = (here / f"a.{suffix}.gz").read_bytes()
    assert gzip.decompress(packed).decode() == cli("convert p0.gml --to", suffix).out
    assert gzip.decompress(packed) == (here / f"a.{suffix}").read_bytes()
    assert packed == (here / f"b.{suffix}.GZ").read_bytes()


def test_graphml_is_well_formed_whatever_a_name_holds(cli):
    write("a.gml", gml("O>S", extra='ruleID "<a&\x01\x0b\uffff\u03b1>"'))
    assert cli("explore a.gml --bind O --depth 1 --graph g.graphml").status == 0
    [(_, _, edge)] = nx.read_graphml("g.graphml").edges(data=True)
    assert edge["rule"] == "<a&\ufffd\ufffd\ufffd\u03b1>"


def test_file_names_keep_letters_and_avoid_devices(cli):
    names = ["\u03b1-酮", "\u0391-酮", "CON", "com1", "nul.x", "../a:b", "酮" * 100]
    assert cli("convert --out-dir out", named(*names)).status == 0
    stems = ["\u03b1-酮", "\u0391-酮-2", "CON_", "com1_", "nul_x", "a_b", "酮" * 66]
    assert sorted(os.listdir("out")) == sorted(f"{stem}.gml" for stem in stems)
