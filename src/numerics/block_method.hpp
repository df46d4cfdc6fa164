#pragma once

namespace thalweg {

struct BlockMethod {
  enum class Kind { direct, gauss_seidel, multigrid };
  enum class Cycle { v, w, variable_v };
  enum class Transfer { scheme, standard };

  Kind kind = Kind::direct;
  Cycle cycle = Cycle::v;
  Transfer transfer = Transfer::scheme;
  int sweeps = 2;            ///< before and after each coarse correction
  double tolerance = 1e-10;  ///< of the residual, against the first one
};

}  // namespace thalweg
