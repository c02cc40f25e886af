"""What every mapped reaction needs: its two sides, its atom map, and its hydrogens' moves."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

from rulecomp.core.rule import Edge, Pair
from rulecomp.errors import warn
from rulecomp.readers.smiles.syntax import Notation

Span = tuple[int, int]


def sides_of(notation: Notation) -> tuple[Span, Span]:
    text = notation.text
    arrows = [offset for offset, character in enumerate(text) if character == ">"]
    if len(arrows) > 2:  # the others are dative bonds
        arrows = [offset for offset in arrows if text[offset - 1 : offset] != "-"] or arrows
    if len(arrows) != 2:
        offset = arrows[2] if len(arrows) > 2 else arrows[0] if arrows else len(text)
        raise notation.error(offset, "a reaction is written reactants>>products")
    if arrows[1] > arrows[0] + 1:
        warn(f"{notation.place}: the agents between the two '>' were ignored")
    return (0, arrows[0]), (arrows[1] + 1, len(text))


def product_vertices(
    notation: Notation, reactants: Sequence[tuple[int, int]], products: Sequence[tuple[int, int]]
) -> list[int]:
    """The vertex of each product atom. Atoms are (map number, offset); reactants come first."""
    for side in (reactants, products):
        seen = set()
        for number, offset in side:
            if number and number in seen:
                raise notation.error(offset, f"the map number {number} is used twice on this side")
            seen.add(number)
    mapped = {number: vertex for vertex, (number, _) in enumerate(reactants) if number}
    if reactants and products and not any(number in mapped for number, _ in products):
        raise notation.error(0, "no atom is mapped from reactants to products, as in [C:1]>>[C:1]")
    in_products = {number for number, _ in products if number}
    if (gone := mapped.keys() - in_products) and (new := in_products - mapped.keys()):
        warn(
            f"{notation.place}: the map numbers {min(gone)} and {min(new)} are on one side each, "
            "so one atom is deleted and another created"
        )
    vertices = []
    following = len(reactants)
    for number, _ in products:
        vertices.append(mapped.get(number, following))
        following += number not in mapped
    return vertices


def vertex_ids(map_numbers: Sequence[int], count: int) -> list[int]:
    """The user's map numbers, and fresh ones for the atoms without."""
    fresh = iter(range(max(map_numbers, default=0) + 1, max(map_numbers, default=0) + count + 1))
    return [number or next(fresh) for number, _ in zip_longest(map_numbers, range(count))]


def move_hydrogens(
    vertices: list[Pair], edges: list[Edge], gain: Mapping[int, int], notation: Notation
) -> None:
    """Take hydrogens from atoms that lose some to atoms that gain some, in the order written.
    What is left over is deleted or created."""
    donors = [atom for atom, change in gain.items() for _ in range(-change)]
    acceptors = [atom for atom, change in gain.items() for _ in range(change)]
    moves = list(zip_longest(donors, acceptors))
    for donor, acceptor in moves:
        if donor is not None:
            edges.append((donor, len(vertices), ("-", None)))
        if acceptor is not None:
            edges.append((acceptor, len(vertices), (None, "-")))
        vertices.append((None if donor is None else "H", None if acceptor is None else "H"))
    if len({donor for donor, _ in moves}) > 1 and len({acceptor for _, acceptor in moves}) > 1:
        warn(
            f"{notation.place}: the map of the moving hydrogens is ambiguous, so they were paired "
            "in the order written; to choose, write them as mapped atoms like [H:9]"
        )
