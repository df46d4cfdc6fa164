"""The scenario of tests/scenario/scenario.c."""

import thalweg


def describe(model):
    offsets = [0, 30, 34, 46, 50, 80]
    model.add_reach("upper", "spring", "fork")
    model.add_section("upper", 0, offsets, [9, 6, 3, 3, 6, 9], 30, 50)
    model.add_section("upper", 3000, offsets, [7, 4, 1, 1, 4, 7], 30, 50)
    model.set_roughness("upper", 0, 0.03, 0.06)
    model.add_reach("lower", "fork", "sea")
    model.set_number("reach.lower.length", 2000)
    model.set_option("reach.lower.bed", "[[0, 1.0], [2000, -0.5]]")
    model.set_option("reach.lower.shape.type", "rectangle")
    model.set_number("reach.lower.shape.width", 25)
    model.set_number("reach.lower.manning", 0.025)
    model.add_structure("mill", "weir", "lower", 1000)
    model.set_number("structure.mill.crest", 1.75)
    model.add_boundary("spring")
    model.set_number("boundary.spring.discharge", 20)
    model.add_boundary("sea")
    model.set_series("boundary.sea.level", [0, 7200], [1.5, 2.25])
    model.add_tide("sea", 7200, 0.25, 90)
    model.add_lateral("runoff", "upper", 500, 2500)
    model.add_station("town", "upper", 1500)
    model.add_station("quay", "lower", 1500)
    model.set_number("time.duration", 7200)
    model.set_number("time.step", 60)
    model.set_number("output.interval", 3600)


def report(time, levels, discharges):
    print("time", time)
    for level, discharge in zip(levels, discharges, strict=True):
        print(f"level {level:.17g}\ndischarge {discharge:.17g}")


def play(step, change, run_until, read):
    step()
    report(*read())
    change()
    run_until(3600)
    report(*read())
    try:
        run_until(60)
    except thalweg.Error as error:
        print("refused", int("60" in str(error)))
    run_until(7200)
    report(*read())


def main():
    def change():
        model.set_number("boundary.spring.discharge", 85.5)
        model.set_number("lateral.runoff.discharge", 4.25)

    def read():
        return model.time, model.get_field("station.water_level"), model.get_field("station.discharge")

    with thalweg.Model() as model:
        describe(model)
        model.initialize()
        play(model.step, change, model.run_until, read)


if __name__ == "__main__":
    main()
