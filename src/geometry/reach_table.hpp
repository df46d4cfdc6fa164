#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

#include "core/series.hpp"

namespace thalweg {

inline constexpr std::size_t most_table_reaches = 20'000'000;
inline constexpr std::size_t most_table_inflows = 500'000'000;

/// A network of very many reaches, as columns. Each is a trapezoid, and drains into one other or out of the
/// model.
struct ReachTable {
  std::vector<double> id;
  std::vector<double> to;
  std::vector<double> length;
  std::vector<double> slope;
  std::vector<double> width;
  std::vector<double> side_slope;  ///< empty for rectangles
  std::vector<double> manning;
  std::vector<double> bed;    ///< half way along; empty to follow from the slopes
  std::vector<float> inflow;  ///< by record and reach; empty if there is none
  Series clock;               ///< the number of the record at each time, or a constant 0
  Origin origin;

  std::size_t size() const { return id.size(); }
};

struct ReachColumn {
  std::string_view name;
  std::vector<double> ReachTable::*values;
  bool required = true;
};
inline constexpr auto reach_columns =
    std::to_array<ReachColumn>({{"id", &ReachTable::id},
                                {"to", &ReachTable::to},
                                {"length", &ReachTable::length},
                                {"slope", &ReachTable::slope},
                                {"width", &ReachTable::width},
                                {"side_slope", &ReachTable::side_slope, false},
                                {"manning", &ReachTable::manning},
                                {"bed", &ReachTable::bed, false}});

}  // namespace thalweg
