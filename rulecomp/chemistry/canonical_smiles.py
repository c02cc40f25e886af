"""RDKit's canonical SMILES, which other programs can compare. Importing this imports RDKit."""

from rdkit import Chem, rdBase

from rulecomp.chemistry.atoms import atom_of
from rulecomp.chemistry.smiles import side_smiles, smiles_of
from rulecomp.core.canonical import Symmetry
from rulecomp.core.molecules import graph_of, molecules_of
from rulecomp.core.rule import RIGHT, Rule, restrict
from rulecomp.core.stereo import stereogenic


def read_products(rule: Rule) -> Chem.Mol | None:
    """The right side as RDKit reads it, if it can."""
    text = ".".join(side_smiles(rule, RIGHT))
    while ".]" in text:  # to RDKit a radical is an atom that lacks a bond
        text = text.replace(".]", "]")
    with rdBase.BlockLogs():
        return Chem.MolFromSmiles(text)


def canonical_products(rule: Rule) -> str:
    if (read := read_products(rule)) is not None and not rule.variable_names:
        return str(Chem.MolToSmiles(read))
    parts = molecules_of(graph_of(rule, RIGHT))
    if len(parts) > 1:
        return ".".join(sorted(map(canonical_products, parts)))
    return _in_our_own_order(stereogenic(parts[0]))


def _in_our_own_order(molecule: Rule) -> str:
    """For pseudo-atoms and the like, which RDKit does not read."""
    labels = [
        (label if atom_of(label) or isinstance(label, str) else "*",)
        for _, label in molecule.vertices
    ]
    return smiles_of(restrict(molecule, Symmetry(labels, molecule.incident, molecule.stereo).order))
