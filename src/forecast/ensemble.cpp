#include "forecast/ensemble.hpp"

#include <algorithm>

#include "forecast/assimilation.hpp"
#include "forecast/ensemble_state.hpp"
#include "forecast/statistics.hpp"
#include "io/results/ensemble_file.hpp"
#include "io/text/draft_file.hpp"
#include "io/text/json_library.hpp"
#include "model/recorder.hpp"

namespace thalweg {
namespace {

/// A figure of the whole ensemble, as a field and in ensemble.nc.
struct Figure {
  std::string name;
  std::string_view unit;
  std::string_view meaning;
  std::size_t size = 0;
  std::function<statistics::Values(const Members&)> read;
};

/// In the order of a record.
std::vector<Figure> recorded_figures(const Members& members) {
  const Case& description = members.description();
  const std::size_t stations = description.stations.size();
  const std::size_t count = members.news().size();
  std::vector<Figure> figures;
  for (std::size_t q = 0; q < members.quantities().size(); ++q) {
    const QuantityInfo& info = describe(members.quantities()[q]);
    const auto add = [&](std::string_view suffix, std::string_view meaning, std::size_t each, auto read) {
      figures.push_back({fmt::format("{}{}", info.name, suffix), info.unit, meaning, stations * each,
                         [q, read](const Members& all) { return read(all, q); }});
    };
    add("", "of each member at each station", count, statistics::of_each);
    add("_mean", "mean of the members at each station", 1, statistics::means);
    add("_quantile", "each quantile of the members at each station", description.ensemble.quantiles.size(),
        statistics::quantiles);
  }
  if (const std::size_t levels = most_warning_levels(description.stations); levels > 0) {
    figures.push_back({"exceedance_probability", "1", "share of the members above each warning level",
                       stations * levels, statistics::exceedance_probabilities});
  }
  if (!description.parameters.empty()) {
    figures.push_back({"parameter_value", "1", "each member's value of each parameter",
                       description.parameters.size() * count, statistics::parameter_values});
  }
  return figures;
}

std::vector<Figure> outcome_figures(const Members& members) {
  const std::vector<Station>& stations = members.description().stations;
  const std::size_t levels = stations.size() * most_warning_levels(stations);
  const std::size_t count = members.news().size();
  return {{"failure_time", "s", "when each member failed", count, statistics::failure_times},
          {"passing_time", "s", "when each member first passed each warning level", levels * count,
           statistics::passing_times},
          {"passing_probability", "1", "share of the members that have passed each warning level", levels,
           statistics::passing_probabilities},
          {"earliest_passing_time", "s", "when any member first passed each warning level", levels,
           statistics::earliest_passing_times}};
}

/// All members go from one stop to the next, where they are corrected and recorded together.
class Ensemble final : public Run {
 public:
  Ensemble(Members members, Log& log)
      : members_(std::move(members)),
        figures_(recorded_figures(members_)),
        outcome_(outcome_figures(members_)) {
    std::optional<SavedState> saved;
    together(members_.team(), [&] { saved = restart_of(members_.description()); });
    start_members(members_, saved, log);
    if (members_.description().assimilation.interval) assimilation_.emplace(members_, log);
    name_fields();
  }
  Ensemble(const Ensemble& other)
      : members_(other.members_),
        figures_(other.figures_),
        outcome_(other.outcome_),
        assimilation_(other.assimilation_) {
    name_fields();
  }
  Ensemble& operator=(const Ensemble&) = delete;
  ~Ensemble() override = default;

  std::unique_ptr<Run> clone() const override { return std::make_unique<Ensemble>(*this); }
  const Simulation& lead() const override { return members_.lead(); }
  const Fields& fields() const override { return *fields_; }

  void set_option(Simulation::Change change, Log& log) override { members_.set_option(change, log); }
  void change(const std::function<void(Simulation&)>& work) override { members_.change(work); }

  void step(double until, Log& log, const Observer& observer) override {
    const Schedule stops = members_.prototype().schedule();
    const double from = stops.snap(members_.time());
    const double stop = std::min(stops.snap(until), stops.stop_after(from));
    const std::optional<double> correction =
        assimilation_ ? assimilation_->next_after(members_, from) : std::nullopt;
    const bool corrected = correction && (*correction < stop || stops.same(*correction, stop));
    members_.run_until(corrected ? *correction : stop, log, observer);
    if (corrected && assimilation_) assimilation_->correct(members_, log, observer);
  }
  bool fails_cleanly() const override { return false; }
  void checkpoint() override {
    members_.checkpoint();
    assimilation_before_ = assimilation_;
  }
  void roll_back() override {
    members_.roll_back();
    assimilation_ = assimilation_before_;
  }

  SavedState state() const override { return ensemble_state(members_); }
  void load_state(const SavedState& saved, Log& log) override {
    Members next = members_.emptied();
    start_members(next, saved, log);
    if (Log unheard; assimilation_) assimilation_.emplace(next, unheard);
    members_ = std::move(next);
  }

  void open_results(const std::filesystem::path& folder) override {
    const Draft draft(folder / ensemble_name);
    file_ = std::make_unique<EnsembleFile>(draft.path(), result_header(lead()), members_.description(),
                                           lead().map(), members_.quantities(), members_.news().size());
    record(0);
    draft.publish();
  }
  void record(std::size_t index) override {
    if (!file_) return;
    statistics::Values values;
    const auto from = [&](const std::vector<Figure>& figures) {
      return [&](std::size_t k) { return std::span<const double>(values = figures[k].read(members_)); };
    };
    file_->write_outcome(from(outcome_));
    file_->write(index, members_.time(), from(figures_));
  }
  void close_results() override { file_.reset(); }

  void summarise(OrderedJson& summary) const override {
    summary["ensemble"] = statistics::summary(members_);
    if (assimilation_) summary["assimilation"] = assimilation_->summary(members_);
  }

 private:
  void name_fields() {
    fields_ = std::make_unique<Fields>(lead());
    for (const std::vector<Figure>* figures : {&figures_, &outcome_}) {
      for (const Figure& figure : *figures) {
        const auto read = [this, &figure](const Simulation& /*lead*/, std::span<double> values) {
          std::ranges::copy(figure.read(members_), values.begin());
        };
        fields_->add({"ensemble." + figure.name, figure.unit, figure.meaning, figure.size, read});
      }
    }
  }

  Members members_;
  std::vector<Figure> figures_;
  std::vector<Figure> outcome_;
  std::optional<Assimilation> assimilation_;
  std::optional<Assimilation> assimilation_before_;
  std::unique_ptr<Fields> fields_;
  std::unique_ptr<EnsembleFile> file_;
};

}  // namespace

std::unique_ptr<Run> make_run(Case description, Log& log) {
  std::size_t count = 0;
  together(description.team.get(), [&] {
    read_member_table(description, log);
    count = count_members(description, log);
  });
  if (description.assimilation.interval && count < 2)
    refuse(description.origin, "assimilation needs an ensemble of two members or more: set ensemble.members");
  if (count == 0) return make_single_run(std::move(description), log);

  const std::shared_ptr<const Team> team =
      std::exchange(description.team, nullptr);  // it shares members, not cells
  std::optional<Members> members;
  together(team.get(),
           [&] { members.emplace(Simulation::unstarted(std::move(description), log), count, team); });
  return std::make_unique<Ensemble>(std::move(members.value()), log);
}

}  // namespace thalweg
