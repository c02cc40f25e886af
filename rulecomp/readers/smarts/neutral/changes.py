"""What a template does to one atom: its new label, and the hydrogens that it gains or loses.

As in RDKit, an atom keeps its charge unless the product gives one. An atom that the product's
count of hydrogens leaves short of its valence is a radical.
"""

from collections.abc import Callable
from typing import NamedTuple

from rulecomp.chemistry.atoms import AROMATIC, Atom, atom_of, bond_sum
from rulecomp.chemistry.valence import valences
from rulecomp.core.constraints import Bound
from rulecomp.readers.smarts.neutral.atoms import HYDROGEN, AtomCase, Count, Labels
from rulecomp.readers.smarts.neutral.hydrogens import Gain, Site, gains, states
from rulecomp.readers.smarts.neutral.queries import Fact, number_of, value_of

Bonds = list[str | None]  # None is a bond of unknown order
Refusal = Callable[[str], Exception]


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
    changes_ring_parity: bool


def _site(atom: Atom, bonds: Bonds, hydrogens: int | None = None) -> Site:
    return Site(atom, [bond or "-" for bond in bonds], AROMATIC in bonds, hydrogens)


def _filling(atom: Atom | None, bonds: Bonds) -> int:
    """The hydrogens that complete an atom which has no other bonds than these."""
    return next((state.open_valence for state in (states(_site(atom, bonds)) if atom else ())), 0)


def created_atom(facts: frozenset[Fact], bonds: Bonds) -> tuple[str, int, bool]:
    """The label and hydrogens of an atom that only the products have, and its ring parity."""
    element = str(value_of(facts, "element"))
    atom = Atom(element, number_of(facts, "charge") or 0, 0, number_of(facts, "isotope") or 0)
    wanted, given = _filling(atom, bonds), number_of(facts, "H")
    count = wanted if given is None else given
    odd = (count, True) in states(_site(atom, bonds))
    return atom._replace(radicals=min(max(0, wanted - count), 4)).label, count, odd


def variants(
    case: AtomCase, product: frozenset[Fact] | None, around: Surroundings, refuse: Refusal
) -> list[Variant]:
    """The case, split where the labels of its list, or the hosts, fare differently."""
    given = case.hydrogens
    further = None if given is None else max(0, given - around.hydrogen_atoms_before)
    groups: dict[tuple[str | None, Gain], list[str]] = {}
    for label in [None] if case.labels.negated else sorted(case.labels.listed):
        old = atom_of(label)
        outcomes: list[tuple[Atom | None, Gain]]
        if product is None:
            taken = _filling(old, around.before) if further is None else further
            odd = bool(old and (taken, True) in states(_site(old, around.before)))
            outcomes = [(old, Gain(taken, (), odd))]
        else:
            outcomes = _changes(old, bool(case.aromatic), further, product, around, refuse)
        for new, gain in outcomes:
            becomes = None if new is None or new == old else new.label
            groups.setdefault((becomes, gain), []).append(label or "")
    found = []
    for (becomes, (hydrogens, counts, odd)), labels in groups.items():
        narrowed = case if case.labels.negated else case._replace(labels=Labels(frozenset(labels)))
        found.append(
            Variant(narrowed._replace(counts=case.counts + counts), becomes, hydrogens, odd)
        )
    return found


def _new_atom(old: Atom | None, product: frozenset[Fact], refuse: Refusal) -> Atom | None:
    element = value_of(product, "element")
    charge, isotope = number_of(product, "charge"), number_of(product, "isotope")
    if not isinstance(element, str) and not old:
        if charge is not None or isotope is not None:
            raise refuse("a change of charge or isotope on an atom of any element")
        return None
    same = old if old and element in (None, old.element) else Atom(str(element))
    charge = same.charge if charge is None else charge
    return Atom(same.element, charge, 0, same.isotope if isotope is None else isotope)


def _changes(
    old: Atom | None,
    aromatic: bool,
    before: int | None,
    product: frozenset[Fact],
    around: Surroundings,
    refuse: Refusal,
) -> list[tuple[Atom | None, Gain]]:
    new, after = _new_atom(old, product, refuse), number_of(product, "H")
    # Among hydrogen atoms, H0 only keeps RDKit from adding more.
    unfilled = around.explicit_hydrogens and after == 0 and before is None
    ring_bonds_lost = around.before.count(AROMATIC) - around.after.count(AROMATIC)
    aromatic = aromatic or AROMATIC in around.before
    stays_aromatic = AROMATIC in around.after or (aromatic and ring_bonds_lost < 2)
    known = None not in around.before + around.after
    if old and new and known and not unfilled:
        start = _site(old, around.before, before)._replace(aromatic=aromatic)
        end = _site(new, around.after, after)._replace(aromatic=stays_aromatic)
        if found := gains(start, end, around.hydrogen_atoms_before):
            return [(new, gain) for gain in found]

    freed = _freed_valence(old, new, around) if known else None
    counts: tuple[Count, ...] = ()
    if before is not None and after is not None:
        gain = after - before
    elif unfilled or (around.explicit_hydrogens and freed is None):
        gain = 0
    elif freed is None:
        raise refuse("a change to a bond of unknown order, with no H counts to go by,")
    elif after is not None:
        gain = min(freed, after)
        counts = (Count(Bound("=", after - gain + around.hydrogen_atoms_before), HYDROGEN),)
    else:
        gain = freed
    if new and freed is not None and freed > gain and valences(new) and not stays_aromatic:
        short = freed - gain if len(valences(new)) == 1 else (freed - gain) % 2
        new = new._replace(radicals=min(short, 4))
    return [(new, Gain(gain, counts, False))]


def _freed_valence(old: Atom | None, new: Atom | None, around: Surroundings) -> int:
    def used(bonds: Bonds) -> int:
        return bond_sum(bond or "-" for bond in bonds) + (bonds.count(AROMATIC) > 1)

    freed = used(around.before) - used(around.after)
    if not (old and new):
        return freed
    return freed + valences(new)[0] - valences(old)[0] if valences(old) and valences(new) else 0
