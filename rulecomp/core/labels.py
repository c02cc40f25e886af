"""Labels are first-order terms, held as plain values so that constants cost nothing.

A constant is a ``str``, a variable an ``int``, and a compound a tuple of its functor and its
arguments. A rule numbers its variables from 0. Negative numbers are *local* variables: they
stand only in the label patterns of a constraint, and are bound afresh at each test.

An *open atom* ``@atom(element, charge, isotope, radicals)`` unifies with the constants that are
atom labels, field by field, and is such a constant once it has no variable left.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import TypeAlias

from rulecomp.core.atoms import fields_of, label_of
from rulecomp.core.limits import Budget

Label: TypeAlias = "str | int | tuple[Label, ...]"
Bindings: TypeAlias = "dict[int, Label]"
ATOM = "@atom"
ELEMENT, CHARGE, ISOTOPE, RADICALS = 1, 2, 3, 4


def is_open_atom(label: "Label | None") -> bool:
    return type(label) is tuple and label[0] == ATOM and len(label) == 5


def term(parts: "tuple[Label, ...]") -> Label:
    """The compound of a functor and its arguments, in its one spelling."""
    if parts[0] == ATOM and len(parts) == 5:
        fields = [part for part in parts[1:] if isinstance(part, str)]
        if len(fields) == 4:
            return label_of(fields) or parts
    return parts


def field(label: Label, position: int) -> "Label | None":
    """One field of an atom, or None if the label is a variable or some other compound."""
    if isinstance(label, str):
        return fields_of(label)[position - 1]
    return label[position] if isinstance(label, tuple) and is_open_atom(label) else None


def _aligned(one: Label, other: Label) -> tuple[Label, Label]:
    """A constant is taken apart where it meets an open atom."""
    if isinstance(one, str) and is_open_atom(other):
        return (ATOM, *fields_of(one)), other
    if isinstance(other, str) and is_open_atom(one):
        return one, (ATOM, *fields_of(other))
    return one, other


def variables_in(label: "Label | None") -> Iterator[int]:
    """Every occurrence of a variable, from left to right."""
    if isinstance(label, int):
        yield label
    elif isinstance(label, tuple):
        for part in label:
            yield from variables_in(part)


def is_ground(label: "Label | None") -> bool:
    return isinstance(label, str) or next(variables_in(label), None) is None


def is_plain(pair: "tuple[Label | None, ...]") -> bool:
    """Whether an item's left and right labels are constants, where it has them."""
    left, right = pair
    return (left is None or isinstance(left, str)) and (right is None or isinstance(right, str))


def map_variables(label: Label, replace: Callable[[int], Label]) -> Label:
    if isinstance(label, str):
        return label
    if isinstance(label, int):
        return replace(label)
    return term(tuple([map_variables(part, replace) for part in label]))


def unify(one: Label, other: Label, bindings: Bindings) -> bool:
    """Extend ``bindings`` so that the labels are equal. After a failure they are spoilt."""
    pending = [(one, other)]
    done: set[tuple[int, int]] = set()  # shared subterms would otherwise cost exponential time
    while pending:
        one, other = pending.pop()
        while isinstance(one, int) and one in bindings:
            one = bindings[one]
        while isinstance(other, int) and other in bindings:
            other = bindings[other]
        if isinstance(one, int) and not isinstance(other, int):
            one, other = other, one
        if isinstance(other, int):
            if isinstance(one, tuple) and _occurs(other, one, bindings):
                return False
            if one != other:
                bindings[other] = one
        elif isinstance(one, tuple) and isinstance(other, tuple):
            if len(one) != len(other):
                return False
            if (id(one), id(other)) not in done:
                done.add((id(one), id(other)))
                pending.extend(zip(one, other, strict=True))
        elif one != other:
            one, other = _aligned(one, other)
            if not (isinstance(one, tuple) and isinstance(other, tuple)):
                return False
            pending.extend(zip(one, other, strict=True))
    return True


def _occurs(variable: int, label: Label, bindings: Bindings) -> bool:
    pending, seen = [label], set()
    while pending:
        for found in variables_in(pending.pop()):
            if found == variable:
                return True
            if found in bindings and found not in seen:
                seen.add(found)
                pending.append(bindings[found])
    return False


def resolve(label: Label, bindings: Mapping[int, Label], budget: Budget) -> Label:
    """The label with every bound variable replaced. Unification can inflate a term, so the
    result is held to the same limits as a label that is read."""
    while isinstance(label, int) and label in bindings:
        label = bindings[label]
    if not isinstance(label, tuple):
        return label
    room = budget.limits.max_label

    def expand(part: Label, depth: int) -> Label:
        nonlocal room
        while isinstance(part, int) and part in bindings:
            part = bindings[part]
        room -= len(part) + 1 if isinstance(part, str) else 1
        if room < 0:
            raise budget.exceeded("max_label")
        if not isinstance(part, tuple):
            return part
        if depth > budget.limits.max_nesting:
            raise budget.exceeded("max_nesting")
        return term(tuple([expand(inner, depth + 1) for inner in part]))

    return expand(label, 1)


def may_unify(one: "Label | None", other: Label) -> bool:
    """A quick test that ignores what repeated variables demand."""
    if one is None:
        return False
    if isinstance(one, int) or isinstance(other, int):
        return True
    if isinstance(one, str) and isinstance(other, str):
        return one == other
    return _terms_may_unify(one, other)


@lru_cache(maxsize=1 << 14)
def _terms_may_unify(one: Label, other: Label) -> bool:
    one, other = _aligned(one, other)
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(may_unify, one, other))
    return False


def is_instance(label: Label, pattern: Label) -> bool:
    """Whether binding the pattern's local variables alone makes it the label."""
    if isinstance(pattern, str):
        return label == pattern
    bound: Bindings = {}
    pending: list[tuple[Label, Label]] = [(label, pattern)]
    while pending:
        label, pattern = _aligned(*pending.pop())
        if isinstance(pattern, int) and pattern < 0:
            if bound.setdefault(pattern, label) != label:
                return False
        elif isinstance(pattern, tuple) and isinstance(label, tuple) and len(label) == len(pattern):
            pending.extend(zip(label, pattern, strict=True))
        elif label != pattern:
            return False
    return True
