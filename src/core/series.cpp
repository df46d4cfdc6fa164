#include "core/series.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace thalweg {
namespace {

/// The value at `where`, which lies just before point `next`.
double interpolate(const Series& series, std::vector<double>::const_iterator next, double where) {
  const auto i = static_cast<std::size_t>(next - series.x.begin());
  if (i == 0) return series.y.front();
  if (i == series.x.size()) return series.y.back();
  return std::lerp(series.y[i - 1], series.y[i], (where - series.x[i - 1]) / (series.x[i] - series.x[i - 1]));
}

/// The mean over [from, to], given the mean `piece(a, b)` over any stretch with no point inside it.
template <typename Piece>
double piecewise_mean(const Series& series, double from, double to, Piece piece) {
  double next = series.next_point(from);
  if (next >= to) return piece(from, to);
  double sum = 0;
  for (double start = from; start < to; start = next) {
    next = std::min(series.next_point(start), to);
    sum += piece(start, next) * (next - start);
  }
  return sum / (to - from);
}

}  // namespace

bool Series::covers(double from, double to) const {
  if (x.empty()) return given();
  const double rounding = 1e-12 * std::max(std::abs(from), std::abs(to));
  return x.front() <= from + rounding && x.back() >= to - rounding;
}

double Series::at(double where) const {
  return interpolate(*this, std::upper_bound(x.begin(), x.end(), where), where);
}

double Series::before(double where) const {
  return interpolate(*this, std::lower_bound(x.begin(), x.end(), where), where);
}

double Series::mean(double from, double to) const {
  if (x.empty() || to <= from) return at(from);
  if (const auto next = std::upper_bound(x.begin(), x.end(), from); next == x.end() || *next >= to)
    return 0.5 *
           (interpolate(*this, next, from) + interpolate(*this, next, to));  // the usual step: one search
  return piecewise_mean(*this, from, to, [this](double a, double b) { return 0.5 * (at(a) + before(b)); });
}

double Series::next_point(double where) const {
  const auto next = std::upper_bound(x.begin(), x.end(), where);
  return next == x.end() ? std::numeric_limits<double>::infinity() : *next;
}

double Series::zone_at(double where) const {
  const auto next = std::upper_bound(x.begin(), x.end(), where);
  return next == x.begin() ? y.front() : y[static_cast<std::size_t>(next - x.begin()) - 1];
}

double Series::zone_mean(double from, double to) const {
  return piecewise_mean(*this, from, to, [this](double a, double /*b*/) { return zone_at(a); });
}

double Series::zone_mean_square(double from, double to) const {
  return piecewise_mean(*this, from, to, [this](double a, double /*b*/) { return zone_at(a) * zone_at(a); });
}

void Series::count_from(double start) {
  if (members) {
    std::vector<Series> moved = *members;
    for (Series& member : moved) member.count_from(start);
    members = std::make_shared<const std::vector<Series>>(std::move(moved));
  }
  if (!epoch) return;
  const double shift = *epoch - start;
  for (double& time : x) time += shift;
  for (Gap& gap : gaps) {
    gap.from += shift;
    gap.to += shift;
  }
  epoch = start;
}

}  // namespace thalweg
