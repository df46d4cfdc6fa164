#pragma once

#include <cstddef>
#include <new>
#include <span>
#include <vector>

namespace thalweg::semi_implicit {

/// The arrays of the scheme. Index i is point i, or the face between points i and i + 1. The face after the
/// last point of a reach is a gap, through which nothing passes.
namespace column {
enum Name : std::size_t {
  // Fixed, at points
  bed,
  inverse_length,
  interior,  ///< 0 at the end of a reach, whose water belongs to a node; otherwise 1
  through,   ///< 0 where momentum does not pass: at the end of a reach and beside a structure; otherwise 1
  // Fixed, at faces
  span,  ///< the length that gives the face its inertia; 0 for a gap
  drag,  ///< g n^2 dx
  // The band of its section that each point was last in
  band_depth,
  band_area,
  band_top_area,
  band_width,
  band_flare,
  band_k0,
  band_k1,
  band_k2,
  band_beta,
  band_beta_slope,
  band_analytic,
  // The state
  volume,
  level,
  level_rate,  ///< over the last step
  velocity,
  // What follows from it at points; "by" marks a derivative
  depth,
  area,
  level_by_volume,
  conveyance,
  conveyance_by_volume,
  beta,
  beta_by_volume,
  lateral_rate,
  // ... and at faces, where the volume is that of the upwind point
  forward,  ///< 1 when the upwind point is point i, 0 when it is i + 1
  discharge,
  inverse_area,  ///< 0 when the face is dry
  velocity_by_volume,
  face_beta,
  momentum_by_volume,  ///< of beta u
  // Set by the nodes, at points that momentum does not pass
  entry_low,  ///< the range of speeds at which water may enter the reach
  entry_high,
  end_surface,       ///< d volume / d level of the node
  end_by_discharge,  ///< at a brink, the volume follows the discharge
  end_by_neighbour,  ///< ... or the volume of the next point
  // Held through a step
  old_volume,
  old_level,
  old_velocity,
  old_mean_area,
  old_weight,  ///< (1 - theta) / theta of the momentum equation
  old_force,
  new_duration,  ///< theta dt of the continuity equation
  supply,        ///< the volume that laterals add
  demand,        ///< the volume that they ask for
  base_volume,   ///< the old volume, the supply, and the explicit share of the discharges
  // One iteration
  imbalance,
  gain,
  far_lower,
  lower,
  diagonal,
  upper,
  far_upper,
  correction,  ///< to the discharge
  correction_by_from,
  correction_by_to,
  transfer,  ///< the volume that crosses the face
  taken,     ///< of the demand
  next_volume,
  volume_change,
  predicted_level,
  score,  ///< how far each point is from the test last applied
  count
};
}  // namespace column

/// The widest vector, in doubles. Columns are padded by it, so that kernels need no tail and no edge cases.
inline constexpr std::size_t lanes = 8;

class Columns {
 public:
  // An odd number of cache lines between columns spreads them over the cache's sets.
  explicit Columns(std::size_t size)
      : size_(size), stride_(((padded_size() / lanes + 2) | 1) * lanes), values_(stride_ * column::count) {}

  std::size_t size() const { return size_; }
  std::size_t padded_size() const { return (size_ + lanes - 1) / lanes * lanes; }
  std::size_t stride() const { return stride_; }
  double* operator[](column::Name name) { return values_.data() + name * stride_ + lanes; }
  const double* operator[](column::Name name) const { return values_.data() + name * stride_ + lanes; }
  std::span<double> all(column::Name name) { return {(*this)[name], size_}; }
  std::span<const double> all(column::Name name) const { return {(*this)[name], size_}; }

 private:
  template <typename T>
  struct Aligned {
    using value_type = T;
    static constexpr std::align_val_t alignment{lanes * sizeof(double)};
    T* allocate(std::size_t n) { return static_cast<T*>(::operator new(n * sizeof(T), alignment)); }
    void deallocate(T* memory, std::size_t /*n*/) { ::operator delete(memory, alignment); }
    bool operator==(const Aligned&) const = default;
  };

  std::size_t size_;
  std::size_t stride_;
  std::vector<double, Aligned<double>> values_;
};

}  // namespace thalweg::semi_implicit
