"""A plain account of stereo on networkx and RDKit, with random rules and hosts to try it on.

A host's `graph["marks"]` has, for a centre ``(atom,)``, its ligands as SMILES' ``@`` lists them,
and for a double bond ``(atom, atom)`` a ligand of each end, and whether the two are trans.
"""

import warnings
from itertools import combinations
from typing import NamedTuple

import networkx as nx
from helpers import gml
from rdkit import Chem
from reference import embeddings, rewrite, side

with warnings.catch_warnings(action="ignore"):  # its successor is not in the oldest RDKit we allow
    from rdkit.Chem.EnumerateStereoisomers import EnumerateStereoisomers

ORDERS = {"-": Chem.BondType.SINGLE, "=": Chem.BondType.DOUBLE}
ANTICLOCKWISE, CLOCKWISE = Chem.CHI_TETRAHEDRAL_CCW, Chem.CHI_TETRAHEDRAL_CW
HALOGENS = ("F", "Cl", "Br")
OTHER = "*"  # the ligand that a rule does not show


def stereoisomers(smiles):
    with warnings.catch_warnings(action="ignore"):
        return sorted(map(Chem.MolToSmiles, EnumerateStereoisomers(Chem.MolFromSmiles(smiles))))


def host_of(smiles):
    molecule = Chem.AddHs(Chem.MolFromSmiles(smiles))
    host = nx.Graph(marks={})
    for atom in molecule.GetAtoms():
        host.add_node(atom.GetIdx(), label=atom.GetSymbol())
        if atom.GetChiralTag() in (ANTICLOCKWISE, CLOCKWISE):
            ligands = [bond.GetOtherAtomIdx(atom.GetIdx()) for bond in atom.GetBonds()]
            host.graph["marks"][atom.GetIdx(),] = flipped(ligands, atom.GetChiralTag() == CLOCKWISE)
    for bond in molecule.GetBonds():
        ends = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
        host.add_edge(*ends, label="-="[bond.GetBondType() == ORDERS["="]])
        if bond.GetStereo() != Chem.BondStereo.STEREONONE:
            is_trans = bond.GetStereo() in (Chem.BondStereo.STEREOE, Chem.BondStereo.STEREOTRANS)
            host.graph["marks"][ends] = (*bond.GetStereoAtoms(), is_trans)
    return host


def inchi_of(host):
    molecule = Chem.RWMol()
    index = {node: molecule.AddAtom(Chem.Atom(label)) for node, label in host.nodes(data="label")}
    for a, b, label in host.edges(data="label"):
        molecule.AddBond(index[a], index[b], ORDERS[label])
    Chem.SanitizeMol(molecule)
    for centre, mark in host.graph["marks"].items():
        at = [index[node] for node in centre]
        if len(at) == 1:
            atom = molecule.GetAtomWithIdx(at[0])
            order = [bond.GetOtherAtomIdx(at[0]) for bond in atom.GetBonds()]
            atom.SetChiralTag(CLOCKWISE if is_odd(order, map(index.get, mark)) else ANTICLOCKWISE)
        else:
            bond = molecule.GetBondBetweenAtoms(*at)
            step = 1 if bond.GetBeginAtomIdx() == at[0] else -1
            bond.SetStereoAtoms(*[index[node] for node in mark[:2]][::step])
            bond.SetStereo(Chem.BondStereo.STEREOTRANS if mark[2] else Chem.BondStereo.STEREOCIS)
    return Chem.MolToInchi(molecule)


def is_odd(one, other):
    return sum(a > b for a, b in combinations([list(one).index(x) for x in other], 2)) % 2


def flipped(mark, flip):
    if not flip:
        return tuple(mark)
    return (mark[1], mark[0], *mark[2:]) if len(mark) == 4 else (*mark[:2], not mark[2])


class Step(NamedTuple):
    """A rule as `helpers.gml` takes it, with its marks. If `relative`, its mirror image too."""

    nodes: str
    edges: str
    left: dict
    right: dict
    relative: bool

    @property
    def text(self):
        text = gml(self.nodes, self.edges)
        for name, marks in (("left", self.left), ("right", self.right)):
            lines = "".join(map(_gml_mark, marks, marks.values()))
            text = text.replace(f"{name} [\n", f"{name} [\n{lines}")
        return text

    @property
    def graph(self):
        def pair(text):
            return tuple(label or None for label in (text.split(">") * 2)[:2])

        graph = nx.Graph()
        graph.add_nodes_from((i, {"pair": pair(t)}) for i, t in enumerate(self.nodes.split(), 1))
        for source, target, text in (edge.split(",") for edge in self.edges.split()):
            graph.add_edge(int(source), int(target), pair=pair(text))
        return graph


def _gml_mark(centre, mark):
    if len(centre) == 1:
        return f'node [ id {centre[0]} stereo "tetrahedral[{", ".join(map(str, mark))}]!" ]\n'
    geometry = f"{'trans' if mark[2] else 'cis'}[{mark[0]}, {mark[1]}]!"
    return f'edge [ source {centre[0]} target {centre[1]} stereo "{geometry}" ]\n'


def _placed(centre, mark, place, host):
    at = tuple(place[node] for node in centre)
    if len(at) == 2:
        return at, (place[mark[0]], place[mark[1]], mark[2])
    others = set(host[at[0]]) - {place.get(node) for node in mark}
    return at, tuple(others.pop() if node == OTHER else place[node] for node in mark)


def _flip_in(host, at, mark):
    """Whether the host has the opposite of a mark, or None if it has neither."""
    marks = host.graph["marks"]
    if at not in marks and len(at) == 2:
        at, mark = at[::-1], (mark[1], mark[0], mark[2])
    if at not in marks:
        return None
    if len(at) == 1:
        return is_odd(marks[at], mark)
    return sum(mine != theirs for mine, theirs in zip(mark, marks[at], strict=True)) % 2


def results(step, host, tag):
    graph = step.graph
    for match in embeddings(side(graph, 0), host):
        result = rewrite(graph, host, match, tag)
        if result is None:
            continue
        place = {node: match.get(node, (tag, node)) for node in graph}
        required = {c: _placed(c, mark, place, host) for c, mark in step.left.items()}
        flips = {centre: _flip_in(host, *placed) for centre, placed in required.items()}
        named = [set(at) for at, _ in required.values()]
        kept = {
            at: mark
            for at, mark in host.graph["marks"].items()
            if set(at) not in named and all(dict(host[a]) == dict(result[a]) for a in at)
        }
        for mirror in range(1 + step.relative):
            if any(flip not in (None, mirror and len(c) == 1) for c, flip in flips.items()):
                continue
            marks = dict(kept)
            for centre, mark in step.right.items():
                at, mark = _placed(centre, mark, place, result)
                marks.pop(at[::-1], None)
                marks.pop(at, None)
                if flips.get(centre, 0) is not None:
                    marks[at] = flipped(mark, mirror and len(centre) == 1)
            outcome = result.copy()
            outcome.graph["marks"] = marks
            yield outcome


def random_smiles(random):
    """A chain with two or three stereo elements."""
    units = [
        random.choice(("C({})", "C({})", "C({})(S)", "C=C")).format(random.choice(HALOGENS))
        for _ in range(random.choice((2, 2, 3)))
    ]
    return random.choice("ON") + "".join(units) + random.choice(("O", "I", "P"))


def random_step(random, host):
    """A rule that fits the host's graph, though it may ask for the wrong configuration."""
    label = dict(host.nodes(data="label"))
    carbons = [node for node in host if label[node] == "C"]
    one = random.choice(carbons)
    other = random.choice([node for node in host[one] if label[node] == "C"])

    def ligands(atom):
        """Halogens come first."""
        found = [label[node] for node in host[atom] if node not in (one, other)]
        return sorted(random.sample(found, len(found)), key=lambda each: each not in HALOGENS)

    def maybe(marks):
        return {
            c: flipped(m, random.random() < 0.5) for c, m in marks.items() if random.random() < 0.7
        }

    (a, b, *more), (c, d, *_) = ligands(one), ligands(other)
    x, y = random.choices(HALOGENS, k=2)
    centres = {(1,): (2, 3, 5, OTHER), (2,): (1, 4, 6, OTHER)}
    double = {(1, 2): (3, 4, False)}
    if host[one][other]["label"] == "=" and random.random() < 0.5:
        parts = f"C C {b} {d}", "1,2,= 1,3,- 2,4,-", double, double
    elif host[one][other]["label"] == "=":
        parts = f"C C {b} {d} >{x} >{y}", "1,2,=>- 1,3,- 2,4,- 1,5,>- 2,6,>-", double, centres
    elif not more:
        return random_step(random, host)
    elif a in HALOGENS and c in HALOGENS and len(host[other]) == 4 and random.random() < 0.4:
        parts = f"C C {b} {d} {a}> {c}>", "1,2,->= 1,3,- 2,4,- 1,5,-> 2,6,->", centres, double
    elif a in HALOGENS and random.random() < 0.7:
        marks = ({(1,): (2, 3, ligand, OTHER)} for ligand in (4, 5))
        parts = f"C C {b} {a}> >{x}", "1,2,- 1,3,- 1,4,-> 1,5,>-", *marks
    else:
        centre = {(1,): (2, 3, 4, 5)}
        parts = f"C C {b} {a} {more[0]}", "1,2,- 1,3,- 1,4,- 1,5,-", centre, centre
    return Step(*parts[:2], maybe(parts[2]), maybe(parts[3]), random.random() < 0.5)
