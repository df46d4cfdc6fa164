"""The trees of river_networks.py in EPA SWMM, with one conduit for each cell."""

import time
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
from harness import Cost
from numpy.typing import NDArray
from river_networks import BASE_FLOW, CELL_LENGTH, DURATION, FLOOD, HOUR, MANNING, SIDE_SLOPE, Reach
from swmm.toolkit import output, shared_enum, solver  # type: ignore

STEP = 120
BANK_HEIGHT = 15  # m, far above the flood
OUTLET = "n0"


@dataclass(frozen=True)
class SwmmRun:
    cost: Cost
    steps: int
    peak: float  # at the outlet, at any step
    relative_volume_error: float  # positive for a gain, as in Thalweg


def version() -> str:
    return str(solver.swmm_version_info())


def node(reach: Reach, point: int) -> str:
    if point == reach.cells:
        return f"n{reach.number // 2}"
    return f"n{reach.number}_{point}" if point else f"n{reach.number}"


def write_input(reaches: list[Reach], path: Path, flood: list[tuple[int, int]], hot_start: str) -> Path:
    """Options that are not named here keep SWMM's defaults."""
    start = datetime(2000, 1, 1)
    end = start + timedelta(seconds=DURATION)
    cells = [(f"c{reach.number}_{i}", reach, i) for reach in reaches for i in range(reach.cells)]
    sections = {
        "OPTIONS": [
            "FLOW_UNITS CMS",
            "FLOW_ROUTING DYNWAVE",
            f"START_DATE {start:%m/%d/%Y}",
            f"END_DATE {end:%m/%d/%Y}",
            f"END_TIME {end:%H:%M:%S}",
            f"REPORT_STEP {timedelta(seconds=HOUR)}",
            f"ROUTING_STEP {STEP}",
            "VARIABLE_STEP 0",
            "THREADS 1",
        ],
        "FILES": [hot_start],
        "JUNCTIONS": [
            f"{node(reach, i)} {reach.bed(i * CELL_LENGTH)} {BANK_HEIGHT}" for _, reach, i in cells
        ],
        "OUTFALLS": [f"{OUTLET} 0 NORMAL"],
        "CONDUITS": [
            f"{name} {node(reach, i)} {node(reach, i + 1)} {CELL_LENGTH} {MANNING} 0 0 "
            f"{BASE_FLOW * reach.sources}"
            for name, reach, i in cells
        ],
        "XSECTIONS": [
            f"{name} TRAPEZOIDAL {BANK_HEIGHT} {reach.width} {SIDE_SLOPE} {SIDE_SLOPE}"
            for name, reach, _ in cells
        ],
        "INFLOWS": [f"{node(reach, 0)} FLOW flood" for reach in reaches if reach.sources == 1],
        "TIMESERIES": [f"flood {seconds / HOUR} {discharge}" for seconds, discharge in flood],
        "REPORT": [f"NODES {OUTLET}"],
    }
    path.write_text("".join(f"[{name}]\n" + "\n".join(lines) + "\n\n" for name, lines in sections.items()))
    return path


def run(path: Path) -> SwmmRun:
    """Times the library's calls, so loading Python and SWMM is not counted."""
    wall, cpu = time.perf_counter(), time.process_time()
    solver.swmm_open(str(path), str(path.with_suffix(".rpt")), str(path.with_suffix(".out")))
    solver.swmm_start(True)
    first_step, steps = time.perf_counter(), 1
    while solver.swmm_step() > 0:
        steps += 1
    solve = time.perf_counter() - first_step
    peak = solver.outfall_get_stats(solver.project_get_index(shared_enum.ObjectType.NODE, OUTLET)).maxFlow
    solver.swmm_end()
    _, percent_lost, _ = solver.swmm_get_mass_balance()
    solver.swmm_close()
    cost = Cost(time.perf_counter() - wall, time.process_time() - cpu, solve)
    return SwmmRun(cost, steps, peak, -percent_lost / 100)


def prepare(reaches: list[Reach], folder: Path) -> Path:
    """Spins up on the base flow, and returns the input of a flood that starts from there."""
    state = folder / "steady.hsf"
    base_flow = [(0, BASE_FLOW), (DURATION, BASE_FLOW)]
    run(write_input(reaches, folder / "spin_up.inp", base_flow, f'SAVE HOTSTART "{state}"'))
    return write_input(reaches, folder / "flood.inp", FLOOD, f'USE HOTSTART "{state}"')


def outflow(path: Path) -> NDArray[np.float64]:
    """The outlet's discharge in the last run of this input. SWMM has no record at time 0."""
    file = output.init()
    output.open(file, str(path.with_suffix(".out")))
    records = output.get_times(file, shared_enum.Time.NUM_PERIODS)
    values = output.get_node_series(file, 0, shared_enum.NodeAttribute.TOTAL_INFLOW, 0, records - 1)
    output.close(file)
    return np.array(values, dtype=np.float64)
