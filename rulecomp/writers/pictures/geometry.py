"""Points in the plane, as complex numbers. As in SVG, y grows downwards."""

import cmath
from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import floor
from typing import Generic, TypeVar

Positions = dict[int, complex]
Box = tuple[complex, complex]
Item = TypeVar("Item")


def bounds(points: Iterable[complex]) -> Box:
    listed = list(points) or [0j]
    xs, ys = [point.real for point in listed], [point.imag for point in listed]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def centre_of(points: Iterable[complex]) -> complex:
    listed = list(points)
    return sum(listed) / len(listed)


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1


def cross(one: complex, other: complex) -> float:
    return (one.conjugate() * other).imag


def nearest_on_segment(point: complex, start: complex, end: complex) -> complex:
    along = ((point - start) / (end - start)).real if end != start else 0.0
    return start + (end - start) * (0.0 if along < 0 else 1.0 if along > 1 else along)


def crosses(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Whether the segments from a to b and from c to d cross."""
    return (
        cross(b - a, c - a) * cross(b - a, d - a) < 0
        and cross(d - c, a - c) * cross(d - c, b - c) < 0
    )


def level(part: Positions) -> Positions:
    """The part with its long axis horizontal."""
    centre = centre_of(part.values())
    spread = sum((point - centre) ** 2 for point in part.values())
    turn = cmath.rect(1, -cmath.phase(spread) / 2) if abs(spread) > 1e-6 else 1
    return {vertex: (point - centre) * turn for vertex, point in part.items()}


class Grid(Generic[Item]):
    """Finds the items near a point without looking at the others."""

    def __init__(self, reach: float) -> None:
        self._reach = reach
        self._cells: defaultdict[tuple[int, int], list[Item]] = defaultdict(list)

    def _cover(self, low: complex, high: complex) -> Iterator[tuple[int, int]]:
        for x in range(floor(low.real / self._reach), floor(high.real / self._reach) + 1):
            for y in range(floor(low.imag / self._reach), floor(high.imag / self._reach) + 1):
                yield x, y

    def add(self, item: Item, *points: complex) -> None:
        for cell in self._cover(*bounds(points)):
            self._cells[cell].append(item)

    def near(self, point: complex) -> list[Item]:
        """Every item within reach, and some that are a little further off."""
        corner = complex(self._reach, self._reach)
        cells = self._cover(point - corner, point + corner)
        return list(dict.fromkeys(item for cell in cells for item in self._cells.get(cell, ())))
