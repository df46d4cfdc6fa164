"""Runs the rbf-serre examples, prints the manual's figures for them, and draws its plot.

Needs the thalweg package and matplotlib:  python examples/waves/plot_rbf.py docs/images/rbf-serre.png
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import thalweg
from matplotlib.axes import Axes
from PIL import Image

WAVES = {
    "steep": (0.1, 0.5, 60),
    "low": (0.025, 0.5, 100),
    "long": (0.05, 1, 200),
}  # amplitude, depth, length
CELLS = (50, 100, 150, 200, 250, 300, 360, 400)
KERNELS = (
    "gaussian multiquadric inverse-multiquadric inverse-quadratic cubic quartic quintic thin-plate "
    "wendland-2 wendland-4 wendland-6"
)


def error(wave: str, cells: int = 400, **solver: str) -> float:
    """The largest error in the level at the end, over the amplitude. The shape is automatic unless given."""
    a, d, length = WAVES[wave]
    with thalweg.Model(Path(__file__).with_name(f"rbf-{wave}.toml")) as model:
        for key, value in ({"spacing": str(length / cells)} | solver).items():
            model.set_option(f"solver.{key}", value)
        model.initialize()
        model.run_until(2)
        x = model.get_field("network.chainage") - length / 2
        travelled = 2 * np.sqrt(model.get_number("physics.gravity") * (d + a))
        exact = a / np.cosh(np.sqrt(3 * a / (d + a)) / (2 * d) * (x - travelled)) ** 2
        return float(np.abs(model.get_field("network.water_level") - exact).max() / a)


def draw_collision(axes: Axes) -> None:
    with thalweg.Model(Path(__file__).with_name("rbf-collision.toml")) as model:
        model.initialize()
        before = [model.get_field(name)[0] for name in ("total.mass", "total.energy")]
        for time in np.arange(0, 37, 1.5):
            model.run_until(time)
            level = model.get_field("network.water_level")
            axes.plot(model.get_field("network.chainage"), time + 10 * level, "C0", linewidth=0.8)
        after = [model.get_field(name)[0] for name in ("total.mass", "total.energy")]
    print("collision, relative change of mass and energy:", np.divide(after, before) - 1)
    axes.set(title="A collision, and the walls", xlabel="Chainage (m)", ylabel="Time (s) + 10 level (m)")


def main(image: str) -> None:
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
    for wave, shape in zip(WAVES, "221", strict=True):
        errors = [error(wave, cells) for cells in CELLS]
        print(wave, *(f"{cells}: {e:.0e}" for cells, e in zip(CELLS, errors, strict=True)))
        print(f"  with the paper's shape: {error(wave, shape=shape):.0e}")
        left.semilogy(CELLS, errors, ".-", label=wave)
    for kernel in KERNELS.split():
        print(kernel, *(f"{n}: {error('low', kernel=kernel, stencil=n):.0e}" for n in ("0", "5", "9", "21")))
    left.set(title="Solitary waves at 2 s", xlabel="Cells", ylabel="Largest error / amplitude")
    left.legend(frameon=False)
    draw_collision(right)
    figure.savefig(image, dpi=80)
    Image.open(image).convert("RGB").quantize(32).save(image, optimize=True)


if __name__ == "__main__":
    main(sys.argv[1])
