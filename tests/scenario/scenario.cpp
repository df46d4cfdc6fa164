// scenario.c, through the C++ wrapper.
#include <array>
#include <cstdio>
#include <thalweg/thalweg.hpp>

namespace {

thalweg::Model describe() {
  const std::array<double, 6> offsets{0, 30, 34, 46, 50, 80};
  thalweg::Model model;
  model.add_reach("upper", "spring", "fork");
  model.add_section("upper", 0, offsets, std::vector<double>{9, 6, 3, 3, 6, 9}, 30, 50);
  model.add_section("upper", 3000, offsets, std::vector<double>{7, 4, 1, 1, 4, 7}, 30, 50);
  model.set_roughness("upper", 0, 0.03, 0.06);
  model.add_reach("lower", "fork", "sea");
  model.set_number("reach.lower.length", 2000);
  model.set_option("reach.lower.bed", "[[0, 1.0], [2000, -0.5]]");
  model.set_option("reach.lower.shape.type", "rectangle");
  model.set_number("reach.lower.shape.width", 25);
  model.set_number("reach.lower.manning", 0.025);
  model.add_structure("mill", "weir", "lower", 1000);
  model.set_number("structure.mill.crest", 1.75);
  model.add_boundary("spring");
  model.set_number("boundary.spring.discharge", 20);
  model.add_boundary("sea");
  model.set_series("boundary.sea.level", std::array{0.0, 7200.0}, std::array{1.5, 2.25});
  model.add_tide("sea", 7200, 0.25, 90);
  model.add_lateral("runoff", "upper", 500, 2500);
  model.add_station("town", "upper", 1500);
  model.add_station("quay", "lower", 1500);
  model.set_number("time.duration", 7200);
  model.set_number("time.step", 60);
  model.set_number("output.interval", 3600);
  return model;
}

void report(const thalweg::Model& model) {
  const std::vector<double> levels = model.field("station.water_level");
  const std::vector<double> discharges = model.field("station.discharge");
  std::printf("time %.17g\n", model.time());
  for (std::size_t i = 0; i < levels.size(); ++i)
    std::printf("level %.17g\ndischarge %.17g\n", levels[i], discharges[i]);
}

}  // namespace

int main() try {
  thalweg::Model model = describe();
  model.initialize();
  model.step();
  report(model);

  model.set_number("boundary.spring.discharge", 85.5);
  model.set_number("lateral.runoff.discharge", 4.25);
  model.run_until(3600);
  report(model);

  try {
    model.run_until(60);
  } catch (const thalweg::Error& error) {
    std::printf("refused %d\n", error.status() == THALWEG_ERROR_ARGUMENT ? 1 : 0);
  }
  model.run_until(7200);
  report(model);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
