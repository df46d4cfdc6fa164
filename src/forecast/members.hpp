#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "forecast/draws.hpp"
#include "model/run.hpp"
#include "model/watch.hpp"

namespace thalweg {

/// What every process knows of a member.
struct MemberNews {
  std::size_t owner = 0;  ///< the process that steps it
  Status status = Status::ok;
  std::string reason;
  double time = 0;  ///< reached
  double volume_error = 0;
  double assimilated_volume = 0;
  std::vector<double> at_stations;  ///< by quantity and station
  std::vector<double> passing_times;
  std::vector<double> parameters;

  bool failed() const { return status != Status::ok; }
};

/// The simulations of an ensemble, over threads and processes. One that fails stops where it is, and the
/// others go on. The lead is the first that lives, and is always in the first process.
class Members {
 public:
  /// Copies share the geometry and the tables of `prototype`, which is not started.
  Members(Simulation prototype, std::size_t count, std::shared_ptr<const Team> team);

  /// The prepared case, with its parameters at their centres.
  const Case& description() const { return prototype_.description(); }
  const Simulation& prototype() const { return prototype_; }
  /// In other processes, the first of their own.
  const Simulation& lead() const;
  const Team* team() const { return team_.get(); }
  double time() const { return shared_.time; }
  std::span<const MemberNews> news() const { return shared_.news; }
  std::vector<std::size_t> living() const;
  std::span<const Quantity> quantities() const { return quantities_; }
  Draws& draws() { return shared_.draws; }
  const Draws& draws() const { return shared_.draws; }

  /// Starts each from its state, or with none from the initial water. `state_of` may throw, which fails the
  /// member.
  void start(Draws draws, double now, const std::function<std::optional<SavedState>(std::size_t)>& state_of,
             Log& log);
  void run_until(double time, Log& log, const Run::Observer& observer);
  /// Gives each its present draws, after `work` has changed it.
  void correct(const std::function<void(std::size_t, Simulation&)>& work, Log& log,
               const Run::Observer& observer);
  /// What `read` gives of each living member, in every process.
  std::vector<std::vector<double>> collect(
      const std::function<std::vector<double>(const Simulation&)>& read) const;

  /// What the case, or the first simulation, refuses changes none of them.
  void set_option(const Simulation::Change& change, Log& log);
  void change(const std::function<void(Simulation&)>& work);

  /// Forgets the simulations, so that `start` can follow.
  Members emptied() const { return {prototype_, own_.size(), team_}; }
  void checkpoint();
  void roll_back();

 private:
  struct Member {
    Simulation simulation;
    Watch watch;
    Simulation::Snapshot snapshot;
    Watch watch_before;
  };
  /// What is the same in every process.
  struct Shared {
    std::vector<MemberNews> news;
    Draws draws;
    double time = 0;
  };

  std::size_t rank() const { return team_ ? team_->rank() : 0; }
  std::vector<std::size_t> own_living() const;
  Member& member(std::size_t index) { return own_[index].value(); }
  Simulation& create(std::size_t index, Log& log);
  /// For the way from `now` to the members' time.
  void give_draws(std::size_t index, double now, Log& log);
  /// Does the work for each of its own, on threads, and then shares the news.
  void each(Log& log, const std::function<void(std::size_t, Log&)>& work);
  void read_news(std::size_t index);
  void share_news(std::span<const std::size_t> worked);
  void regroup();

  std::shared_ptr<const Team> team_;
  Simulation prototype_;
  std::vector<Quantity> quantities_;
  std::vector<std::optional<Member>> own_;
  std::optional<Simulation> stand_in_;  ///< for the lead, in a process that has no living member
  std::vector<bool> idle_;              ///< by process: it has a stand-in
  Shared shared_;
  Shared before_;
};

}  // namespace thalweg
