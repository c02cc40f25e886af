"""What a pathway is: steps, the molecules bound before and unbound after, and a net reaction."""

from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from rulecomp.chemistry.smiles import smiles_of, sum_of
from rulecomp.core.composition import OverlapKind
from rulecomp.core.molecules import molecules_of
from rulecomp.core.rule import Rule
from rulecomp.core.stereo import flat


class Reaction(NamedTuple):
    """Connected molecules, each as often as it takes part."""

    educts: tuple[Rule, ...]
    products: tuple[Rule, ...]

    def __str__(self) -> str:
        return " -> ".join(sum_of(molecule.name for molecule in side) for side in self)


class Step(NamedTuple):
    name: str
    rules: tuple[Rule, ...]  # alternatives: a file may hold several, and an inverse may split
    full: bool = False
    times: int = 1
    reaction: Reaction | None = None
    overlap: OverlapKind | None = None


class Inverse(NamedTuple):
    of: str


Source = str | Path | Inverse  # how the file defined something, so that it can be written again


class Pathway(NamedTuple):
    name: str
    steps: tuple[Step, ...]
    bind: tuple[Rule, ...] = ()
    unbind: tuple[Rule, ...] = ()
    net: Reaction | None = None
    molecules: tuple[Rule, ...] = ()
    molecule_sources: Mapping[str, Source] = {}
    rule_sources: Mapping[str, Source] = {}

    def overall(self) -> Reaction:
        """The net reaction, with any bound molecule that it cancels added to both sides."""
        assert self.net is not None
        catalysts = without(self.bind, self.net.educts)
        return Reaction(self.net.educts + catalysts, self.net.products + catalysts)


def without(molecules: Iterable[Rule], removed: Iterable[Rule]) -> tuple[Rule, ...]:
    """The difference of two multisets, in the order of the first and stereo aside."""
    to_remove = Counter(map(flat, removed))
    kept = []
    for molecule in molecules:
        if to_remove[flat(molecule)]:
            to_remove[flat(molecule)] -= 1
        else:
            kept.append(molecule)
    return tuple(kept)


def named_parts(molecule: Rule) -> list[Rule]:
    """The molecule itself or, for a mixture, its parts under their SMILES."""
    parts = molecules_of(molecule)
    return parts if len(parts) == 1 else [part.renamed(smiles_of(part)) for part in parts]
