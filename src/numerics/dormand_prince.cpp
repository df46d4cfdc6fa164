#include "numerics/dormand_prince.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace thalweg {
namespace dop853 {
namespace {

// The tableau known as DOP853.
using Row = std::array<double, 12>;
constexpr Row shares{0,
                     0.05260015195876773,
                     0.0789002279381516,
                     0.1183503419072274,
                     0.2816496580927726,
                     0.3333333333333333,
                     0.25,
                     0.3076923076923077,
                     0.6512820512820513,
                     0.6,
                     0.8571428571428571,
                     1.0};
constexpr std::array<Row, 12> stage_weights{{
    {},
    {0.05260015195876773},
    {0.0197250569845379, 0.0591751709536137},
    {0.02958758547680685, 0, 0.08876275643042054},
    {0.2413651341592667, 0, -0.8845494793282861, 0.924834003261792},
    {0.037037037037037035, 0, 0, 0.17082860872947386, 0.12546768756682242},
    {0.037109375, 0, 0, 0.17025221101954405, 0.06021653898045596, -0.017578125},
    {0.03709200011850479, 0, 0, 0.17038392571223998, 0.10726203044637328, -0.015319437748624402,
     0.008273789163814023},
    {0.6241109587160757, 0, 0, -3.3608926294469414, -0.868219346841726, 27.59209969944671, 20.154067550477894,
     -43.48988418106996},
    {0.47766253643826434, 0, 0, -2.4881146199716677, -0.590290826836843, 21.230051448181193,
     15.279233632882423, -33.28821096898486, -0.020331201708508627},
    {-0.9371424300859873, 0, 0, 5.186372428844064, 1.0914373489967295, -8.149787010746927, -18.52006565999696,
     22.739487099350505, 2.4936055526796523, -3.0467644718982196},
    {2.273310147516538, 0, 0, -10.53449546673725, -2.0008720582248625, -17.9589318631188, 27.94888452941996,
     -2.8589982771350235, -8.87285693353063, 12.360567175794303, 0.6433927460157636},
}};
constexpr Row final_weights{0.054293734116568765,
                            0,
                            0,
                            0,
                            0,
                            4.450312892752409,
                            1.8915178993145003,
                            -5.801203960010585,
                            0.3111643669578199,
                            -0.1521609496625161,
                            0.20136540080403034,
                            0.04471061572777259};
constexpr Row fifth_order_error{0.01312004499419488,
                                0,
                                0,
                                0,
                                0,
                                -1.2251564463762044,
                                -0.4957589496572502,
                                1.6643771824549864,
                                -0.35032884874997366,
                                0.3341791187130175,
                                0.08192320648511571,
                                -0.022355307863886294};
constexpr Row third_order_error{-0.18980075407240762,
                                0,
                                0,
                                0,
                                0,
                                4.450312892752409,
                                1.8915178993145003,
                                -5.801203960010585,
                                -0.4226823213237919,
                                -0.1521609496625161,
                                0.20136540080403034,
                                0.02265179219836082};

}  // namespace
}  // namespace dop853

void DormandPrince::combine(const Weights& weights, std::span<const double> start, double dt,
                            std::span<double> state) const {
  std::ranges::fill(state, 0.0);
  for (std::size_t stage = 0; stage < stages; ++stage) {
    const double weight = weights[stage];
    if (weight == 0) continue;
    for (std::size_t i = 0; i < size_; ++i) state[i] += weight * rates_[stage * size_ + i];
  }
  for (std::size_t i = 0; i < size_; ++i) state[i] = start[i] + dt * state[i];
}

double DormandPrince::prepare(std::size_t stage, std::span<const double> start, double dt,
                              std::span<double> state) const {
  combine(dop853::stage_weights[stage], start, dt, state);
  return dop853::shares[stage];
}

DormandPrince::Estimate DormandPrince::finish(std::span<const double> start, double dt,
                                              std::span<double> end) const {
  combine(dop853::final_weights, start, dt, end);
  Estimate fifth;
  double third = 0;
  for (std::size_t i = 0; i < size_; ++i) {
    if (!std::isfinite(end[i])) return {std::numeric_limits<double>::infinity(), i};
    double fine = 0;
    double coarse = 0;
    for (std::size_t stage = 0; stage < stages; ++stage) {
      fine += dop853::fifth_order_error[stage] * rates_[stage * size_ + i];
      coarse += dop853::third_order_error[stage] * rates_[stage * size_ + i];
    }
    if (std::abs(fine) > fifth.error) fifth = {std::abs(fine), i};
    third = std::max(third, std::abs(coarse));
  }
  // Together they fall as dt^8.
  if (fifth.error > 0) fifth.error *= dt * fifth.error / std::hypot(fifth.error, 0.1 * third);
  return fifth;
}

}  // namespace thalweg
