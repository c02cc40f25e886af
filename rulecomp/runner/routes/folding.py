"""Folding a route into its overall reaction."""

from collections.abc import Iterator
from itertools import product, zip_longest
from typing import NamedTuple

from rulecomp.core.gluing import Rejection, glue
from rulecomp.core.labels import Label
from rulecomp.core.limits import Budget, Limits, exceeded
from rulecomp.core.marks import Mark, following, forgetting
from rulecomp.core.overlaps import Overlap
from rulecomp.core.rule import ABSENT, LEFT, RIGHT, Pair, Rule, compact, restrict
from rulecomp.core.stereo import rebonded
from rulecomp.errors import InputError, shorten, warn
from rulecomp.runner.following import Followed
from rulecomp.runner.routes.linking import Link, is_bystander, links_of, molecules_by_step
from rulecomp.runner.routes.model import MappedReaction, Molecule, Route
from rulecomp.runner.trails import Trail

_NAMED_IN_A_NOTE = 4
_TAKEN_AS_SAME = "a molecule that was made is taken to be the one named next, though their"


class Folded(NamedTuple):
    """The overall reaction of some steps."""

    rule: Rule
    trail: Trail


def without_bystanders(step: MappedReaction, bystanders: list[Molecule]) -> MappedReaction:
    gone = {vertex for molecule in bystanders for vertex in molecule.members}
    if not gone:
        return step
    kept = [vertex for vertex in range(len(step.rule.vertices)) if vertex not in gone]
    numbers = {new: step.numbers[old] for new, old in enumerate(kept) if old in step.numbers}
    return step._replace(rule=compact(restrict(step.rule, kept)), numbers=numbers)


def essential(step: MappedReaction) -> Rule:
    """A reaction without its solvents and reagents."""
    [(educts, _)] = molecules_by_step([step])
    return without_bystanders(step, list(filter(is_bystander, educts))).rule


def fold_route(
    route: Route, limits: Limits, followed: Followed | None = None
) -> Iterator[list[Folded]]:
    """The distinct overall reactions after each step. Maps differ by their heavy atoms."""
    notes = _Notes(route)
    sides = molecules_by_step(route.steps)
    links = links_of(route, sides)
    linked = {link.educt for own in links for link in own}
    idle = [[e for e in educts if is_bystander(e) and e not in linked] for educts, _ in sides]
    if any(idle):
        for molecule in (molecule for own in idle for molecule in own):
            notes.add("solvents or reagents, which give no mapped atom, were left out", molecule)
        route = route._replace(steps=tuple(map(without_bystanders, route.steps, idle)))
        links = links_of(route, molecules_by_step(route.steps))
    current: list[Folded] = []
    for step, own in zip(route.steps, links, strict=True):
        rule = _stating_its_products(step.rule, own)
        if not current:
            current = [Folded(rule, Trail.of(step.rule))]
        else:
            grown = []
            for before, ways in product(current, product(*(link.ways for link in own))):
                grown.append(_joined(before, rule, step, own, ways, notes, limits))
                if len(grown) > limits.max_results:
                    raise exceeded(limits, "max_results", step.place)
            current = grown
        if len(current) > 1:
            by_form = {(followed or Followed()).key(each.rule): each for each in reversed(current)}
            current = [each for each in current if any(each is kept for kept in by_form.values())]
        if step is route.steps[-1]:
            notes.tell()
        yield [
            each._replace(rule=each.rule.marked(following(each.rule.stereo))) for each in current
        ]


def _stating_its_products(rule: Rule, links: list[Link]) -> Rule:
    """A step's products are as it writes them, whatever was said of them before."""
    made_before = {vertex for link in links for vertex in link.educt.atoms}
    stated = {mark.centre for mark in rule.stereo if mark.side == RIGHT}
    marks = []
    for mark in rule.stereo:
        if mark.side == RIGHT or mark.centre[0] not in made_before:
            marks.append(mark._replace(source=()))
        elif mark.centre not in stated and rebonded(rule).isdisjoint(mark.centre):
            marks.append(forgetting(mark.centre[0]))  # the step racemises, and does no more there
    return rule.marked(marks)


class _Notes:
    """What had to be assumed, to be told once for each kind."""

    def __init__(self, route: Route) -> None:
        self.name = route.name
        self.found: dict[str, dict[str, None]] = {}
        for step in route.steps:
            for assumed in step.assumed:
                self.found.setdefault(assumed, {})

    def add(self, assumed: str, molecule: Molecule) -> None:
        listed = self.found.setdefault(assumed, {})
        name = shorten(str(molecule), 40) if len(listed) < _NAMED_IN_A_NOTE else "others"
        listed[name if name == "others" else f"{name} in step {molecule.step + 1}"] = None

    def tell(self) -> None:
        for assumed, where in self.found.items():
            listed = f" [{', '.join(where)}]" if where else ""
            warn(f"in the route '{shorten(self.name)}', {assumed}{listed}")


def _joined(
    before: Folded,
    rule: Rule,
    step: MappedReaction,
    links: list[Link],
    ways: tuple[list[int], ...],
    notes: _Notes,
    limits: Limits,
) -> Folded:
    first = _Stock(before)
    overlap: Overlap = {}
    for link, way in zip(links, ways, strict=True):
        if first.hand_over(link, way, overlap):
            notes.add(
                f"{_TAKEN_AS_SAME} hydrogens, charges or bonds differ",
                link.educt,
            )
    stock, trail = first.folded()
    for link in links:
        if _has_other_stereo(stock, link.educt, overlap):
            notes.add(
                f"{_TAKEN_AS_SAME} stereo differs",
                link.educt,
            )
    glued = glue(stock, rule, overlap, Budget(limits, rule.name), closed=True, refine=True)
    if isinstance(glued, Rejection):
        raise InputError(f"{step.place}: this step cannot follow the earlier ones: {glued.value}")
    trail = trail.extended(stock, step.rule, overlap)
    # A hydrogen that was made and is then named no more has gone from both sides.
    gone = {atom for atom, pair in zip(first.atoms, stock.vertices, strict=True) if pair == ABSENT}
    if gone:
        return Folded(
            compact(glued[0]), trail._replace(atoms=[a for a in trail.atoms if a not in gone])
        )
    return Folded(glued[0], trail)


def _has_other_stereo(stock: Rule, educt: Molecule, overlap: Overlap) -> bool:
    present = {mark.centre: mark for mark in stock.stereo if mark.side == RIGHT}
    named = (
        m.moved(overlap) for m in educt.rule.stereo if not m.side and m.centre[0] in educt.hydrogens
    )
    return any(m.centre in present and present[m.centre].parity(m.ligands) != m.odd for m in named)


class _Stock:
    """The overall reaction so far, whose products are brought into the form that a step names."""

    def __init__(self, before: Folded) -> None:
        self.rule, self.trail = before
        self.vertices, self.incident = list(self.rule.vertices), list(self.rule.incident)
        self.atoms = list(self.trail.atoms)
        self.vertex_of = {atom: vertex for vertex, atom in enumerate(self.atoms)}
        self.is_changed = False

    def hand_over(self, link: Link, way: list[int], overlap: Overlap) -> bool:
        """Map the educt onto the molecule that was made, and say whether that had to change."""
        made, educt, _ = link
        was_changed, self.is_changed = self.is_changed, False
        identities = self.trail.steps[made.step][1]
        images = [self.vertex_of[identities[made.atoms[position]]] for position in way]
        for index, (atom, image) in enumerate(zip(educt.atoms, images, strict=True)):
            overlap[atom] = image
            if not isinstance(educt.labels[index], int):
                self._relabel(image, (self.vertices[image][LEFT], educt.labels[index]))
            for other, bond in educt.bonds[index].items():
                self._rebond(image, images[other], bond)
            own = {
                self.vertex_of[identities[h]]: made.numbers.get(h)
                for h in made.hydrogens[made.atoms[way[index]]]
            }
            self._hand_over_hydrogens(educt, atom, own, overlap)
        changed, self.is_changed = self.is_changed, self.is_changed or was_changed
        return changed

    def _hand_over_hydrogens(
        self, educt: Molecule, atom: int, present: dict[int, int | None], overlap: Overlap
    ) -> None:
        named = list(educt.hydrogens[atom])
        for image, number in list(present.items()):
            for hydrogen in [h for h in named if number and educt.numbers.get(h) == number]:
                overlap[hydrogen] = image
                named.remove(hydrogen)
                del present[image]
        # The hydrogen that came last is the first to move on, as a proton does.
        for wanted, found in zip_longest(reversed(named), reversed(present)):
            if found is None:
                found = len(self.vertices)
                self.vertices.append((None, "H"))
                self.incident.append({})
                self.atoms.append((-len(self.trail.steps), found))
                self._rebond(overlap[atom], found, "-")
            if wanted is None:
                self._rebond(overlap[atom], found, None)
                self._relabel(found, (self.vertices[found][LEFT], None))
            else:
                overlap[wanted] = found

    def _relabel(self, vertex: int, pair: Pair) -> None:
        self.is_changed |= self.vertices[vertex] != pair
        self.vertices[vertex] = pair

    def _rebond(self, source: int, target: int, label: "Label | None") -> None:
        before, present = self.incident[source].get(target, ABSENT)
        if present != label:
            self.is_changed = True
            for one, other in ((source, target), (target, source)):
                self.incident[one] = {**self.incident[one], other: (before, label)}
                if before is None and label is None:
                    del self.incident[one][other]

    def folded(self) -> Folded:
        if not self.is_changed:
            return Folded(self.rule, self.trail)
        graph = tuple(self.vertices), tuple(self.incident)
        marks = tuple(filter(self._still_holds, self.rule.stereo))
        return Folded(
            Rule(self.rule.name, *graph, (), self.rule.variable_names, (), marks),
            self.trail._replace(atoms=self.atoms),
        )

    def _still_holds(self, mark: Mark) -> bool:
        if mark.side == LEFT:
            return True
        bonds = {w: p[RIGHT] for w, p in self.incident[mark.centre[0]].items() if p[RIGHT]}
        if not mark.is_tetrahedral:
            return bonds.get(mark.centre[-1]) == "=" and all(
                self.vertices[v][RIGHT] for v in mark.ligands
            )
        was = self.rule.neighbours(mark.centre[0], RIGHT)
        return bonds.keys() == was.keys()


def origins(overall: Folded) -> list[tuple[Rule, list[int | None]]]:
    """Each step, with the starting material of each of its atoms."""
    rule, trail = overall
    material = {
        trail.atoms[vertex]: number
        for number, members in enumerate(rule.components(LEFT))
        for vertex in members
    }
    return [(step, [material.get(atom) for atom in atoms]) for step, atoms in trail.steps]
