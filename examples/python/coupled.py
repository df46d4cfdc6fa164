"""Drives a case through the Basic Model Interface: coupled.py CASE, where the case has one lateral."""

import sys

import numpy as np
from thalweg.bmi import ThalwegBmi

bmi = ThalwegBmi()
bmi.initialize(sys.argv[1])
levels = bmi.get_value_ptr("channel_station_water_surface__elevation")
bmi.set_value("channel_lateral_water__volume_inflow_rate", np.array([5.0]))
bmi.update_until(bmi.get_end_time())
print(dict(zip(bmi.model.names("station"), levels.tolist(), strict=True)))
bmi.finalize()
