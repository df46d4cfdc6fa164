#pragma once

#include <bit>
#include <cstdint>

namespace thalweg {

/// x^(2/3) for x >= 0, to a few roundings, and inline so that a loop can overlap several. The bits of a
/// double are nearly its logarithm, so scaling them gives x^(-1/3) to 4%; two steps of fourth order finish
/// it.
inline double two_thirds_power(double x) {
  if (!(x > 1e-200)) return x * 0;
  auto root = std::bit_cast<double>(0x553ef0ff289dd796 - std::bit_cast<std::uint64_t>(x) / 3);
  for (int step = 0; step < 2; ++step) {
    const double error = 1 - x * root * (root * root);
    root += root * error * (1.0 / 3 + error * (2.0 / 9 + error * (14.0 / 81)));
  }
  return x * root;
}

}  // namespace thalweg
