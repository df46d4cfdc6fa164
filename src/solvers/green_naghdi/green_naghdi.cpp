#include "solvers/green_naghdi/green_naghdi.hpp"

#include "numerics/compensated_sum.hpp"
#include "numerics/flush_to_zero.hpp"
#include "solvers/channel/writing.hpp"
#include "solvers/green_naghdi/adaptation.hpp"
#include "solvers/green_naghdi/readings.hpp"
#include "solvers/green_naghdi/scheme.hpp"
#include "solvers/green_naghdi/setup.hpp"

namespace thalweg {
namespace green_naghdi {
namespace {

constexpr auto offered_fields = [] {
  std::array<Field, channel_fields.size() + 1> fields{};
  std::ranges::copy(channel_fields, fields.begin());
  fields.back() = {Site::network, Quantity::refinement_level};
  return fields;
}();

/// What a run carries from step to step besides its cells.
struct Memory {
  double still_level = 0;                 ///< at the start, over the deepest water
  std::array<double, 2> outside_level{};  ///< at the start, at each end
  std::array<double, 2> outside_speed{};  ///< outwards
  std::array<double, 2> inflow{};
  double steps_since_adapting = 0;
};

class GreenNaghdi final : public Solver {
 public:
  GreenNaghdi(const Case& description, const Topology& topology)
      : terrain_(std::make_shared<const Terrain>(description)),
        mesh_(terrain_->tree.finest_cells()),
        scheme_(description, terrain_),
        adaptation_(terrain_, description.solver.threshold, description.physics.gravity),
        uniform_(description.solver.threshold == 0) {
    for (const std::size_t node : topology.boundary_node)
      sides_.push_back(node == topology.reach_nodes[0][0] ? 0 : 1);
    const auto cells = static_cast<double>(terrain_->tree.finest_cells());
    for (const Station& station : description.stations)
      stations_.push_back(std::clamp(station.chainage.value() / description.reaches[0].end(), 0.0, 1.0) *
                          cells);
  }

  std::unique_ptr<Solver> clone() const override { return std::make_unique<GreenNaghdi>(*this); }

  void start(const Case& description, Log& /*log*/) override {
    lay_water(description, *terrain_, mesh_);
    const auto deepest = static_cast<std::size_t>(std::ranges::max_element(mesh_.water, {}, &Water::depth) -
                                                  mesh_.water.begin());
    memory_.still_level = mesh_.cells[deepest].surface(mesh_.water[deepest]).mean;
    for (std::size_t side = 0; side < 2; ++side) {
      const std::size_t i = side * (mesh_.count - 1);
      const double outward = side == 0 ? -1 : 1;
      const Water& water = mesh_.water[i];
      memory_.outside_level[side] = mesh_.cells[i].surface(water).at(outward);
      memory_.outside_speed[side] = outward * water.flow.mean / std::max(water.depth, dry_depth);
    }
    add_solitary_waves(description, *terrain_, mesh_);
    adaptation_.adapt(mesh_);
    memory_.inflow = scheme_.inflows(mesh_, ends(description), 0);
  }

  Step step(const Case& description, double time, double until, std::span<double> inflow,
            Log& /*log*/) override {
    const FlushToZero fast_tails;
    const Scheme::Ends both = ends(description);
    const Scheme::Advance advance =
        scheme_.step(mesh_, both, memory_.still_level, step_room(description, time, until));
    for (std::size_t b = 0; b < sides_.size(); ++b) inflow[b] = advance.entered[sides_[b]];
    if (++memory_.steps_since_adapting >= Adaptation::steps_between) {
      adaptation_.adapt(mesh_);
      memory_.steps_since_adapting = 0;
    }
    memory_.inflow = scheme_.inflows(mesh_, both, advance.time);
    return {.time = advance.time};
  }

  void update_roughness(const Case& description, std::size_t /*reach*/) override {
    scheme_.update_roughness(description);
  }

  const NetworkPoints& points() const override { return terrain_->points; }
  std::size_t cells() const override { return mesh_.count; }
  std::span<const Field> fields() const override { return offered_fields; }
  bool writable(Field field) const override { return is_channel_state(field); }

  double storage() const override {
    CompensatedSum area;
    for (std::size_t i = 0; i < mesh_.count; ++i) area.add(mesh_.water[i].depth * mesh_.cells[i].length);
    return terrain_->width * area.value();
  }

  void read(Field field, std::span<double> values) const override {
    if (field.site == Site::network) {
      read_points(*terrain_, mesh_, field.quantity, values);
      return;
    }
    for (std::size_t k = 0; k < values.size(); ++k) {
      values[k] = field.site == Site::boundary ? memory_.inflow[sides_[k]]
                                               : value_at(*terrain_, mesh_, field.quantity, stations_[k]);
    }
  }

  void write(Field field, std::span<const double> values) override {
    std::vector<double> now(values.size());
    read(field, now);
    if (std::ranges::equal(now, values)) return;
    if (field.quantity == Quantity::depth) check_depths(values);
    adaptation_.refine_fully(mesh_);
    change_water(*terrain_, field.quantity, now, values, mesh_);
    memory_.steps_since_adapting = Adaptation::steps_between;
  }

  /// Each active cell is saved at the place of its first finest cell, so the arrays never change in size.
  void save(State& state) const override {
    const std::size_t room = mesh_.cells.size();
    const std::span<double> spans = state.make("cell_span", room);
    const std::span<double> water = state.make("cell_water", 4 * room);
    std::ranges::fill(spans, 0);
    std::ranges::fill(water, 0);
    for (std::size_t i = 0; i < mesh_.count; ++i) {
      const std::size_t k = terrain_->start(mesh_.cells[i]);
      const Water& own = mesh_.water[i];
      spans[k] = static_cast<double>(terrain_->tree.span(mesh_.cells[i].level));
      std::ranges::copy(std::array{own.depth, own.tilt, own.flow.mean, own.flow.slope}, &water[4 * k]);
    }
    scheme_.save(state);
    state.put("still_level", memory_.still_level);
    state.put("outside_level", memory_.outside_level);
    state.put("outside_speed", memory_.outside_speed);
    state.put("end_inflow", memory_.inflow);
    state.put("unadapted_steps", memory_.steps_since_adapting);
  }

  void restore(const State& state) override {
    const auto pair = [&](std::string_view name) {
      return std::array{state.get(name, 2)[0], state.get(name, 2)[1]};
    };
    const Memory memory{state.get("still_level"), pair("outside_level"), pair("outside_speed"),
                        pair("end_inflow"), state.get("unadapted_steps")};
    const std::size_t room = mesh_.cells.size();
    const std::span<const double> spans = state.get("cell_span", room);
    const std::span<const double> water = state.get("cell_water", 4 * room);
    for (std::size_t k = 0; k < room; k += static_cast<std::size_t>(spans[k])) {
      if (saved_level(k, spans[k]) < 0 || water[4 * k] < 0)
        fail(Status::input, "the state's cell at point {} does not fit solver.base_cells and solver.levels",
             k);
    }
    scheme_.restore(state);
    mesh_.count = 0;
    for (std::size_t k = 0; k < room; k += static_cast<std::size_t>(spans[k])) {
      const int level = saved_level(k, spans[k]);
      mesh_.add(terrain_->cell((room + k) / terrain_->tree.span(level), level),
                {water[4 * k], water[4 * k + 1], {water[4 * k + 2], water[4 * k + 3]}});
    }
    if (uniform_) adaptation_.refine_fully(mesh_);
    memory_ = memory;
  }

 private:
  Scheme::Ends ends(const Case& description) const {
    Scheme::Ends both;
    for (std::size_t side = 0; side < 2; ++side) {
      both[side] = {
          .width = terrain_->width,
          .gravity = description.physics.gravity,
          .outside = {.level = memory_.outside_level[side], .velocity = memory_.outside_speed[side]}};
    }
    for (std::size_t b = 0; b < sides_.size(); ++b) both[sides_[b]].boundary = &description.boundaries[b];
    return both;
  }

  /// The level of the node that covers `span` finest cells from `start`, or -1 if there is none.
  int saved_level(std::size_t start, double span) const {
    int level = terrain_->tree.levels;
    while (level >= 0 && static_cast<double>(terrain_->tree.span(level)) != span) --level;
    return level >= 0 && start % terrain_->tree.span(level) == 0 ? level : -1;
  }

  std::shared_ptr<const Terrain> terrain_;
  Mesh mesh_;
  Scheme scheme_;
  Adaptation adaptation_;
  bool uniform_;
  Memory memory_;
  std::vector<std::size_t> sides_;  ///< of each boundary: 0 at the head
  std::vector<double> stations_;    ///< in finest cells from the head
};

}  // namespace
}  // namespace green_naghdi

std::unique_ptr<Solver> make_green_naghdi(const Case& description, const Topology& topology, Log& /*log*/) {
  green_naghdi::check_scope(description);
  return std::make_unique<green_naghdi::GreenNaghdi>(description, topology);
}

}  // namespace thalweg
