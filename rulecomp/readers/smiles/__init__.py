"""SMILES, and what all line notations share: their syntax, sides and atom map."""

from rulecomp.readers.smiles.mapped_atoms import (
    Span,
    move_hydrogens,
    product_vertices,
    sides_of,
    vertex_ids,
)
from rulecomp.readers.smiles.molecules import (
    CHIRALITY,
    WrittenGraph,
    bonds_in_rings,
    charge_of,
    parse_smiles,
    parse_written,
    without_extension,
)
from rulecomp.readers.smiles.syntax import Notation, parse_skeleton

__all__ = [
    "CHIRALITY",
    "Notation",
    "Span",
    "WrittenGraph",
    "bonds_in_rings",
    "charge_of",
    "move_hydrogens",
    "parse_skeleton",
    "parse_smiles",
    "parse_written",
    "product_vertices",
    "sides_of",
    "vertex_ids",
    "without_extension",
]
