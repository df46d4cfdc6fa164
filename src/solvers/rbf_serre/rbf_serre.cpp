#include "solvers/rbf_serre/rbf_serre.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/flush_to_zero.hpp"
#include "solvers/channel/reading.hpp"
#include "solvers/channel/writing.hpp"
#include "solvers/rbf_serre/choose_derivative.hpp"
#include "solvers/rbf_serre/flume.hpp"
#include "solvers/rbf_serre/gauge.hpp"
#include "solvers/rbf_serre/scope.hpp"

namespace thalweg {
namespace rbf_serre {
namespace {

constexpr double default_tolerance = 1e-10;
constexpr double most_roughness = 0.01;
constexpr std::string_view remedy = "use solver.method = \"green-naghdi\"";

constexpr auto offered_fields = [] {
  std::array<Field, channel_fields.size() + 3> fields{
      {{Site::total, Quantity::mass}, {Site::total, Quantity::momentum}, {Site::total, Quantity::energy}}};
  std::ranges::copy(channel_fields, fields.begin() + 3);
  std::rotate(fields.begin(), fields.begin() + 3, fields.end());
  return fields;
}();

std::vector<double> equal_cells(const Case& description) {
  const Reach& reach = description.reaches[0];
  const double least = std::max(std::ceil(reach.end() / description.spacing_of(reach) - 1e-9), 4.0);
  const std::size_t cells = MirrorTransform::quick_size(static_cast<std::size_t>(least));
  std::vector<double> chainages(cells + 1, reach.end());
  for (std::size_t i = 0; i < cells; ++i)
    chainages[i] = reach.end() * static_cast<double>(i) / static_cast<double>(cells);
  return chainages;
}

class RbfSerre final : public Solver {
 public:
  RbfSerre(const Case& description, const Topology& topology, Log& log)
      : grid_(std::make_shared<NetworkGrid>(description, topology, equal_cells(description))),
        bed_(description.reaches[0].bed.at(0)),
        width_(description.reaches[0].shape.width.value()),
        flume_(choose_derivative(description, grid_->cells(), log), length(), description.physics.gravity) {
    for (const Station& station : description.stations) {
      const double share = std::clamp(station.chainage.value() / length(), 0.0, 1.0);
      gauges_.emplace_back(share * static_cast<double>(grid_->cells()), grid_->cells());
    }
  }

  std::unique_ptr<Solver> clone() const override { return std::make_unique<RbfSerre>(*this); }

  void start(const Case& description, Log& log) override {
    if (description.starts_steady()) {
      fail(Status::unsupported,
           "{}rbf-serre has no steady start between its walls: give initial.level or initial.depth",
           description.origin.prefix());
    }
    std::vector<double> depth;
    std::vector<double> discharge;
    for (const double x : points().chainage) {
      const Reading water = given_water(description, x);
      if (!water.wet()) {
        fail(Status::unsupported, "rbf-serre cannot start: the bed is dry at {}; {}",
             grid_->name(description, depth.size()), remedy);
      }
      depth.push_back(water.level - bed_);
      discharge.push_back(water.discharge / width_);
    }
    for (const SolitaryWave& wave : description.initial.solitary) {
      const double still = given_water(description, wave.chainage).level - bed_;
      const double celerity = wave.celerity(still, description.physics.gravity);
      for (std::size_t i = 0; i < depth.size(); ++i) {
        const double x = points().chainage[i];
        depth[i] += wave.elevation(x, still);
        // The wave's images bring its discharge smoothly to nothing at the walls.
        discharge[i] += celerity * (wave.elevation(x, still) - wave.elevation(-x, still) -
                                    wave.elevation(2 * length() - x, still));
      }
    }
    flume_.set_water(depth, discharge);
    check_resolution(0, log);
  }

  Step step(const Case& description, double time, double until, std::span<double> inflow, Log& log) override {
    check_walls(description);
    const FlushToZero fast_tails;
    const double tolerance = description.solver.tolerance.value_or(default_tolerance);
    const StepRoom room{time, until, std::min(description.time.step.value_or(until), flume_.stable_step())};
    const Step taken = control_.step(
        room, [&](double end) { return flume_.attempt(end - time, tolerance); },
        [&](std::size_t point, double /*dt*/) {
          fail(Status::solver,
               "at {:.9g} s rbf-serre cannot go on: no step meets solver.tolerance at {}, where the depth is "
               "{:.3g} "
               "m. Raise it or, if the wave breaks or the bed dries, {}",
               time, grid_->name(description, point), flume_.depth()[point], remedy);
        });
    std::ranges::fill(inflow, 0.0);
    check_resolution(taken.time, log);
    return taken;
  }

  void update_roughness(const Case& description, std::size_t reach) override {
    check_no_friction(description.reaches[reach]);
  }

  const NetworkPoints& points() const override { return grid_->points; }
  std::size_t cells() const override { return grid_->cells(); }
  double storage() const override { return width_ * flume_.volume(); }
  std::span<const Field> fields() const override { return offered_fields; }
  bool writable(Field field) const override { return is_channel_state(field); }

  void read(Field field, std::span<double> values) const override {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = value(field, i);
  }

  void write(Field field, std::span<const double> values) override {
    std::vector<double> depth(flume_.depth().begin(), flume_.depth().end());
    std::vector<double> discharge(flume_.discharge().begin(), flume_.discharge().end());
    bool changed = false;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (values[i] == value(field, i)) continue;
      changed = true;
      if (field.quantity == Quantity::discharge) {
        discharge[i] = values[i] / width_;
      } else {
        depth[i] = values[i] - (field.quantity == Quantity::depth ? 0 : bed_);
      }
      if (depth[i] <= dry_depth) {
        fail(Status::unsupported, "rbf-serre needs water everywhere, and {} leaves none at value {}: {}",
             field.name(), i, remedy);
      }
    }
    if (changed) flume_.set_water(depth, discharge);
  }

  void save(State& state) const override {
    flume_.save(state);
    control_.save(state);
  }

  void restore(const State& state) override {
    const StepControl control = StepControl::from(state);
    flume_.restore(state);
    control_ = control;
  }

 private:
  double length() const { return grid_->points.chainage.back(); }

  /// A point on a jump takes the mean of its sides.
  Reading given_water(const Case& description, double x) const {
    const auto at = [&](const Series& profile) {
      if (!profile.given()) return 0.0;
      return std::midpoint(x > 0 ? profile.before(x) : profile.at(x),
                           x < length() ? profile.at(x) : profile.before(x));
    };
    const InitialWater& own = description.reaches[0].initial;
    const InitialWater& common = description.initial.water;
    const InitialWater& surface = own.level.given() || own.depth.given() ? own : common;
    return {.bed = bed_,
            .level = surface.level.given() ? at(surface.level) : bed_ + at(surface.depth),
            .discharge = at(own.discharge.given() ? own.discharge : common.discharge)};
  }

  double value(Field field, std::size_t i) const {
    if (field.site == Site::boundary) return 0;
    if (field.site == Site::total) {
      if (field.quantity == Quantity::mass) return storage();
      return width_ * (field.quantity == Quantity::momentum ? flume_.momentum() : flume_.energy());
    }
    const bool gauged = field.site == Site::station;
    const double depth = gauged ? gauges_[i].even(flume_.depth()) : flume_.depth()[i];
    const double discharge = gauged ? gauges_[i].odd(flume_.discharge()) : flume_.discharge()[i];
    return Reading{bed_, bed_ + depth, width_ * depth, width_ * discharge}.value(field.quantity);
  }

  /// Nothing damps what the points cannot hold, so the user must hear of it.
  void check_resolution(double time, Log& log) {
    if (warned_ || flume_.roughness() <= most_roughness) return;
    warned_ = true;
    log.warn(
        "at {:.6g} s the surface has detail too fine for rbf-serre's spacing of {:.3g} m, and will ripple: "
        "reduce "
        "solver.spacing or, for a jump or a breaking wave, {}",
        time, points().chainage[1], remedy);
  }

  std::shared_ptr<const NetworkGrid> grid_;
  double bed_;
  double width_;
  Flume flume_;
  StepControl control_;
  std::vector<Gauge> gauges_;
  bool warned_ = false;
};

}  // namespace
}  // namespace rbf_serre

std::unique_ptr<Solver> make_rbf_serre(const Case& description, const Topology& topology, Log& log) {
  rbf_serre::check_scope(description);
  return std::make_unique<rbf_serre::RbfSerre>(description, topology, log);
}

}  // namespace thalweg
