"""A layout for the bridged rings of an overlay graph, which methods made for molecules tangle.

Each pair of atoms is pulled towards the distance that its path suggests. That is done from several
starts, and the layout with the fewest flaws wins.
"""

import cmath
from collections.abc import Container, Sequence
from itertools import combinations
from random import Random

from rdkit import Chem

from rulecomp.core.marks import Mark
from rulecomp.writers.pictures.depiction import flaws, on_bonds, relaxed, shows
from rulecomp.writers.pictures.geometry import Positions, level

_MOST_ATOMS = 90
_STARTS, _ROUNDS = 24, 40
_RIGID = 4.0  # the weight of a distance within a real ring, against 1 for a bond
Ends = tuple[int, int]
Springs = dict[Ends, tuple[float, float]]  # a length and a weight


def untangled(
    at: Positions, bonds: list[Ends], changing: Container[Ends], marks: Sequence[Mark]
) -> Positions:
    """A connected graph's layout as given, unless that has flaws and a better one is found."""
    if not 3 < len(at) <= _MOST_ATOMS:
        return at
    springs = _springs(list(at), bonds, changing, marks)

    def faults(points: Positions) -> tuple[int, float]:
        strains = [
            (abs(abs(points[a] - points[b]) - length) / length, weight)
            for (a, b), (length, weight) in springs.items()
        ]
        warped = any(strain > 0.2 and weight == _RIGID for strain, weight in strains)
        wrong = sum(not shows(mark, points) for mark in marks)
        count = flaws(points, bonds) + on_bonds(points, bonds) + 2 * (warped + wrong)
        return count, sum(weight * strain**2 for strain, weight in strains)

    if not faults(at)[0]:
        return at
    found = sorted((_settled(at, springs, Random(seed)) for seed in range(_STARTS)), key=faults)
    eased = [relaxed(points, bonds) for points in found[:3]]
    return level(min([at, found[0], *eased], key=faults))


def _springs(
    atoms: list[int], bonds: list[Ends], changing: Container[Ends], marks: Sequence[Mark]
) -> Springs:
    index = {atom: position for position, atom in enumerate(atoms)}
    whole, real = Chem.RWMol(), Chem.RWMol()
    for graph in (whole, real):
        for _ in atoms:
            graph.AddAtom(Chem.Atom(0))
        for a, b in bonds:
            if graph is whole or (a, b) not in changing:
                graph.AddBond(index[a], index[b], Chem.BondType.SINGLE)
    steps = Chem.GetDistanceMatrix(whole)
    springs = {}
    for a, b in combinations(sorted(atoms), 2):
        apart = float(steps[index[a]][index[b]])
        # A bond that changes has several lines and labels at both ends, and needs more room.
        length = 1.25 if (a, b) in changing else 1.0 if apart == 1 else 0.95 * apart
        springs[a, b] = (length, apart**-2)
    for ring in Chem.GetSymmSSSR(real):
        corners = {atoms[i]: cmath.rect(1, cmath.tau * n / len(ring)) for n, i in enumerate(ring)}
        side = abs(1 - cmath.rect(1, cmath.tau / len(ring)))
        for a, b in combinations(sorted(corners), 2):
            springs[a, b] = (abs(corners[a] - corners[b]) / side, _RIGID)
    for mark in marks:
        springs[min(mark.ligands), max(mark.ligands)] = (2.65 if mark.odd else 1.9, 1.0)
    return springs


def _settled(atoms: Positions, springs: Springs, random: Random) -> Positions:
    at = {atom: complex(random.random(), random.random()) for atom in atoms}
    listed = list(springs.items())
    first = 1 / min(weight for _, weight in springs.values())
    for turn in range(_ROUNDS):
        rate = first * (0.02 / first) ** (turn / (_ROUNDS - 1))
        if turn % 4 == 0:
            random.shuffle(listed)
        for (a, b), (length, weight) in listed:
            apart = at[b] - at[a]
            move = apart * (1 - length / (abs(apart) or 1)) * min(1.0, rate * weight) / 2
            at[a] += move
            at[b] -= move
    return at
