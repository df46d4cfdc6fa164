#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace thalweg {

/// The ensemble square-root Kalman filter of Whitaker and Hamill (2002), which takes readings one at a time
/// and needs no random numbers.
class EnsembleFilter {
 public:
  /// How much of a reading's correction a variable takes.
  struct Weight {
    std::uint32_t row = 0;
    float share = 0;
  };

  /// A row of `members` values for each variable. What a gauge should read is a variable too.
  EnsembleFilter(std::vector<double> rows, std::size_t members);

  std::size_t rows() const { return values_.size() / members_; }
  std::span<double> row(std::size_t index) { return std::span(values_).subspan(index * members_, members_); }
  double mean(std::size_t index);
  double spread(std::size_t index);
  /// Stretches a row about its mean.
  void widen(std::size_t index, double factor);

  /// With no weights, every variable takes the whole correction.
  void correct(std::size_t observed_row, double reading, double error, std::span<const Weight> weights);
  /// Gives each variable back a share of the spread that it has lost (Whitaker and Hamill, 2012).
  void relax_to_prior_spread(double share);

 private:
  std::vector<double> values_;
  std::size_t members_;
  std::vector<double> prior_spread_;
};

/// The taper of Gaspari and Cohn (1999): 1 at no distance, and 0 from 1 on.
double taper(double distance);

}  // namespace thalweg
