#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "numerics/ensemble_filter.hpp"
#include "numerics/least_squares.hpp"

namespace thalweg {
namespace {

double covariance_of(EnsembleFilter& filter, std::size_t a, std::size_t b) {
  double sum = 0;
  for (std::size_t m = 0; m < filter.row(a).size(); ++m)
    sum += (filter.row(a)[m] - filter.mean(a)) * (filter.row(b)[m] - filter.mean(b));
  return sum / static_cast<double>(filter.row(a).size() - 1);
}

EnsembleFilter random_members(unsigned seed) {
  constexpr std::size_t members = 9;
  std::mt19937 random(seed);
  std::vector<double> values(3 * members);
  for (double& value : values) value = 100 + std::normal_distribution()(random);
  return {values, members};
}

TEST(EnsembleFilter, GivesKalmansMeanAndCovarianceInEitherOrder) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    EnsembleFilter prior = random_members(seed);
    EnsembleFilter once = prior;
    once.correct(0, 101, 0.5, {});
    const double variance = covariance_of(prior, 0, 0) + 0.25;
    for (std::size_t a = 0; a < 3; ++a) {
      const double gain = covariance_of(prior, a, 0) / variance;
      EXPECT_NEAR(once.mean(a), prior.mean(a) + gain * (101 - prior.mean(0)), 1e-12);
      for (std::size_t b = 0; b < 3; ++b)
        EXPECT_NEAR(covariance_of(once, a, b), covariance_of(prior, a, b) - gain * covariance_of(prior, 0, b),
                    1e-12);
    }
    once.correct(1, 99, 0.2, {});
    prior.correct(1, 99, 0.2, {});
    prior.correct(0, 101, 0.5, {});
    EXPECT_NEAR(once.mean(2), prior.mean(2), 1e-12);
    EXPECT_NEAR(once.spread(2), prior.spread(2), 1e-12);
  }
}

TEST(EnsembleFilter, RelaxingGivesBackItsShareOfTheSpreadAndKeepsTheMean) {
  EnsembleFilter filter = random_members(1);
  const double before = filter.spread(0);
  filter.correct(0, 101, 0.1, {});
  const double after = filter.spread(0);
  const double mean = filter.mean(0);
  filter.relax_to_prior_spread(0.25);
  EXPECT_NEAR(filter.spread(0), after + 0.25 * (before - after), 1e-12);
  EXPECT_NEAR(filter.mean(0), mean, 1e-12);
}

TEST(EnsembleFilter, TheTaperFallsSmoothlyFromOneToNothing) {
  EXPECT_EQ(taper(0), 1);
  EXPECT_NEAR(taper(0.5), 5.0 / 24, 1e-15);
  EXPECT_EQ(taper(1), 0);
  for (int k = 0; k < 1000; ++k) EXPECT_NEAR(taper(k / 1e3) - taper((k + 1) / 1e3), 1.1e-3, 1.1e-3);
}

template <typename Residuals>
LeastSquares::Result solve_with(const LeastSquares& problem, const Residuals& residuals) {
  return problem.solve(residuals({problem.unknowns[0].start, problem.unknowns[1].start}).value(),
                       [&](const auto& points) {
                         std::vector<std::optional<LeastSquares::Point>> found(points.size());
                         std::ranges::transform(points, found.begin(), residuals);
                         return found;
                       });
}

TEST(LeastSquares, FindsRosenbrocksValleyAndSlidesAlongABound) {
  const auto valley = [](const LeastSquares::Point& x) {
    return x[1] < -1 ? std::nullopt : std::optional(LeastSquares::Point{10 * (x[1] - x[0] * x[0]), 1 - x[0]});
  };
  LeastSquares problem{
      .unknowns = {{-1.2, -5, 5, 0.01}, {1, -5, 5, 0.01}}, .most_iterations = 200, .tolerance = 1e-10};
  EXPECT_NEAR(solve_with(problem, valley).best[0], 1, 1e-4);
  problem.unknowns[0].most = 0.5;
  const LeastSquares::Result bounded = solve_with(problem, valley);
  EXPECT_EQ(bounded.best[0], 0.5);
  EXPECT_NEAR(bounded.best[1], 0.25, 1e-5);
}

TEST(LeastSquares, StandardErrorsAreThoseOfALineAndNoneForTwins) {
  const LeastSquares problem{.unknowns = {{0, -9, 9, 1}, {0, -9, 9, 1}}};
  const auto line = [](const LeastSquares::Point& x) {
    return std::optional(LeastSquares::Point{x[0] - x[1] - 1, x[0] - 2, x[0] + x[1] - 3});
  };
  const LeastSquares::Result result = solve_with(problem, line);
  EXPECT_NEAR(result.standard_errors[0].value_or(0), std::sqrt(1.0 / 3), 1e-8);
  EXPECT_NEAR(result.standard_errors[1].value_or(0), std::sqrt(1.0 / 2), 1e-8);
  const auto sum = [](const LeastSquares::Point& x) {
    return std::optional(LeastSquares::Point{x[0] + x[1] - 1, x[0] + x[1] - 2});
  };
  EXPECT_FALSE(solve_with(problem, sum).standard_errors[0]);
}

}  // namespace
}  // namespace thalweg
