#pragma once

#include <span>
#include <string>
#include <variant>
#include <vector>

#include "case/case.hpp"

namespace thalweg {

/// A table that describes many items at once.
struct ItemTable {
  std::string file;
  std::vector<Reach> reaches;  ///< ids, with sections or with roughness
  std::vector<Station> stations;
};

/// What an option can be set to. Nothing (monostate) puts its default back. A number also stands for a
/// switch (0 or 1), an instant (seconds since 1970) or a constant; a Series for any pairs.
using Value =
    std::variant<std::monostate, double, std::string, Series, std::vector<Section>, std::vector<Constituent>,
                 std::vector<SolitaryWave>, ItemTable, std::vector<std::string>, Scatter, Weather,
                 std::shared_ptr<const BasinMesh>, std::shared_ptr<const Outline>, std::vector<Rule>,
                 std::shared_ptr<const Raster>, std::vector<double>, std::shared_ptr<const ReachTable>>;

/// Pairs as a value: a series, a profile, zones, a rating (discharge, level) or a path (x, y).
inline Value pairs(std::span<const double> x, std::span<const double> y) {
  if (x.empty() || x.size() != y.size()) fail(Status::argument, "at least one pair of numbers is needed");
  return Series{.x = {x.begin(), x.end()}, .y = {y.begin(), y.end()}};
}

}  // namespace thalweg
