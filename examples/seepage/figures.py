#!/usr/bin/env python3
"""Prints the figures of docs/elliptic.md, and draws its plot. Needs matplotlib."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from thalweg import Stretch, solve_elliptic

PLOT = Path(__file__).resolve().parents[2] / "docs/images/seepage.png"
DAM = [Stretch("north", "value", 12, 0, 30), Stretch("north", "value", 2, 50, 80)]
ZERO = [Stretch(side, "value", 0) for side in ("west", "east", "south", "north")]


def print_table_1() -> None:
    def bump(points: int) -> tuple[np.ndarray, np.ndarray]:
        x = np.linspace(0, 1, points)
        return x, x * (1 - x)

    (x, b), (_, source) = bump(101), bump(2049)
    exact = np.outer(b, b)
    for level in range(3, 7):
        solution = solve_elliptic(1, 1, ZERO, f=2 * np.add.outer(source, source), order=2, level=level)
        error = np.linalg.norm(solution.u(x, x[:, None]) - exact) / np.linalg.norm(exact)
        print(f"Table 1, j = {level - 1}: {error:.4g}")


def print_iterations() -> None:
    for order in (2, 3, 4):
        line = [solve_elliptic(1, 0, ZERO[:2], f=[1, 3, -2], order=order, level=j) for j in (8, 12, 16)]
        square = [solve_elliptic(1, 1, ZERO, f=[[1, 0], [3, -2]], order=order, level=j) for j in range(5, 10)]
        dam = [solve_elliptic(80, 10, DAM, order=order, level=j) for j in range(7, 11)]
        print(f"Order {order}: iterations", *([s.iterations for s in run] for run in (line, square, dam)))
        print("  q / (k H)", *(f"{s.inflow[0] / 10:.5f}" for s in dam))


def draw() -> None:
    x, y = np.linspace(0, 80, 321), np.linspace(0, 10, 41)
    solution = solve_elliptic(80, 10, DAM, level=9)
    du_dx, du_dy = solution.gradient(x, y[:, None])
    figure, axes = plt.subplots(figsize=(8, 2.4), layout="constrained")
    heads = axes.contour(x, y, solution.u(x, y[:, None]), levels=range(3, 12), colors="grey", linewidths=0.8)
    axes.clabel(heads, fmt="%d m", fontsize=7)
    seeds = [(40, height) for height in (1, 3, 5, 7, 9)]
    axes.streamplot(x, y, -du_dx, -du_dy, start_points=seeds, linewidth=0.8, density=5)
    axes.fill([30, 50, 36, 30], [10, 10, 14, 14], color="dimgrey")
    axes.fill_between([0, 30], 10, 13.5, color="lightblue")
    axes.fill_between([50, 80], 10, 10.6, color="lightblue")
    axes.set(xlim=(12, 68), ylim=(0, 14), xlabel="x (m)", ylabel="y (m)", aspect="equal")
    figure.savefig(PLOT, dpi=80)


if __name__ == "__main__":
    print_table_1()
    print_iterations()
    draw()
