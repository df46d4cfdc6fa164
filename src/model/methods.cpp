#include "model/methods.hpp"

#include <array>
#include <string_view>

#include "case/check_basin.hpp"
#include "model/coupling/coupled.hpp"
#include "solvers/beam_warming/beam_warming.hpp"
#include "solvers/diffusive_wave/diffusive_wave.hpp"
#include "solvers/finite_volume/finite_volume.hpp"
#include "solvers/green_naghdi/green_naghdi.hpp"
#include "solvers/meshless/meshless.hpp"
#include "solvers/rbf_serre/rbf_serre.hpp"
#include "solvers/semi_implicit/semi_implicit.hpp"
#include "solvers/spline_wavelet/spline_wavelet.hpp"

namespace thalweg {
namespace {

struct Method {
  std::string_view name;
  std::unique_ptr<Solver> (*make)(const Case&, const Topology&, Log&);
};

constexpr auto methods = std::to_array<Method>({
    {"semi-implicit", make_semi_implicit},
    {"beam-warming", make_beam_warming},
    {"spline-wavelet", make_spline_wavelet},
    {"green-naghdi", make_green_naghdi},
    {"rbf-serre", make_rbf_serre},
    {"finite-volume", make_finite_volume},
    {"multiquadric", make_multiquadric},
    {"rbf-fd", make_rbf_fd},
    {"diffusive-wave", make_diffusive_wave},
});

}  // namespace

std::unique_ptr<Solver> make_solver(const Case& description, const Topology& topology, Log& log) {
  if (topology.basin && has_network(description)) return make_coupled(description, topology, log);
  for (const Method& method : methods) {
    if (method.name == description.solver.method) return method.make(description, topology, log);
  }
  fail(Status::unsupported, "this build has no method '{}'", description.solver.method);
}

}  // namespace thalweg
