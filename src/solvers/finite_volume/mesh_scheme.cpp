// Which groups of a mesh step when. The solver's step is cut into ticks, and each group's steps are a power
// of two of them. Fluxes are counted at the end of a step, so one can be cut short when a wave comes near.

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "core/parallel.hpp"
#include "solvers/finite_volume/mesh_kernels.hpp"
#include "solvers/finite_volume/mesh_parts.hpp"

namespace thalweg::finite_volume {
namespace {

using Tick = std::uint32_t;
constexpr Tick all_ticks = 1 << 16;
constexpr std::size_t most_halvings = 6;
constexpr std::size_t groups_to_a_task = 8;

class MeshScheme final : public Scheme {
 public:
  explicit MeshScheme(const Plan& plan)
      : groups_(std::make_shared<const MeshGroups>(plan)),
        local_(plan.local_steps),
        rates_(groups_->count()),
        timers_(groups_->count()),
        clocks_(groups_->count()),
        due_(groups_->count()),
        water_(groups_->sides.size()),
        trends_(groups_->count()),
        owed_(local_ ? groups_->sides.size() : 0) {
    if (!plan.team) return;
    parts_ = std::make_shared<const MeshParts>(plan, *groups_);
    post_.emplace(plan.team);
    is_due_.resize(groups_->count());
  }

  std::unique_ptr<Scheme> clone() const override { return std::make_unique<MeshScheme>(*this); }
  std::size_t slots() const override { return groups_->per_area.size(); }
  std::span<const Slot> slot_of_face() const override { return groups_->slot_of_face; }
  bool takes_local_steps() const override { return local_; }
  std::size_t owner_of(Slot slot) const override { return parts_ ? parts_->owner[slot / group_size] : 0; }
  Pace pace() const override { return pace_; }

  void review(const Terms& terms, const Cells& cells) override {
    for (std::size_t group = 0; group < groups_->count(); ++group)
      rates_[group] = group_rate(*groups_, terms, cells, group);
    find_pace(terms, cells);
  }

  void advance(const Terms& terms, Cells& cells, const Stride& stride) override {
    const MeshWork work{*groups_,       terms,        cells,          water_.data(),
                        trends_.data(), owed_.data(), clocks_.data(), stride.gauged.data(),
                        stride.time};
    tick_ = (stride.end - stride.time) / all_ticks;
    std::ranges::fill(stride.gauged, 0);
    std::ranges::fill(clocks_, GroupClock{});
    for (Timer& timer : timers_) timer.end = 0;
    for (Tick now = 0; now < all_ticks;) {
      begin_steps(work, stride, now);
      now = end_steps(work);
    }
    if (post_) {  // the cell that sets the pace is looked for in the fastest group
      const auto fastest = static_cast<std::size_t>(std::ranges::max_element(rates_) - rates_.begin());
      post_->to_all(parts_->all_groups, [&](std::uint32_t group, const auto& copy) {
        if (group == fastest) copy_water(cells, group * group_size, group_size, copy);
      });
    }
    find_pace(terms, cells);
  }

 private:
  struct Timer {
    Tick end = 0;
    bool asleep = false;  ///< it is dry, as are all around it, and its sides say so
  };

  /// A wave must not come upon a group that is in the middle of a long step.
  double heeded(std::size_t group, std::size_t neighbour) const {
    return rates_[group] == 0 ? rates_[neighbour] : rates_[neighbour] / 2;
  }
  double rate_around(std::size_t group) const {
    double rate = rates_[group];
    for (const std::uint32_t other : groups_->around(group)) rate = std::max(rate, heeded(group, other));
    return rate;
  }
  /// The most ticks, as a power of two, that last no longer than a time.
  Tick ticks_in(double time) const {
    const double ticks = local_ ? time / tick_ * (1 + 1e-5) : all_ticks;
    return std::bit_floor(static_cast<Tick>(std::clamp<double>(ticks, 1, all_ticks)));
  }
  Tick ticks_at(double rate) const { return rate > 0 ? ticks_in(courant / rate) : all_ticks; }
  static Tick next_multiple(Tick now, Tick length) { return (now | (length - 1)) + 1; }
  void end_at(std::size_t group, Tick end) {
    timers_[group].end = end;
    clocks_[group].end = end * tick_;
  }

  template <typename Work>
  void for_due(const Terms& terms, std::size_t count, const Work& work) const {
    const std::size_t tasks = (count + groups_to_a_task - 1) / groups_to_a_task;
    parallel_for(tasks > 2 ? terms.threads : 1, tasks, [&](std::size_t task) {
      for (std::size_t k = task * groups_to_a_task; k < std::min((task + 1) * groups_to_a_task, count); ++k)
        work(due_[k]);
    });
  }

  /// Wakes the groups that water has come near, and cuts short the steps that have become too long.
  void alert_neighbours(std::size_t group, Tick now) {
    for (const std::uint32_t other : groups_->around(group)) {
      const Timer& timer = timers_[other];
      if (timer.end == now || groups_->on_rim[other] != 0) continue;
      end_at(other,
             timer.asleep ? now : std::min(timer.end, next_multiple(now, ticks_at(heeded(other, group)))));
    }
  }

  void begin_steps(const MeshWork& work, const Stride& stride, Tick now) {
    for (std::size_t k = 0; k < ended_ && now > 0; ++k) {
      if (rates_[due_[k]] > 0) alert_neighbours(due_[k], now);
    }
    std::size_t count = 0;
    Tick rim_end = next_multiple(now, ticks_in(stride.rim_step));
    bool rim_begins = false;
    for (std::uint32_t group = 0; group < timers_.size(); ++group) {
      Timer& timer = timers_[group];
      if (timer.end != now) continue;
      const double rate = rate_around(group);
      const bool on_rim = groups_->on_rim[group] != 0;
      end_at(group, next_multiple(now, ticks_at(rate)));
      if (on_rim) rim_end = std::min(rim_end, timer.end);
      rim_begins = rim_begins || on_rim;
      const bool idle = rate == 0 && !on_rim && !work.terms.raining;
      if (!idle || !timer.asleep) due_[count++] = group;
      timer.asleep = idle;
    }
    for (const std::uint32_t group : std::span(due_).first(count)) {
      if (groups_->on_rim[group] != 0) end_at(group, rim_end);  // they all keep one time
      GroupClock& clock = clocks_[group];
      clock.start = now * tick_;
      clock.centre = clock.end - (clock.end - clock.start) / 2;
    }
    if (rim_begins)
      stride.rim->set_gains(stride.time + now * tick_,
                            rim_end == all_ticks ? stride.end : stride.time + rim_end * tick_);
    for_due(work.terms, count, [&](std::uint32_t group) {
      if (parts_ && !parts_->own[group]) return;
      const auto level_with = [&](std::uint32_t other) {
        return clocks_[other].start == clocks_[group].start;
      };
      predict_group(work, group, std::ranges::all_of(groups_->around(group), level_with));
    });
    if (post_) share_sides(*post_, count);
  }

  /// Ends the steps that end first, and returns that time.
  Tick end_steps(const MeshWork& work) {
    Tick now = all_ticks;
    for (const Timer& timer : timers_) now = std::min(now, timer.end);
    ended_ = 0;
    for (std::uint32_t group = 0; group < timers_.size(); ++group) {
      if (timers_[group].end == now && !timers_[group].asleep) due_[ended_++] = group;
    }
    for_due(work.terms, ended_, [&](std::uint32_t group) {
      if (parts_ && !parts_->near[group]) return;
      const GroupClock& own = clocks_[group];
      const auto alike = [&](std::uint32_t other) {
        const GroupClock& clock = clocks_[other];
        if (timers_[other].asleep) return clock.start <= own.start;
        return clock.start == own.start && clock.centre == own.centre && clock.end == own.end;
      };
      const bool as_planned = own.centre == own.end - (own.end - own.start) / 2;
      rates_[group] = complete_group(
          work, group, !local_ || (as_planned && std::ranges::all_of(groups_->around(group), alike)));
    });
    if (post_) share_water(*post_, work.cells);
    return now;
  }

  void mark_due(std::size_t count) {
    is_due_.assign(is_due_.size(), false);
    for (const std::uint32_t group : std::span(due_).first(count)) is_due_[group] = true;
  }

  /// Of the groups that have just begun a step.
  void share_sides(Post& post, std::size_t count) {
    mark_due(count);
    post.across(parts_->borders, [&](std::uint32_t group, const auto& copy) {
      if (!is_due_[group]) return;
      for (std::size_t row = groups_->first_row[group]; row < groups_->first_row[group + 1]; ++row) {
        for (const auto part :
             {&SideWater::level, &SideWater::depth, &SideWater::u, &SideWater::v, &SideWater::most})
          copy((water_[row].*part).data(), group_size);
      }
      for (const auto part : {&Trend::level, &Trend::u, &Trend::v})
        copy((trends_[group].*part).data(), group_size);
    });
  }

  /// Of those that have just ended one.
  void share_water(Post& post, Cells& cells) {
    mark_due(ended_);
    post.across(parts_->borders, [&](std::uint32_t group, const auto& copy) {
      if (is_due_[group]) copy_water(cells, group * group_size, group_size, copy);
    });
    post.to_all(parts_->all_groups, [&](std::uint32_t group, const auto& copy) {
      if (is_due_[group]) copy(&rates_[group], 1);
    });
    post.to_all(parts_->common_slots, [&](Slot slot, const auto& copy) {
      if (is_due_[slot / group_size]) copy_water(cells, slot, 1, copy);
    });
  }

  void find_pace(const Terms& terms, const Cells& cells) {
    const auto fastest = static_cast<std::size_t>(std::ranges::max_element(rates_) - rates_.begin());
    const double rate = rates_[fastest];
    pace_ = {.slot = static_cast<Slot>(fastest * group_size)};
    if (rate == 0) return;
    double highest = 0;
    for (std::size_t slot = fastest * group_size; slot < (fastest + 1) * group_size; ++slot) {
      const double speed = std::sqrt(cells.u[slot] * cells.u[slot] + cells.v[slot] * cells.v[slot]) +
                           std::sqrt(terms.gravity * cells.depth[slot]);
      if (speed * groups_->per_radius[slot] <= highest) continue;
      highest = speed * groups_->per_radius[slot];
      pace_.slot = static_cast<Slot>(slot);
      if (!std::isfinite(highest)) break;
    }
    pace_.step = rate < 1e300 ? courant / rate * (local_ ? shortest_steps_in_one(rate) : 1) : 0;
  }

  /// As few as save nearly all that can be saved, and 1 if that would not pay for keeping several times.
  double shortest_steps_in_one(double fastest) const {
    std::array<double, most_halvings + 1> cost{};
    std::array<double, most_halvings + 1> groups{};  // by how many times they could double the shortest step
    for (std::size_t group = 0; group < rates_.size(); ++group) {
      const double rate = rate_around(group);
      if (rate > 0) ++groups[std::min(static_cast<std::size_t>(std::ilogb(fastest / rate)), most_halvings)];
    }
    for (std::size_t most = 0; most <= most_halvings; ++most) {
      for (std::size_t own = 0; own <= most_halvings; ++own)
        cost[most] += groups[own] / (1 << std::min(own, most));
    }
    if (cost.back() > 0.7 * cost.front()) return 1;
    return 1 << (std::ranges::find_if(cost, [&](double each) { return each <= 1.03 * cost.back(); }) -
                 cost.begin());
  }

  std::shared_ptr<const MeshGroups> groups_;
  std::shared_ptr<const MeshParts> parts_;  ///< null in one process
  bool local_;
  std::vector<double> rates_;
  Pace pace_;

  // Nothing below changes the bits of a later step.
  double tick_ = 0;
  std::vector<Timer> timers_;
  std::vector<GroupClock> clocks_;
  std::vector<std::uint32_t> due_;
  std::size_t ended_ = 0;  ///< how many of `due_` have just ended a step
  std::vector<SideWater> water_;
  std::vector<Trend> trends_;
  std::vector<Owed> owed_;
  std::optional<Post> post_;
  std::vector<bool> is_due_;
};

}  // namespace

std::unique_ptr<Scheme> make_mesh_scheme(const Plan& plan) { return std::make_unique<MeshScheme>(plan); }

}  // namespace thalweg::finite_volume
