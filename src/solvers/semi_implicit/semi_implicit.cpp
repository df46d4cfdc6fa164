#include "solvers/semi_implicit/semi_implicit.hpp"

#include <cmath>

#include "solvers/channel/channel_warnings.hpp"
#include "solvers/channel/initial_water.hpp"
#include "solvers/channel/reading.hpp"
#include "solvers/channel/steady_guess.hpp"
#include "solvers/channel/writing.hpp"
#include "solvers/semi_implicit/readings.hpp"
#include "solvers/semi_implicit/stepper.hpp"

namespace thalweg {
namespace semi_implicit {
namespace {

constexpr Field storage_level{Site::storage, Quantity::water_level};

constexpr auto own_fields = [] {
  constexpr auto more = std::to_array<Field>({{Site::structure, Quantity::setting},
                                              storage_level,
                                              {Site::storage, Quantity::depth},
                                              {Site::storage, Quantity::volume}});
  std::array<Field, channel_fields.size() + more.size()> all{};
  std::ranges::copy(more, std::ranges::copy(channel_fields, all.begin()).out);
  return all;
}();

class SemiImplicit final : public PortedNetwork {
 public:
  SemiImplicit(const Case& description, const Topology& topology, std::span<const Port> ports, Log& log)
      : scheme_(description, topology), warnings_(description) {
    scheme_.open(ports);
    scheme_.channel().check_roughness(description, log);
  }

  std::unique_ptr<Solver> clone() const override { return std::make_unique<SemiImplicit>(*this); }

  std::span<Port> ports() override { return scheme_.ports(); }

  void start(const Case& description, Log& log) override {
    const bool steady = description.starts_steady();
    const ChannelWater water = steady
                                   ? guess_steady_flow(description, scheme_.channel(), scheme_.structures())
                                   : initial_water(description, scheme_.channel());
    scheme_.set_levels(water.level, water.node_level);
    const std::optional<std::size_t> too_thin = scheme_.set_discharges(water.discharge);
    if (steady) {
      find_steady_flow(description, scheme_, log);
    } else {
      control_.damp();
      if (too_thin) {
        log.warn("the initial discharge is reduced where the water is too shallow to carry it, as at {}",
                 scheme_.grid().name(description, *too_thin));
      }
    }
    scheme_.structures().begin(description, SchemeGauges(scheme_));
    scheme_.forget_trend(description, 0);
    scheme_.note_arrivals();
    check_levels(description, 0, log);
  }

  Step step(const Case& description, double time, double until, std::span<double> inflow, Log& log) override {
    StepRoom room = step_room(description, time, until);
    scheme_.structures().narrow(description, room);
    const Step taken = take_step(description, scheme_, control_, room, inflow);
    warnings_.check_withdrawals(description, inflow, time, taken.time, log);
    check_levels(description, taken.time, log);
    return taken;
  }

  void update_roughness(const Case& description, std::size_t reach) override {
    scheme_.update_roughness(description, reach);
  }
  void update_options(const Case& /*description*/) override { scheme_.take_up_roughness(); }

  const NetworkPoints& points() const override { return scheme_.grid().points; }
  std::size_t cells() const override { return scheme_.grid().cells(); }
  double storage() const override { return scheme_.storage(); }
  std::span<const Field> fields() const override { return own_fields; }

  bool writable(Field field) const override { return is_channel_state(field) || field == storage_level; }

  void read(Field field, std::span<double> values) const override { read_field(scheme_, field, values); }

  void write(Field field, std::span<const double> values) override {
    std::vector<double> now(values.size());
    read(field, now);
    if (std::ranges::equal(now, values)) return;
    if (field == storage_level) {
      write_storages(values, now);
    } else if (field.quantity == Quantity::discharge) {
      write_discharges(values, now);
    } else {
      write_levels(values, now, field.quantity == Quantity::depth);
    }
    control_.damp();
  }

  void save(State& state) const override {
    scheme_.save(state);
    control_.save(state);
  }

  void restore(const State& state) override {
    const StepControl control = StepControl::from(state);
    scheme_.restore(state);
    control_ = control;
  }

 private:
  void check_levels(const Case& description, double time, Log& log) {
    warnings_.check_levels(description, scheme_.channel(), scheme_.columns().all(column::level), time, log);
    for (std::size_t b = 0; b < description.boundaries.size(); ++b) {
      const double level = scheme_.nodes()[scheme_.grid().topology.boundary_node[b]].level;
      warnings_.check_rating(description, b, level, time, log);
    }
  }

  void write_discharges(std::span<const double> values, std::span<const double> now) {
    std::vector<double> faces(values.size(), unchanged);
    for (std::size_t i = 0; i + 1 < values.size(); ++i) {
      if (values[i] != now[i] || values[i + 1] != now[i + 1]) faces[i] = 0.5 * (values[i] + values[i + 1]);
    }
    scheme_.set_discharges(faces);
  }

  void write_levels(std::span<const double> values, std::span<const double> now, bool as_depth) {
    move_levels(changed_levels(scheme_.channel(), values, now, as_depth), {});
  }

  void write_storages(std::span<const double> values, std::span<const double> now) {
    std::vector<double> levels(scheme_.nodes().size(), unchanged);
    for (std::size_t s = 0; s < values.size(); ++s) {
      if (values[s] != now[s]) levels[scheme_.grid().topology.storage_node[s]] = values[s];
    }
    move_levels({}, levels);
  }

  /// The discharges stay as they are.
  void move_levels(std::span<const double> levels, std::span<const double> node_levels) {
    const std::span<const double> flows = scheme_.columns().all(column::discharge);
    const std::vector<double> kept(flows.begin(), flows.end());
    scheme_.set_levels(levels, node_levels);
    scheme_.set_discharges(kept);
  }

  Scheme scheme_;
  StepControl control_;
  ChannelWarnings warnings_;
};

}  // namespace
}  // namespace semi_implicit

std::unique_ptr<Solver> make_semi_implicit(const Case& description, const Topology& topology, Log& log) {
  return make_ported_network(description, topology, {}, log);
}

std::unique_ptr<PortedNetwork> make_ported_network(const Case& description, const Topology& topology,
                                                   std::span<const Port> ports, Log& log) {
  return std::make_unique<semi_implicit::SemiImplicit>(description, topology, ports, log);
}

}  // namespace thalweg
