#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "numerics/band_matrix.hpp"
#include "solvers/channel/reading.hpp"
#include "solvers/spline_wavelet/reach_splines.hpp"

namespace thalweg::spline_wavelet {

/// Water shallower than this, in m, counts as a dry bed.
inline constexpr double least_depth = 1e-3;

/// Spline coefficients, one for each point of the grid.
struct Water {
  std::vector<double> level;
  std::vector<double> discharge;
};

/// Why some water is beyond the method, and where.
struct Fault {
  enum class Kind { dry, supercritical_end, unsolved };

  Kind kind = Kind::unsolved;
  std::size_t point = 0;
};

/// The largest change of a level over the depth, or of a velocity over the celerity, and where it is.
struct Change {
  double size = 0;
  std::size_t point = 0;
};

/// What came of an attempt at a step.
struct Outcome {
  std::optional<Fault> fault;
  Change change;
  Change error;  ///< the distance from a step of one order less
  int iterations = 0;
};

/// The Saint-Venant equations in Galerkin form. Attempts leave the water alone until one is kept.
class Scheme {
 public:
  Scheme(const Case& description, const Topology& topology);

  const Channel& channel() const { return channel_; }
  const ReachSplines& splines() const { return *splines_; }
  const std::vector<double>& bed() const { return bed_; }
  const Water& water() const { return water_; }
  void set_water(Water water) { water_ = std::move(water); }
  void update_roughness(const Case& description);

  Reading reading(const Water& water, const Sample& at) const {
    const double bed = at.value_of(bed_);
    const double level = at.value_of(water.level);
    return {bed, level, section_.area_at(level - bed), at.value_of(water.discharge)};
  }
  double storage() const;
  double boundary_inflow(std::size_t boundary) const;
  std::optional<Fault> fault_in(const Water& water) const;
  /// The time that the fastest wave takes to cross an interval.
  double crossing_time() const;
  bool jolts(const Case& description, double start, double end) const;

  /// A step of second order, or if `damped` a fully implicit one.
  Outcome attempt(const Case& description, double start, double end, bool damped);
  /// A fully implicit step under the forcing at time 0.
  Outcome relax(const Case& description, double dt);
  void keep() { std::swap(water_, next_); }
  /// The volume that the last attempt let in through each boundary, then each lateral.
  std::span<const double> entered() const { return entered_; }

 private:
  /// One implicit solve of  U + tau R(U) = base,  with the forcing at `time`.
  struct Stage {
    double tau = 0;
    double time = 0;
    bool settling = false;
  };
  struct End {
    std::size_t boundary = 0;
    std::size_t point = 0;
    double inward = 1;  ///< turns a discharge along the reach into an inflow
  };
  /// The conserved quantities at a Gauss point.
  struct Conserved {
    double area = 0;
    double discharge = 0;
  };
  /// The continuity equation at an end, without the flow through the end itself.
  struct EndBalance {
    double volume = 0;
    std::size_t first = 0;
    std::array<double, std::size_t{2} * most_spline_order> slopes{};  ///< by the unknowns from `first` on
  };

  // scheme.cpp
  double celerity(const Reading& at) const;
  double wave_speed(const Reading& at) const { return std::abs(at.discharge) / at.area + celerity(at); }
  template <typename Difference>
  Change largest(const Difference& difference) const;

  // scheme_step.cpp
  void begin();
  Change whole_change() const;
  void solve(const Case& description, const Stage& stage, Outcome& outcome);
  void sense_fronts(const Water& water, bool settling);
  void spread_laterals();

  // scheme_rows.cpp
  template <std::size_t Order>
  void add_interval(std::size_t interval, double tau);
  void add_intervals(double tau);
  EndBalance close_end(const End& end, const Boundary& boundary, const Stage& stage);

  std::shared_ptr<const ReachSplines> splines_;
  Channel channel_;
  Band section_;
  bool shock_viscosity_;
  std::array<End, 2> ends_;
  std::vector<double> bed_;
  std::vector<double> gauss_bed_;        ///< at each Gauss point
  std::vector<double> manning_squared_;  ///< likewise
  Water water_;

  // The work of an attempt
  Water next_;
  Water between_;  ///< after the first stage
  std::vector<Conserved> base_;
  std::vector<double> viscosity_;  ///< on each interval
  std::vector<double> split_;      ///< the level as a coarser spline and wavelets
  std::vector<double> volumes_;    ///< of one stage, through each boundary and lateral
  std::vector<double> entered_;
  std::vector<double> gathered_;  ///< the stage's lateral volume above each chainage, as a spline
  BandMatrix jacobian_;           ///< level and discharge take turns, as do continuity and momentum
  std::vector<double> residual_;
};

/// `difference(i)` gives a level and a discharge at point i.
template <typename Difference>
Change Scheme::largest(const Difference& difference) const {
  Change found;
  for (std::size_t i = 0; i < bed_.size(); ++i) {
    const Reading at = reading(water_, splines_->points()[i]);
    const auto [level, discharge] = difference(i);
    if (!std::isfinite(level + discharge)) return {std::numeric_limits<double>::infinity(), i};
    const double size =
        std::max(std::abs(level) / (at.level - at.bed), std::abs(discharge) / (at.area * celerity(at)));
    if (size > found.size) found = {size, i};
  }
  return found;
}

}  // namespace thalweg::spline_wavelet
