"""Runs the green-naghdi examples, prints the manual's figures for them, and draws its plot.

Needs the thalweg package and matplotlib:  python examples/waves/plot_green_naghdi.py docs/images/green-naghdi.png
"""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import numpy.typing as npt
import thalweg
from PIL import Image

Array = npt.NDArray[np.float64]
Panel = tuple[
    str, str, tuple[float, ...], dict[str, str], tuple[float, float]
]  # title, case, times, options, span


@dataclass(frozen=True)
class Profiles:
    """A row for each time."""

    x: Array
    level: Array
    depth: Array
    refinement: Array


def run(case: str, times: Iterable[float], options: dict[str, str] | None = None) -> Profiles:
    with thalweg.Model(Path(__file__).with_name(f"dg-{case}.toml")) as model:
        for key, value in (options or {}).items():
            model.set_option(key, value)
        model.initialize()
        rows = []
        for time in times:
            model.run_until(time)
            rows.append(
                [
                    np.array(model.get_field(f"network.{name}"))
                    for name in ("water_level", "depth", "refinement_level")
                ]
            )
        level, depth, refinement = np.array(rows).swapaxes(0, 1)
        return Profiles(
            np.linspace(0, model.get_number("reach.flume.length"), level.shape[1]), level, depth, refinement
        )


def print_figures() -> None:
    for dispersion in ("classical", "constant-diagonal"):
        times = np.arange(1.68, 1.72, 0.001)
        highest = run("head-on", times, {"solver.dispersion": dispersion}).level.max(axis=1)
        print(f"head-on, {dispersion}: {100 * highest.max():.4f} cm at {times[highest.argmax()]:.3f} s")
    for levels in ("7", "9"):
        beach = run("run-up", np.arange(15, 20, 0.05), {"solver.levels": levels})
        print(f"run-up, {levels} levels: {beach.level[beach.depth > 1e-4].max():.4f} m")


def main(image: str) -> None:
    print_figures()
    breaker = {
        "initial.solitary": "[{ amplitude = 0.3, chainage = 40, direction = 1 }]",
        "solver.levels": "8",
    }
    panels: tuple[Panel, ...] = (
        ("Solitary wave, and refinement (grey)", "solitary", (5, 30), {}, (40, 180)),
        ("Head-on collision", "head-on", (1.2, 1.694, 2.4), {}, (0, 3.6)),
        ("Run-up", "run-up", (12.8, 17.5, 22.3), {}, (50, 74)),
        ("A wave of 0.3 depths breaks", "run-up", (4, 6.5, 7.7), breaker, (45, 72)),
        ("Submerged bar from 8 to 30 m", "bar", (40,), {}, (0, 60)),
        ("Undular bore", "undular-bore", (20, 50), {}, (0, 200)),
    )
    figure, grid = plt.subplots(3, 2, figsize=(10, 7), layout="constrained")
    for axes, (title, case, times, options, span) in zip(grid.flat, panels, strict=True):
        profiles = run(case, times, options)
        for time, level, depth in zip(times, profiles.level, profiles.depth, strict=True):
            axes.plot(profiles.x, np.where(depth > 0, level, np.nan), linewidth=1, label=f"{time} s")
        axes.set(title=title, xlabel="Chainage (m)", ylabel="Level (m)", xlim=span)
        axes.legend(frameon=False)
        if case == "run-up":
            axes.set_ylim(axes.get_ylim())
            axes.plot(profiles.x, profiles.level[0] - profiles.depth[0], "k", linewidth=1)
        if case == "solitary":
            axes.twinx().plot(profiles.x, profiles.refinement[-1], color="0.7", linewidth=1)
    figure.savefig(image, dpi=80)
    Image.open(image).convert("RGB").quantize(64).save(image, optimize=True)


if __name__ == "__main__":
    main(sys.argv[1])
