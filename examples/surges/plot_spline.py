"""Runs the spline-wavelet examples, prints the manual's figures for them, and draws its plot.

Needs the thalweg package and matplotlib:  python examples/surges/plot_spline.py docs/images/spline-wavelet.png
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import numpy.typing as npt
import thalweg

CHAINAGES = np.linspace(0.01, 19.99, 1000)
AHEAD, BEHIND, FRONT = 5.79, 8.80022, 16.569  # the exact bore without slope or friction


def depths(case: str, options: dict[str, str]) -> npt.NDArray[np.float64]:
    with thalweg.Model(Path(__file__).with_name(case)) as model:
        for key, value in options.items():
            model.set_option(key, value)
        for index, chainage in enumerate(CHAINAGES):
            model.add_station(f"p{index}", "flume", chainage)
        model.initialize()
        model.run_until(model.get_number("time.duration"))
        return np.array(model.get_field("station.depth")[-CHAINAGES.size :])


def describe(label: str, depth: npt.NDArray[np.float64]) -> None:
    front = CHAINAGES[np.argmax(depth > (depth[0] + np.median(depth[-100:])) / 2)]
    print(f"{label}: {depth[-1]:.3f} m at the gate, highest {depth.max():.3f} m, front at {front:.2f} m")


def compare_with_exact_bore() -> None:
    ideal = {"reach.flume.bed": "0", "reach.flume.manning": "0", "boundary.reservoir.level": str(AHEAD)}
    exact = np.where(CHAINAGES > FRONT, BEHIND, AHEAD)
    for order, level, viscosity in [(3, j, "true") for j in (5, 6, 7, 8)] + [
        (2, 6, "true"),
        (4, 6, "true"),
        (3, 6, "false"),
    ]:
        solver = {"solver.order": str(order), "solver.level": str(level), "solver.shock_viscosity": viscosity}
        depth = depths("spline-gate.toml", ideal | solver)
        describe(
            f"order {order}, level {level}, viscosity {viscosity}, mean error {np.abs(depth - exact).mean():.3f} m",
            depth,
        )


def main(image: str) -> None:
    compare_with_exact_bore()
    fine = {"solver.method": "semi-implicit", "solver.spacing": "0.02", "time.step": "0.0005"}
    describe("spline-rough-gate.toml, semi-implicit", depths("spline-rough-gate.toml", fine))
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3.2), layout="constrained")
    for axes, case, label, options in (
        (left, "spline-gate.toml", "no viscosity", {"solver.shock_viscosity": "false"}),
        (left, "spline-gate.toml", "level 6", {}),
        (left, "spline-gate.toml", "level 8", {"solver.level": "8"}),
        (right, "spline-rough-gate.toml", "level 4", {"solver.level": "4"}),
        (right, "spline-rough-gate.toml", "level 6", {}),
        (right, "spline-rough-gate.toml", "level 8", {"solver.level": "8"}),
    ):
        depth = depths(case, options)
        describe(f"{case}, {label}", depth)
        axes.plot(
            CHAINAGES,
            depth,
            label=label,
            linewidth=1,
            color={"level 6": "C0", "level 8": "C3"}.get(label, "0.7"),
        )
    left.plot([0, FRONT, FRONT, 20], [AHEAD, AHEAD, BEHIND, BEHIND], "k:", linewidth=1, label="exact")
    for axes, title in ((left, "Example 6.3 at 0.5 s"), (right, "Example 6.4 at 0.3 s")):
        axes.set(title=title, xlabel="Chainage (m)", ylabel="Depth (m)", xlim=(10, 20))
        axes.legend(frameon=False, loc="upper left")
    figure.savefig(image, dpi=72)


if __name__ == "__main__":
    main(sys.argv[1])
