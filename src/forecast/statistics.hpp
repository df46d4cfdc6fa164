#pragma once

#include <vector>

#include "forecast/members.hpp"
#include "io/text/json.hpp"

// What the living members say together. Arrays run as in ensemble.nc, the last index fastest, and have
// `no_value` where there is none.

namespace thalweg::statistics {

using Values = std::vector<double>;

/// `quantity` is a place among the members' quantities.
Values of_each(const Members& members, std::size_t quantity);
Values means(const Members& members, std::size_t quantity);
/// Linear between the sorted members.
Values quantiles(const Members& members, std::size_t quantity);

/// The share that is above each warning level now.
Values exceedance_probabilities(const Members& members);
Values passing_times(const Members& members);
Values passing_probabilities(const Members& members);
Values earliest_passing_times(const Members& members);

Values parameter_values(const Members& members);
Values failure_times(const Members& members);

OrderedJson summary(const Members& members);

}  // namespace thalweg::statistics
