#include "core/team.hpp"

#include <dlfcn.h>

#include <filesystem>
#include <numeric>

#include "core/error.hpp"
#include "core/packing.hpp"

namespace thalweg {
namespace {

constexpr const char* mpi_module = "libthalweg_mpi.so";

/// The module stays loaded, as MPI must. Open MPI's own modules need its symbols to be global.
void* load_mpi_module() {
  constexpr int mode = RTLD_NOW | RTLD_GLOBAL;
  if (Dl_info self{}; dladdr(reinterpret_cast<void*>(&load_mpi_module), &self) != 0) {
    if (void* beside =
            dlopen(std::filesystem::path(self.dli_fname).replace_filename(mpi_module).c_str(), mode))
      return beside;
  }
  return dlopen(mpi_module, mode);
}

}  // namespace

std::shared_ptr<const Team> join_team(std::int64_t communicator) {
  void* module = load_mpi_module();
  void* entry = module != nullptr ? dlsym(module, "thalweg_mpi_team") : nullptr;
  if (entry == nullptr) {
    fail(Status::unsupported,
         "this build cannot use MPI: {} cannot be loaded. It is built where MPI and METIS are installed",
         mpi_module);
  }
  const char* obstacle = "";
  std::shared_ptr<const Team> team(
      reinterpret_cast<Team* (*)(std::int64_t, const char**)>(entry)(communicator, &obstacle));
  if (!team) fail(Status::argument, "the communicator cannot be used: {}", obstacle);
  return team->size() > 1 ? team : nullptr;
}

std::vector<std::vector<double>> gather_lists(const Team* team, std::vector<double> own) {
  std::vector<std::vector<double>> lists;
  if (team == nullptr) {
    lists.push_back(std::move(own));
    return lists;
  }
  const auto size = static_cast<double>(own.size());
  std::vector<double> sizes(team->size());
  team->gather({&size, 1}, std::vector<std::size_t>(team->size(), 1), sizes);
  const std::vector<std::size_t> counts(sizes.begin(), sizes.end());
  std::vector<double> all(std::reduce(counts.begin(), counts.end()));
  team->gather(own, counts, all);
  Unpacker rest(all);
  for (const std::size_t count : counts) {
    const std::span<const double> list = rest.take(count);
    lists.emplace_back(list.begin(), list.end());
  }
  return lists;
}

void together(const Team* team, const std::function<void()>& work) {
  if (team == nullptr) return work();
  Packer failure;
  try {
    work();
  } catch (const std::exception& error) {
    failure.number(static_cast<double>(status_of(error)));
    failure.text(error.what());
  }
  if (team->all(failure.values.empty())) return;
  for (const std::vector<double>& list : gather_lists(team, std::move(failure.values))) {
    if (list.empty()) continue;
    Unpacker first(list);
    const auto status = static_cast<Status>(first.count());
    throw Error(status, first.text());
  }
}

}  // namespace thalweg
