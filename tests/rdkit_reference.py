"""What RDKit makes of templates, and our results in RDKit's spelling."""

from itertools import permutations

from rdkit import Chem, rdBase
from rdkit.Chem import rdChemReactions

import rulecomp

rdBase.DisableLog("rdApp.*")


def canonical(smiles):
    molecule = Chem.MolFromSmiles(smiles)
    assert molecule is not None, f"RDKit cannot read {smiles}"
    for atom in molecule.GetAtoms():
        atom.SetAtomMapNum(0)
    return Chem.CanonSmiles(Chem.MolToSmiles(molecule))


def spelt(listed):
    return set(map(canonical, listed.split()))


def products_in(lines):
    """The product sides of reaction SMILES."""
    return {canonical(line.split()[0].split(">>")[1]) for line in lines}


def made(rules, educts):
    """Our products, as a user gets them: through the SMILES that we write."""
    reactions = rulecomp.apply(rules, educts)
    return products_in(rulecomp.format_rules(reactions, "smiles").splitlines())


def outcomes(template, educts, add_hydrogens=False):
    """RDKit's products, with None for one that is impossible or has a new radical."""
    left, right = template.split(">>")
    # One product template tears no ring.
    grouped = right if right.startswith("(") else f"({right})"
    reaction = rdChemReactions.ReactionFromSmarts(f"{left}>>{grouped}")
    parts = educts.split(".") if reaction.GetNumReactantTemplates() > 1 else [educts]
    molecules = [_free_to_change_hydrogens(Chem.MolFromSmiles(part)) for part in parts]
    radicals = sum(map(_radicals, molecules))
    found = set()
    for order in permutations(map(Chem.AddHs, molecules) if add_hydrogens else molecules):
        for (product,) in reaction.RunReactants(order, maxProducts=100_000):
            is_sound = not Chem.SanitizeMol(product, catchErrors=True)
            again = Chem.MolFromSmiles(Chem.MolToSmiles(product)) if is_sound else None
            is_sound = again is not None and _radicals(again) <= radicals
            found.add(canonical(Chem.MolToSmiles(again)) if is_sound else None)
    return found


def _radicals(molecule):
    return sum(atom.GetNumRadicalElectrons() for atom in molecule.GetAtoms())


def _free_to_change_hydrogens(molecule):
    """RDKit pins the hydrogens of an atom in SMILES brackets, so that ``[13CH3]O`` and ``CO``
    react differently. That is a fact of spelling and not of the molecule, which we do not copy."""
    for atom in molecule.GetAtoms():
        count = atom.GetTotalNumHs()
        if atom.GetNoImplicit() and not (atom.GetIsAromatic() and count):
            atom.SetNoImplicit(False)
            atom.SetNumExplicitHs(0)
            atom.UpdatePropertyCache()
            if atom.GetTotalNumHs() != count or atom.GetNumRadicalElectrons():
                atom.SetNoImplicit(True)
                atom.SetNumExplicitHs(count)
                atom.UpdatePropertyCache()
    return molecule
