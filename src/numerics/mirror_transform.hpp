#pragma once

#include <cstddef>
#include <memory>
#include <span>

namespace thalweg {

/// The cosine series of an even function and the sine series of an odd one, on equal cells between two
/// mirrors, both by one fast Fourier transform. Each span has a value for each end of a cell; mode k has k
/// half waves. The two share their rounding errors, so they should be of like size. Transforms allocate
/// nothing.
class MirrorTransform {
 public:
  /// The fewest cells, from `least` on, that transform quickly: even, with no prime factor above 5.
  static std::size_t quick_size(std::size_t least);

  explicit MirrorTransform(std::size_t cells);
  MirrorTransform(const MirrorTransform& other) : MirrorTransform(other.cells_) {}
  MirrorTransform& operator=(const MirrorTransform&) = delete;
  ~MirrorTransform();

  std::size_t cells() const { return cells_; }
  /// In place. A wave of unit amplitude becomes a coefficient of `cells`.
  void to_modes(std::span<double> even, std::span<double> odd);
  void to_points(std::span<double> even, std::span<double> odd);

 private:
  struct Plan;

  std::size_t cells_;
  std::unique_ptr<Plan> plan_;
};

}  // namespace thalweg
