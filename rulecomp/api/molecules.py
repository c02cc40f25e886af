"""bind, unbind, identity, apply and products."""

from itertools import product

from rulecomp.api.arguments import (
    Molecule,
    Molecules,
    Rules,
    molecule_of,
    molecules_of,
    options_of,
    reading_of,
    rules_of,
)
from rulecomp.chemistry.aromaticity import Aromaticity
from rulecomp.core import molecules as as_rule
from rulecomp.core.limits import DEFAULT_LIMITS, Limits
from rulecomp.core.rule import Rule
from rulecomp.readers.reading import Charges, Reading, Stereo
from rulecomp.runner.applying import Applier, Block

Groups = list[Molecules] | tuple[Molecules, ...]


def bind(
    smiles: Molecule,
    *,
    aromaticity: Aromaticity = "as-written",
    limits: Limits = DEFAULT_LIMITS,
    stereo: Stereo = "as-written",
) -> Rule:
    """The rule that creates a molecule or mixture."""
    reading = reading_of(limits, aromaticity=aromaticity, stereo=stereo)
    return as_rule.bind(molecule_of(smiles, reading))


def unbind(
    smiles: Molecule,
    *,
    aromaticity: Aromaticity = "as-written",
    limits: Limits = DEFAULT_LIMITS,
    stereo: Stereo = "as-written",
) -> Rule:
    """The rule that deletes a molecule or mixture."""
    reading = reading_of(limits, aromaticity=aromaticity, stereo=stereo)
    return as_rule.unbind(molecule_of(smiles, reading))


def identity(
    smiles: Molecule,
    *,
    aromaticity: Aromaticity = "as-written",
    limits: Limits = DEFAULT_LIMITS,
    stereo: Stereo = "as-written",
) -> Rule:
    """The rule that leaves a molecule or mixture as it is."""
    reading = reading_of(limits, aromaticity=aromaticity, stereo=stereo)
    return as_rule.identity(molecule_of(smiles, reading))


def _prepared(
    rules: Rules, first: Molecules, more: Groups, reading: Reading, valence: bool
) -> tuple[Applier, "product[tuple[Block, ...]]"]:
    """The rules, and each way to take one molecule from every group."""
    if not isinstance(more, list | tuple):
        raise TypeError("combine is a list with one group of molecules for each further reactant")
    groups = (first, *more)
    applier = Applier(rules_of(rules, reading), options_of(reading, valence))
    return applier, product(*(map(applier.block, molecules_of(own, reading)) for own in groups))


def apply(
    rules: Rules,
    smiles: Molecules,
    *,
    aromaticity: Aromaticity = "as-written",
    valence: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    combine: Groups = (),
    charges: Charges = "any",
    stereo: Stereo = "as-written",
    encoding: str | None = None,
    column: str | int | None = None,
) -> list[Rule]:
    """The concrete reactions in which every molecule of a mixture takes part.

    ``smiles`` is one mixture, several, or the `Path` of a file of them. ``combine`` lists further
    such groups, and each mixture then takes one molecule from every group.
    """
    reading = reading_of(
        limits,
        aromaticity=aromaticity,
        charges=charges,
        stereo=stereo,
        encoding=encoding,
        column=column,
    )
    applier, mixtures = _prepared(rules, smiles, combine, reading, valence)
    return [reaction for blocks in mixtures for reaction in applier.reactions(*blocks)]


def products(
    rules: Rules,
    smiles: Molecules,
    *,
    combine: Groups = (),
    aromaticity: Aromaticity = "as-written",
    valence: bool = False,
    charges: Charges = "any",
    stereo: Stereo = "as-written",
    encoding: str | None = None,
    column: str | int | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> list[str]:
    """Each distinct product of `apply` as RDKit's canonical SMILES, dotted with its by-products.

    For a library this is much faster than `apply`, since it needs no atom maps.
    """
    from rulecomp.runner.libraries import Library

    reading = reading_of(
        limits,
        aromaticity=aromaticity,
        charges=charges,
        stereo=stereo,
        encoding=encoding,
        column=column,
    )
    applier, mixtures = _prepared(rules, smiles, combine, reading, valence)
    library = Library(applier)
    return list(dict.fromkeys(made for blocks in mixtures for made in library.products(*blocks)))
