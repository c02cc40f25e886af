"""SMARTS queries: a `Graph` decides them, `completions` says what atoms can meet them."""

from rulecomp.core.queries.completions import (
    OTHER_ELEMENT,
    Completion,
    Shown,
    completions,
    each_completion,
)
from rulecomp.core.queries.graphs import Graph, label_facts, ring_double_bond
from rulecomp.core.queries.rings import cyclic_bonds
from rulecomp.core.queries.text import AROMATIC_COUNT, IMPLICIT, atom_text, bond_text
from rulecomp.core.queries.words import ALIPHATIC, HEAVY, in_words, listing

__all__ = [
    "ALIPHATIC",
    "AROMATIC_COUNT",
    "HEAVY",
    "IMPLICIT",
    "OTHER_ELEMENT",
    "Completion",
    "Graph",
    "Shown",
    "atom_text",
    "bond_text",
    "completions",
    "cyclic_bonds",
    "each_completion",
    "in_words",
    "label_facts",
    "listing",
    "ring_double_bond",
]
