// The only file that uses MPI and METIS. A failure of communication ends the job, as MPI does by default.

#include <metis.h>
#include <mpi.h>

#include <cstdlib>
#include <limits>
#include <numeric>

#include "core/team.hpp"

namespace thalweg {
namespace {

bool has_ended() {
  int ended = 0;
  MPI_Finalized(&ended);
  return ended != 0;
}

class MpiTeam final : public Team {
 public:
  /// Has a communicator of its own, so that its messages cannot meet the host's.
  explicit MpiTeam(MPI_Comm given) {
    MPI_Comm_dup(given, &communicator_);
    MPI_Comm_set_errhandler(communicator_, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(communicator_, &rank_);
    MPI_Comm_size(communicator_, &size_);
    counts_.resize(size());
    starts_.resize(size());
    requests_.reserve(2 * size());
  }
  MpiTeam(const MpiTeam&) = delete;
  MpiTeam& operator=(const MpiTeam&) = delete;
  ~MpiTeam() override {
    if (!has_ended()) MPI_Comm_free(&communicator_);
  }

  std::size_t rank() const override { return static_cast<std::size_t>(rank_); }
  std::size_t size() const override { return static_cast<std::size_t>(size_); }

  void gather(std::span<const double> own, std::span<const std::size_t> counts,
              std::span<double> all) const override {
    if (all.size() > most_values) return gather_in_turn(own, counts, all);
    for (std::size_t r = 0; r < size(); ++r) counts_[r] = static_cast<int>(counts[r]);
    std::exclusive_scan(counts_.begin(), counts_.end(), starts_.begin(), 0);
    MPI_Allgatherv(own.data(), length(own), MPI_DOUBLE, all.data(), counts_.data(), starts_.data(),
                   MPI_DOUBLE, communicator_);
  }

  void trade(std::span<const Parcel> parcels) const override {
    requests_.clear();
    for (const auto& [peer, out, in] : parcels) {
      const auto other = static_cast<int>(peer);
      if (!in.empty())
        MPI_Irecv(in.data(), length(in), MPI_DOUBLE, other, 0, communicator_, &requests_.emplace_back());
      if (!out.empty())
        MPI_Isend(out.data(), length(out), MPI_DOUBLE, other, 0, communicator_, &requests_.emplace_back());
    }
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
  }

  bool all(bool own) const override {
    int verdict = own ? 1 : 0;
    MPI_Allreduce(MPI_IN_PLACE, &verdict, 1, MPI_INT, MPI_MIN, communicator_);
    return verdict != 0;
  }

  /// The first process decides for all. Where METIS cannot, the vertices are dealt out in order.
  std::vector<std::uint32_t> partition(const Graph& graph) const override {
    const std::size_t vertices = graph.weights.size();
    std::vector<std::uint32_t> owners(vertices);
    for (std::size_t v = 0; v < vertices; ++v) owners[v] = static_cast<std::uint32_t>(v * size() / vertices);
    if (rank_ == 0 && vertices > 2 * size() && !graph.neighbours.empty()) {
      std::vector<idx_t> first(graph.first.begin(), graph.first.end());
      std::vector<idx_t> neighbours(graph.neighbours.begin(), graph.neighbours.end());
      std::vector<idx_t> weights(graph.weights.begin(), graph.weights.end());
      std::vector<idx_t> parts(vertices);
      auto count = static_cast<idx_t>(vertices);
      idx_t constraints = 1;
      idx_t wanted = size_;
      idx_t cut = 0;
      if (METIS_PartGraphRecursive(&count, &constraints, first.data(), neighbours.data(), weights.data(),
                                   nullptr, nullptr, &wanted, nullptr, nullptr, nullptr, &cut,
                                   parts.data()) == METIS_OK)
        owners.assign(parts.begin(), parts.end());
    }
    MPI_Bcast(owners.data(), static_cast<int>(vertices), MPI_UINT32_T, 0, communicator_);
    return owners;
  }

 private:
  static constexpr std::size_t most_values = std::numeric_limits<int>::max();  // in one call of MPI 3

  static int length(std::span<const double> values) { return static_cast<int>(values.size()); }

  void gather_in_turn(std::span<const double> own, std::span<const std::size_t> counts,
                      std::span<double> all) const {
    for (int source = 0; source < size_; ++source) {
      std::size_t left = counts[static_cast<std::size_t>(source)];
      if (source == rank_) std::copy(own.begin(), own.end(), all.begin());
      while (left > 0) {
        const std::span<double> piece = all.first(std::min(left, most_values));
        MPI_Bcast(piece.data(), length(piece), MPI_DOUBLE, source, communicator_);
        all = all.subspan(piece.size());
        left -= piece.size();
      }
    }
  }

  MPI_Comm communicator_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 0;
  mutable std::vector<int> counts_;
  mutable std::vector<int> starts_;
  mutable std::vector<MPI_Request> requests_;
};

/// A process that fails must not wait for the others, which may be waiting for it: its launcher ends them.
void end_job(int status, void* /*context*/) {
  if (status == 0 && !has_ended()) MPI_Finalize();
}

/// Gives the reason why it cannot be used, or null.
const char* find_communicator(std::int64_t handle, MPI_Comm& found) {
  if (has_ended()) return "MPI has been finalised";
  int started = 0;
  MPI_Initialized(&started);
  if (handle >= 0) {
    if (started == 0) return "the host has not called MPI_Init";
    if (handle <= std::numeric_limits<MPI_Fint>::max()) found = MPI_Comm_f2c(static_cast<MPI_Fint>(handle));
    return found == MPI_COMM_NULL || found == MPI_Comm{} ? "no communicator has that handle" : nullptr;
  }
  if (started == 0) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    on_exit(end_job, nullptr);
  }
  found = MPI_COMM_WORLD;
  return nullptr;
}

}  // namespace
}  // namespace thalweg

extern "C" [[gnu::visibility("default")]] thalweg::Team* thalweg_mpi_team(std::int64_t handle,
                                                                          const char** obstacle) {
  MPI_Comm found = MPI_COMM_NULL;
  *obstacle = thalweg::find_communicator(handle, found);
  return *obstacle == nullptr ? new thalweg::MpiTeam(found) : nullptr;
}
