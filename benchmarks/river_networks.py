"""Trees of trapezoidal channels that carry a flood, and their Thalweg case files."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

SLOPE = 5e-4
MANNING = 0.035
SIDE_SLOPE = 2
CELL_LENGTH = 500
HOUR = 3600
DURATION = 48 * HOUR
BASE_FLOW = 5
FLOOD = [
    (0, BASE_FLOW),
    (2 * HOUR, BASE_FLOW),
    (10 * HOUR, 25),
    (26 * HOUR, BASE_FLOW),
    (DURATION, BASE_FLOW),
]


@dataclass(frozen=True)
class Reach:
    """Reach i flows from node i to node i // 2, so node 0 is the outlet."""

    number: int
    cells: int
    sources: int  # upstream of it

    @property
    def length(self) -> int:
        return self.cells * CELL_LENGTH

    @property
    def width(self) -> float:
        return float(10 * self.sources**0.75)

    def bed(self, chainage: float) -> float:
        return SLOPE * (self.number.bit_length() * self.length - chainage)


def binary_tree(levels: int, cells_per_reach: int) -> list[Reach]:
    """The reaches from the outlet up. One level makes a single reach."""
    return [Reach(i, cells_per_reach, 2 ** (levels - i.bit_length())) for i in range(1, 2**levels)]


def case_tables(reaches: list[Reach]) -> Iterator[str]:
    yield "format = 1"
    yield f"[time]\nduration = {DURATION}"
    yield f"[solver]\nspacing = {CELL_LENGTH}"
    yield f"[output]\ninterval = {HOUR}\nmap = false"
    yield f'[[station]]\nid = "outlet"\nreach = "r1"\nchainage = {reaches[0].length}'
    yield f'[[boundary]]\nat = "n0"\nnormal_depth = {SLOPE}'
    for reach in reaches:
        yield (
            f'[[reach]]\nid = "r{reach.number}"\nfrom = "n{reach.number}"\nto = "n{reach.number // 2}"\n'
            f"length = {reach.length}\nmanning = {MANNING}\n"
            f"bed = [[0, {reach.bed(0)}], [{reach.length}, {reach.bed(reach.length)}]]\n"
            f'shape = {{ type = "trapezoid", width = {reach.width}, side_slope = {SIDE_SLOPE} }}'
        )
        if reach.sources == 1:
            yield f'[[boundary]]\nat = "n{reach.number}"\ndischarge = {[list(point) for point in FLOOD]}'


def write_case(reaches: list[Reach], path: Path, more_tables: Iterable[str] = ()) -> Path:
    path.write_text("\n\n".join([*case_tables(reaches), *more_tables]) + "\n")
    return path
