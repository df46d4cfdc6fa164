#include <array>
#include <nanoflann.hpp>

#include "core/error.hpp"
#include "numerics/rbf/differentiation.hpp"

namespace thalweg {
namespace {

struct CentreCloud {
  std::span<const Centre> centres;

  std::size_t kdtree_get_point_count() const { return centres.size(); }
  double kdtree_get_pt(std::size_t i, std::size_t axis) const {
    return axis == 0 ? centres[i].x : centres[i].y;
  }
  template <typename Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

}  // namespace

Stencils nearest_stencils(std::span<const Centre> centres, std::size_t size) {
  if (size == 0 || size > centres.size())
    fail(Status::argument, "{} points cannot make stencils of {}", centres.size(), size);
  using Metric = nanoflann::L2_Simple_Adaptor<double, CentreCloud, double, std::size_t>;
  const CentreCloud cloud{centres};
  const nanoflann::KDTreeSingleIndexAdaptor<Metric, CentreCloud, 2, std::size_t> tree(2, cloud);
  Stencils stencils{size, std::vector<std::size_t>(size * centres.size())};
  std::vector<double> distances(size);
  for (std::size_t i = 0; i < centres.size(); ++i) {
    const std::array place{centres[i].x, centres[i].y};
    tree.knnSearch(place.data(), size, &stencils.members[i * size], distances.data());
  }
  return stencils;
}

}  // namespace thalweg
