#include "solvers/meshless/meshless.hpp"

#include <algorithm>
#include <array>

#include "numerics/compensated_sum.hpp"
#include "numerics/flush_to_zero.hpp"
#include "solvers/basin/initial_water.hpp"
#include "solvers/meshless/scheme.hpp"
#include "solvers/step_length.hpp"

namespace thalweg {
namespace meshless {
namespace {

constexpr auto meshless_fields = std::to_array<Field>({
    {Site::basin, Quantity::water_level},
    {Site::basin, Quantity::depth},
    {Site::basin, Quantity::velocity_x},
    {Site::basin, Quantity::velocity_y},
    {Site::basin, Quantity::bed_level},
    {Site::station, Quantity::water_level},
    {Site::station, Quantity::depth},
    {Site::station, Quantity::velocity_x},
    {Site::station, Quantity::velocity_y},
    {Site::station, Quantity::bed_level},
    {Site::boundary, Quantity::discharge},
});

/// The array behind a level, a depth or a velocity.
std::vector<double> Water::*column_for(Quantity quantity) {
  return quantity == Quantity::velocity_x   ? &Water::u
         : quantity == Quantity::velocity_y ? &Water::v
                                            : &Water::level;
}

class Meshless final : public Solver {
 public:
  Meshless(const Case& description, const Topology& topology, Basis basis, Log& log)
      : scheme_(description, std::make_shared<const Setup>(description, topology.basin, basis, log)) {}

  std::unique_ptr<Solver> clone() const override { return std::make_unique<Meshless>(*this); }

  void start(const Case& description, Log& /*log*/) override {
    BasinWater given = initial_basin_water(description, *setup().layout, cloud().places, cloud().bed);
    Water water(0);
    water.level = std::move(given.level);
    water.u = std::move(given.velocity_x);
    water.v = std::move(given.velocity_y);
    check_wet(water, description.origin.prefix() + "the initial level");
    const FlushToZero fast_tails;
    scheme_.start(description, std::move(water));
  }

  Step step(const Case& description, double time, double until, std::span<double> inflow,
            Log& /*log*/) override {
    const FlushToZero fast_tails;
    const StepRoom room = step_room(description, time, until);
    const double stable = scheme_.stable_step();
    Step taken{room.end_of_step(stable)};
    if (stable < std::min(room.longest, room.stop - time))
      taken.limit = {StepLimit::Cause::stability, cloud().node_of[scheme_.limiting_point()]};
    scheme_.step(description, time, taken.time, inflow);
    return taken;
  }

  void update_roughness(const Case& /*description*/, std::size_t /*reach*/) override {}  // it has no reaches
  void update_options(const Case& description) override {
    const FlushToZero fast_tails;
    scheme_.update_friction(description);
  }

  const NetworkPoints& points() const override { return no_network_; }
  std::span<const MapPoint> basin_places() const override { return setup().layout->mesh.nodes; }
  std::size_t cells() const override { return cloud().size(); }

  double storage() const override {
    CompensatedSum volume;
    for (std::size_t i = 0; i < cloud().size(); ++i)
      volume.add(setup().derivative->area[i] * (scheme_.water().level[i] - cloud().bed[i]));
    return volume.value();
  }

  std::span<const Field> fields() const override { return meshless_fields; }
  bool writable(Field field) const override {
    return field.site == Site::basin && field.quantity != Quantity::depth &&
           field.quantity != Quantity::bed_level;
  }

  void read(Field field, std::span<double> values) const override {
    if (field.site == Site::boundary) {
      std::ranges::copy(scheme_.discharges(), values.begin());
      return;
    }
    const std::vector<double>& column = scheme_.water().*column_for(field.quantity);
    const bool gauged = field.site == Site::station;
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double bed =
          gauged ? setup().stations[k].linear.of(cloud().bed) : cloud().bed[cloud().point_of[k]];
      const double value = gauged ? setup().stations[k].smooth.of(column) : column[cloud().point_of[k]];
      values[k] = field.quantity == Quantity::bed_level ? bed
                  : field.quantity == Quantity::depth   ? value - bed
                                                        : value;
    }
  }

  void write(Field field, std::span<const double> values) override {
    const auto column = column_for(field.quantity);
    Water water = scheme_.water();
    for (std::size_t k = 0; k < values.size(); ++k) (water.*column)[cloud().point_of[k]] = values[k];
    if (water.*column == scheme_.water().*column) return;
    check_wet(water, field.name());
    const FlushToZero fast_tails;
    scheme_.replace(water);
  }

  void save(State& state) const override { scheme_.save(state); }
  void restore(const State& state) override { scheme_.restore(state); }

 private:
  const Setup& setup() const { return scheme_.setup(); }
  const Cloud& cloud() const { return setup().cloud; }

  void check_wet(const Water& water, const std::string& what) const {
    std::size_t dry = 0;
    std::size_t driest = 0;
    const auto depth = [&](std::size_t i) { return water.level[i] - cloud().bed[i]; };
    for (std::size_t i = 0; i < cloud().size(); ++i) {
      if (depth(i) <= least_depth) ++dry;
      if (depth(i) < depth(driest)) driest = i;
    }
    if (dry == 0) return;
    fail(Status::unsupported,
         "{} leaves {} of the {} points dry, most of all {}, where the bed is at {:.6g} m and the water at "
         "{:.6g} m. {} needs water everywhere: deepen the bed, or use solver.method = \"finite-volume\"",
         what, dry, cloud().size(), setup().name_of(driest), cloud().bed[driest], water.level[driest],
         setup().method);
  }

  Scheme scheme_;
  NetworkPoints no_network_;
};

std::unique_ptr<Solver> make_with(Basis basis, const Case& description, const Topology& topology, Log& log) {
  if (!topology.basin || !description.reaches.empty()) {
    fail(Status::unsupported, "{}{} needs a basin, and cannot take reaches", description.origin.prefix(),
         description.solver.method);
  }
  return std::make_unique<Meshless>(description, topology, basis, log);
}

}  // namespace
}  // namespace meshless

std::unique_ptr<Solver> make_multiquadric(const Case& description, const Topology& topology, Log& log) {
  return meshless::make_with(meshless::Basis::multiquadric, description, topology, log);
}

std::unique_ptr<Solver> make_rbf_fd(const Case& description, const Topology& topology, Log& log) {
  return meshless::make_with(meshless::Basis::rbf_fd, description, topology, log);
}

}  // namespace thalweg
