#include "forecast/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/text/json_library.hpp"

namespace thalweg::statistics {
namespace {

using List = Values MemberNews::*;

Values of_living(const Members& members, List list, std::size_t index) {
  Values values;
  for (const MemberNews& news : members.news()) {
    if (!news.failed()) values.push_back((news.*list)[index]);
  }
  return values;
}

Values by_member(const Members& members, List list, std::size_t first, std::size_t count) {
  Values values;
  for (std::size_t index = first; index < first + count; ++index) {
    for (const MemberNews& news : members.news())
      values.push_back(news.failed() ? no_value : (news.*list)[index]);
  }
  return values;
}

double mean_of(const Values& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double quantile_of(const Values& sorted, double share) {
  const double place = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                   place - static_cast<double>(below));
}

template <typename Holds>
double share_that(const Values& values, const Holds& holds) {
  return static_cast<double>(std::ranges::count_if(values, holds)) / static_cast<double>(values.size());
}

/// Calls figure(station, level, index) for each warning level that there is.
template <typename Figure>
Values by_warning(const Members& members, const Figure& figure) {
  const std::vector<Station>& stations = members.description().stations;
  const std::size_t width = most_warning_levels(stations);
  Values values(stations.size() * width, no_value);
  for (std::size_t s = 0; s < stations.size(); ++s) {
    for (std::size_t w = 0; w < stations[s].warning_levels.size(); ++w)
      values[s * width + w] = figure(s, stations[s].warning_levels[w], s * width + w);
  }
  return values;
}

OrderedJson warning_levels_part(const Members& members) {
  const Values probabilities = passing_probabilities(members);
  OrderedJson list = OrderedJson::array();
  by_warning(members, [&](std::size_t station, double level, std::size_t index) {
    Values times = of_living(members, &MemberNews::passing_times, index);
    std::erase(times, no_value);
    std::ranges::sort(times);
    list.push_back({{"station", members.description().stations[station].id},
                    {"level", level},
                    {"probability", probabilities[index]},
                    {"earliest_time", times.empty() ? OrderedJson() : OrderedJson(times.front())},
                    {"median_time", times.empty() ? OrderedJson() : OrderedJson(quantile_of(times, 0.5))}});
    return 0.0;
  });
  return list;
}

OrderedJson parameters_part(const Members& members) {
  OrderedJson list = OrderedJson::array();
  for (const Parameter& parameter : members.description().parameters) {
    const Values values = of_living(members, &MemberNews::parameters, list.size());
    const double mean = mean_of(values);
    double squares = 0;
    for (const double value : values) squares += (value - mean) * (value - mean);
    list.push_back({{"id", parameter.id},
                    {"mean", mean},
                    {"spread", std::sqrt(squares / std::max(static_cast<double>(values.size()) - 1, 1.0))}});
  }
  return list;
}

}  // namespace

Values of_each(const Members& members, std::size_t quantity) {
  const std::size_t stations = members.description().stations.size();
  return by_member(members, &MemberNews::at_stations, quantity * stations, stations);
}

Values means(const Members& members, std::size_t quantity) {
  Values values(members.description().stations.size());
  for (std::size_t s = 0; s < values.size(); ++s)
    values[s] = mean_of(of_living(members, &MemberNews::at_stations, quantity * values.size() + s));
  return values;
}

Values quantiles(const Members& members, std::size_t quantity) {
  const std::size_t stations = members.description().stations.size();
  Values values;
  for (std::size_t s = 0; s < stations; ++s) {
    Values sorted = of_living(members, &MemberNews::at_stations, quantity * stations + s);
    std::ranges::sort(sorted);
    for (const double share : members.description().ensemble.quantiles)
      values.push_back(quantile_of(sorted, share));
  }
  return values;
}

Values exceedance_probabilities(const Members& members) {
  return by_warning(members, [&](std::size_t station, double level, std::size_t /*index*/) {
    return share_that(of_living(members, &MemberNews::at_stations, station),
                      [&](double now) { return now > level; });
  });
}

Values passing_times(const Members& members) {
  return by_member(members, &MemberNews::passing_times, 0, members.news().front().passing_times.size());
}

Values passing_probabilities(const Members& members) {
  return by_warning(members, [&](std::size_t /*station*/, double /*level*/, std::size_t index) {
    return share_that(of_living(members, &MemberNews::passing_times, index),
                      [](double time) { return time != no_value; });
  });
}

Values earliest_passing_times(const Members& members) {
  return by_warning(members, [&](std::size_t /*station*/, double /*level*/, std::size_t index) {
    return std::ranges::min(of_living(members, &MemberNews::passing_times, index));
  });
}

Values parameter_values(const Members& members) {
  return by_member(members, &MemberNews::parameters, 0, members.description().parameters.size());
}

Values failure_times(const Members& members) {
  Values times;
  for (const MemberNews& news : members.news()) times.push_back(news.failed() ? news.time : no_value);
  return times;
}

OrderedJson summary(const Members& members) {
  OrderedJson failed = OrderedJson::array();
  double worst_error = 0;
  for (std::size_t m = 0; m < members.news().size(); ++m) {
    const MemberNews& news = members.news()[m];
    if (news.failed()) {
      failed.push_back({{"member", m}, {"time", news.time}, {"reason", news.reason}});
    } else {
      worst_error = std::max(worst_error, std::abs(news.volume_error));
    }
  }
  return {{"members", members.news().size()},
          {"lead", members.living().front()},
          {"failed", failed},
          {"worst_volume_error", worst_error},
          {"warning_levels", warning_levels_part(members)},
          {"parameters", parameters_part(members)}};
}

}  // namespace thalweg::statistics
