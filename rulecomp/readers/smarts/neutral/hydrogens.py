"""How many hydrogens a template gives to an atom, or takes from it.

A template leaves most hydrogens unsaid, and RDKit fills each product atom up to its next valence.
For carbon that is a fixed gain. For sulfur, phosphorus and aromatic nitrogen it depends on the
host, so every way of completing the atom is tried, and ways that fare alike become one case.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rulecomp.chemistry.atoms import AROMATIC, Atom, bond_sum
from rulecomp.chemistry.valence import valences
from rulecomp.core.constraints import Bound
from rulecomp.readers.smarts.neutral.atoms import HYDROGEN, Count


class Site(NamedTuple):
    """An atom on one side of a template. ``hydrogens`` are those that are a count, if given."""

    atom: Atom
    bonds: Sequence[str]
    aromatic: bool
    hydrogens: int | None


class State(NamedTuple):
    open_valence: int  # what the template leaves to hydrogens and to bonds that it does not show
    in_ring_double_bond: bool = False  # of an aromatic atom: it gives its ring no lone pair


class Gain(NamedTuple):
    hydrogens: int
    counts: tuple[Count, ...]  # what the host must have for it
    changes_ring_parity: bool


class _Host(NamedTuple):
    state: State
    hydrogens: int


def states(site: Site) -> list[State]:
    usual = valences(site.atom)
    total = bond_sum(site.bonds)
    if not site.aromatic:
        return [State(valence - total) for valence in usual if valence >= total]
    shown = len(site.bonds)
    least = max(shown, 2 + shown - site.bonds.count(AROMATIC))
    return [
        State(degree - shown, bool(unused))
        for degree in range(least, 4)
        if usual and (unused := usual[0] - degree - (total - shown)) in (0, 1)
    ]


def _hosts(site: Site) -> Iterator[_Host]:
    unseen_ring_bonds = max(0, 2 - site.bonds.count(AROMATIC)) * site.aromatic
    for index, state in enumerate(states(site)):
        for count in range(state.open_valence - unseen_ring_bonds + 1):
            if count == site.hydrogens or (site.hydrogens is None and (count < 2 or not index)):
                yield _Host(state, count)


def _final_state(host: _Host, before: Site, after: Site) -> State | None:
    unseen = host.state.open_valence - host.hydrogens
    options = [state for state in states(after) if state.open_valence >= unseen]
    if after.hydrogens is not None:
        options = [state for state in options if state.open_valence == unseen + after.hydrogens]
    elif before.aromatic and after.aromatic and len(states(before)) > 1:
        options = [s for s in options if s.in_ring_double_bond == host.state.in_ring_double_bond]
    elif options and not after.aromatic:
        # A thiol's H makes way for a new bond. A thioether does not take one up to become S(IV).
        expands = _expansion(after, options[0]) > max(0, _expansion(before, host.state))
        if expands and options[0].open_valence > host.state.open_valence:
            return None
    return options[0] if options else None


def _expansion(site: Site, state: State) -> int:
    """How far the atom is above its least valence."""
    return state.open_valence + bond_sum(site.bonds) - valences(site.atom)[0]


def gains(before: Site, after: Site, hydrogen_atoms: int) -> list[Gain]:
    """A case for each gain, or none if no usual valences suit the template."""
    hosts = list(_hosts(before))
    alike: dict[tuple[int, bool], list[_Host]] = {}
    for host in hosts:
        if final := _final_state(host, before, after):
            gain = final.open_valence - host.state.open_valence
            flips = final.in_ring_double_bond != host.state.in_ring_double_bond
            alike.setdefault((gain, flips), []).append(host)
    found = []
    for (gain, flips), own in alike.items():
        others = [host for host in hosts if host not in own and host.hydrogens >= -gain]
        counts = _telling_apart(own, others, len(before.bonds), hydrogen_atoms)
        found.append(Gain(gain, counts, flips))
    return sorted(found, key=lambda case: abs(case.hydrogens))


def _telling_apart(
    own: list[_Host], others: list[_Host], shown_bonds: int, hydrogen_atoms: int
) -> tuple[Count, ...]:
    """Counts of hydrogens, and then of bonds, that the other hosts do not meet."""
    counts = []
    least, most = min(host.hydrogens for host in own), max(host.hydrogens for host in own)
    bounds = [(">=", least)] * any(host.hydrogens < least for host in others)
    bounds += [("<=", most)] * any(host.hydrogens > most for host in others)
    for relation, value in [("=", least)] if bounds and least == most else bounds:
        counts.append(Count(Bound.of(relation, value + hydrogen_atoms), HYDROGEN))
    rivals = [host.state.open_valence for host in others if least <= host.hydrogens <= most]
    open_valences = [host.state.open_valence for host in own]
    if lower := [valence for valence in rivals if valence < min(open_valences)]:
        counts.append(Count(Bound.of(">", shown_bonds + max(lower))))
    if any(valence > max(open_valences) for valence in rivals):
        counts.append(Count(Bound.of("<=", shown_bonds + max(open_valences))))
    return tuple(counts)
