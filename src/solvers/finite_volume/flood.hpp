#pragma once

#include <memory>
#include <vector>

#include "solvers/finite_volume/rim_flows.hpp"
#include "solvers/finite_volume/sky.hpp"

namespace thalweg::finite_volume {

/// The solver: flood.cpp steps it, and flood_fields.cpp reads, writes and saves it.
class Flood final : public BasinSolver {
 public:
  Flood(const Case& description, std::shared_ptr<const BasinLayout> layout,
        std::span<const InletPlace> inlet_places, Log& log);

  std::unique_ptr<BasinSolver> clone_basin() const override { return std::make_unique<Flood>(*this); }
  void start(const Case& description, Log& log) override;
  Step step(const Case& description, double time, double until, std::span<double> inflow, Log& log) override;
  void update_roughness(const Case& /*description*/, std::size_t /*reach*/) override {}  // it has no reaches
  void update_options(const Case& description) override;
  void gather() override;
  bool shares_cells() const override { return post_.has_value(); }

  const NetworkPoints& points() const override { return no_network_; }
  std::span<const MapPoint> basin_places() const override { return setup_->ground.centres; }
  bool on_faces() const override { return true; }
  std::size_t cells() const override { return setup_->faces(); }
  double storage() const override;

  std::span<const Field> fields() const override;
  bool writable(Field field) const override;
  void read(Field field, std::span<double> values) const override;
  void write(Field field, std::span<const double> values) override;
  void save(State& state) const override;
  void restore(const State& state) override;

  FaceWater water_in(std::uint32_t face) const override;
  std::span<Inlet> inlets() override { return rim_.inlets; }
  double stable_step() const override { return scheme_.own->pace().step; }

 private:
  struct CopiedScheme {
    CopiedScheme() = default;
    CopiedScheme(const CopiedScheme& other) : own(other.own->clone()) {}
    CopiedScheme& operator=(const CopiedScheme&) = delete;
    std::unique_ptr<Scheme> own;
  };

  void read_options(const Case& description);
  void take_up_water();
  void guess_gauges();
  double at_station(Quantity quantity, std::size_t station) const;
  [[noreturn]] void give_up(Pace pace, double time) const;

  CopiedScheme scheme_;
  std::shared_ptr<const Setup> setup_;
  std::shared_ptr<const Friction> friction_;
  Terms terms_;  ///< without the weather
  Cells cells_;
  RimState rim_;
  Sky sky_;
  std::vector<double> gauged_;
  double time_ = 0;
  std::optional<Post> post_;
  bool scattered_ = false;  ///< other processes have moved their cells since these were gathered
  NetworkPoints no_network_;
};

}  // namespace thalweg::finite_volume
