"""SMILES, and what all line notations share: their syntax, sides, stereo and atom map."""

from rulecomp.readers.smiles.chirality import CHIRALITY, written_marks
from rulecomp.readers.smiles.mapped_atoms import (
    Span,
    move_hydrogens,
    product_vertices,
    sides_of,
    vertex_ids,
)
from rulecomp.readers.smiles.molecules import (
    WrittenGraph,
    bonds_in_rings,
    charge_of,
    parse_smiles,
    parse_written,
    without_extension,
)
from rulecomp.readers.smiles.reactions import mapped_rule
from rulecomp.readers.smiles.syntax import Notation, Skeleton, parse_skeleton

__all__ = [
    "CHIRALITY",
    "Notation",
    "Skeleton",
    "Span",
    "WrittenGraph",
    "bonds_in_rings",
    "charge_of",
    "mapped_rule",
    "move_hydrogens",
    "parse_skeleton",
    "parse_smiles",
    "parse_written",
    "product_vertices",
    "sides_of",
    "vertex_ids",
    "without_extension",
    "written_marks",
]
