#include "model/coupling/coupled.hpp"

#include <algorithm>
#include <unordered_map>

#include "model/coupling/exchange.hpp"
#include "model/coupling/network_case.hpp"
#include "solvers/semi_implicit/semi_implicit.hpp"
#include "solvers/step_length.hpp"

namespace thalweg {
namespace coupling {
namespace {

constexpr double most_basin_steps = 32;   // in one of the network's, so that a flood is soon felt at a bank
constexpr double tolerated_excess = 1.5;  // of a step over what the openings turn out to bear
constexpr Field link_discharge{Site::link, Quantity::discharge};
constexpr Field station_level{Site::station, Quantity::water_level};

/// A solver that is cloned when it is copied.
template <typename Kind>
struct Side : std::unique_ptr<Kind> {
  explicit Side(std::unique_ptr<Kind> made) : std::unique_ptr<Kind>(std::move(made)) {}
  Side(const Side& other) : std::unique_ptr<Kind>(static_cast<Kind*>(other->clone().release())) {}
};

std::unique_ptr<Exchange::Basin> basin_with_inlets(const Case& description, const Topology& topology,
                                                   Openings& openings, Log& log) {
  std::vector<finite_volume::InletPlace> places;
  places.reserve(openings.thresholds.size());
  for (const Threshold& threshold : openings.thresholds) places.push_back({threshold.face, threshold.shore});
  auto basin = finite_volume::make_basin_solver(description, topology, places, log);
  openings.measure(*basin);
  return basin;
}

/// The network steps first, against the basin's foreseen response. The basin then follows in steps of its
/// own, and is given the very volumes that the network gave up.
class Coupled final : public Solver {
 public:
  Coupled(const Case& description, const Topology& topology, const std::shared_ptr<Openings>& openings,
          Log& log)
      : openings_(openings),
        basin_(basin_with_inlets(description, topology, *openings, log)),
        own_(description, topology, *openings),
        network_(make_ported_network(own_.description, own_.topology, own_.ports, log)),
        exchange_(openings, description.physics.gravity),
        first_face_(network_->points().size() + topology.nodes.size()),
        network_inflow_(own_.boundaries.size() + own_.laterals.size()),
        basin_inflow_(description.boundaries.size() + description.laterals.size() +
                      (description.physics.rain.given() ? 1 : 0)),
        station_levels_(description.stations.size()),
        items_(std::max({own_.description.stations.size(), own_.description.structures.size(),
                         own_.description.storages.size(), own_.boundaries.size()})) {
    fields_.assign(network_->fields().begin(), network_->fields().end());
    for (const Field field : basin_->fields()) {
      if (field.site != Site::total && !network_->offers(field)) fields_.push_back(field);
    }
    fields_.push_back(link_discharge);
    name_nodes(topology);
  }

  std::unique_ptr<Solver> clone() const override { return std::make_unique<Coupled>(*this); }

  void start(const Case& description, Log& log) override {
    Case for_basin = description;
    for_basin.initial.water.depth = {};  // that of the rivers is not meant for their floodplains
    basin_->start(for_basin, log);
    sense();
    own_.start_against(*openings_, network_->ports());
    network_->start(own_.description, log);
    exchange_.begin(network_->ports());
    save(before_);  // makes room
  }

  Step step(const Case& description, double time, double until, std::span<double> inflow, Log& log) override {
    save(before_);
    try {
      Step taken = step_network(time, until, log);
      follow_in_basin(description, time, taken, inflow, log);
      return taken;
    } catch (...) {
      restore_parts(before_);
      throw;
    }
  }

  void update_roughness(const Case& description, std::size_t reach) override {
    Reach& own = own_.description.reaches[reach];
    own.manning = description.reaches[reach].manning;
    own.overbank_manning = description.reaches[reach].overbank_manning;
    network_->update_roughness(own_.description, reach);
  }
  void update_options(const Case& description) override {
    own_.follow(description);
    network_->update_options(own_.description);
    basin_->update_options(description);
  }

  const NetworkPoints& points() const override { return network_->points(); }
  std::span<const MapPoint> basin_places() const override { return basin_->basin_places(); }
  bool on_faces() const override { return true; }
  std::size_t cells() const override { return network_->cells() + basin_->cells(); }
  double storage() const override { return network_->storage() + basin_->storage() + exchange_.in_transit(); }

  std::span<const Field> fields() const override { return fields_; }
  bool writable(Field field) const override {
    return field.site == Site::basin ? basin_->writable(field) : network_->writable(field);
  }

  void read(Field field, std::span<double> values) const override {
    if (field == link_discharge) return exchange_.read_link_discharges(values);
    if (field.site == Site::network) return network_->read(field, values);
    if (basin_->offers(field)) {
      basin_->read(field, values);
    } else {
      std::ranges::fill(values, 0);
    }
    if (!network_->offers(field)) return;
    const std::span<const double> own = read_items(field);
    if (field.site == Site::station || field.site == Site::boundary) {
      const std::vector<std::size_t>& places = field.site == Site::station ? own_.stations : own_.boundaries;
      for (std::size_t i = 0; i < places.size(); ++i) values[places[i]] = own[i];
    } else {
      std::copy_n(own.begin(), values.size(), values.begin());
    }
    if (field != Field{Site::structure, Quantity::discharge}) return;
    for (const std::size_t pump : own_.turned) values[pump] = 0 - values[pump];
  }

  void write(Field field, std::span<const double> values) override {
    if (field.site == Site::basin) return basin_->write(field, values);
    if (field.site == Site::network) return network_->write(field, values);
    const std::span<double> all = read_items(field);
    std::ranges::copy(values, all.begin());
    network_->write(field, all);
  }

  void save(State& state) const override {
    network_->save(state);
    basin_->save(state);
    exchange_.save(state);
  }

  void restore(const State& state) override {
    if (before_.arrays().empty()) {  // in the place of `start`, so there is nothing to keep
      restore_parts(state);
      return save(before_);
    }
    save(before_);
    try {
      restore_parts(state);
    } catch (...) {
      restore_parts(before_);
      throw;
    }
  }

 private:
  /// A hidden node goes by the name of its first face.
  void name_nodes(const Topology& topology) {
    const std::size_t points = network_->points().size();
    places_of_nodes_.resize(own_.topology.nodes.size(), first_face_);
    for (std::size_t p = 0; p < own_.ports.size(); ++p) {
      if (const std::span<const Threshold> thresholds = openings_->of(openings_->all[p]); !thresholds.empty())
        places_of_nodes_[own_.ports[p].node] += thresholds.front().face;
    }
    std::unordered_map<std::string_view, std::size_t> named;
    for (const std::string& name : topology.nodes) named.emplace(name, points + named.size());
    for (std::size_t n = 0; n < places_of_nodes_.size(); ++n) {
      if (const auto found = named.find(own_.topology.nodes[n]); found != named.end())
        places_of_nodes_[n] = found->second;
    }
  }

  void sense() {
    if (own_.description.stations.size() > own_.stations.size()) basin_->read(station_level, station_levels_);
    exchange_.sense(*basin_, station_levels_, network_->ports());
  }

  /// A step in which an opening begins to run may turn out too long for it, and is then taken again.
  Step step_network(double time, double until, Log& log) {
    sense();
    Exchange::Pace pace = exchange_.pace();
    const double basin_limit = most_basin_steps * basin_->stable_step();
    for (std::int64_t iterations = 0;;) {
      const double longest = std::min(pace.step, basin_limit);
      const double stop = StepRoom{time, until, longest}.end_of_step(longest);
      Step taken = network_->step(own_.description, time, stop, network_inflow_, log);
      taken.iterations = iterations += taken.iterations;
      const Exchange::Pace borne = exchange_.pace_of(network_->ports(), taken.time - time);
      if (taken.time - time > tolerated_excess * borne.step) {
        network_->restore(before_);
        pace = borne;
        continue;
      }
      if (const std::size_t points = network_->points().size(); taken.limit && taken.limit->point >= points) {
        taken.limit->point = places_of_nodes_.at(taken.limit->point - points);
      } else if (!taken.limit && taken.time == stop && stop < until && pace.step < basin_limit) {
        taken.limit = {StepLimit::Cause::stability, first_face_ + pace.face};
      }
      return taken;
    }
  }

  /// The cell that holds the basin back is named before an opening, as it is what costs the time.
  void follow_in_basin(const Case& description, double time, Step& taken, std::span<double> inflow,
                       Log& log) {
    exchange_.hand_over(network_->ports(), taken.time - time, *basin_);
    std::ranges::fill(inflow, 0);
    for (double now = time; now < taken.time;) {
      const Step part = basin_->step(description, now, taken.time, basin_inflow_, log);
      now = part.time;
      for (std::size_t i = 0; i < inflow.size(); ++i) inflow[i] += basin_inflow_[i];
      if (part.limit && (!taken.limit || taken.limit->cause == StepLimit::Cause::stability))
        taken.limit = {part.limit->cause, first_face_ + part.limit->point};
    }
    exchange_.settle(*basin_, taken.time - time);
    for (std::size_t b = 0; b < own_.boundaries.size(); ++b) inflow[own_.boundaries[b]] = network_inflow_[b];
    for (std::size_t l = 0; l < own_.laterals.size(); ++l)
      inflow[description.boundaries.size() + own_.laterals[l]] = network_inflow_[own_.boundaries.size() + l];
  }

  /// Of the network's items, the hidden ones too.
  std::span<double> read_items(Field field) const {
    const Case& own = own_.description;
    const std::size_t size = field.site == Site::station     ? own.stations.size()
                             : field.site == Site::structure ? own.structures.size()
                             : field.site == Site::storage   ? own.storages.size()
                                                             : own.boundaries.size();
    const std::span<double> values = std::span(items_).first(size);
    network_->read(field, values);
    return values;
  }

  void restore_parts(const State& state) {
    exchange_.restore(state);
    network_->restore(state);
    basin_->restore(state);
  }

  std::shared_ptr<const Openings> openings_;
  Side<Exchange::Basin> basin_;
  NetworkCase own_;
  Side<PortedNetwork> network_;
  Exchange exchange_;
  std::vector<Field> fields_;
  std::size_t first_face_;                    ///< among the places of a StepLimit
  std::vector<std::size_t> places_of_nodes_;  ///< likewise, of the network's

  State before_;  ///< the step that is under way
  std::vector<double> network_inflow_;
  std::vector<double> basin_inflow_;
  std::vector<double> station_levels_;
  mutable std::vector<double> items_;
};

}  // namespace
}  // namespace coupling

std::unique_ptr<Solver> make_coupled(const Case& description, const Topology& topology, Log& log) {
  return std::make_unique<coupling::Coupled>(
      description, topology, std::make_shared<coupling::Openings>(description, topology), log);
}

}  // namespace thalweg
