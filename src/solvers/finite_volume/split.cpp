#include "solvers/finite_volume/split.hpp"

#include <map>

namespace thalweg::finite_volume {

std::vector<Border> find_borders(std::size_t rank, std::span<const Reading> readings) {
  std::map<std::size_t, Border> with;
  for (const auto [reader, owner, index] : readings) {
    if (reader == rank && owner != rank) with[owner].in.push_back(index);
    if (owner == rank && reader != rank) with[reader].out.push_back(index);
  }
  std::vector<Border> borders;
  for (auto& [peer, border] : with) {
    border.peer = peer;
    for (Indices* list : {&border.out, &border.in}) {
      std::ranges::sort(*list);
      list->erase(std::unique(list->begin(), list->end()), list->end());
    }
    borders.push_back(std::move(border));
  }
  return borders;
}

}  // namespace thalweg::finite_volume
