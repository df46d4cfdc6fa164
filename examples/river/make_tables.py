"""Writes the tables of an invented river beside this script: sections, map paths and a flood."""

import csv
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

Point = tuple[float, float]
Row = tuple[str | float, ...]


@dataclass(frozen=True)
class Reach:
    name: str
    length: int
    beds: tuple[float, float]  # at its two ends
    width: float  # of the channel at its banks
    depth: float  # of the channel below its banks
    floodplain: float  # the width on each side
    ends: tuple[Point, Point]  # on the map
    bow: float  # how far its middle swings to the left


REACHES = [
    Reach("upper", 9000, (9.0, 3.6), 40, 3.2, 180, ((0, 2000), (8400, 500)), 600),
    Reach("middle", 4000, (3.6, 0.8), 46, 3.6, 220, ((8400, 500), (12200, 0)), -300),
    Reach("north_arm", 3000, (0.8, -1.0), 32, 4.0, 90, ((12200, 0), (14800, 0)), 600),
    Reach("south_arm", 3500, (0.8, -1.0), 22, 4.0, 90, ((12200, 0), (14800, 0)), -1000),
    Reach("estuary", 6000, (-1.0, -4.0), 80, 5.2, 250, ((14800, 0), (20500, -900)), 400),
]
SECTION_SPACING = 500
LEVEE_HEIGHT = 0.6


def section(reach: Reach, chainage: int) -> Iterator[Row]:
    """From left to right: valley side, floodplain, levee, channel, and the same again."""
    share = chainage / reach.length
    wiggle = math.sin(math.pi * share) * math.sin(chainage / 430)  # pools and riffles, none at the ends
    mean_bed = reach.beds[0] + share * (reach.beds[1] - reach.beds[0])
    bed, plain = mean_bed + 0.25 * wiggle, mean_bed + reach.depth
    bank = reach.width / 2 * (1 + 0.12 * wiggle)
    edge = bank + reach.floodplain * (1 - 0.2 * wiggle)
    side = [
        (0.6 * bank, bed + 0.4, "channel"),
        (bank, plain + LEVEE_HEIGHT, "channel"),
        (bank + 6, plain, "overbank"),
        (edge, plain + 0.3, "overbank"),
        (edge + 40, plain + 5, "overbank"),
    ]
    left = [(-offset, level, part) for offset, level, part in reversed(side)]
    for offset, level, part in [*left, (0.0, bed, "channel"), *side]:
        yield reach.name, chainage, round(offset, 1), round(level, 2), part


def path(reach: Reach, pieces: int = 24) -> Iterator[Row]:
    (x0, y0), (x1, y1) = reach.ends
    chord = math.hypot(x1 - x0, y1 - y0)
    for piece in range(pieces + 1):
        share = piece / pieces
        swing = math.sin(math.pi * share) * (reach.bow + 0.03 * chord * math.sin(6 * math.pi * share)) / chord
        yield (
            round(x0 + share * (x1 - x0) - swing * (y1 - y0)),
            round(y0 + share * (y1 - y0) + swing * (x1 - x0)),
        )


def flood(base: float = 30, peak: float = 260, peak_hour: int = 26) -> Iterator[Row]:
    """A gamma-shaped hydrograph, hourly for three days."""
    for hour in range(73):
        age = hour / peak_hour
        discharge = base + (peak - base) * (age * math.exp(1 - age)) ** 9
        yield f"{datetime(2024, 3, 1) + timedelta(hours=hour):%Y-%m-%d %H:%M}Z", round(discharge, 1)


def write(name: str, header: str, rows: Iterable[Row]) -> None:
    with (Path(__file__).parent / name).open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(","), *rows])


def main() -> None:
    places = [
        (reach, chainage) for reach in REACHES for chainage in range(0, reach.length + 1, SECTION_SPACING)
    ]
    write(
        "sections.csv", "reach,chainage,offset,elevation,part", (row for at in places for row in section(*at))
    )
    write("inflow.csv", "time,discharge (m3/s)", flood())
    for reach in REACHES:
        write(f"paths/{reach.name}.csv", "x,y", path(reach))


if __name__ == "__main__":
    main()
