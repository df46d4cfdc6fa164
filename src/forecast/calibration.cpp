#include "forecast/calibration.hpp"

#include <algorithm>
#include <cmath>

#include "core/packing.hpp"
#include "core/parallel.hpp"
#include "io/text/json_library.hpp"
#include "model/summary.hpp"
#include "numerics/least_squares.hpp"

namespace thalweg {
namespace {

using Point = LeastSquares::Point;

LeastSquares::Unknown unknown_for(const Parameter& parameter) {
  constexpr double widest_factor = 10;  // either way, without bounds of its own
  constexpr double usual_offset = 1;
  if (!parameter.value.is_constant())
    refuse(parameter.origin, "parameter '{}' changes with time, so it cannot be fitted: set adjust = false",
           parameter.id);
  const double start = parameter.value.y.front();
  const bool scaled = parameter.effect != "offset" && start > 0;
  LeastSquares::Unknown unknown{start, parameter.least.value_or(scaled ? start / widest_factor : -no_value),
                                parameter.most.value_or(scaled ? start * widest_factor : no_value)};
  unknown.scale = scaled ? start / widest_factor : std::min(usual_offset, unknown.most - unknown.least);
  return unknown;
}

/// Runs copies of one simulation, which share its geometry and tables.
class Trials {
 public:
  Trials(Case description, const Team* team, Log& log)
      : prototype_(Simulation::unstarted(std::move(description), log)),
        restart_(restart_of(prototype_.description())),
        team_(team) {
    for (std::size_t p = 0; p < this->description().parameters.size(); ++p) {
      if (this->description().parameters[p].adjust) fitted_.push_back(p);
    }
    if (fitted_.empty())
      refuse(this->description().origin, "there is nothing to calibrate: add a [[parameter]]");
  }

  const Case& description() const { return prototype_.description(); }
  std::span<const std::size_t> fitted() const { return fitted_; }

  Watch run(const Point& values) const {
    Log unheard;
    Simulation simulation = prototype_;
    std::vector<Simulation::Change> changes;
    for (std::size_t k = 0; k < fitted_.size(); ++k)
      changes.push_back({{find_option(Scope::parameter, "value"), fitted_[k]}, values[k]});
    const auto set_values = [&] {
      std::vector<Simulation::Change> copies = changes;
      simulation.set_options(copies, unheard);
    };
    set_values();
    simulation.start(restart_, unheard);
    if (restart_) set_values();  // in the place of those that the state brought
    Watch watch(simulation, true);
    while (!simulation.finished()) {
      simulation.step(simulation.schedule().end, unheard);
      watch.observe(simulation);
    }
    return watch;
  }

  /// Each over its standard error.
  Point residuals_of(const Watch& watch) const {
    Point residuals;
    for (std::size_t s = 0; s < watch.highest().size(); ++s) {
      const Station& station = description().stations[s];
      if (!station.assimilate) continue;
      for (std::size_t kind = 0; kind < gauged.size(); ++kind) {
        const ReadingError error(station, gauged[kind].quantity);
        const auto [observed, modelled] = watch.pairs(description(), s, kind, description().calibration.from);
        for (std::size_t k = 0; k < observed.size(); ++k)
          residuals.push_back((modelled[k] - observed[k]) / error.of(observed[k]));
      }
      if (station.high_water)
        residuals.push_back((watch.highest()[s] - *station.high_water) / station.level_error);
    }
    return residuals;
  }

  /// Over threads and processes.
  std::vector<std::optional<Point>> residuals_at(const std::vector<Point>& points) const {
    const std::size_t rank = team_ != nullptr ? team_->rank() : 0;
    const std::size_t processes = team_ != nullptr ? team_->size() : 1;
    std::vector<std::optional<Point>> found(points.size());
    std::atomic<bool> short_of_memory = false;
    parallel_jobs(description().solver.threads, points.size(), [&](std::size_t k) {
      try {
        if (k % processes == rank) found[k] = residuals_of(run(points[k]));
      } catch (const Error&) {
        found[k].reset();  // the search goes round values at which the model cannot run
      } catch (const std::exception&) {
        short_of_memory = true;
      }
    });
    together(team_, [&] {
      if (short_of_memory) throw std::bad_alloc();
    });
    Packer own;
    for (std::size_t k = rank; k < points.size(); k += processes) own.list(found[k].value_or(Point()));
    const std::vector<Point> lists = gather_lists(team_, std::move(own.values));
    for (std::size_t r = 0; r < processes; ++r) {
      Unpacker rest(lists[r]);
      for (std::size_t k = r; k < points.size(); k += processes) {
        if (const std::span<const double> list = rest.list(); !list.empty())
          found[k].emplace(list.begin(), list.end());
      }
    }
    return found;
  }

 private:
  Simulation prototype_;
  std::optional<SavedState> restart_;
  const Team* team_;
  std::vector<std::size_t> fitted_;
};

OrderedJson findings(const Trials& trials, const LeastSquares& problem, const LeastSquares::Result& result,
                     Log& log) {
  OrderedJson list = OrderedJson::array();
  for (std::size_t k = 0; k < result.best.size(); ++k) {
    const std::string& id = trials.description().parameters[trials.fitted()[k]].id;
    const LeastSquares::Unknown& unknown = problem.unknowns[k];
    const std::optional<double> error = result.standard_errors[k];
    const bool at_bound = result.best[k] == unknown.least || result.best[k] == unknown.most;
    if (at_bound) log.warn("parameter '{}' is fitted at its bound of {:.6g}", id, result.best[k]);
    if (!error)
      log.warn("the readings do not settle parameter '{}': it has no effect there, or that of others", id);
    list.push_back({{"id", id},
                    {"start", unknown.start},
                    {"value", result.best[k]},
                    {"standard_error", error ? OrderedJson(*error) : OrderedJson()},
                    {"at_bound", at_bound}});
  }
  if (!result.converged) log.warn("the fit was still improving after {} iterations", result.iterations);
  return list;
}

}  // namespace

void calibrate(Model& model, const std::function<bool(double)>& progress) {
  Case& draft = model.draft();
  Log unheard;  // initialising will give the same warnings
  std::optional<Trials> made;
  LeastSquares problem{.most_iterations = static_cast<std::size_t>(draft.calibration.iterations),
                       .tolerance = draft.calibration.tolerance};
  Watch first;
  together(model.team(), [&] {
    const Trials& trials = made.emplace(draft, model.team(), unheard);
    Point start;
    for (const std::size_t p : trials.fitted())
      start.push_back(problem.unknowns.emplace_back(unknown_for(trials.description().parameters[p])).start);
    first = trials.run(start);
  });
  const Trials& trials = made.value();
  const Point at_start = trials.residuals_of(first);
  if (at_start.empty())
    refuse(draft.origin,
           "there is nothing to calibrate against: no station has a high_water, or readings within the run");

  std::size_t runs = 1;
  const LeastSquares::Result result = problem.solve(at_start, [&](const std::vector<Point>& points) {
    const bool go_on = progress(static_cast<double>(runs));
    if (!(model.team() != nullptr ? model.team()->all(go_on) : go_on))
      fail(Status::cancelled, "the calibration was stopped after {} runs", runs);
    runs += points.size();
    return trials.residuals_at(points);
  });

  const OrderedJson report{{"converged", result.converged},
                           {"iterations", result.iterations},
                           {"runs", runs},
                           {"readings", at_start.size()},
                           {"misfit_before", std::sqrt(result.first_cost)},
                           {"misfit", std::sqrt(result.cost)},
                           {"parameters", findings(trials, problem, result, model.log())},
                           {"fit_before", fit_json(trials.description(), first, draft.calibration.from)}};
  model.note_calibration(report.dump());
  for (std::size_t k = 0; k < result.best.size(); ++k)
    draft.parameters[trials.fitted()[k]].value = Series::constant(result.best[k]);
}

}  // namespace thalweg
