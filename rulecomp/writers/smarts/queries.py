"""Labels and adjacency counts as SMARTS atom and bond queries."""

from collections.abc import Iterable

from rulecomp.chemistry.atoms import AROMATIC, ATOMIC_NUMBER, Atom, atom_of
from rulecomp.chemistry.valence import valences
from rulecomp.core.constraints import Adjacency, Bound
from rulecomp.core.labels import Label

BONDS = ("-", "=", "#", AROMATIC)
_MOST_NEIGHBOURS = 12
_MOST_HYDROGENS = 4


def atom_primitives(atom: Atom) -> str:
    """Always by number, since `C` rules out aromatic carbon and `[C,H]` counts hydrogens."""
    return f"{atom.isotope or ''}#{ATOMIC_NUMBER[atom.element]}{atom.charge:+d}"


def atom_query(atom: Atom, radicals_matter: bool = False) -> str:
    """SMARTS knows a radical only by its missing bond."""
    usual = valences(atom)
    if usual and atom.radicals:
        return f"{atom_primitives(atom)}v{usual[0]}"
    if usual and usual[0] and radicals_matter:
        return f"{atom_primitives(atom)}!v{usual[0] - 1}"
    return atom_primitives(atom)


def any_but(atom: Atom) -> str:
    if atom.isotope or atom.radicals:
        return f"!$([{atom_query(atom)}])"
    return f"!#{ATOMIC_NUMBER[atom.element]},!{atom.charge:+d}"


def bond_query(allowed: Iterable[Label]) -> str:
    kinds = [bond for bond in BONDS if bond in allowed]
    return "~" if len(kinds) == len(BONDS) else ",".join(kinds) or "!~"


def counted(letter: str, bound: Bound) -> str:
    """A bound on one of SMARTS' own counts, H or X."""
    relation, value = bound
    if value < 0 or value > _MOST_NEIGHBOURS:
        return "*" if bound.holds(0) else "!*"
    if relation in ("=", "!="):
        return f"{'' if relation == '=' else '!'}{letter}{value}"
    if relation == "<=":
        return ",".join(f"{letter}{count}" for count in range(value + 1))
    return "&".join(f"!{letter}{count}" for count in range(value)) or "*"


def adjacency_query(constraint: Adjacency, implicit_hydrogens: bool) -> str:
    """Labels that are no atoms or bonds are left out, and the caller warns of them."""
    _, bound, neighbours, bonds, _ = constraint
    takes_single_bonds = not bonds or "-" in bonds
    if not neighbours and not bonds:
        return counted("X", bound)
    if neighbours == ("H",) and takes_single_bonds:
        return counted("H", bound)
    if not neighbours and bonds == (AROMATIC,) and bound in (Bound("=", 0), Bound(">=", 1)):
        return "a" if bound.value else "A"
    atoms = [atom_query(atom) for label in neighbours if (atom := atom_of(label))]
    target = f"[{','.join(atoms) or '!*'}]" if neighbours else "*"
    arm = f"({bond_query(bonds or BONDS)}{target})"
    if not (implicit_hydrogens and takes_single_bonds and (not neighbours or "H" in neighbours)):
        return ",".join(_arm_terms(arm, bound)) or "!*"
    # Implicit hydrogens count too, though no arm can reach them.
    arm = arm if neighbours else arm.replace("*)", "[!#1])")
    arm = arm.replace("#1+0", "!*")
    terms = [
        f"H{count}" + ("" if term == "*" else f"&{term}")
        for count in range(_MOST_HYDROGENS + 1)
        for term in _arm_terms(arm, Bound(bound.relation, bound.value - count))
    ]
    return ",".join(terms) or "!*"


def _arm_terms(arm: str, bound: Bound) -> list[str]:
    """Alternatives for a bound on the number of arms. A recursive query says 'at least'."""
    verdict = bound.decide(0, _MOST_NEIGHBOURS)
    if verdict is not None:
        return ["*"] if verdict else []
    relation, value = bound
    enough, more = (f"$(*{arm * count})" for count in (value, value + 1))
    if relation == "!=":
        return [f"!{enough}", more] if value else [more]
    if relation == ">=":
        return [enough]
    return [f"{enough}&!{more}" if relation == "=" and value else f"!{more}"]
