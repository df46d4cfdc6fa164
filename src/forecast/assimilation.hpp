#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "forecast/members.hpp"
#include "io/text/json.hpp"
#include "numerics/ensemble_filter.hpp"

namespace thalweg {

/// Corrects the members' water and parameters by the readings of gauges: docs/assimilation.md. Every process
/// works out the whole correction, so the bits do not depend on how many there are.
class Assimilation {
 public:
  Assimilation(const Members& members, Log& log);

  /// The first time beyond `time` at which it makes a correction, if there is one.
  std::optional<double> next_after(const Members& members, double time) const;
  /// By the readings at the members' time.
  void correct(Members& members, Log& log, const Run::Observer& observer);

  OrderedJson summary(const Members& members) const;

 private:
  struct Gauge {
    std::size_t station = 0;
    std::size_t kind = 0;  ///< among the `gauged`
    ReadingError error;
    std::vector<EnsembleFilter::Weight> weights;  ///< none without a radius
  };
  /// The rows of the filter: the values of the fields, then the parameters, then the gauges.
  struct Layout {
    std::vector<std::pair<Field, std::size_t>> fields;  ///< with their sizes
    std::size_t water_rows = 0;
    std::vector<std::size_t> parameters;
    std::vector<Gauge> gauges;

    std::size_t row_of_gauge(std::size_t gauge) const { return water_rows + parameters.size() + gauge; }
  };
  struct Tally {
    std::size_t used = 0;
    std::size_t rejected = 0;
    double squares_before = 0;  ///< of the mean's error, over the readings that were used
    double squares_after = 0;
  };

  static void localise(const Simulation& prototype, double radius, Layout& layout);
  static std::optional<double> reading_of(const Case& description, const Gauge& gauge, double time);
  EnsembleFilter gather_rows(const Members& members) const;
  void filter_rows(const Members& members, EnsembleFilter& filter, Log& log);
  void write_water(EnsembleFilter& filter, std::size_t column, Simulation& simulation) const;

  std::shared_ptr<const Layout> layout_;
  std::vector<Tally> tallies_;  ///< by gauge
  std::size_t corrections_ = 0;
};

}  // namespace thalweg
