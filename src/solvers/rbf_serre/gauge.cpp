#include "solvers/rbf_serre/gauge.hpp"

#include <cmath>

namespace thalweg::rbf_serre {

// The barycentric formula, whose weights on equal cells are binomial coefficients of alternating sign.
Gauge::Gauge(double place, std::size_t cells) {
  constexpr std::size_t arm = 32;
  if (std::abs(place - std::round(place)) < 1e-14) {
    terms_.push_back({static_cast<std::size_t>(std::round(place)), 1, false});
    return;
  }
  const double before = std::floor(place);
  const std::size_t period = 2 * cells;
  const std::size_t first = static_cast<std::size_t>(before) + arm * period + 1 - arm;
  double binomial = 1;
  double total = 0;
  for (std::size_t j = 0; j < 2 * arm; ++j) {
    const std::size_t point = (first + j) % period;
    const double weight = binomial / (place - (before + static_cast<double>(j + 1) - arm));
    terms_.push_back({point > cells ? period - point : point, weight, point > cells});
    total += weight;
    binomial *= -static_cast<double>(2 * arm - 1 - j) / static_cast<double>(j + 1);
  }
  for (Term& term : terms_) term.weight /= total;
}

double Gauge::even(std::span<const double> values) const {
  double sum = 0;
  for (const Term& term : terms_) sum += term.weight * values[term.point];
  return sum;
}

double Gauge::odd(std::span<const double> values) const {
  double sum = 0;
  for (const Term& term : terms_) sum += (term.image ? -term.weight : term.weight) * values[term.point];
  return sum;
}

}  // namespace thalweg::rbf_serre
