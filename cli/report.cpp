#include "report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "terminal.hpp"

namespace thalweg::cli {
namespace {

using Json = nlohmann::json;

constexpr std::size_t most_stations = 12;
constexpr std::size_t most_places = 3;

std::string text(const Json& value) { return value.get<std::string>(); }
double number(const Json& value) { return value.get<double>(); }
std::string duration(const Json& seconds) { return duration_text(number(seconds)); }

std::string counted(const Json& count, const std::string& noun) {
  if (count == 1) return "1 " + noun;
  const std::string plural = noun.ends_with('y')   ? noun.substr(0, noun.size() - 1) + "ies"
                             : noun.ends_with('h') ? noun + "es"
                                                   : noun + "s";
  return count.dump() + " " + plural;
}

void print_title(const Json& summary) {
  if (!text(summary.at("title")).empty()) say(text(summary.at("title")));
}

void print_peaks(const Json& peaks) {
  if (peaks.empty()) return;
  const std::size_t shown = std::min(peaks.size(), most_stations);
  std::size_t width = 7;
  for (std::size_t i = 0; i < shown; ++i) width = std::max(width, text(peaks[i].at("station")).size());

  say("");
  std::string heading = fmt::format("  {:<{}}  {:>14}  {:>8}", "Station", width, "Peak level (m)", "at");
  if (peaks[0].contains("discharge"))
    heading += fmt::format("  {:>21}  {:>8}", "Peak discharge (m3/s)", "at");
  say(heading);
  for (std::size_t i = 0; i < shown; ++i) {
    const Json& level = peaks[i].at("water_level");
    std::string row = fmt::format("  {:<{}}  {:14.3f}  {:>8}", text(peaks[i].at("station")), width,
                                  number(level.at("value")), duration(level.at("time")));
    if (const auto flow = peaks[i].find("discharge"); flow != peaks[i].end()) {
      row += fmt::format("  {:21.3f}  {:>8}", number(flow->at("value")), duration(flow->at("time")));
    }
    say(row);
  }
  if (peaks.size() > shown) say(fmt::format("  and {} more in summary.json", peaks.size() - shown));
  say("");
}

void print_steps(const Json& step) {
  if (step.at("longest") == 0) return;
  say(fmt::format("Steps    {} to {}; {} limited by the flow", duration(step.at("shortest")),
                  duration(step.at("longest")),
                  step.at("limited") == 0 ? "none" : step.at("limited").dump()));
  const Json& places = step.at("places");
  for (std::size_t i = 0; i < std::min(places.size(), most_places); ++i) {
    const Json& place = places[i];
    const std::string where =
        place.contains("node") ? fmt::format("at node '{}'", text(place.at("node")))
        : place.contains("reach")
            ? fmt::format("on reach '{}' at {:.7g} m", text(place.at("reach")), number(place.at("chainage")))
            : fmt::format("at ({:.8g}, {:.8g})", number(place.at("x")), number(place.at("y")));
    say(fmt::format("           {} {}, for {}", place.at("steps").dump(), where, text(place.at("cause"))));
  }
}

void print_calibration(const Json& calibration) {
  say(fmt::format("Fitted   in {}; the misfit went from {:.3g} to {:.3g} standard errors",
                  counted(calibration.at("runs"), "run"), number(calibration.at("misfit_before")),
                  number(calibration.at("misfit"))));
  for (const Json& parameter : calibration.at("parameters")) {
    const Json& error = parameter.at("standard_error");
    say(fmt::format("           parameter.{}.value = {:.5g}{}", text(parameter.at("id")),
                    number(parameter.at("value")),
                    error.is_null() ? "" : fmt::format("  (+- {:.2g})", number(error))));
  }
}

void print_fit(const Json& fit) {
  for (std::size_t i = 0; i < std::min(fit.size(), most_stations); ++i) {
    for (const auto& [quantity, scores] : fit[i].items()) {
      if (!scores.is_object()) continue;
      std::string line = fmt::format("Gauge    {}, {}: ", text(fit[i].at("station")), quantity);
      if (scores.contains("rmse")) line += fmt::format("RMSE {:.3g}, ", number(scores.at("rmse")));
      if (scores.value("nse", Json()).is_number())
        line += fmt::format("NSE {:.3f}, ", number(scores.at("nse")));
      say(line + fmt::format("peak error {:+.3g}", number(scores.at("peak_error"))));
    }
  }
}

void print_ensemble(const Json& facts) {
  const Json& ensemble = facts.at("ensemble");
  say(fmt::format("Members  {}, of which {} failed; the figures above are those of member {}",
                  ensemble.at("members").dump(),
                  ensemble.at("failed").empty() ? "none" : std::to_string(ensemble.at("failed").size()),
                  ensemble.at("lead").dump()));
  if (const auto found = facts.find("assimilation"); found != facts.end())
    say(fmt::format("Gauges   made {}, which added {:.6g} m3",
                    counted(found->at("corrections"), "correction"), number(found->at("volume"))));
  std::size_t shown = 0;
  for (const Json& warning : ensemble.at("warning_levels")) {
    if (warning.at("probability") == 0 || ++shown > most_stations) continue;
    say(fmt::format("Odds     {:.0f}% that {} passes {:.6g} m, at the earliest at {}",
                    100 * number(warning.at("probability")), text(warning.at("station")),
                    number(warning.at("level")), duration(warning.at("earliest_time"))));
  }
}

}  // namespace

void print_case(const std::string& summary, const std::string& case_path) {
  const Json facts = Json::parse(summary);
  const Json& time = facts.at("time");
  std::string items;
  for (const auto& [kind, count] : facts.at("items").items()) {
    if (count != 0) items += (items.empty() ? "" : ", ") + counted(count, kind);
  }
  print_title(facts);
  say("Items    " + (items.empty() ? "none" : items));
  say(fmt::format("Method   {}, on {}", text(facts.at("method")), counted(facts.at("cells"), "cell")));
  say(fmt::format("Time     {} to {} after {}, with a record every {}", duration(time.at("reached")),
                  duration(time.at("duration")), text(time.at("start")), duration(time.at("interval"))));
  say(fmt::format("Water    {:.6g} m3 at the start", number(facts.at("volume").at("final"))));
  if (facts.contains("ensemble")) say("Members  " + facts.at("ensemble").at("members").dump());
  say(case_path + " is ready to run");
}

void print_run(const std::string& summary, const std::string& directory) {
  const Json facts = Json::parse(summary);
  const Json& volume = facts.at("volume");
  print_title(facts);
  say(fmt::format("{} {}: {} on {} in {}", facts.at("status") == "finished" ? "Finished" : "Stopped early at",
                  duration(facts.at("time").at("reached")), counted(facts.at("steps"), "step"),
                  counted(facts.at("cells"), "cell"), duration(facts.at("solve_seconds"))));
  print_peaks(facts.at("peaks"));
  say(fmt::format("Volume   {:.6g} m3 in, {:.6g} m3 out; relative error {:.1e}", number(volume.at("inflow")),
                  number(volume.at("outflow")), number(volume.at("relative_error"))));
  print_steps(facts.at("step"));
  if (facts.contains("fit")) print_fit(facts.at("fit"));
  if (facts.contains("calibration")) print_calibration(facts.at("calibration"));
  if (facts.contains("ensemble")) print_ensemble(facts);
  say("Results  " + directory);
}

}  // namespace thalweg::cli
