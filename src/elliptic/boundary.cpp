#include "elliptic/boundary.hpp"

#include <cmath>

#include "core/error.hpp"
#include "numerics/band_matrix.hpp"

namespace thalweg::elliptic {
namespace {

double given_value(const Stretch& stretch, double place) {
  if (stretch.values.size() == 1) return stretch.values[0];
  const auto spans = static_cast<double>(stretch.values.size() - 1);
  const double at = (place - stretch.from) / (stretch.to - stretch.from) * spans;
  const auto span = static_cast<std::size_t>(std::clamp(at, 0.0, spans - 1));
  return std::lerp(stretch.values[span], stretch.values[span + 1], at - static_cast<double>(span));
}

/// The coefficients that interpolate the mean of the given values at the held Greville points, from their
/// sums there. Near the end of a stretch, an unknown coefficient counts as equal to the point's own.
std::vector<double> interpolate_held(const Axis& axis, std::vector<double> sums,
                                     const std::vector<int>& holders) {
  BandMatrix collocation(sums.size(), axis.order() - 1);
  for (int i = 0; i < axis.size(); ++i) {
    sums[i] /= std::max(holders[i], 1);
    const SplineBasis basis = axis.at(axis.position(i));
    for (int b = 0; b < axis.order(); ++b) {
      const std::size_t j = basis.first + b;
      if (basis.value[b] != 0) collocation(i, holders[i] > 0 && holders[j] > 0 ? j : i) += basis.value[b];
    }
  }
  if (!collocation.factorize()) fail(Status::internal, "the boundary values cannot be interpolated");
  collocation.solve(sums);
  return sums;
}

}  // namespace

Boundary::Boundary(const Axes& axes, const Problem& problem)
    : holders_(Grid::Zero(axes[0].size(), axes[1].size())),
      values_(holders_),
      load_(holders_),
      parts_(problem.stretches().size()) {
  for (int normal = 0; normal < problem.dimensions(); ++normal) {
    for (const bool far : {false, true}) add_side(axes, problem, normal, far);
  }
  values_.array() /= holders_.array().max(1);
}

void Boundary::add_side(const Axes& axes, const Problem& problem, int normal, bool far) {
  const Axis& along = axes[1 - normal];
  const Eigen::Index edge = far ? axes[normal].size() - 1 : 0;
  const auto entry = [&](int i) { return normal == 0 ? edge + i * load_.rows() : i + edge * load_.rows(); };
  std::vector<double> sums(along.size());
  std::vector<int> holders(along.size());
  for (std::size_t s = 0; s < parts_.size(); ++s) {
    const Stretch& stretch = problem.stretches()[s];
    if (stretch.normal != normal || stretch.far != far) continue;
    if (stretch.kind == Stretch::Kind::flux) {
      const Eigen::VectorXd flux = line_load(along, stretch.from, stretch.to, stretch.values);
      for (int i = 0; i < along.size(); ++i) load_(entry(i)) += flux(i);
      parts_[s].given_inflow = flux.sum();
      continue;
    }
    for (int i = 0; i < along.size(); ++i) {
      const double place = along.position(i);
      if (std::max(stretch.from - place, place - stretch.to) > slack * along.length) continue;
      sums[i] += given_value(stretch, place);
      ++holders[i];
      parts_[s].held.push_back(entry(i));
    }
    if (parts_[s].held.empty()) {
      fail(Status::input,
           "the stretch of the {} side from {} to {} is too short for cells of {:g}: raise 'level'",
           stretch.side(), stretch.from, stretch.to, along.length / along.cells());
    }
    (far ? ends_[normal].right : ends_[normal].left) = true;
  }
  const std::vector<double> coefficients = interpolate_held(along, std::move(sums), holders);
  for (int i = 0; i < along.size(); ++i) {
    values_(entry(i)) += holders[i] * coefficients[i];
    holders_(entry(i)) += holders[i];
  }
}

std::vector<double> Boundary::inflows(const Grid& reactions) const {
  std::vector<double> inflows;
  for (const Part& part : parts_) {
    inflows.push_back(part.given_inflow);
    for (const Eigen::Index entry : part.held) inflows.back() += reactions(entry) / holders_(entry);
  }
  return inflows;
}

}  // namespace thalweg::elliptic
