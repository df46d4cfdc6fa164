#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>

#include "case/case.hpp"
#include "core/field.hpp"
#include "core/log.hpp"
#include "core/state.hpp"
#include "geometry/network_points.hpp"

namespace thalweg {

/// Why a step was shorter than the longest allowed, and where.
struct StepLimit {
  enum class Cause { accuracy, convergence, stability };

  Cause cause = Cause::accuracy;
  std::size_t point = 0;  ///< an index into the solver's points, which the nodes and then a basin's places
                          ///< follow; or a row of a table
};

struct Step {
  double time = 0;  ///< reached; exactly `until` when the step lands there
  std::optional<StepLimit> limit;
  std::int64_t iterations = 0;  ///< of the method's own solver, repeated attempts included
};

/// A numerical method at work on one model. Every call is given the same validated case that the solver was
/// made from, with its series counting from `time.start`; only its live options may have changed.
/// A call that throws leaves the solver as it was.
class Solver {
 public:
  virtual ~Solver() = default;
  /// Shares the geometry, and copies the rest.
  virtual std::unique_ptr<Solver> clone() const = 0;

  /// Sets the water to the case's initial or steady state at time 0. Called once, unless `restore` is.
  virtual void start(const Case& description, Log& log) = 0;

  /// Takes one step from `time`, no longer than `time.step`, on the way to `until`. `inflow` receives the
  /// volume that entered through each boundary, then through each lateral, then as rain if there is any.
  /// Allocates only to warn or fail.
  virtual Step step(const Case& description, double time, double until, std::span<double> inflow,
                    Log& log) = 0;

  /// Where processes share the cells, a step leaves each with only its own, and those at stations. This gives
  /// each of them all.
  virtual void gather() {}
  virtual bool shares_cells() const { return false; }

  /// Takes up a changed roughness on one reach; `update_options` follows. Other live options are read at each
  /// step.
  virtual void update_roughness(const Case& description, std::size_t reach) = 0;
  /// Follows any change of live options, for a solver that keeps a copy of them.
  virtual void update_options(const Case& /*description*/) {}

  virtual const NetworkPoints& points() const = 0;
  /// Where the `basin.*` fields stand, in metres: at the nodes of the basin's mesh or, with `on_faces`, in
  /// its faces, in their order.
  virtual std::span<const MapPoint> basin_places() const { return {}; }
  virtual bool on_faces() const { return false; }
  virtual std::size_t cells() const = 0;
  /// The volume of water in the model, from the state itself.
  virtual double storage() const = 0;

  virtual std::span<const Field> fields() const = 0;
  bool offers(Field field) const { return std::ranges::count(fields(), field) > 0; }
  virtual bool writable(Field field) const = 0;
  /// `values` has one place for each point or item of the field's site. Allocates nothing.
  virtual void read(Field field, std::span<double> values) const = 0;
  /// The values are finite. Writing back what was read changes nothing.
  virtual void write(Field field, std::span<const double> values) = 0;

  /// Allocates nothing when `state` has been saved to before.
  virtual void save(State& state) const = 0;
  virtual void restore(const State& state) = 0;
};

}  // namespace thalweg
