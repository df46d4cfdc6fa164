#include "numerics/ensemble_filter.hpp"

#include <cmath>

namespace thalweg {

EnsembleFilter::EnsembleFilter(std::vector<double> rows, std::size_t members)
    : values_(std::move(rows)), members_(members), prior_spread_(values_.size() / members) {
  for (std::size_t i = 0; i < prior_spread_.size(); ++i) prior_spread_[i] = spread(i);
}

/// Exact where all members agree.
double EnsembleFilter::mean(std::size_t index) {
  const std::span<const double> values = row(index);
  double sum = 0;
  for (const double value : values) sum += value - values.front();
  return values.front() + sum / static_cast<double>(members_);
}

double EnsembleFilter::spread(std::size_t index) {
  const double centre = mean(index);
  double sum = 0;
  for (const double value : row(index)) sum += (value - centre) * (value - centre);
  return std::sqrt(sum / static_cast<double>(members_ - 1));
}

void EnsembleFilter::widen(std::size_t index, double factor) {
  const double centre = mean(index);
  for (double& value : row(index)) value += (factor - 1) * (value - centre);
}

//   K = cov(x, y) / (var y + R),    x += K (reading - mean y - a y'),    a = 1 / (1 + sqrt(R / (var y + R)))
void EnsembleFilter::correct(std::size_t observed_row, double reading, double error,
                             std::span<const Weight> weights) {
  const double expected = mean(observed_row);
  const double variance = std::pow(spread(observed_row), 2) + error * error;
  const double damping = 1 / (1 + error / std::sqrt(variance));
  std::vector<double> anomalies(row(observed_row).begin(), row(observed_row).end());
  for (double& anomaly : anomalies) anomaly -= expected;

  const auto correct_row = [&](std::size_t index, double share) {
    const std::span<double> values = row(index);
    double covariance = 0;
    for (std::size_t m = 0; m < members_; ++m) covariance += (values[m] - values.front()) * anomalies[m];
    const double gain = share * covariance / (static_cast<double>(members_ - 1) * variance);
    for (std::size_t m = 0; m < members_; ++m)
      values[m] += gain * (reading - expected - damping * anomalies[m]);
  };
  for (const auto [index, share] : weights) correct_row(index, share);
  for (std::size_t index = 0; index < rows() && weights.empty(); ++index) correct_row(index, 1);
}

void EnsembleFilter::relax_to_prior_spread(double share) {
  for (std::size_t i = 0; i < rows(); ++i) {
    const double now = spread(i);
    if (now > 0 && now < prior_spread_[i]) widen(i, 1 + share * (prior_spread_[i] - now) / now);
  }
}

double taper(double distance) {
  const double r = 2 * distance;
  if (!(r < 2)) return 0;
  if (r <= 1) return 1 + r * r * (-5.0 / 3 + r * (5.0 / 8 + r * (0.5 - 0.25 * r)));
  return std::fmax(4 - 2 / (3 * r) + r * (-5 + r * (5.0 / 3 + r * (5.0 / 8 + r * (-0.5 + r / 12)))), 0.0);
}

}  // namespace thalweg
