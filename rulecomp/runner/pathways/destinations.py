"""Where each educt atom of a traced pathway ends up.

An atom is named by its element and its turn among the atoms of that element in the molecule's
SMILES, so that C1 is the first carbon written.
"""

from collections import Counter
from collections.abc import Sequence

from rulecomp.chemistry.atoms import atom_of
from rulecomp.core.limits import Budget, Limits
from rulecomp.core.molecules import graph_of, unbind
from rulecomp.core.overlaps import match_matrix
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.core.spelling import spell
from rulecomp.core.stereo import flat
from rulecomp.runner.following import Followed
from rulecomp.runner.pathways.model import Reaction


def _atom_names(molecules: Sequence[Rule]) -> list[list[str]]:
    total = Counter(molecule.name for molecule in molecules)
    copies: Counter[str] = Counter()
    names = []
    for molecule in molecules:
        copies[molecule.name] += 1
        title = molecule.name + (f"#{copies[molecule.name]}" if total[molecule.name] > 1 else "")
        turns: Counter[str] = Counter()
        own = []
        for vertex in range(len(molecule.vertices)):
            label = molecule.label(vertex, RIGHT)
            atom = atom_of(label)
            symbol = atom.element if atom else f"[{spell(label)}]"
            turns[symbol] += 1
            own.append(f"{title} {symbol}{turns[symbol] if atom or turns[symbol] > 1 else ''}")
        names.append(own)
    return names


def destinations(
    traced: Rule, overall: Reaction, limits: Limits, followed: Followed | None = None
) -> list[tuple[str, str]]:
    """Each educt atom with the product atom that it becomes. Of symmetric atoms, any is named.

    A trace starts from the identity on the educts, whose vertices keep their numbers throughout.
    """
    unused = list(zip(overall.products, _atom_names(overall.products), strict=True))
    name_of: dict[int, str] = {}
    for members in traced.components(RIGHT):
        made = graph_of(traced, RIGHT, members)
        alike = [i for i, (molecule, _) in enumerate(unused) if flat(molecule) == flat(made)]
        product, names = unused.pop(next((i for i in alike if unused[i][0] == made), alike[0]))
        [(order, matches)] = match_matrix(unbind(product), made, LEFT, Budget(limits, product.name))
        name_of.update(
            (members[image], names[v]) for v, image in zip(order, matches[0], strict=True)
        )
    educt_atoms = [name for names in _atom_names(overall.educts) for name in names]
    return [
        (name, name_of.get(vertex, "deleted"))
        for vertex, name in enumerate(educt_atoms)
        if followed is None or followed.includes(traced.vertices[vertex][LEFT])
    ]
