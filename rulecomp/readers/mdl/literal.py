"""Templates with radicals or pseudo-atoms, which SMARTS cannot say. Labels are taken as drawn."""

from rdkit import Chem

from rulecomp.chemistry.rdkit_bridge import BOND_LABELS, marks_of
from rulecomp.core.limits import Limits
from rulecomp.core.rule import Rule
from rulecomp.errors import Place, shorten, warn
from rulecomp.readers.mdl.blocks import label_of, pseudo_label, require_plain_bonds
from rulecomp.readers.mdl.r_groups import is_r_group
from rulecomp.readers.smiles import Notation, WrittenGraph, mapped_rule
from rulecomp.readers.smiles.molecules import WrittenAtom


def _is_pseudo_atom(atom: Chem.Atom) -> bool:
    return pseudo_label(atom) not in ("", "*", "A", "Q") and not is_r_group(atom)


def needs_literal_reading(molecules: list[Chem.Mol]) -> bool:
    atoms = (atom for molecule in molecules for atom in molecule.GetAtoms())
    return any(atom.GetNumRadicalElectrons() or _is_pseudo_atom(atom) for atom in atoms)


def literal_rule(
    educts: list[Chem.Mol], products: list[Chem.Mol], name: str, place: Place, limits: Limits
) -> Rule:
    before, after = (_graph(side, place) for side in (educts, products))
    # Hydrogens that an atom keeps are left out, so that anything may stand in their place.
    partners = {atom.map_number: i for i, atom in enumerate(before.atoms) if atom.map_number}
    for new, atom in enumerate(after.atoms):
        if (old := partners.get(atom.map_number)) is not None:
            kept = min(before.hydrogens[old], after.hydrogens[new])
            before.hydrogens[old] -= kept
            after.hydrogens[new] -= kept
    return mapped_rule(before, after, Notation("", place), name, limits)


def _graph(molecules: list[Chem.Mol], place: Place) -> WrittenGraph:
    graph = WrittenGraph([], [], {}, [], [])
    for molecule in molecules:
        index = range(len(graph.atoms), len(graph.atoms) + molecule.GetNumAtoms())
        require_plain_bonds(molecule, place)
        for atom in molecule.GetAtoms():
            is_element = not pseudo_label(atom)
            graph.atoms.append(
                WrittenAtom(_label(atom, place), is_element, map_number=atom.GetAtomMapNum())
            )
            graph.offsets.append(0)
            graph.hydrogens.append(atom.GetTotalNumHs() if is_element else 0)
        for bond in molecule.GetBonds():
            source, target = sorted((bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()))
            graph.bonds[index[source], index[target]] = BOND_LABELS[bond.GetBondType()]
        graph.marks.extend(mark.moved(index) for mark in marks_of(molecule))
    return graph


def _label(atom: Chem.Atom, place: Place) -> str:
    if _is_pseudo_atom(atom):
        warn(f"{place}: '{shorten(pseudo_label(atom))}' was read as a pseudo-atom of that name")
    elif is_r_group(atom) and not atom.GetFormalCharge() and not atom.GetNumRadicalElectrons():
        return "*"
    elif is_r_group(atom) or (atom.HasQuery() and not _is_plain_query(atom)):
        raise place.error(
            f"atom {atom.GetIdx() + 1} of a molecule is a query, which cannot stand in one "
            "reaction with radicals or pseudo-atoms; write the rule as GML"
        )
    return label_of(atom)


def _is_plain_query(atom: Chem.Atom) -> bool:
    return bool(atom.DescribeQuery().strip() == "AtomNull")
