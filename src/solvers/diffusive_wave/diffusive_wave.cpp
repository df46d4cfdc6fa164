#include "solvers/diffusive_wave/diffusive_wave.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "solvers/diffusive_wave/routing.hpp"
#include "solvers/step_length.hpp"

namespace thalweg {
namespace diffusive_wave {
namespace {

constexpr double default_step = 300;
constexpr double shortest_step = 1e-3;
constexpr double dry_depth = 1e-6;

constexpr auto own_fields = std::to_array<Field>({{Site::reach, Quantity::depth},
                                                  {Site::reach, Quantity::inflow},
                                                  {Site::reach, Quantity::water_level},
                                                  {Site::reach, Quantity::discharge},
                                                  {Site::reach, Quantity::bed_level},
                                                  {Site::station, Quantity::water_level},
                                                  {Site::station, Quantity::depth},
                                                  {Site::station, Quantity::discharge},
                                                  {Site::station, Quantity::bed_level}});

class DiffusiveWave final : public Solver {
 public:
  DiffusiveWave(const Case& description, const Topology& topology)
      : table_(description.network.table),
        routing_(std::make_shared<const Forest>(*table_, *topology.tree)),
        lateral_rows_(topology.lateral_reach),
        station_rows_(topology.station_reach),
        from_host_(table_->size()),
        sums_(forest().parts()) {}

  std::unique_ptr<Solver> clone() const override { return std::make_unique<DiffusiveWave>(*this); }

  void start(const Case& description, Log& /*log*/) override {
    if (description.starts_steady()) {
      std::vector<double> unused(description.laterals.size() + 2);
      set_inflows(description, 0, 0, unused);
      return routing_.settle(description.solver.threads);
    }
    const Series& depth = description.initial.water.depth;
    write({Site::reach, Quantity::depth}, std::vector(cells(), depth.given() ? depth.at(0) : 0));
  }

  /// `inflow` receives the volumes of the laterals, then that of the table and the host, then that of the
  /// outlets.
  Step step(const Case& description, double time, double until, std::span<double> inflow,
            Log& /*log*/) override {
    StepRoom room = step_room(description, time, until);
    if (!description.time.step) room.longest = default_step;
    const double shift = table_time_shift(description);
    const double sliver = 1e-9 * until;
    if (const double next = table_->clock.next_point(time + shift + sliver) - shift;
        next < room.stop - sliver)
      room.stop = next;
    Step taken;
    for (double wanted = wanted_step_;; wanted = (taken.time - time) / 3) {
      taken.time = room.end_of_step(wanted);
      const double dt = taken.time - time;
      require_table_inflow(description, time, taken.time);
      set_inflows(description, time, taken.time, inflow);
      const Routing::Attempt attempt = routing_.advance(description.solver.threads, dt);
      taken.iterations += attempt.iterations;
      if (!attempt.failure) {
        inflow.back() = -dt * attempt.outflow;
        wanted_step_ = std::min(2 * wanted, no_limit);
        return taken;
      }
      const std::uint32_t row = forest().cells[*attempt.failure].row;
      taken.limit = {StepLimit::Cause::convergence, row};
      if (dt < shortest_step) {
        fail(Status::solver,
             "at {:.9g} s the flow cannot be followed in reach {}, even with a step of {:.2g} s. Check its "
             "size and what flows into it",
             time, table_->id[row], dt);
      }
    }
  }

  void update_roughness(const Case& /*description*/, std::size_t /*reach*/) override {
  }  // it has no such items
  const NetworkPoints& points() const override { return no_points_; }
  std::size_t cells() const override { return table_->size(); }
  double storage() const override {
    CompensatedSum sum;
    for (const double volume : routing_.volume) sum.add(volume);
    return sum.value();
  }

  std::span<const Field> fields() const override { return own_fields; }
  bool writable(Field field) const override { return field == own_fields[0] || field == own_fields[1]; }

  void read(Field field, std::span<double> values) const override {
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] =
          value_in(forest().cell_of_row[field.site == Site::station ? station_rows_[k] : k], field.quantity);
  }

  void write(Field field, std::span<const double> values) override {
    if (const auto least = std::ranges::min_element(values); *least < 0)
      fail(Status::argument, "{} cannot be {:.6g}, as it is in reach {}", field.name(), *least,
           table_->id.begin()[least - values.begin()]);
    bool moved = false;
    for (std::size_t i = 0; i < cells(); ++i) {
      const Cell& cell = forest().cells[i];
      if (field.quantity == Quantity::inflow) {
        from_host_[i] = values[cell.row];
      } else if (values[cell.row] != value_in(i, Quantity::depth)) {
        routing_.volume[i] = cell.length * cell.area_at(values[cell.row]);
        moved = true;
      }
    }
    if (moved) routing_.find_discharges();
  }

  void save(State& state) const override {
    for (const auto& [name, by_cell] : kept_arrays(*this)) {
      const std::span<double> by_row = state.make(name, cells());
      for (std::size_t row = 0; row < cells(); ++row) by_row[row] = (*by_cell)[forest().cell_of_row[row]];
    }
    state.put("wanted_step", wanted_step_);
  }

  void restore(const State& state) override {
    const auto arrays = kept_arrays(*this);
    for (const auto& [name, by_cell] : arrays) {
      if (std::ranges::min(state.get(name, cells())) < 0 && by_cell != &routing_.discharge)
        fail(Status::input, "the state's '{}' holds a negative value", name);
    }
    wanted_step_ = std::max(state.get("wanted_step"), shortest_step);
    for (const auto& [name, by_cell] : arrays) {
      const std::span<const double> by_row = state.get(name, cells());
      for (std::size_t row = 0; row < cells(); ++row) (*by_cell)[forest().cell_of_row[row]] = by_row[row];
    }
  }

 private:
  static constexpr double no_limit = 1e30;

  template <typename Self>
  static auto kept_arrays(Self& self)
      -> std::array<std::pair<std::string_view, decltype(&self.from_host_)>, 3> {
    return {{{"reach_volume", &self.routing_.volume},
             {"reach_discharge", &self.routing_.discharge},
             {"reach_inflow", &self.from_host_}}};
  }

  const Forest& forest() const { return routing_.forest(); }

  double value_in(std::size_t index, Quantity quantity) const {
    const Cell& cell = forest().cells[index];
    if (quantity == Quantity::discharge) return routing_.discharge[index];
    if (quantity == Quantity::inflow) return from_host_[index];
    if (quantity == Quantity::bed_level) return cell.bed;
    const double depth = cell.depth_holding(routing_.volume[index]);
    return (quantity == Quantity::depth ? 0 : cell.bed) + (depth > dry_depth ? depth : 0);
  }

  /// Their means between two times. No record of the table lies between.
  void set_inflows(const Case& description, double from, double to, std::span<double> volumes) {
    const double record = table_->clock.at(std::midpoint(from, to) + table_time_shift(description));
    const double late = record - std::floor(record);
    const std::size_t before = static_cast<std::size_t>(std::floor(record)) * cells();
    const std::size_t after = static_cast<std::size_t>(std::ceil(record)) * cells();
    const std::vector<float>& given = table_->inflow;
    forest().downstream(
        description.solver.threads, [&](std::size_t part, std::size_t begin, std::size_t end) {
          CompensatedSum sum;
          for (std::size_t i = begin; i < end; ++i) {
            const std::size_t row = forest().cells[i].row;
            routing_.inflow[i] =
                from_host_[i] +
                (given.empty() ? 0 : (1 - late) * given[before + row] + late * given[after + row]);
            sum.add(routing_.inflow[i]);
          }
          sums_[part] = sum.value();
        });
    volumes[lateral_rows_.size()] = (to - from) * std::accumulate(sums_.begin(), sums_.end(), 0.0);
    for (std::size_t l = 0; l < lateral_rows_.size(); ++l) {
      const Lateral& lateral = description.laterals[l];
      const double flow = lateral.discharge.mean(from, to);
      if (flow < 0)
        fail(Status::unsupported,
             "{}diffusive-wave takes no withdrawals, but lateral '{}' is negative at {:.9g} s",
             lateral.origin.prefix(), lateral.id, from);
      routing_.inflow[forest().cell_of_row[lateral_rows_[l]]] += flow;
      volumes[l] = (to - from) * flow;
    }
  }

  std::shared_ptr<const ReachTable> table_;
  Routing routing_;
  std::vector<std::size_t> lateral_rows_;
  std::vector<std::size_t> station_rows_;
  std::vector<double> from_host_;  ///< by cell
  std::vector<double> sums_;       ///< by part
  double wanted_step_ = no_limit;
  NetworkPoints no_points_;
};

}  // namespace
}  // namespace diffusive_wave

std::unique_ptr<Solver> make_diffusive_wave(const Case& description, const Topology& topology, Log& /*log*/) {
  return std::make_unique<diffusive_wave::DiffusiveWave>(description, topology);
}

}  // namespace thalweg
