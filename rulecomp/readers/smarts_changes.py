"""What a template does to one atom: its new label, and the hydrogens that it gains or loses.

A template leaves most hydrogens unsaid. As in RDKit, an atom gets as many as its valence needs,
unless the product gives a count, and it keeps its charge unless the product gives one.
"""

from collections.abc import Callable
from typing import NamedTuple

from rulecomp.chemistry.atoms import AROMATIC, BOND_ORDER, Atom, atom_of
from rulecomp.chemistry.valence import valences
from rulecomp.core.constraints import Bound
from rulecomp.readers.smarts_atoms import HYDROGEN, AtomCase, Count, Labels
from rulecomp.readers.smarts_queries import Fact, number_of, value_of

Bonds = list[str | None]  # None is a bond of unknown order


class Surroundings(NamedTuple):
    """An atom's bonds in the template, but for those of unknown order that stay as they are."""

    before: Bonds
    after: Bonds
    hydrogen_atoms_before: int
    explicit_hydrogens: bool


class Variant(NamedTuple):
    """One case of a reactant atom. ``becomes`` is None if the label stays or the atom goes."""

    case: AtomCase
    becomes: str | None
    hydrogens: int  # gained by an atom that stays, or taken along by one that goes


def _bond_sum(atom: Atom | None, bonds: Bonds, hydrogens: int) -> int:
    total = sum(BOND_ORDER[bond or "-"] for bond in bonds)
    if AROMATIC not in bonds:
        return total
    # An aromatic atom has a double bond in the ring, unless it gives the ring a lone pair.
    room = valences(atom)[0] if atom and valences(atom) else total + 1 + hydrogens
    return total + ("=" not in bonds and total + hydrogens < room)


def filling(atom: Atom | None, bonds: Bonds) -> int:
    """The hydrogens that complete an atom which has no other bonds than these."""
    total = _bond_sum(atom, bonds, 0)
    return next((v - total for v in (valences(atom) if atom else ()) if v >= total), 0)


def created_atom(facts: frozenset[Fact], bonds: Bonds) -> tuple[str, int]:
    """The label and the hydrogens of an atom that only the products have."""
    element = str(value_of(facts, "element"))
    atom = Atom(element, number_of(facts, "charge") or 0, 0, number_of(facts, "isotope") or 0)
    wanted, given = filling(atom, bonds), number_of(facts, "H")
    if given is None:
        return atom.label, wanted
    return atom._replace(radicals=min(max(0, wanted - given), 4)).label, given


def variants(
    case: AtomCase,
    product: frozenset[Fact] | None,
    around: Surroundings,
    refuse: Callable[[str], Exception],
) -> list[Variant]:
    """The case, split where the labels of its list fare differently."""
    groups: dict[tuple[str | None, int, int | None], list[str]] = {}
    for label in [None] if case.labels.negated else sorted(case.labels.listed):
        old = atom_of(label)
        outcome: tuple[str | None, int, int | None]
        if product is None:
            given = case.hydrogens
            further = None if given is None else max(0, given - around.hydrogen_atoms_before)
            outcome = (None, filling(old, around.before) if further is None else further, None)
        else:
            outcome = _change(old, case.hydrogens, product, around, refuse)
        groups.setdefault(outcome, []).append(label or "")
    found = []
    for (becomes, hydrogens, needed), labels in groups.items():
        narrowed = case if case.labels.negated else case._replace(labels=Labels(frozenset(labels)))
        if needed is not None:
            narrowed = narrowed._replace(counts=(*case.counts, Count(Bound("=", needed), HYDROGEN)))
        found.append(Variant(narrowed, becomes, hydrogens))
    return found


def _change(
    old: Atom | None,
    total_before: int | None,
    product: frozenset[Fact],
    around: Surroundings,
    refuse: Callable[[str], Exception],
) -> tuple[str | None, int, int | None]:
    """The new label, the hydrogens gained, and the hydrogen count that the product implies."""
    element = value_of(product, "element")
    charge, isotope = number_of(product, "charge"), number_of(product, "isotope")
    new = None
    if isinstance(element, str) or old:
        same = old if old and element in (None, old.element) else Atom(str(element))
        charge = same.charge if charge is None else charge
        new = Atom(same.element, charge, 0, same.isotope if isotope is None else isotope)
    elif charge is not None or isotope is not None:
        raise refuse("a change of charge or isotope on an atom of any element")

    before = None if total_before is None else total_before - around.hydrogen_atoms_before
    after = number_of(product, "H")
    by_valence = _gain_by_valence(old, new, before or 0, after or 0, around)
    needed = None
    if before is not None and after is not None:
        gain = after - before
    elif around.explicit_hydrogens and (after == 0 or by_valence is None):
        gain = 0
    elif by_valence is None:
        raise refuse("a change to a bond of unknown order, with no H counts to go by,")
    elif after is not None:
        gain = min(by_valence, after)
        needed = after - gain + around.hydrogen_atoms_before
    else:
        gain = by_valence
    if new and by_valence is not None and by_valence > gain and valences(new):
        new = new._replace(radicals=min(by_valence - gain, 4))
    return (None if new is None or new == old else new.label), gain, needed


def _gain_by_valence(
    old: Atom | None, new: Atom | None, before: int, after: int, around: Surroundings
) -> int | None:
    if None in around.before or None in around.after:
        return None
    if around.before.count(AROMATIC) == around.after.count(AROMATIC):
        was, now = (_bond_sum(None, [b for b in side if b != AROMATIC], 0) for side in around[:2])
    else:
        was, now = _bond_sum(old, around.before, before), _bond_sum(new, around.after, after)
    if not (old and new):
        return was - now
    if not (valences(old) and valences(new)):
        return 0
    gain = was - now + valences(new)[0] - valences(old)[0]
    if len(valences(new)) > 1 or len(valences(old)) > 1:
        # Sulfur and its like go from one valence to the next before they take or give hydrogen.
        return filling(new, around.after) - filling(old, around.before) if abs(gain) > 1 else gain
    return gain
