#pragma once

#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "case/basin_layout.hpp"
#include "solvers/finite_volume/cells.hpp"

// A scheme moves water between cells, and reflects it from the shore. All else is the solver's.

namespace thalweg::finite_volume {

inline constexpr std::uint32_t no_face = std::numeric_limits<std::uint32_t>::max();

struct FaceEdge {
  MeshEdge nodes{};
  std::uint32_t left = 0;
  std::uint32_t right = no_face;  ///< none on the shore
  MapPoint normal;                ///< of unit length, out of the left face
};

/// What a scheme is made from. Only the layout outlives the making.
struct Plan {
  const BasinLayout* layout = nullptr;
  std::span<const MapPoint> centres;  ///< these three are by face
  std::span<const double> areas;
  std::span<const double> ground;
  /// Open boundaries and levees, which are the rim's to work out. A scheme passes nothing through them: no
  /// water, no momentum, and no pressure but the cell's own (a `push` of 0). For its slopes, a cell sees its
  /// own values beyond them.
  std::vector<FaceEdge> cuts;
  /// The faces that may have gains, rising. Those beside the cuts are among them.
  std::vector<std::uint32_t> rim_faces;
  /// Edges between two faces whose discharge is wanted. None is cut; one may be listed twice.
  std::vector<FaceEdge> gauged;
  bool local_steps = true;
  std::shared_ptr<const Team> team;  ///< the processes that share the cells; null for one
  /// The faces whose water every process must know at all times: those of the rim, and those that stations
  /// read.
  std::vector<std::uint32_t> common_faces;
};

/// Open boundaries, levees and sources, as a scheme sees them.
class Rim {
 public:
  /// Sets the gains for a step of the rim's cells, from the water in them, and books them as made. A loss is
  /// no more than the cell holds; a scheme lets out no more than the rest, depth + min(gain, 0) dt.
  virtual void set_gains(double time, double end) = 0;

 protected:
  ~Rim() = default;
};

struct Pace {
  double step = std::numeric_limits<double>::infinity();  ///< 0 if some cell is not finite
  Slot slot = 0;                                          ///< the cell that sets it
};

/// One step of the solver.
struct Stride {
  double time = 0;
  double end = 0;
  double rim_step = 0;  ///< the longest that the rim's cells may take; never shorter without local steps
  Rim* rim = nullptr;
  std::span<double> gauged;  ///< receives the latest discharge through each gauged edge, from left to right
};

class Scheme {
 public:
  virtual ~Scheme() = default;
  /// Shares the geometry.
  virtual std::unique_ptr<Scheme> clone() const = 0;

  /// The length of each column.
  virtual std::size_t slots() const = 0;
  virtual std::span<const Slot> slot_of_face() const = 0;
  virtual bool takes_local_steps() const { return false; }
  /// The process that moves a slot. It also works out the gauged edges that `gauged_slot` puts there.
  virtual std::size_t owner_of(Slot slot) const = 0;
  virtual Slot gauged_slot(const FaceEdge& edge) const { return slot_of_face()[edge.left]; }

  /// Takes up water that was set from outside. The steps that follow must have the same bits as if `advance`
  /// had led to that water, since a State holds nothing of a scheme's.
  virtual void review(const Terms& terms, const Cells& cells) = 0;
  /// The longest step from the water that `review` or `advance` last saw.
  virtual Pace pace() const = 0;
  /// Moves the water on in place, leaving no depth negative. It neither fails nor allocates.
  virtual void advance(const Terms& terms, Cells& cells, const Stride& stride) = 0;
};

/// For any polygons.
std::unique_ptr<Scheme> make_mesh_scheme(const Plan& plan);
/// For a layout with a `raster`.
std::unique_ptr<Scheme> make_raster_scheme(const Plan& plan);

}  // namespace thalweg::finite_volume
