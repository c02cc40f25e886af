"""RDKit's molecules and reactions, in and out. They travel as text, so they mean just what their
SMILES and SMARTS mean. RDKit is imported only once such an object is at hand, or asked for."""

import sys
from typing import Any, TypeAlias

from rulecomp.errors import InputError, shorten

Mol: TypeAlias = Any  # RDKit's stubs cannot be used
ChemicalReaction: TypeAlias = Any


def _is_a(value: object, module: str, name: str) -> bool:
    # Whoever holds such an object has imported its module.
    return isinstance(value, getattr(sys.modules.get(f"rdkit.Chem.{module}"), name, ()))


def is_mol(value: object) -> bool:
    return _is_a(value, "rdchem", "Mol")


def is_reaction(value: object) -> bool:
    return _is_a(value, "rdChemReactions", "ChemicalReaction")


def name_of(value: Mol | ChemicalReaction) -> str:
    return str(value.GetProp("_Name")).strip() if value.HasProp("_Name") else ""


def _has_queries(molecule: Mol) -> bool:
    return any(item.HasQuery() for item in (*molecule.GetAtoms(), *molecule.GetBonds()))


def molecule_smiles(molecule: Mol) -> str:
    """With the atoms in their order, as far as SMILES can keep it."""
    from rdkit import Chem

    if _has_queries(molecule):
        smarts = shorten(Chem.MolToSmarts(molecule))
        raise InputError(f"the Mol '{smarts}' has queries, so it is a pattern and no molecule")
    return str(Chem.MolToSmiles(molecule, canonical=False))


def reaction_smiles(reaction: ChemicalReaction) -> str:
    from rdkit.Chem import rdChemReactions

    return str(rdChemReactions.ReactionToSmiles(reaction, canonical=False))


def reaction_text(reaction: ChemicalReaction) -> tuple[str, str]:
    """The text, and the extension of its notation: SMILES if the reaction was read from that."""
    from rdkit.Chem import rdChemReactions

    if any(map(_has_queries, reaction.GetReactants())):
        return str(rdChemReactions.ReactionToSmarts(reaction)), ".smarts"
    return reaction_smiles(reaction), ".rsmi"


def from_smiles(text: str, name: str) -> ChemicalReaction | None:
    """A reaction of sanitised molecules, or None if RDKit does not take them for molecules."""
    from rdkit import Chem, rdBase
    from rdkit.Chem import rdChemReactions

    reaction = rdChemReactions.ChemicalReaction()
    reading = Chem.SmilesParserParams()
    reading.removeHs = False
    adders = (reaction.AddReactantTemplate, reaction.AddProductTemplate)
    for side, add in zip(text.split(">>"), adders, strict=True):
        with rdBase.BlockLogs():
            mixture = Chem.MolFromSmiles(side, reading)
        if mixture is None:
            return None
        for molecule in Chem.GetMolFrags(mixture, asMols=True):
            add(molecule)
    rdChemReactions.UpdateProductsStereochemistry(reaction)
    reaction.SetProp("_Name", name)
    return reaction


def from_smarts(text: str, name: str) -> ChemicalReaction:
    from rdkit import rdBase
    from rdkit.Chem import rdChemReactions

    try:
        with rdBase.BlockLogs():
            reaction = rdChemReactions.ReactionFromSmarts(text)
    except ValueError:
        raise InputError(
            f"RDKit cannot read the SMARTS of '{shorten(name)}': {shorten(text, 200)}"
        ) from None
    reaction.SetProp("_Name", name)
    return reaction
