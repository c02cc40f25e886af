"""Inputs of any size for the benchmarks."""

from itertools import cycle, islice
from pathlib import Path

AMIDE_COUPLING = "[C:1](=[O:2])[OH].[NH2;!$(NC=O):3][#6:4]>>[C:1](=[O:2])[NH:3][#6:4]"
HYDROLYSIS = "[C:1](=[O:2])[NH:3]>>[C:1](=[O:2])O.[NH2:3]"
_SIDE_CHAINS = ("C", "CO", "Cc1ccccc1", "CC(C)C", "CCSC", "C(C)C", "Cc1ccc(O)cc1")


def saved(name: str, *lines: str) -> str:
    Path(name).write_text("".join(f"{line}\n" for line in lines))
    return name


def peptide(residues: int) -> str:
    chains = islice(cycle(_SIDE_CHAINS), residues)
    return "".join(f"N[C@@H]({chain})C(=O)" for chain in chains) + "O"


def peptide_synthesis(steps: int) -> list[str]:
    """Couplings at the amine end, each step numbered afresh."""
    from rdkit import Chem

    lines = []
    chain = "NCC(=O)OC"
    for side in islice(cycle(_SIDE_CHAINS), steps):
        residue = f"N[C@@H]({side})C(=O)"
        product, educts = (
            Chem.MolFromSmiles(residue + chain),
            Chem.MolFromSmiles(f"{residue}O.{chain}"),
        )
        water = Chem.MolFromSmiles(residue).GetNumAtoms()
        for index in range(product.GetNumAtoms()):
            product.GetAtomWithIdx(index).SetAtomMapNum(index + 1)
            educts.GetAtomWithIdx(index + (index >= water)).SetAtomMapNum(index + 1)
        lines.append(">>".join(Chem.MolToSmiles(m, canonical=False) for m in (educts, product)))
        chain = residue + chain
    return lines


def polylactide(steps: int) -> str:
    """A pathway file for the folder of the esters example."""
    chain = "CC(O)C(=O)O" + "C(C)C(=O)O" * steps
    return saved(
        f"esters/{steps}.yaml",
        f"molecules: {{lactic acid: CC(O)C(=O)O, polymer: {chain}, water: O}}",
        "rules: {esterification: esterification.gml}",
        f"steps: [{{rule: esterification, times: {steps}}}]",
        f"net: {steps + 1} lactic acid -> polymer + {steps} water",
    )


def idle_templates(count: int) -> list[str]:
    """Templates that match no drug: each wants some exotic element on a short chain."""
    elements = ("Ge", "As", "Te", "Sb", "Bi", "Hg", "Tl", "Pb", "Ga", "In")
    arms = ("C", "N", "O", "c", "S")
    templates = []
    for number in range(count):
        chain = "".join(arms[number // 10 // 5**place % 5] for place in range(4))
        centre = f"[{elements[number % 10]}:1]"
        templates.append(f"{chain}[C:2]{centre}>>[C:2].{centre} idle{number}")
    return templates
