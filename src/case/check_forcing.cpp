#include "case/check_forcing.hpp"

#include <algorithm>
#include <utility>

#include "case/items.hpp"
#include "case/slots.hpp"
#include "core/date_time.hpp"

namespace thalweg {
namespace {

constexpr double most_steps = 1e9;
constexpr double most_records = 1e7;

/// A time on the series' own axis, as its author would know it.
std::string moment(const Series& series, double time) {
  return series.epoch ? format_date_time(*series.epoch + time) : fmt::format("{} s", time);
}

/// The least and the most by which a series is read ahead of the run's time.
std::pair<double, double> leads_of(const Case& description, Key key) {
  if (key.scope() != Scope::boundary) return {};
  const Scatter& leads = description.boundaries[key.item].time_correction;
  if (!leads.given()) return {};
  const auto [least, most] = std::ranges::minmax(leads.data->values);
  return {least, most};
}

void check_gaps(const Case& description, Key key, const Series& series, double from, double to, Log& log) {
  const Gap* longest = nullptr;
  std::size_t count = 0;
  for (const Gap& gap : series.gaps) {
    if (gap.to <= from || gap.from >= to) continue;
    ++count;
    if (longest == nullptr || gap.to - gap.from > longest->to - longest->from) longest = &gap;
  }
  if (longest == nullptr) return;
  const double length = longest->to - longest->from;
  const std::string fact = fmt::format("{} has a gap of {} s, from {} to {}", full_name(description, key),
                                       length, moment(series, longest->from), moment(series, longest->to));
  if (length > description.input.max_gap) {
    refuse(longest->origin, "{}, which is longer than input.max_gap ({} s)", fact, description.input.max_gap);
  }
  log.warn("{}{}; it is bridged by a straight line{}", longest->origin.prefix(), fact,
           count > 1 ? fmt::format(", as are {} more that are no longer", count - 1) : "");
}

}  // namespace

void check_run_length(const Case& description, double from) {
  if (!description.time.duration) refuse(description.origin, "time.duration is required");
  const double span = *description.time.duration - from;
  if (span < 0) {
    refuse(description.origin, "time.duration is {} s, but the run is already at {} s",
           *description.time.duration, from);
  }
  const auto limit = [&](std::optional<double> interval, std::string_view key, double most,
                         std::string_view what) {
    if (!interval || span / *interval <= most) return;
    refuse(description.origin, "{} = {} s asks for {:.3g} {} in a run of {} s; the limit is {:.0f}", key,
           *interval, span / *interval, what, span, most);
  };
  limit(description.time.step, "time.step", most_steps, "steps");
  limit(description.output.interval, "output.interval", most_records, "records");
  limit(description.output.state_interval, "output.state_interval", most_records, "states");
  limit(description.assimilation.interval, "assimilation.interval", most_records, "corrections");
}

void check_coverage(const Case& description, Key key, double from, Log& log, bool may_end_early) {
  const Series& series = *times_of(description, key);
  if (series.x.empty() || !is_forcing(*key.option)) return;
  const double shift = series.epoch ? description.time.start - *series.epoch : 0;
  const auto [earliest, latest] = leads_of(description, key);
  const double first = from + shift + earliest;
  const double last = description.time.duration.value_or(from) + shift + latest;
  if (!series.covers(first, may_end_early ? first : last)) {
    const bool start_unset = series.epoch && description.time.start == 0;
    refuse(series.origin,
           "{} does not cover the run: it has values from {} to {}, and the run goes from {} to {}{}",
           full_name(description, key), moment(series, series.x.front()), moment(series, series.x.back()),
           moment(series, first), moment(series, last),
           start_unset                    ? "; set time.start"
           : earliest != 0 || latest != 0 ? " with its time_correction"
                                          : "");
  }
  check_gaps(description, key, series, first, last, log);
}

void check_all_coverage(const Case& description, double from, Log& log) {
  for_each_key(description, is_forcing, [&](Key key) { check_coverage(description, key, from, log); });
}

}  // namespace thalweg
