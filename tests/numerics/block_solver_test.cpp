#include "numerics/block_solver.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <thread>

#include "numerics/two_by_two.hpp"

namespace thalweg {
namespace {

using Kind = BlockMethod::Kind;
using Cycle = BlockMethod::Cycle;
using Transfer = BlockMethod::Transfer;
using Columns = std::array<std::vector<double>, 2>;

struct Flow {
  double courant = 1;
  double froude = 0.3;
  double friction = 0;    ///< g S_f dx / (u c), on a mean cell
  double unevenness = 0;  ///< the spread in the logarithms of widths, depths and lengths
};

/// An implicit upwind step of the linearised shallow-water equations in (A, Q), with g = 1. The discharge is
/// held upstream and the level downstream; in supercritical flow, both upstream.
class ShallowWater {
 public:
  ShallowWater(std::size_t size, const Flow& flow) : size_(size) {
    for (auto& column : blocks_) column.resize(size);
    const auto vary = [&](double share) { return std::exp(share * flow.unevenness * noise()); };
    std::vector<double> width(size);
    std::vector<double> area(size);
    for (std::size_t i = 0; i < size; ++i) {
      width[i] = 40 * vary(1);
      area[i] = width[i] * vary(0.4);
      scale_[0].push_back(std::sqrt(width[i]));
      scale_[1].push_back(std::sqrt(area[i]));
    }
    const double discharge = 40 * flow.froude * std::exp(-flow.unevenness);
    for (std::size_t face = 0; face + 1 < size; ++face) {
      const double length = vary(0.7);
      const double mean_area = (area[face] + area[face + 1]) / 2;
      const double u = discharge / mean_area;
      const double c = std::sqrt(2 * mean_area / (width[face] + width[face + 1]));
      const Matrix2 waves{1, 1, u - c, u + c};
      const Matrix2 backward = waves * Matrix2::diagonal(u < c ? 1 : 0, 0) * waves.inverse();
      const double drag = flow.friction * length;
      for (const std::size_t i : {face, face + 1}) {
        const double sign = i == face ? -1 : 1;
        const double own_u = discharge / area[i];
        const Matrix2 imbalance{0, sign, sign * (mean_area / width[i] - own_u * own_u) - 1.5 * u * drag,
                                2 * sign * own_u + drag};
        add(face, i, backward * imbalance);
        add(face + 1, i, (Matrix2::identity() - backward) * imbalance);
        add(i, i, Matrix2::identity() * (length / 2 / flow.courant));
      }
      if (face == 0) {
        mix_row(0, u < c ? Matrix2{0, 0, u + c, -1} : Matrix2{});
        add(0, 0, {0, 1, u < c ? 0.0 : 1.0, 0});
      }
      if (face + 2 == size && u < c) {
        mix_row(face + 1, {0, 0, u - c, -1});
        add(face + 1, face + 1, {1, 0, 0, 0});
      }
    }
  }

  void mix_row(std::size_t row, const Matrix2& by) {
    for (std::size_t band = 0; band < 3; ++band) put(band, row, by * Matrix2::at(blocks(band), row));
  }
  void add(std::size_t row, std::size_t point, const Matrix2& block) {
    const std::size_t band = point + 1 - row;
    put(band, row, Matrix2::at(blocks(band), row) - block * -1);
  }

  /// A long wave with noise on it.
  Columns some_solution() {
    Columns x = scale_;
    for (auto& column : x) {
      const double phase = 3 * noise();
      for (std::size_t i = 0; i < size_; ++i)
        column[i] *=
            std::sin(phase + 5.0 * static_cast<double>(i) / static_cast<double>(size_)) + noise() / 4;
    }
    return x;
  }

  Columns times(Columns x) const {
    Columns product = x;
    for (std::size_t i = 0; i < size_; ++i) {
      Vector2 sum;
      for (std::size_t j = i - (i > 0); j < std::min(i + 2, size_); ++j)
        sum = sum + Matrix2::at(blocks(j + 1 - i), i) * Vector2::at(side_of(x), j);
      sum.store(side_of(product), i);
    }
    return product;
  }

  BlockSolver::Result solve(BlockSolver& solver, std::size_t range, std::span<Columns> sides) const {
    std::vector<BlockSide> pointers(sides.size());
    std::ranges::transform(sides, pointers.begin(), side_of);
    return solver.solve(range, {blocks(0), blocks(1), blocks(2)}, {scale_[0].data(), scale_[1].data()},
                        pointers);
  }
  BlockSolver::Result solve(const BlockMethod& method, std::span<Columns> sides) const {
    BlockSolver solver(method, {{0, size_}});
    return solve(solver, 0, sides);
  }

  /// Checks that chosen solutions are recovered from their sides, and returns the iterations.
  int recover(const BlockMethod& method, double error, std::size_t count = 1, bool may_give_up = false) {
    std::vector<Columns> wanted;
    std::vector<Columns> sides;
    while (sides.size() < count) sides.push_back(times(wanted.emplace_back(some_solution())));
    const BlockSolver::Result result = solve(method, sides);
    double worst = 0;
    for (std::size_t s = 0; s < count; ++s) {
      for (std::size_t k = 0; k < 2; ++k) {
        for (std::size_t i = 0; i < size_; ++i)
          worst += std::abs(sides[s][k][i] - wanted[s][k][i]) / scale_[k][i];
      }
    }
    EXPECT_TRUE(result.converged ? worst / static_cast<double>(2 * size_ * count) < error : may_give_up)
        << size_ << " rows, kind " << static_cast<int>(method.kind) << ", cycle "
        << static_cast<int>(method.cycle) << ", transfer " << static_cast<int>(method.transfer) << ", "
        << method.sweeps << " sweeps: " << worst << " after " << result.iterations;
    return result.iterations;
  }

 private:
  static BlockSide side_of(Columns& x) { return {x[0].data(), x[1].data()}; }
  double noise() { return std::uniform_real_distribution(-1.0, 1.0)(random_); }
  BlockDiagonal blocks(std::size_t band) const {
    const auto* first = &blocks_.at(4 * band);
    return {first[0].data(), first[1].data(), first[2].data(), first[3].data()};
  }
  void put(std::size_t band, std::size_t row, const Matrix2& block) {
    std::size_t column = 4 * band;
    for (const double value : {block.a, block.b, block.c, block.d}) blocks_.at(column++)[row] = value;
  }

  std::size_t size_;
  std::mt19937_64 random_{7};
  std::array<std::vector<double>, 12> blocks_;
  Columns scale_;
};

std::vector<BlockMethod> multigrid_methods(int sweeps = 2) {
  std::vector<BlockMethod> methods;
  for (const Cycle cycle : {Cycle::v, Cycle::w, Cycle::variable_v}) {
    for (const Transfer transfer : {Transfer::scheme, Transfer::standard})
      methods.push_back({Kind::multigrid, cycle, transfer, sweeps});
  }
  return methods;
}

std::vector<BlockMethod> iterative_methods() {
  std::vector<BlockMethod> methods = multigrid_methods();
  methods.push_back({Kind::gauss_seidel});
  return methods;
}

TEST(BlockSolver, EveryMethodRecoversChosenSolutionsOfAnySize) {
  for (const Flow& flow :
       {Flow{0.1}, Flow{1, 0.3, 0.1, 1}, Flow{20, 0.3, 0.3, 0.5}, Flow{5, 1.5, 0.02, 0.1}}) {
    SCOPED_TRACE(flow.courant);
    for (std::size_t size = 2; size < 300; size += size < 36 ? 1 : 47) {
      ShallowWater system(size, flow);
      system.recover({}, 1e-13, 1 + size % 3);
      for (const BlockMethod& method : iterative_methods()) system.recover(method, 1e-8, 1 + size % 3);
    }
  }
}

TEST(BlockSolver, MultigridCopesWithLongStepsFrictionAndUnevenChannels) {
  for (const double courant : {3, 30, 500}) {
    for (const double friction : {0.0, 0.03, 0.3, 3.0}) {
      for (const double unevenness : {0.0, 0.7}) {
        // Here the transposed restriction may fail, if it says so.
        const bool hardest = courant * friction > 1000 && unevenness > 0;
        SCOPED_TRACE(testing::Message() << courant << ' ' << friction << ' ' << unevenness);
        for (const std::size_t size : {66, 1000}) {
          ShallowWater system(size, {courant, 0.3, friction, unevenness});
          for (const int sweeps : {1, 2, 3}) {
            for (const BlockMethod& method : multigrid_methods(sweeps))
              system.recover(method, 1e-7, 1, hardest && method.transfer == Transfer::scheme);
          }
        }
      }
    }
  }
}

TEST(BlockSolver, CyclesDoNotGrowWithTheMesh) {
  for (const double courant : {1, 10, 100}) {
    for (const BlockMethod& method : multigrid_methods()) {
      const auto cycles = [&](std::size_t size) {
        return ShallowWater(size, {courant, 0.3, 0.03, 0.2}).recover(method, 1e-7);
      };
      const int on_few = cycles(500);
      EXPECT_LE(on_few, 15) << courant;
      for (const std::size_t size : {2049, 8002}) EXPECT_LE(cycles(size), on_few + 1) << courant;
    }
  }
}

TEST(BlockSolver, MultigridNeedsFarFewerSweepsThanGaussSeidelOnLongSteps) {
  ShallowWater system(1000, {200, 0.3, 0.3});
  const int sweeps = system.recover({Kind::gauss_seidel}, 1e-7);
  for (const BlockMethod& method : multigrid_methods())
    EXPECT_LT(10 * 2 * method.sweeps * system.recover(method, 1e-7), sweeps);
}

TEST(BlockSolver, TheScaleOfBoundaryRowsChangesNothing) {
  for (const BlockMethod& method : iterative_methods()) {
    ShallowWater plain(50, {10, 0.3, 0.1, 0.5});
    ShallowWater scaled = plain;
    scaled.mix_row(0, Matrix2::diagonal(0x1p40, 0x1p-30));
    scaled.mix_row(49, {0, 0x1p-50, -0x1p20, 0});
    EXPECT_EQ(scaled.recover(method, 1e-8), plain.recover(method, 1e-8));
  }
}

TEST(BlockSolver, AZeroSideGivesExactZeros) {
  ShallowWater system(21, {10});
  const Columns zeros{std::vector(21, 0.0), std::vector(21, 0.0)};
  for (const BlockMethod& method : iterative_methods()) {
    std::array sides{system.some_solution(), zeros};
    EXPECT_TRUE(system.solve(method, sides).converged);
    EXPECT_EQ(sides[1], zeros);
  }
}

TEST(BlockSolver, TheRoundingFloorCountsAsConverged) {
  ShallowWater system(200, {50, 0.3, 0.3, 0.5});
  for (BlockMethod method : iterative_methods()) {
    method.tolerance = 1e-20;
    system.recover(method, 1e-12);
  }
}

TEST(BlockSolver, GivesUpEarlyOnDivergenceAndOnValuesThatAreNotNumbers) {
  ShallowWater unstable(100, {10});
  for (std::size_t i = 1; i < 99; ++i) {
    for (const std::size_t j : {i - 1, i + 1}) unstable.add(i, j, Matrix2::identity() * 3);
  }
  ShallowWater sound(100, {10});
  for (const BlockMethod& method : iterative_methods()) {
    for (ShallowWater* system : {&unstable, &sound}) {
      std::array<Columns, 1> sides{system->some_solution()};
      if (system == &sound) sides[0][1][40] = std::nan("");
      const BlockSolver::Result result = system->solve(method, sides);
      EXPECT_FALSE(result.converged);
      EXPECT_LE(result.iterations, 10);
    }
  }
}

TEST(BlockSolver, GivesUpEarlyWhenTooSlow) {
  ShallowWater system(2000, {1e7, 0, 1});
  std::array<Columns, 1> sides{system.some_solution()};
  const BlockSolver::Result result = system.solve({Kind::gauss_seidel}, sides);
  EXPECT_FALSE(result.converged);
  EXPECT_LT(result.iterations, 5000);
}

TEST(BlockSolver, ACopySolvesSeparateRangesOnSeparateThreads) {
  ShallowWater system(90, {3, 0.3, 0.1, 0.5});
  const std::vector<RowRange> ranges{{0, 37}, {37, 39}, {40, 90}};
  const std::array<Columns, 1> given{system.some_solution()};
  const auto solve = [&](const BlockMethod& method) {
    std::vector<BlockSolver> copies(2, BlockSolver(method, ranges));
    std::array sides = given;
    std::vector<std::thread> threads;
    threads.reserve(ranges.size());
    for (std::size_t r = 0; r < ranges.size(); ++r)
      threads.emplace_back([&, r] { EXPECT_TRUE(system.solve(copies[0], r, sides).converged); });
    for (std::thread& thread : threads) thread.join();
    return sides[0];
  };
  const Columns direct = solve({});
  for (const BlockMethod& method : iterative_methods()) {
    const Columns found = solve(method);
    for (std::size_t k = 0; k < 2; ++k) {
      EXPECT_EQ(found[k][39], given[0][k][39]);
      for (std::size_t i = 0; i < 90; ++i) EXPECT_NEAR(found[k][i], direct[k][i], 1e-6);
    }
  }
}

}  // namespace
}  // namespace thalweg
