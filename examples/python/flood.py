"""Routes a flood down a river built in code, pumps when the town is at risk, and tries other roughnesses."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import thalweg

HOUR = 3600


def describe(model: thalweg.Model) -> None:
    offsets = [0, 5, 40, 44, 60, 64, 100, 105]
    ground = np.array([11, 7.2, 7, 4, 4, 7, 7.2, 11])
    model.add_reach("river", "spring", "sea")
    model.add_section("river", 0, offsets, ground, left_bank=40, right_bank=64)
    model.add_section("river", 8000, offsets, ground - 4, left_bank=40, right_bank=64)
    model.set_roughness("river", 0, 0.03, 0.06)
    model.add_boundary("spring")
    model.set_series("boundary.spring.discharge", [0, 4 * HOUR, 12 * HOUR], [20, 120, 20])
    model.add_boundary("sea")
    model.set_number("boundary.sea.level", 2)
    model.add_lateral("pump", "river", 3000)
    model.add_station("town", "river", 3500)
    model.set_number("time.duration", 12 * HOUR)


def pump() -> None:
    with thalweg.Model() as model:
        describe(model)
        model.initialize()
        for hour in range(1, 13):
            model.run_until(hour * HOUR)
            (level,) = model.get_field("station.water_level")
            model.set_number("lateral.pump.discharge", -10 if level > 5 else 0)
            print(f"{hour:2} h  level at the town {level:.3f} m")
        print(f"pumped out {-model.get_field('lateral.volume')[0]:.0f} m3")


def sweep(model: thalweg.Model) -> None:
    def depth_at_peak(trial: thalweg.Model, manning: float) -> float:
        with trial:
            trial.set_roughness("river", 0, manning, 0.06)
            trial.run_until(4.5 * HOUR)
            return float(trial.get_field("station.depth")[0])

    with ThreadPoolExecutor() as pool:
        runs = [pool.submit(depth_at_peak, model.clone(), n) for n in (0.02, 0.03, 0.04)]
    print("depths", *(run.result() for run in runs))


def mistake(model: thalweg.Model) -> None:
    try:
        model.get_field("station.levle")
    except thalweg.ArgumentError as error:
        print("refused:", error)


if __name__ == "__main__":
    pump()
    with thalweg.Model() as river:
        describe(river)
        river.initialize()
        sweep(river)
        mistake(river)
