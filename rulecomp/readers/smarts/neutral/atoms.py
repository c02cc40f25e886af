"""From the alternatives of a SMARTS atom to lists of labels with adjacency counts."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from rulecomp.chemistry.atoms import AROMATIC_ELEMENTS, Atom, atom_of
from rulecomp.chemistry.valence import valences
from rulecomp.core.constraints import Bound
from rulecomp.readers.smarts.neutral.queries import (
    Alternatives,
    Arms,
    Fact,
    aromatic_flag,
    number_of,
    value_of,
)

HYDROGEN = ("H",)
_MOST_HYDROGENS = 4


class Count(NamedTuple):
    bound: Bound
    atoms: tuple[str, ...] = ()
    bonds: tuple[str, ...] = ()


class Labels(NamedTuple):
    """The listed labels or, if ``negated``, all others."""

    listed: frozenset[str] = frozenset()
    negated: bool = False

    def union(self, other: "Labels") -> "Labels":
        if self.negated and other.negated:
            return Labels(self.listed & other.listed, True)
        if self.negated or other.negated:
            wide, narrow = (self, other) if self.negated else (other, self)
            return Labels(wide.listed - narrow.listed, True)
        return Labels(self.listed | other.listed)

    def aromatic_part(self) -> "Labels":
        """The set as far as it concerns elements that can be aromatic."""
        atoms = {label: atom_of(label) for label in self.listed}
        able = (
            label for label, atom in atoms.items() if atom and atom.element in AROMATIC_ELEMENTS
        )
        return Labels(frozenset(able), self.negated)


class AtomCase(NamedTuple):
    labels: Labels
    aromatic: bool | None
    counts: tuple[Count, ...]

    @property
    def hydrogens(self) -> int | None:
        exact = (
            c.bound.value for c in self.counts if c[1:] == (HYDROGEN, ()) and c.bound[0] == "="
        )
        return next(exact, None)


def atom_cases(
    alternatives: Alternatives, explicit_hydrogens: bool, refuse: Callable[[str], Exception]
) -> list[AtomCase]:
    """As few cases as can say it. Alternatives that differ in the label alone become one."""
    by_counts: dict[tuple[Count, ...], dict[bool, Labels]] = {}
    for facts in alternatives:
        labels = _labels(facts, explicit_hydrogens, refuse)
        for counts in _counts(facts, labels, explicit_hydrogens):
            known = by_counts.setdefault(counts, {False: Labels(), True: Labels()})
            for flag in (False, True):
                if aromatic_flag(facts) in (None, flag):
                    known[flag] = known[flag].union(labels.aromatic_part() if flag else labels)
    cases = []
    for counts, known in by_counts.items():
        if known[False].aromatic_part() == known[True]:
            cases.append(AtomCase(known[False], None, counts))
        else:
            cases += [AtomCase(labels, flag, counts) for flag, labels in known.items()]
    return [case for case in cases if case.labels != Labels()]


def _labels(
    facts: frozenset[Fact], explicit_hydrogens: bool, refuse: Callable[[str], Exception]
) -> Labels:
    element = value_of(facts, "element")
    charge, isotope = number_of(facts, "charge"), number_of(facts, "isotope")
    if not isinstance(element, str):
        if any(fact.kind in ("charge", "isotope", "v") for fact in facts):
            raise refuse("a charge, isotope or valence query without an element")
        denied = [str(fact.value) for fact in facts if fact.kind == "element"]
        forms = {element + state for element in denied for state in ("", "+", "-", ".")}
        return Labels(frozenset(forms if explicit_hydrogens else forms | {"H"}), True)
    for kind, given in (("charge", charge), ("isotope", isotope)):
        if given is None and Fact(kind, 0, False) in facts:
            raise refuse(f"a query for any {kind} but zero")
    atom = Atom(element, charge or 0, 0, isotope or 0)
    for _, valence, holds in (fact for fact in facts if fact.kind == "v"):
        usual = valences(atom)
        assert isinstance(valence, int)
        if holds and usual and 0 < usual[0] - valence <= 2:
            atom = atom._replace(radicals=usual[0] - valence)
        elif not (usual == (valence,) if holds else usual and valence < usual[0]):
            raise refuse(f"the valence query 'v{valence}'")
    return Labels(frozenset([atom.label]))


def _counts(
    facts: frozenset[Fact], labels: Labels, explicit_hydrogens: bool
) -> Iterator[tuple[Count, ...]]:
    counts = set()
    degrees = []
    for kind, value, holds in facts:
        if isinstance(value, Arms):
            counts.add(Count(Bound.of(">=" if holds else "<", value.least), *value[:2]))
        elif isinstance(value, int) and kind in ("H", "X", "D"):
            if kind == "D" and not explicit_hydrogens:
                degrees.append((value, holds))
            else:
                counts.add(Count(Bound.of("=" if holds else "!", value), HYDROGEN * (kind == "H")))
    if not degrees:
        yield tuple(sorted(counts))
        return
    # D counts all neighbours but hydrogens, so each number of hydrogens is a case of its own.
    most = _MOST_HYDROGENS
    atoms = [atom_of(label) for label in labels.listed if not labels.negated]
    if atoms and atoms[0] and valences(atoms[0]):
        most = max(0, valences(atoms[0])[0] - (number_of(facts, "D") or 0))
    given = number_of(facts, "H")
    for hydrogens in range(most + 1) if given is None else [given]:
        totals = {Count(Bound.of("=" if holds else "!", n + hydrogens)) for n, holds in degrees}
        yield tuple(sorted(counts | totals | {Count(Bound("=", hydrogens), HYDROGEN)}))
