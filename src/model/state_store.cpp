#include "model/state_store.hpp"

#include <map>

#include "core/date_time.hpp"
#include "io/results/state_file.hpp"

namespace thalweg {
namespace {

constexpr std::string_view state_prefix = "state-";

std::optional<double> instant_of_state(const std::filesystem::path& path) {
  std::string stamp = path.stem().string();
  if (path.extension() != ".nc" || !stamp.starts_with(state_prefix) ||
      stamp.size() < state_prefix.size() + 16)
    return std::nullopt;
  stamp.erase(0, state_prefix.size());
  return parse_date_time(fmt::format("{}-{}-{}:{}:{}", stamp.substr(0, 4), stamp.substr(4, 2),
                                     stamp.substr(6, 5), stamp.substr(11, 2), stamp.substr(13)));
}

}  // namespace

std::string dated_state_name(double instant) {
  std::string stamp = format_date_time(instant);
  std::erase_if(stamp, [](char letter) { return letter == '-' || letter == ':'; });
  return fmt::format("{}{}.nc", state_prefix, stamp);
}

void choose_restart(Case& description, Log& log) {
  const Case::Forecast& forecast = description.forecast;
  if (forecast.states.empty() || !forecast.time || !description.initial.restart.empty()) return;
  std::map<double, std::filesystem::path, std::greater<>> earlier;
  std::error_code missing;
  for (const auto& entry : std::filesystem::directory_iterator(forecast.states, missing)) {
    const std::optional<double> instant = instant_of_state(entry.path());
    if (instant && *instant >= description.time.start && *instant < *forecast.time)
      earlier[*instant] = entry.path();
  }
  for (const auto& [instant, path] : earlier) {
    try {
      read_state_file(path);
      description.initial.restart = path;
      return log.info("the forecast starts from {}", path.string());
    } catch (const Error& error) {
      log.warn("{}; it is passed over", error.what());
    }
  }
  log.warn("{} holds no state from before {}, so the run starts cold at time.start", forecast.states,
           format_date_time(*forecast.time));
}

}  // namespace thalweg
