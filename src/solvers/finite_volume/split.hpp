#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/team.hpp"
#include "solvers/finite_volume/cells.hpp"

// One basin in several processes. Each holds all of it, moves its own part, and passes on what others read.

namespace thalweg::finite_volume {

using Indices = std::vector<std::uint32_t>;

/// Slots, groups or tiles that every process is to know, by the process that owns them.
using ByOwner = std::vector<Indices>;

/// What this process and one other read of each other's part.
struct Border {
  std::size_t peer = 0;
  Indices out;
  Indices in;
};

/// Says that the process `reader` reads `index`, which `owner` moves.
struct Reading {
  std::uint32_t reader = 0;
  std::uint32_t owner = 0;
  std::uint32_t index = 0;
};

/// The borders of one process. Readings may repeat, and may be between any two.
std::vector<Border> find_borders(std::size_t rank, std::span<const Reading> readings);

/// Passes values between processes. `visit(index, copy)` calls copy(pointer, count) for each run of values
/// that belongs to an index, alike in every process. It allocates only until its buffers have grown.
class Post {
 public:
  explicit Post(std::shared_ptr<const Team> team) : team_(std::move(team)), counts_(team_->size()) {}

  const Team& team() const { return *team_; }

  template <typename Visit>
  void to_all(const ByOwner& lists, const Visit& visit) {
    std::size_t total = 0;
    for (std::size_t r = 0; r < lists.size(); ++r) total += counts_[r] = measure(lists[r], visit);
    if (total == 0) return;
    out_.clear();
    pack(lists[team_->rank()], visit);
    in_.resize(total);
    team_->gather(out_, counts_, in_);
    const double* next = in_.data();
    for (const Indices& list : lists) unpack(list, visit, next);
  }

  template <typename Visit>
  void across(std::span<const Border> borders, const Visit& visit) {
    out_.clear();
    std::size_t total = 0;
    for (const Border& border : borders) {
      pack(border.out, visit);
      total += measure(border.in, visit);
    }
    in_.resize(total);
    parcels_.clear();
    std::span<const double> out = out_;
    std::span<double> in = in_;
    for (const Border& border : borders) {
      const Team::Parcel& parcel = parcels_.emplace_back(Team::Parcel{
          border.peer, out.first(measure(border.out, visit)), in.first(measure(border.in, visit))});
      out = out.subspan(parcel.out.size());
      in = in.subspan(parcel.in.size());
    }
    team_->trade(parcels_);
    const double* next = in_.data();
    for (const Border& border : borders) unpack(border.in, visit, next);
  }

 private:
  template <typename Visit>
  static std::size_t measure(const Indices& list, const Visit& visit) {
    std::size_t size = 0;
    for (const std::uint32_t index : list)
      visit(index, [&](const double* /*values*/, std::size_t count) { size += count; });
    return size;
  }
  template <typename Visit>
  void pack(const Indices& list, const Visit& visit) {
    for (const std::uint32_t index : list)
      visit(index, [&](const double* values, std::size_t count) {
        out_.insert(out_.end(), values, values + count);
      });
  }
  template <typename Visit>
  static void unpack(const Indices& list, const Visit& visit, const double*& next) {
    for (const std::uint32_t index : list) {
      visit(index, [&](double* values, std::size_t count) {
        std::copy_n(next, count, values);
        next += count;
      });
    }
  }

  std::shared_ptr<const Team> team_;
  std::vector<std::size_t> counts_;
  std::vector<double> out_;
  std::vector<double> in_;
  std::vector<Team::Parcel> parcels_;
};

/// Copies the water of consecutive slots.
template <typename Copy>
void copy_water(Cells& cells, std::size_t slot, std::size_t count, const Copy& copy) {
  for (Column* column : {&cells.depth, &cells.u, &cells.v}) copy(&(*column)[slot], count);
}

}  // namespace thalweg::finite_volume
