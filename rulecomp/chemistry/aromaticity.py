"""Converting a molecule between aromatic and Kekulé bonds, by RDKit's model of aromaticity."""

from typing import Literal

from rulecomp.chemistry.atoms import AROMATIC
from rulecomp.core.rule import RIGHT, Rule, build_rule
from rulecomp.errors import InputError, shorten

Aromaticity = Literal["as-written", "perceive", "kekule", "perceive-input"]
AROMATICITY_FORMS: tuple[Aromaticity, ...] = ("as-written", "perceive", "kekule", "perceive-input")


def in_form(molecule: Rule, form: Aromaticity) -> Rule:
    if form == "as-written":
        return molecule
    bonds = {pair[RIGHT] for _, _, pair in molecule.edges}
    has_ring = len(molecule.edges) > len(molecule.vertices) - len(molecule.components())
    if AROMATIC not in bonds and (form == "kekule" or not has_ring):
        return molecule
    from rulecomp.chemistry import rdkit_bridge

    converted = rdkit_bridge.converted_bonds(molecule, perceive=form != "kekule")
    if converted is None:
        raise InputError(
            f"the aromatic bonds of '{shorten(molecule.name)}' have no Kekulé form; "
            "is a hydrogen missing, as in [nH]?"
        )
    edges = [(a, b, (None, converted.get((a, b), pair[RIGHT]))) for a, b, pair in molecule.edges]
    marks = [m for m in molecule.stereo if len(m.centre) == 1 or converted.get(m.centre) == "="]
    return build_rule(
        molecule.name, molecule.vertices, edges, (), molecule.variable_names, (), marks
    )
