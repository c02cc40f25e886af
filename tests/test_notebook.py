"""The example notebook runs, cell by cell, and shows what it says."""

import ast
import json
from xml.etree import ElementTree

import pytest
from helpers import ROOT
from rdkit import Chem

CELLS = [
    cell
    for cell in json.loads((ROOT / "docs" / "example.ipynb").read_text("utf-8"))["cells"]
    if cell["cell_type"] == "code"
]


def shown_by(cell, names):
    """As in Jupyter, the value of a last line that is an expression."""
    module = ast.parse("".join(cell["source"]))
    last = module.body.pop() if isinstance(module.body[-1], ast.Expr) else None
    exec(compile(module, cell["id"], "exec"), names)
    return last and eval(compile(ast.Expression(last.value), cell["id"], "eval"), names)


def test_it_is_stored_without_outputs():
    assert {(len(cell["outputs"]), cell["execution_count"]) for cell in CELLS} == {(0, None)}


@pytest.mark.filterwarnings("ignore::rulecomp.RulecompWarning")
def test_it_runs():
    names = {}
    shown = [shown_by(cell, names) for cell in CELLS]
    pictures = [each._repr_svg_() for each in shown if hasattr(each, "_repr_svg_")]
    assert [ElementTree.fromstring(each).tag[-3:] for each in pictures] == ["svg"] * 3
    benzyl_alanine = Chem.CanonSmiles("C[C@H](NCc1ccccc1)C(=O)OC")
    assert {benzyl_alanine} in shown
    target = Chem.CanonSmiles("C[C@H](N(C(C)=O)Cc1ccccc1)C(=O)OC")
    assert target in map(Chem.CanonSmiles, names["overall"].products)
    assert [row[2] for row in names["table"]] == names["library"]
    assert len(names["library"]) == 4 and benzyl_alanine in names["library"]
