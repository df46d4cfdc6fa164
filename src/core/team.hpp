#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace thalweg {

/// Processes that work on one model. All of them make the same calls, in the same order.
class Team {
 public:
  /// What goes to one other process, and room for exactly what comes from it.
  struct Parcel {
    std::size_t peer = 0;
    std::span<const double> out;
    std::span<double> in;
  };
  /// Vertex v has the neighbours from first[v] to first[v + 1] - 1.
  struct Graph {
    std::vector<std::uint32_t> first{0};
    std::vector<std::uint32_t> neighbours;
    std::vector<std::uint32_t> weights;  ///< the work at each vertex
  };

  virtual ~Team() = default;
  virtual std::size_t rank() const = 0;
  virtual std::size_t size() const = 0;

  /// Puts what each process gives end to end in `all`. `counts` holds how much that is.
  virtual void gather(std::span<const double> own, std::span<const std::size_t> counts,
                      std::span<double> all) const = 0;
  virtual void trade(std::span<const Parcel> parcels) const = 0;
  virtual bool all(bool own) const = 0;
  /// A process for each vertex, so that the work is even and few edges are cut.
  virtual std::vector<std::uint32_t> partition(const Graph& graph) const = 0;
};

/// The processes of an MPI communicator, given as its Fortran handle; a negative one stands for the whole
/// job. MPI is loaded only now. Gives null for a process that is alone.
std::shared_ptr<const Team> join_team(std::int64_t communicator);

// In these, a null team is a process that is alone.

inline bool leads(const Team* team) { return team == nullptr || team->rank() == 0; }
/// What each process gives, by rank.
std::vector<std::vector<double>> gather_lists(const Team* team, std::vector<double> own);
/// Does the work in each process. If it fails in any, it fails in all, with the first one's error.
void together(const Team* team, const std::function<void()>& work);

}  // namespace thalweg
