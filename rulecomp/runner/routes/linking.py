"""Which molecule of an earlier step each educt is, and in which order the steps can come."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from rulecomp.chemistry.atoms import AROMATIC
from rulecomp.core.rule import LEFT, RIGHT
from rulecomp.errors import InputError, shorten
from rulecomp.runner.routes.model import EXACT, SKELETON, MappedReaction, Molecule, Route

_MOST_SYMMETRIES = 5_000  # beyond any real molecule, and a bound for those that are not


class Link(NamedTuple):
    """Each of ``ways`` gives, for the educt's atoms in turn, their positions in ``made``."""

    made: Molecule
    educt: Molecule
    ways: list[list[int]]


Sides = list[tuple[list[Molecule], list[Molecule]]]


def molecules_by_step(steps: Sequence[MappedReaction]) -> Sides:
    def on(side: int, number: int) -> list[Molecule]:
        step = steps[number]
        return [Molecule(number, step, side, members) for members in step.rule.components(side)]

    return [(on(LEFT, number), on(RIGHT, number)) for number in range(len(steps))]


def is_bystander(educt: Molecule) -> bool:
    """A solvent or reagent, none of whose atoms is in a product. Hydrogen is seldom mapped."""
    return set(educt.elements) != {"H"} and all(
        educt.rule.vertices[vertex][RIGHT] is None for vertex in educt.members
    )


def links_of(route: Route, sides: Sides) -> list[list[Link]]:
    """For each step, its educts that earlier steps made."""
    links = _by_numbers(sides)
    if links is None or _cut_off(links) is not None:
        links = _by_structure(sides)
    if (lone := _cut_off(links)) is not None:
        step = route.steps[lone]
        raise InputError(
            f"{step.place}: step {lone + 1} ('{shorten(step.rule.name)}') of the route "
            f"'{shorten(route.name)}' connects to nothing: it shares no molecule with the steps "
            "that lead to the target. If the steps are shuffled, see `rulecomp order`"
        )
    return links


def _cut_off(links: list[list[Link]]) -> int | None:
    """A step that is not joined to the largest group of steps."""
    group = list(range(len(links)))
    for step, own in enumerate(links):
        for link in own:
            old, new = group[link.made.step], group[step]
            group = [new if each == old else each for each in group]
    main = max(reversed(group), key=group.count)
    return next((step for step, each in enumerate(group) if each != main), None)


def _by_numbers(sides: Sides) -> list[list[Link]] | None:
    """None if a map number means different atoms in different steps."""
    holder: dict[int, Molecule] = {}
    links: list[list[Link]] = []
    for educts, products in sides:
        links.append([])
        for educt in educts:
            numbers = [educt.numbers.get(atom, 0) for atom in educt.atoms]
            made = next((holder[number] for number in numbers if number in holder), None)
            if made is None:
                continue
            if made.numbered is None or made.numbered != educt.numbered:
                return None
            position = {made.numbers[atom]: index for index, atom in enumerate(made.atoms)}
            links[-1].append(Link(made, educt, [[position[number] for number in numbers]]))
            for number in numbers:
                del holder[number]
        for made in products:
            for number in filter(None, map(made.numbers.get, made.atoms)):
                if holder.setdefault(number, made) is not made:
                    return None
    return links


def _is_same(made: Molecule, educt: Molecule) -> bool:
    return made.formula == educt.formula and (
        made.symmetry(EXACT).certificate == educt.symmetry(EXACT).certificate
    )


def _is_alike(made: Molecule, educt: Molecule) -> bool:
    """The same but for protons, stereo, Kekulé bonds or careless hydrogen counts."""
    if made.formula != educt.formula or (
        made.symmetry(SKELETON).certificate != educt.symmetry(SKELETON).certificate
    ):
        return False
    orders = [sorted(str(b) for own in m.bonds for b in own.values()) for m in (made, educt)]
    only_one_is_aromatic = (AROMATIC in orders[0]) != (AROMATIC in orders[1])
    return made.protons == educt.protons or orders[0] == orders[1] or only_one_is_aromatic


def _by_structure(sides: Sides) -> list[list[Link]]:
    """Exact fits are all settled before loose ones, which are an assumption."""
    links: list[list[Link]] = [[] for _ in sides]
    _add_links(links, sides, EXACT, _is_same)
    if _cut_off(links) is None and all(map(_is_balanced, sides)):
        return links
    linked = {link.educt for own in links for link in own}
    bought = [educt for educts, _ in sides for educt in educts if educt not in linked]

    def fits(made: Molecule, educt: Molecule) -> bool:
        """A base that is used twice is not its own salt come back."""
        return _is_alike(made, educt) and not any(
            other.step <= made.step and _is_same(other, educt) for other in bought
        )

    _add_links(links, sides, SKELETON, fits)
    if _cut_off(links) is not None:
        _add_links(links, sides, SKELETON, _is_alike)
    return links


def _is_balanced(step: tuple[list[Molecule], list[Molecule]]) -> bool:
    """Whoever accounts for every hydrogen in every step means each molecule as it is written."""
    educts, products = ({v for molecule in side for v in molecule.members} for side in step)
    return educts == products


def _add_links(
    links: list[list[Link]], sides: Sides, level: int, fits: Callable[[Molecule, Molecule], bool]
) -> None:
    """Of several that fit, the latest is taken."""
    taken = {molecule for own in links for link in own for molecule in (link.made, link.educt)}
    stock: dict[object, list[Molecule]] = {}
    for step, (educts, products) in enumerate(sides):
        for educt in (each for each in educts if each not in taken):
            for made in reversed(stock.get(educt.formula, ())):
                is_main = made is max(sides[made.step][RIGHT], key=lambda m: len(m.atoms))
                if made not in taken and (is_main or not is_bystander(educt)) and fits(made, educt):
                    links[step].append(Link(made, educt, _ways(made, educt, level)))
                    taken.update((made, educt))
                    break
        for made in products:
            stock.setdefault(made.formula, []).append(made)


def _ways(made: Molecule, educt: Molecule, level: int) -> list[list[int]]:
    """An isomorphism for each place that the step's changes can have in the molecule."""
    rule, own = educt.rule, educt.symmetry(level)
    onto = dict(zip(own.order, made.symmetry(level).order, strict=True))

    def survives(vertex: int) -> bool:
        return rule.vertices[vertex][RIGHT] is not None

    watched = [
        index
        for index, atom in enumerate(educt.atoms)
        if (survives(atom) or any(map(survives, rule.incident[atom])))
        and any(a != b for a, b in (rule.vertices[atom], *rule.incident[atom].values()))
    ]
    variants = islice(own.variants(watched), _MOST_SYMMETRIES)
    ways = [[onto[image] for image in symmetry] for symmetry in variants]
    if level == EXACT:
        return ways
    fewest = min(map(_differences(made, educt), ways))
    return [way for way in ways if _differences(made, educt)(way) == fewest]


def _differences(made: Molecule, educt: Molecule) -> Callable[[list[int]], int]:
    def count(way: list[int]) -> int:
        return sum(
            (educt.labels[index] != made.labels[image])
            + sum(
                made.bonds[image][way[other]] != bond for other, bond in educt.bonds[index].items()
            )
            for index, image in enumerate(way)
        )

    return count


def in_order(route: Route) -> Route:
    """The steps, each after those that make its educts. A cycle opens at its smallest molecule."""
    sides = molecules_by_step(route.steps)
    makers: dict[object, list[Molecule]] = {}
    for _, products in sides:
        for made in products:
            makers.setdefault(made.formula, []).append(made)
    suppliers = {
        educt: list(_suppliers(educt, makers.get(educt.formula, [])))
        for educts, _ in sides
        for educt in educts
        if not is_bystander(educt)
    }
    done: dict[int, None] = {}
    used: set[Molecule] = set()

    def at_hand(educt: Molecule) -> Molecule | None:
        return next((m for m in suppliers.get(educt, ()) if m.step in done and m not in used), None)

    def readiness(step: int) -> tuple[int, int]:
        lacking = (
            len(educt.members)
            for educt in sides[step][LEFT]
            if not at_hand(educt) and any(m.step not in done for m in suppliers.get(educt, ()))
        )
        return sum(lacking), -sum(len(e.members) for e in sides[step][LEFT] if at_hand(e))

    while len(done) < len(sides):
        step = min((each for each in range(len(sides)) if each not in done), key=readiness)
        for educt in sides[step][LEFT]:
            used.update(filter(None, [at_hand(educt)]))
        done[step] = None
    return Route(route.name, tuple(route.steps[step] for step in done))


def _suppliers(educt: Molecule, candidates: list[Molecule]) -> Iterator[Molecule]:
    others = [made for made in candidates if made.step != educt.step]
    same = [made for made in others if _is_same(made, educt)]
    numbered = [made for made in same if made.numbered and made.numbered == educt.numbered]
    yield from numbered or same or (made for made in others if _is_alike(made, educt))
