// Runs a river to the eve of its flood, then asks what a rougher channel would do to the peak.
// Usage: what_if examples/river/case.toml
#include <algorithm>
#include <iostream>
#include <thalweg/thalweg.hpp>

namespace {

double peak_level(thalweg::Model model, const std::string& station) {  // takes a clone
  const std::size_t index = model.index("station", station);
  std::vector<double> levels = model.field("station.water_level");
  double peak = levels[index];
  while (model.time() < model.number("time.duration")) {
    model.step();
    model.field("station.water_level", levels);
    peak = std::max(peak, levels[index]);
  }
  return peak;
}

}  // namespace

int main(int argc, char** argv) try {
  thalweg::Model river(argc > 1 ? argv[1] : "case.toml");
  river.on_log([](int /*severity*/, std::string_view message) { std::cerr << message << '\n'; });
  river.initialize();
  river.run_until(6 * 3600);

  const double as_it_is = peak_level(river, "gauge");
  river.set_number("reach.upper.manning", 0.05);
  const double overgrown = peak_level(river, "gauge");
  std::cout << "Weeds raise the peak by " << overgrown - as_it_is << " m\n";
  return overgrown > as_it_is ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
