#pragma once

#include "solvers/semi_implicit/semi_implicit.hpp"
#include "support/channels.hpp"

namespace thalweg::test {

inline Trial start(Case description) { return {make_semi_implicit, std::move(description)}; }

}  // namespace thalweg::test
