#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "case/case.hpp"
#include "core/log.hpp"

namespace thalweg {

struct Topology;

/// How the rows of a table of reaches drain into each other.
struct ReachTree {
  static constexpr std::uint32_t outlet = std::numeric_limits<std::uint32_t>::max();

  std::vector<std::uint32_t> downstream;
  std::vector<std::uint32_t> order;  ///< each row comes after all that drain into it
};

/// Validates a case that has a `network.table`, as far as it differs from others. Refuses a loop, an id that
/// is given twice, and the items that such a network cannot have.
Topology connect_table(const Case& description, double from, Log& log);

/// Refuses to go between two times that the table's inflows do not cover.
void require_table_inflow(const Case& description, double from, double to);

/// What to add to a time of the run to have one of the table's clock.
double table_time_shift(const Case& description);

}  // namespace thalweg
