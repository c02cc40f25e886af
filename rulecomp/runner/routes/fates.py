"""Where the atoms of a route's starting materials go."""

from rulecomp.chemistry.atoms import atom_of
from rulecomp.chemistry.smiles import map_numbers, smiles_of
from rulecomp.core.molecules import graph_of
from rulecomp.core.rule import LEFT, RIGHT, Rule
from rulecomp.errors import shorten
from rulecomp.runner.following import Followed


def atom_fates(reaction: Rule, followed: Followed) -> list[tuple[str, str]]:
    """Each followed atom by its map number, with the molecules that it is in before and after."""
    numbers = map_numbers(reaction)
    names: list[dict[int, str]] = [{}, {}]
    for side in (LEFT, RIGHT):
        for members in reaction.components(side):
            text = shorten(smiles_of(graph_of(reaction, side, members)), 40)
            names[side].update(dict.fromkeys(members, text))
    fates = []
    for vertex in reaction.on_side(LEFT):
        atom = atom_of(reaction.vertices[vertex][LEFT])
        if atom and followed.includes(atom.label):
            own = f"{atom.element}:{numbers[vertex]}"
            fate = f"{names[RIGHT][vertex]} {own}" if vertex in names[RIGHT] else "lost"
            fates.append((f"{names[LEFT][vertex]} {own}", fate))
    return fates
