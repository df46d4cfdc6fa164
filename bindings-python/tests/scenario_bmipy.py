"""The scenario of tests/scenario/scenario.c, through the bmipy class."""

from pathlib import Path

import numpy as np
from scenario_python import play
from thalweg.bmi import ThalwegBmi


def change():
    bmi.set_value("channel_boundary_water__volume_inflow_rate", np.array([85.5]))
    bmi.set_value("channel_lateral_water__volume_inflow_rate", np.array([4.25]))


def read():
    discharges = bmi.get_value("channel_station_water__volume_flow_rate", np.empty(2))
    return bmi.get_current_time(), levels, discharges


bmi = ThalwegBmi()
bmi.initialize(Path(__file__).parents[2] / "tests/scenario/case.toml")
levels = bmi.get_value_ptr("channel_station_water_surface__elevation")
play(bmi.update, change, bmi.update_until, read)
bmi.finalize()
