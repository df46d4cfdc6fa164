#include "forecast/fews_run.hpp"

#include <algorithm>
#include <map>

#include "case/items.hpp"
#include "core/date_time.hpp"
#include "core/text.hpp"
#include "forecast/ensemble.hpp"
#include "io/case_file/case_file.hpp"
#include "io/fews/fews_files.hpp"
#include "io/series/netcdf_series.hpp"
#include "io/text/draft_file.hpp"

namespace thalweg {
namespace {

namespace fs = std::filesystem;
using Level = fews::Diagnostic::Level;

class FewsRun {
 public:
  FewsRun(Model& model, const fews::RunFile& file, std::vector<fews::Diagnostic>& notes)
      : model_(model), file_(file), notes_(notes) {}

  void describe() {
    Case& description = model_.draft();
    if (!description.origin.file && description.reaches.empty() && !description.basin.given())
      description = read_case(named_path("case", "case.toml"), model_.log());
    description.forecast = {};
    model_.set("time.start", file_.start);
    model_.set("time.duration", file_.end - file_.start);
    if (file_.time0) model_.set("forecast.time", std::clamp(*file_.time0, file_.start, file_.end));
    take_series();
    take_state();
    for (const auto& [key, value, origin] : file_.properties) {
      if (key.find('.') == std::string::npos) continue;  // FEWS has properties for its own ends too
      try {
        model_.set_from_text(key, value);
      } catch (const Error& error) {
        refuse(origin, "{}", error.what());
      }
    }
  }

  void run(const std::function<bool(double, double)>& progress) {
    const fs::path results = named_path("results", "results");
    model_.initialize(make_run);
    model_.open_results(results);
    const double end = model_.simulation().schedule().end;
    try {
      model_.run_until(end, [&](double time) { return progress(time, end); });
    } catch (const Error&) {
      model_.close_results();
      throw;
    }
    model_.close_results();
    together(model_.team(), [&] {
      if (leads(model_.team())) hand_over(results);
    });
    const Simulation& lead = model_.simulation();
    note("the run reached {} with a relative error in volume of {:.1e}", format_date_time(file_.start + end),
         lead.balance().relative_error(lead.solver().storage()));
  }

 private:
  template <typename... Args>
  void note(fmt::format_string<Args...> format, Args&&... args) {
    notes_.push_back({Level::info, fmt::format(format, std::forward<Args>(args)...)});
  }

  fs::path named_path(std::string_view key, std::string_view otherwise) const {
    const auto found = std::ranges::find(file_.properties, key, &fews::Property::key);
    return file_.work_folder / (found != file_.properties.end() ? found->value : otherwise);
  }

  /// The options that a series of this name could give.
  std::vector<std::string> keys_named(const std::string& id) const {
    const Case& description = model_.description();
    std::vector<std::string> keys;
    if (const auto item = find_item(description, Scope::boundary, id)) {
      const Boundary::Kind kind = description.boundaries[*item].kind();
      if (kind == Boundary::Kind::level) keys.push_back("boundary." + id + ".level");
      if (kind == Boundary::Kind::discharge) keys.push_back("boundary." + id + ".discharge");
    }
    if (find_item(description, Scope::lateral, id)) keys.push_back("lateral." + id + ".discharge");
    if (find_item(description, Scope::station, id))
      keys.insert(keys.end(), {"station." + id + ".observed_level", "station." + id + ".observed_discharge"});
    return keys;
  }

  /// A file need not hold every quantity of a place. But forcing that some file names must come from one of
  /// them, or the run would go on with the case's stale values.
  void take_series() {
    std::map<std::string, std::string> faults;  // by key; empty once it has been given
    for (const fs::path& input : file_.inputs) {
      std::vector<std::string> strangers;
      for (const std::string& id : netcdf_station_ids(input)) {
        const std::vector<std::string> keys = keys_named(id);
        if (keys.empty()) strangers.push_back(id);
        for (const std::string& key : keys) {
          const std::string fault = take_one(key, input, id);
          if (const auto [entry, added] = faults.emplace(key, fault); !added && fault.empty())
            entry->second = "";
        }
      }
      if (!strangers.empty())
        model_.log().warn("{}: no item of the case is named {}", input.string(), quoted_list(strangers));
    }
    for (const auto& [key, fault] : faults) {
      if (!fault.empty() && !key.starts_with("station."))
        fail(Status::input, "{} cannot be read: {}", key, fault);
      if (!fault.empty()) note("{} is not given: {}", key, fault);
    }
  }

  /// Gives the reason why it cannot, or nothing.
  std::string take_one(const std::string& key, const fs::path& input, const std::string& id) {
    try {
      model_.set_from_text(key,
                           fmt::format("{{ file = {}, station = {}{} }}", in_quotes(input), in_quotes(id),
                                       key.starts_with("station.") ? "" : R"(, member = "all")"));
    } catch (const Error& error) {
      return error.what();
    }
    note("{} is read from {}", key, input.string());
    return "";
  }

  /// FEWS gives an empty file, or none, for a cold start.
  void take_state() {
    std::error_code missing;
    const bool warm = file_.state && fs::file_size(file_.state->read_location, missing) > 0 && !missing;
    if (warm) model_.set("initial.restart", file_.state->read_location.string());
    const std::string& restart = model_.description().initial.restart;
    note("the run starts from {}", restart.empty() ? "the case's initial water" : restart);
  }

  static void copy_whole(const fs::path& source, const fs::path& target) {
    make_folder(target.parent_path());
    const Draft draft(target);
    std::error_code error;
    fs::copy_file(source, draft.path(), fs::copy_options::overwrite_existing, error);
    require_done(error, "write the file", target);
    draft.publish();
  }

  void hand_over(const fs::path& results) const {
    const fs::path series = results / (fs::exists(results / ensemble_name) ? ensemble_name : "stations.nc");
    for (const fs::path& output : file_.outputs) copy_whole(series, output);
    fews::StateDescription state = file_.state.value_or(fews::StateDescription{.id = "thalweg"});
    if (state.write_location.empty()) state.write_location = results / "state.nc";
    if (state.read_location.empty()) state.read_location = state.write_location;
    copy_whole(results / "state.nc", state.write_location);
    if (!file_.output_state_description.empty())
      fews::write_state_description(file_.output_state_description, state, file_.end);
  }

  Model& model_;
  const fews::RunFile& file_;
  std::vector<fews::Diagnostic>& notes_;
};

}  // namespace

void run_for_fews(Model& model, const fs::path& run_file,
                  const std::function<bool(double, double)>& progress) {
  Case given = model.draft();
  fews::RunFile file;
  std::vector<fews::Diagnostic> lines;
  const auto report = [&](const char* failure) {
    for (const std::string& warning : model.log().warnings()) lines.push_back({Level::warning, warning});
    if (failure != nullptr) lines.push_back({Level::fatal, failure});
    together(model.team(), [&] {
      if (leads(model.team()) && !file.diagnostics.empty()) fews::write_diagnostics(file.diagnostics, lines);
    });
  };
  try {
    FewsRun run(model, file, lines);
    together(model.team(), [&] {
      fews::read_run_file(run_file, file, model.log());
      run.describe();
    });
    run.run(progress);
  } catch (const std::exception& error) {
    if (!model.initialized()) model.draft() = std::move(given);
    report(error.what());
    throw;
  }
  report(nullptr);
}

}  // namespace thalweg
