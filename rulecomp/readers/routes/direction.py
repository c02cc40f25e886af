"""Which way round a tree's reaction is written, told by the molecules above and below it."""

from collections import Counter
from collections.abc import Callable, Hashable

from rulecomp.chemistry.atoms import atom_of
from rulecomp.core.limits import Limits
from rulecomp.errors import Place, RulecompError
from rulecomp.readers.smiles import Notation, parse_smiles, parse_written
from rulecomp.readers.tables import parts_of

Likeness = Callable[[str, Limits], Hashable]


def is_backwards(reaction: str, educts: list[str], product: str, limits: Limits) -> bool | None:
    """None if the molecules do not tell. Only isomers need more than a formula."""
    sides = parts_of(reaction)
    for likeness in (_formula, _skeleton, _structure):
        left, right, below, above = (
            _molecules(text, likeness, limits)
            for text in (sides[0], sides[-1], ".".join(educts), product)
        )
        forwards = (left & below).total() + (right & above).total()
        backwards = (right & below).total() + (left & above).total()
        if forwards != backwards:
            return backwards > forwards
    return None


def _molecules(smiles: str, likeness: Likeness, limits: Limits) -> Counter[Hashable]:
    found: Counter[Hashable] = Counter()
    for part in filter(None, smiles.split(".")):
        try:
            found[likeness(part, limits)] += 1
        except RulecompError:  # whoever reads the step reports it
            found[part] += 1
    return found


def _element(label: str) -> str:
    return atom.element if (atom := atom_of(label)) else label


def _formula(smiles: str, limits: Limits) -> Hashable:
    atoms = parse_written(Notation(smiles, Place("")), limits).atoms
    return tuple(sorted(element for atom in atoms if (element := _element(atom.text)) != "H"))


def _skeleton(smiles: str, limits: Limits) -> Hashable:
    """Refined colours of the atoms, which are the same for aromatic and Kekulé rings."""
    graph = parse_written(Notation(smiles, Place("")), limits)
    colours = [hash((a.text, count)) for a, count in zip(graph.atoms, graph.hydrogens, strict=True)]
    for _ in range(8):
        around: list[list[int]] = [[] for _ in colours]
        for source, target in graph.bonds:
            around[source].append(colours[target])
            around[target].append(colours[source])
        colours = [hash((own, *sorted(near))) for own, near in zip(colours, around, strict=True)]
    return tuple(sorted(colours))


def _structure(smiles: str, limits: Limits) -> Hashable:
    return parse_smiles(smiles, Place(""), limits)
