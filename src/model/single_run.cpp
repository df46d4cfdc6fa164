#include "model/run.hpp"

namespace thalweg {
namespace {

class SingleRun final : public Run {
 public:
  SingleRun(Case description, Log& log)
      : simulation_(std::move(description), log), fields_(std::make_shared<const Fields>(simulation_)) {
    simulation_.save(snapshot_);  // makes room, so that running allocates nothing
    if (simulation_.description().team && !simulation_.solver().shares_cells())
      log.warn("each process runs the whole model: only an ensemble or a finite-volume basin can be shared");
  }

  std::unique_ptr<Run> clone() const override { return std::make_unique<SingleRun>(*this); }
  const Simulation& lead() const override { return simulation_; }
  const Fields& fields() const override { return *fields_; }

  void set_option(Simulation::Change change, Log& log) override {
    simulation_.set_options({&change, 1}, log);
  }
  void change(const std::function<void(Simulation&)>& work) override { work(simulation_); }

  void step(double until, Log& log, const Observer& observer) override {
    simulation_.step(until, log);
    if (observer) observer(simulation_);
  }
  bool fails_cleanly() const override { return true; }
  void checkpoint() override { simulation_.save(snapshot_); }
  void roll_back() override { simulation_.restore(snapshot_); }

  SavedState state() const override { return simulation_.state(); }
  void load_state(const SavedState& saved, Log& log) override { simulation_.load_state(saved, log); }

 private:
  Simulation simulation_;
  std::shared_ptr<const Fields> fields_;
  Simulation::Snapshot snapshot_;
};

}  // namespace

std::unique_ptr<Run> make_single_run(Case description, Log& log) {
  const std::shared_ptr<const Team> team = description.team;
  std::unique_ptr<Run> run;
  together(team.get(), [&] { run = std::make_unique<SingleRun>(std::move(description), log); });
  return run;
}

}  // namespace thalweg
