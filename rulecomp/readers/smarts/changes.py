"""What a template does to one atom's hydrogens, in as many cases as the host makes a difference.

A template leaves most hydrogens unsaid, and RDKit fills each product atom up to its next valence.
For carbon that is a fixed gain. For sulfur, aromatic nitrogen or an atom whose charge is set, it
depends on the host. So every atom that can meet the query is tried, and those that fare alike
become one case, with a query that tells them from the others.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from rulecomp.core.atoms import AROMATIC, BOND_ORDER, filled_valences
from rulecomp.core.expressions import (
    FALSE,
    RECURSIVE,
    TRUE,
    Expression,
    all_of,
    among,
    any_of,
    aromatic,
    forced,
    leaves,
    negated,
    rewritten,
)
from rulecomp.core.queries import OTHER_ELEMENT, Completion, Shown, completions


class Product(NamedTuple):
    """What the product template says of an atom. Its bonds leave out those that are vague."""

    bonds: tuple[str, ...]
    element: str | None
    charge: int | None
    hydrogens: int | None
    among_hydrogen_atoms: bool


class Outcome(NamedTuple):
    gain: int
    # Aromatic atoms that need a double bond pair up, so a template changes an even number.
    odd: int = 0
    pairs_a_radical: bool = False
    is_radical: bool = False


class Case(NamedTuple):
    condition: Expression
    outcome: Outcome
    is_possible: bool = True


def order_sum(bonds: Sequence[str]) -> int:
    return sum([BOND_ORDER.get(bond, 1) for bond in bonds])


def _hosts(expression: Expression, shown: Shown) -> tuple[Completion, ...]:
    """Radicals count only where the query looks for them."""
    asks = any(one[0] in ("v", "X") for one in leaves(expression))
    return completions(expression, shown, int(asks)) or completions(expression, shown, 2)


@lru_cache(maxsize=1 << 14)
def cases(expression: Expression, shown: Shown, product: Product, flip: bool = False) -> list[Case]:
    """``flip`` lets an aromatic heteroatom take up or give off a hydrogen for its ring's sake."""
    before = forced(expression, "H")
    is_same = (
        order_sum(shown.bonds) == order_sum(product.bonds)
        and shown.bonds.count(AROMATIC) == product.bonds.count(AROMATIC)
        and product.element in (None, forced(expression, "element"))
        and product.charge in (None, forced(expression, "charge"))
        and (product.hydrogens is None or (product.hydrogens == before and not shown.hydrogens))
    )
    if is_same and not flip:
        return [Case(TRUE, Outcome(0))]
    if (
        AROMATIC in shown.bonds
        and forced(expression, "element") == "C"
        and not any(one[0] == "charge" for one in leaves(expression))
    ):
        # Cases for ions would double the rules with each atom of a ring.
        neutral = cases(all_of([expression, _NEUTRAL]), shown, product, flip)
        if len(neutral) > 1 or shown.bonds.count(AROMATIC) != product.bonds.count(AROMATIC):
            return [case._replace(condition=all_of([case.condition, _NEUTRAL])) for case in neutral]
    fates = {host: _outcome(host, shown, product, flip) for host in _hosts(expression, shown)}
    # A product that is left a radical is taken as meant only if the template makes nothing else.
    outcomes = [outcome for outcome in dict.fromkeys(fates.values()) if outcome]
    outcomes = [outcome for outcome in outcomes if not outcome.is_radical] or outcomes
    if not outcomes:
        gain = order_sum(shown.bonds) - order_sum(product.bonds)
        if product.hydrogens is not None and before is not None:
            gain = product.hydrogens + shown.hydrogens - before
        return [Case(TRUE, Outcome(gain if not fates else 0), is_possible=not fates)]
    found = []
    for outcome in sorted(
        outcomes, key=lambda each: min(_rarity(h) for h in fates if fates[h] == each)
    ):
        own = {_features(host, shown) for host, fate in fates.items() if fate == outcome}
        rivals = {
            _features(host, shown)
            for host, fate in fates.items()
            if fate != outcome and host.hydrogens >= -outcome.gain
        }
        condition = _telling_apart(own, rivals - own, 0)
        if shown.hydrogens:  # which may be deuterium, and must count all the same
            condition = rewritten(condition, lambda one: ("H", *one[1:]) if one[0] == "h" else one)
        found.append(Case(condition, outcome))
    return found


def _rarity(host: Completion) -> tuple[int, ...]:
    usual = filled_valences(host.element, host.charge) or (0,)
    has_double_bond_outside = host.aromatic and host.element == "C" and not host.ring_double_bond
    return abs(host.charge), host.valence != usual[0], has_double_bond_outside


def _outcome(host: Completion, shown: Shown, product: Product, flip: bool) -> Outcome | None:
    element = product.element or host.element
    charge = host.charge if product.charge is None else product.charge
    usual = filled_valences(element, charge)
    total = host.unseen + order_sum(product.bonds)
    was_radical = host.valence < min(filled_valences(host.element, host.charge), default=0)
    wanted = [product.hydrogens]
    if product.among_hydrogen_atoms and product.hydrogens is not None:
        # The host's hydrogens are atoms then, to which RDKit adds the count.
        wanted.insert(0, host.hydrogens + product.hydrogens)
    in_ring = AROMATIC in product.bonds or (host.aromatic and shown.bonds.count(AROMATIC) < 2)
    fallback = None
    for given in wanted:
        if in_ring:
            degree = host.degree - host.hydrogens - len(shown.bonds) + len(product.bonds)
            state = _in_ring(host, element, charge, total, degree, given, flip)
            if state:
                return Outcome(state[0] - host.hydrogens, state[1] ^ host.ring_double_bond)
            if AROMATIC in product.bonds or AROMATIC not in shown.bonds:
                continue  # else its last aromatic bond can be a single one
        if not usual:  # a metal gives up a hydrogen for a new bond, and takes up none
            kept = max(0, min(host.hydrogens, host.valence - total))
            return Outcome((kept if given is None else given) - host.hydrogens)
        room = next((v - total for v in usual if v >= total + (given or 0)), None)
        if room is not None:
            count = room if given is None else given
            outcome = Outcome(
                count - host.hydrogens,
                host.ring_double_bond,
                was_radical and count == room,
                count < room and not was_radical,
            )
            if count == room:
                return outcome
            fallback = fallback or outcome
    return fallback


def _in_ring(
    host: Completion,
    element: str,
    charge: int,
    total: int,
    degree: int,
    given: int | None,
    flip: bool,
) -> tuple[int, int] | None:
    """The hydrogens of an aromatic product atom, and whether it has a double bond in its ring."""
    usual = filled_valences(element, charge)
    if usual[1:] and total == usual[1] and not given:
        return 0, 0
    room = usual[0] - total if usual else -1
    preferred = host.ring_double_bond if host.aromatic and element != "C" else 1
    preferred ^= flip and element != "C"
    for double in (preferred, 1 - preferred):
        count = room - double
        if 0 <= count <= 3 - degree and given in (None, count):
            return count, double
    return None


def created(product: Product, flip: bool) -> Outcome:
    """The hydrogens of an atom that only the products have."""
    element, charge = product.element or OTHER_ELEMENT, product.charge or 0
    nothing = Completion(element, charge, False, 0, 99, 0, 0)
    product = product._replace(among_hydrogen_atoms=False)
    return _outcome(nothing, Shown(()), product, flip) or Outcome(product.hydrogens or 0)


@lru_cache(maxsize=4096)
def lost(expression: Expression, shown: Shown) -> tuple[int | None, int]:
    """The hydrogens of a lost atom on which nothing else can hang, and its share of a ring."""
    hosts = _hosts(expression, shown)
    odd = hosts[0].ring_double_bond if hosts and aromatic(expression) else 0
    ends = all(host.element in ("H", "F", "Cl", "Br") for host in hosts)
    if hosts and ends and len(shown.bonds) + shown.vague == 1:
        return 0, odd
    counts = {host.hydrogens for host in hosts}
    # Without a degree, a hydrogen that the query counts may be a deuterium.
    is_plain = counts == {0} or forced(expression, "D") is not None
    if (
        len(counts) == 1
        and is_plain
        and all(h.degree == h.hydrogens + len(shown.bonds) + shown.vague for h in hosts)
    ):
        return counts.pop(), odd
    return None, odd


_KINDS = ("h", "charge", "element", "a", "v", "X", RECURSIVE)
_HAS_DOUBLE_BOND = (RECURSIVE, 1, ((TRUE, TRUE), ((0, 1, among("bond", ["="])),)))
_NEUTRAL = among("charge", [0])


def _features(host: Completion, shown: Shown) -> tuple[Any, ...]:
    hydrogens = host.hydrogens + shown.hydrogens
    double = host.unseen > host.degree - host.hydrogens - len(shown.bonds)
    return hydrogens, host.charge, host.element, host.aromatic, host.valence, host.degree, double


def _having(position: int, values: set[Any], others: set[Any]) -> Expression:
    kind = _KINDS[position]
    if kind == RECURSIVE:
        return _HAS_DOUBLE_BOND if values == {True} else negated(_HAS_DOUBLE_BOND)
    if kind == "a":
        return among(kind, [0], values == {False})
    if kind == "element" and OTHER_ELEMENT in values:
        return among(kind, others, 0)
    return among(kind, values)


def _telling_apart(
    own: set[tuple[Any, ...]], rivals: set[tuple[Any, ...]], start: int
) -> Expression:
    if not own or not rivals:
        return TRUE if own else FALSE
    for position in range(start, len(_KINDS)):
        mine, theirs = ({each[position] for each in group} for group in (own, rivals))
        if mine.isdisjoint(theirs):
            return _having(position, mine, theirs)
    values = {each[start] for each in own | rivals}
    alike: dict[Expression, set[Any]] = {}
    for value in sorted(values):
        parts = ({each for each in group if each[start] == value} for group in (own, rivals))
        alike.setdefault(_telling_apart(next(parts), next(parts), start + 1), set()).add(value)
    if len(alike) == 1:
        return next(iter(alike))
    return any_of(
        all_of([_having(start, some, values - some), rest]) for rest, some in alike.items()
    )
