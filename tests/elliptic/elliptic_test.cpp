#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

#include "elliptic/solution.hpp"
#include "support/errors.hpp"

namespace thalweg::elliptic {
namespace {

using Function = std::function<double(double, double)>;
using test::Refuses;

void sample(Problem& problem, const char* name, int columns, const Function& function) {
  const int rows = problem.dimensions() == 2 ? columns : 1;
  std::vector<double> values;
  for (int k = 0; k < rows; ++k) {
    for (int i = 0; i < columns; ++i) {
      values.push_back(function(problem.size(0) * i / (columns - 1), problem.size(1) * k / (columns - 1)));
    }
  }
  problem.set_coefficient(name, values, columns);
}

void set_side(Problem& problem, std::string_view side, const char* kind, const Function& function) {
  const bool upright = side == "west" || side == "east";
  const double length = problem.size(upright ? 1 : 0);
  const double across = side == "west" || side == "south" ? 0 : problem.size(upright ? 0 : 1);
  std::vector<double> values;
  for (int i = 0; i <= (length > 0 ? 2048 : 0); ++i) {
    values.push_back(upright ? function(across, length * i / 2048) : function(length * i / 2048, across));
  }
  problem.set_boundary(side, kind, 0, length, values);
}

Solution solve_at(Problem problem, int order, int level) {
  problem.set_option("order", std::to_string(order));
  problem.set_option("level", std::to_string(level));
  return solve(problem);
}

/// The paper's measure: relative, in l2, over 101 points a side.
double error_of(const Solution& solution, const Function& exact, const char* quantity = "u") {
  std::vector<double> x;
  std::vector<double> y;
  for (int k = 0; k <= (solution.axes[1].splines ? 100 : 0); ++k) {
    for (int i = 0; i <= 100; ++i) {
      x.push_back(solution.axes[0].length * i / 100);
      y.push_back(solution.axes[1].length * k / 100);
    }
  }
  std::vector<double> u(x.size());
  solution.evaluate(quantity, x, y, u);
  double error = 0;
  double norm = 0;
  for (std::size_t i = 0; i < u.size(); ++i) {
    error += std::pow(u[i] - exact(x[i], y[i]), 2);
    norm += std::pow(exact(x[i], y[i]), 2);
  }
  return std::sqrt(error / norm);
}

double bubble(double x, double y) { return x * (1 - x) * y * (1 - y); }

Problem poisson() {
  Problem problem(1, 1);
  sample(problem, "f", 1025, [](double x, double y) { return 2 * x * (1 - x) + 2 * y * (1 - y); });
  for (const char* side : {"west", "east", "south", "north"})
    problem.set_boundary(side, "value", 0, 1, {{0.0}});
  return problem;
}

/// A base 20 wide on a layer 10 deep, with a head of 1.
Problem dam() {
  Problem problem(80, 10);
  problem.set_boundary("north", "value", 0, 30, {{1.0}});
  problem.set_boundary("north", "value", 50, 80, {{0.0}});
  return problem;
}

TEST(Elliptic, GivesTheCorrectedTable1) {
  const Problem problem = poisson();
  const std::array table{0.01780, 0.004443, 0.001110, 0.0002775};
  for (int j = 2; j <= 5; ++j)
    EXPECT_NEAR(error_of(solve_at(problem, 2, j + 1), bubble) / table[j - 2], 1, 0.01);
}

TEST(Elliptic, PetrovGalerkinGivesExample62) {
  Problem problem = poisson();
  problem.set_option("method", "petrov-galerkin");
  const Solution solution = solve_at(problem, 2, 4);
  EXPECT_EQ(solution.unknowns, 225);
  EXPECT_NEAR(error_of(solution, bubble) / 0.004443, 1, 0.01);
}

class EllipticOrder : public testing::TestWithParam<int> {
 protected:
  const int m = GetParam();
};
INSTANTIATE_TEST_SUITE_P(Order, EllipticOrder, testing::Values(2, 3, 4));

TEST_P(EllipticOrder, ConvergesAtItsOrderWithEveryTerm) {
  for (const double height : {0.0, 1.5}) {
    const double ky = height > 0 ? 4 : 0;
    const auto a = [](double x, double y) { return 1 + x + 2 * y; };
    const auto u = [&](double x, double y) { return std::sin(5 * x + ky * y + 1); };
    const auto slope = [&](double x, double y) { return std::cos(5 * x + ky * y + 1); };
    Problem problem(2, height);
    sample(problem, "a", 4, a);
    sample(problem, "c", 2, [](double x, double) { return x; });
    const auto f = [&](double x, double y) {
      return (a(x, y) * (25 + ky * ky) + x) * u(x, y) - (5 + 2 * ky) * slope(x, y);
    };
    // Lines between samples add h^2 f'' / 12 on average, which would hide order 4, so it is taken off.
    const double hx = 2.0 / 256;
    const double hy = height / 256;
    sample(problem, "f", 257, [&](double x, double y) {
      return (16 * f(x, y) - f(x - hx, y) - f(x + hx, y) - f(x, y - hy) - f(x, y + hy)) / 12;
    });
    set_side(problem, "west", "value", u);
    set_side(problem, "east", "flux", [&](double x, double y) { return 5 * a(x, y) * slope(x, y); });
    if (height > 0) {
      set_side(problem, "north", "value", u);
      set_side(problem, "south", "flux", [&](double x, double y) { return -ky * a(x, y) * slope(x, y); });
    }
    const Solution coarse = solve_at(problem, m, 4);
    const Solution fine = solve_at(problem, m, 5);
    EXPECT_NEAR(std::log2(error_of(coarse, u) / error_of(fine, u)), m, 0.3) << height;
    const auto du_dx = [&](double x, double y) { return 5 * slope(x, y); };
    EXPECT_NEAR(std::log2(error_of(coarse, du_dx, "du_dx") / error_of(fine, du_dx, "du_dx")), m - 1, 0.3);
  }
}

TEST_P(EllipticOrder, SolversAgreeAndWaterBalancesOnRandomProblems) {
  std::mt19937 random(m);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int trial = 0; trial < 15; ++trial) {
    const double height = trial % 3 == 0 ? 0 : between(0.3, 3);
    const int level = 1 + trial % 5;
    Problem problem(1, height);
    sample(problem, "a", 6, [&](double, double) { return between(0.1, 10); });
    problem.set_coefficient("f", {{3.0}}, 1);
    problem.set_boundary("east", "value", 0, height * between(0.2, 1), {{between(-1, 1)}});
    problem.set_boundary("west", trial % 2 == 0 ? "value" : "flux", 0, height, {{between(-1, 1)}});
    if (height > 0) {
      problem.set_boundary("south", "value", between(0, 0.2), between(0.7, 0.8), {{1.0, 2.0, 0.0}});
      problem.set_boundary("south", "flux", 0.8, 1, {{1.0, -3.0}});
    }
    const Solution iterated = solve_at(problem, m, level);
    EXPECT_NEAR(std::reduce(iterated.inflows.begin(), iterated.inflows.end()), -3 * (height > 0 ? height : 1),
                1e-7);
    problem.set_option("linear_solver", "block-ldl");
    for (const char* method : {"galerkin", "petrov-galerkin"}) {
      problem.set_option("method", method);
      EXPECT_THAT(solve_at(problem, m, level).coefficients,
                  testing::Pointwise(testing::DoubleNear(1e-7), iterated.coefficients));
    }
  }
}

TEST_P(EllipticOrder, IterationsLevelOff) {
  Problem line(1, 0);
  line.set_boundary("west", "value", 0, 0, {{1.0}});
  line.set_boundary("east", "value", 0, 0, {{0.0}});
  Problem square(1, 1);
  for (const char* side : {"west", "east", "south", "north"})
    square.set_boundary(side, "value", 0, 1, {{0.0}});
  square.set_coefficient("f", {{1.0, 0.0, 3.0, -2.0}}, 2);
  // Without the wavelets, each level would double the count.
  for (const auto& [problem, level] : {std::pair{line, 12}, {square, 7}, {dam(), 9}}) {
    EXPECT_LT(solve_at(problem, m, level).iterations, 1.25 * solve_at(problem, m, level - 1).iterations);
  }
}

TEST_P(EllipticOrder, ApproachesTheExactSeepageUnderADam) {
  const double k = std::tanh(std::numbers::pi / 2);
  const double exact = std::comp_ellint_1(std::sqrt(1 - k * k)) / (2 * std::comp_ellint_1(k));
  const double coarse = solve_at(dam(), m, 7).inflows[0] / exact - 1;
  const double fine = solve_at(dam(), m, 8).inflows[0] / exact - 1;
  EXPECT_LT(std::abs(fine), 0.015);
  EXPECT_NEAR(coarse / fine, 2, 0.2);  // the gradient is infinite at the heel and the toe
}

TEST(Elliptic, SolvesAThinStripAtOnce) {
  Problem problem(1e4, 1);
  problem.set_boundary("west", "value", 0, 1, {{1.0}});
  problem.set_boundary("east", "value", 0, 1, {{0.0}});
  const Solution solution = solve(problem);
  EXPECT_LE(solution.iterations, 3);
  EXPECT_NEAR(solution.inflows[0], 1e-4, 1e-9);
}

TEST(Elliptic, FluxesAloneNeedLeakage) {
  Problem problem(1, 0);
  problem.set_boundary("east", "flux", 0, 0, {{std::sinh(1.0)}});
  EXPECT_THAT([&] { solve(problem); }, Refuses("singular", "0 everywhere"));
  problem.set_coefficient("c", {{1e-20}}, 1);
  EXPECT_THAT([&] { solve(problem); }, Refuses("singular", "too small"));
  problem.set_coefficient("c", {{1.0}}, 1);
  EXPECT_LT(error_of(solve(problem), [](double x, double) { return std::cosh(x); }), 1e-7);
}

TEST(Elliptic, NamesBadInput) {
  const double nan = std::nan("");
  Problem p = dam();
  EXPECT_THAT([&] { Problem(nan, 1); }, Refuses("width"));
  EXPECT_THAT([&] { Problem(1, -1); }, Refuses("height"));
  EXPECT_THAT([&] { p.set_coefficient("a", {{1.0, 1.0, 1.0, 0.0}}, 2); }, Refuses("'a'", "x = 80, y = 10"));
  EXPECT_THAT([&] { p.set_coefficient("c", {{-1.0}}, 1); }, Refuses("'c'", "not negative"));
  EXPECT_THAT([&] { p.set_coefficient("f", {{nan}}, 1); }, Refuses("'f'", "nan"));
  EXPECT_THAT([&] { p.check_grid("f", 2050, 1); }, Refuses("2049"));
  EXPECT_THAT([&] { p.set_boundary("west", "flux", 0, 10, {{nan}}); }, Refuses("west", "nan"));
  EXPECT_THAT([&] { p.set_boundary("west", "flux", 0, 11, {{1.0}}); }, Refuses("between 0 and 10"));
  EXPECT_THAT([&] { p.set_boundary("north", "flux", 20, 40, {{1.0}}); }, Refuses("overlaps"));
  EXPECT_THAT([&] { p.set_option("levle", "3"); }, Refuses("did you mean 'level'"));
  EXPECT_THAT([&] { p.set_option("order", "2.5"); }, Refuses("from 2 to 4"));
  EXPECT_THAT([&] { solve_at(p, 3, 11); }, Refuses("limit is 262144"));
  std::array value{7.0};
  EXPECT_THAT([&] { solve(p).evaluate("u", {{1.0}}, {{nan}}, value); }, Refuses("y = nan"));
  EXPECT_EQ(value[0], 7);
  p.set_option("method", "petrov-galerkin");
  EXPECT_THAT([&] { solve_at(p, 3, 8); }, Refuses("'block-ldl' is 4096"));
  p.set_boundary("west", "value", 1.01, 1.02, {{1.0}});
  EXPECT_THAT([&] { solve(p); }, Refuses("too short"));
  p.set_option("linear_solver", "conjugate-gradients");
  EXPECT_THAT([&] { solve(p); }, Refuses("not symmetric"));
}

}  // namespace
}  // namespace thalweg::elliptic
