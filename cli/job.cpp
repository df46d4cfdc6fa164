#include "job.hpp"

#include <cstdlib>
#include <initializer_list>
#include <string_view>

namespace thalweg::cli {
namespace {

std::string_view first_set(std::initializer_list<const char*> names, std::string_view otherwise) {
  for (const char* name : names) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing sets it
    if (const char* value = std::getenv(name)) return value;
  }
  return otherwise;
}

}  // namespace

bool one_of_several_processes() {
  const bool by_pmix = !first_set({"PMIX_RANK"}, "").empty();
  return first_set({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"},
                   by_pmix ? first_set({"SLURM_STEP_NUM_TASKS"}, "") : "1") != "1";
}

bool first_process() { return first_set({"OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK"}, "0") == "0"; }

}  // namespace thalweg::cli
