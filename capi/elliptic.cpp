// The elliptic solver, which stands apart from the model.

#include <algorithm>

#include "elliptic/solution.hpp"
#include "guard.hpp"

struct thalweg_elliptic {
  thalweg::elliptic::Problem problem;
  std::optional<thalweg::elliptic::Solution> solution;  ///< of the problem as it now stands
};

namespace thalweg::capi {
namespace {

template <typename Change>
int change_problem(thalweg_elliptic* handle, Change change) {
  return guarded([&](FloatingPointScope&) {
    change(required(handle, "problem").problem);
    handle->solution.reset();
  });
}

const elliptic::Solution& solution_of(const thalweg_elliptic* handle) {
  const auto& solution = required(handle, "problem").solution;
  if (!solution) fail(Status::order, "the problem has not been solved since it was last changed");
  return *solution;
}

}  // namespace
}  // namespace thalweg::capi

using namespace thalweg;
using namespace thalweg::capi;

int thalweg_elliptic_create(double width, double height, thalweg_elliptic** problem) {
  return guarded([&](FloatingPointScope&) {
    required(problem, "problem") = nullptr;
    *problem = new thalweg_elliptic{{width, height}};
  });
}

void thalweg_elliptic_destroy(thalweg_elliptic* problem) { delete problem; }

int thalweg_elliptic_set_option(thalweg_elliptic* problem, const char* key, const char* value) {
  return change_problem(problem,
                        [&](elliptic::Problem& p) { p.set_option(text(key, "key"), text(value, "value")); });
}

int thalweg_elliptic_set_coefficient(thalweg_elliptic* problem, const char* name, const double* values,
                                     int64_t columns, int64_t rows) {
  return change_problem(problem, [&](elliptic::Problem& p) {
    p.check_grid(text(name, "name"), columns, rows);
    p.set_coefficient(name, array(values, columns * rows, "values"), count_of(columns, "columns"));
  });
}

int thalweg_elliptic_set_boundary(thalweg_elliptic* problem, const char* side, const char* condition,
                                  double from, double to, const double* values, int64_t count) {
  return change_problem(problem, [&](elliptic::Problem& p) {
    p.set_boundary(text(side, "side"), text(condition, "condition"), from, to,
                   array(values, count, "values"));
  });
}

int thalweg_elliptic_solve(thalweg_elliptic* problem) {
  return guarded([&](FloatingPointScope&) {
    thalweg_elliptic& handle = required(problem, "problem");
    handle.solution = elliptic::solve(handle.problem);
  });
}

int thalweg_elliptic_evaluate(const thalweg_elliptic* problem, const char* quantity, const double* x,
                              const double* y, double* values, int64_t count) {
  return guarded([&](FloatingPointScope&) {
    const elliptic::Solution& solution = solution_of(problem);
    solution.evaluate(text(quantity, "quantity"), array(x, count, "x"),
                      array(y, problem->problem.dimensions() == 2 ? count : 0, "y"),
                      array(values, count, "values"));
  });
}

int thalweg_elliptic_get_result(const thalweg_elliptic* problem, const char* name, double* values,
                                int64_t size) {
  return guarded([&](FloatingPointScope&) {
    const std::vector<double> result = solution_of(problem).result(text(name, "name"));
    if (size != std::ssize(result))
      fail(Status::argument, "the size of '{}' is {}, not {}", name, result.size(), size);
    std::ranges::copy(result, array(values, size, "values").begin());
  });
}
