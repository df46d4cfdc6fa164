#include "numerics/splines/wavelet_transform.hpp"

#include <gmock/gmock.h>

#include <numeric>
#include <random>

namespace thalweg {
namespace {

using Direction = WaveletTransform::Direction;
using Column = std::vector<double>;

TEST(WaveletTransform, InvertsAndTransposesOnARectangle) {
  std::mt19937 random(2);
  for (const int m : {2, 3, 4}) {
    const std::array directions{Direction{{m, 6}, {.left = true}}, Direction{{m, 5}, {true, true, true}}};
    const WaveletTransform transform(directions, 5 - least_wavelet_level(m));
    Column u(directions[0].space.size() * directions[1].space.size());
    Column v = u;
    for (Column* column : {&u, &v})
      std::ranges::generate(*column, [&] { return std::normal_distribution()(random); });
    Column spline = u;
    Column gathered = v;
    transform.reconstruct(spline);
    transform.gather(gathered);
    EXPECT_NEAR(std::inner_product(spline.begin(), spline.end(), v.begin(), 0.0),
                std::inner_product(u.begin(), u.end(), gathered.begin(), 0.0), 1e-10);
    transform.decompose(spline);
    EXPECT_THAT(spline, testing::Pointwise(testing::DoubleNear(1e-9), u));
  }
}

}  // namespace
}  // namespace thalweg
