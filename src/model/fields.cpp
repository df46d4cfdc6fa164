#include "model/fields.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/suggest.hpp"
#include "core/text.hpp"
#include "hydraulics/constituents.hpp"

namespace thalweg {
namespace {

using Out = std::span<double>;
using In = std::span<const double>;

NamedField solver_field(const Simulation& simulation, Field field) {
  const QuantityInfo& quantity = describe(field.quantity);
  NamedField named{field.name(), quantity.unit, quantity.long_name, site_size(simulation, field.site),
                   [field](const Simulation& s, Out values) { s.solver().read(field, values); }};
  if (simulation.solver().writable(field)) {
    named.write = [field](Simulation& s, In values, Log& /*log*/) { s.write(field, values); };
  }
  return named;
}

void read_reaches(const Simulation& simulation, Out values) {
  const NetworkPoints& points = simulation.solver().points();
  for (std::size_t r = 0; r < points.reaches(); ++r) {
    std::ranges::fill(values.subspan(points.first[r], points.along(r).size()), static_cast<double>(r));
  }
}

void read_volumes(std::span<const Account> accounts, Out values) {
  std::ranges::transform(accounts, values.begin(), &Account::net);
}

/// The number that a host can drive an item by, and the key of its option; a rating or a slope has none.
struct Setting {
  std::string_view key;
  double value = 0;
};

Setting setting(const Boundary& boundary, double now) {
  if (boundary.level.given()) return {"level", boundary.level.at(now)};
  if (boundary.discharge.given()) return {"discharge", boundary.discharge.at(now)};
  if (boundary.incident_level.given()) return {"incident_level", boundary.incident_level.at(now)};
  return {};
}

Setting setting(const Lateral& lateral, double now) { return {"discharge", lateral.discharge.at(now)}; }

template <auto Items>
void read_settings(const Simulation& simulation, Out values) {
  std::ranges::transform(simulation.description().*Items, values.begin(),
                         [&](const auto& item) { return setting(item, simulation.time()).value; });
}

template <auto Items, Scope ItemScope>
void write_settings(Simulation& simulation, In values, Log& log) {
  std::vector<Simulation::Change> changes;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Setting present = setting((simulation.description().*Items)[i], simulation.time());
    if (values[i] == present.value) continue;
    if (present.key.empty()) {
      fail(Status::input, "boundary '{}' has no level or discharge to set, so its boundary.value must stay 0",
           simulation.description().boundaries[i].at);
    }
    changes.push_back({{find_option(ItemScope, present.key), i}, values[i]});
  }
  simulation.set_options(changes, log);
}

/// A structure that only does as it is told shows a new setting at once, and the others after a step.
void read_structure_settings(const Simulation& simulation, Out values) {
  constexpr Field field{Site::structure, Quantity::setting};
  const bool known = simulation.solver().offers(field);
  if (known) simulation.solver().read(field, values);
  for (std::size_t s = 0; s < values.size(); ++s) {
    const Structure& structure = simulation.description().structures[s];
    const bool obedient = structure.rules.empty() && !structure.on_level && !structure.final_crest &&
                          structure.travel_time.value_or(0) == 0;
    if (obedient || !known)
      values[s] = structure.setting.given() ? structure.setting.at(simulation.time()) : 1;
  }
}

void write_structure_settings(Simulation& simulation, In values, Log& log) {
  std::vector<double> present(values.size());
  read_structure_settings(simulation, present);
  std::vector<Simulation::Change> changes;
  for (std::size_t s = 0; s < values.size(); ++s) {
    if (values[s] != present[s])
      changes.push_back({{find_option(Scope::structure, "setting"), s}, values[s]});
  }
  simulation.set_options(changes, log);
}

std::vector<NamedField> structure_fields(const Simulation& simulation) {
  if (std::ranges::count(simulation.solver().fields(), Site::structure, &Field::site) == 0) return {};
  const QuantityInfo& info = describe(Quantity::setting);
  return {{"structure.setting", info.unit, info.long_name, site_size(simulation, Site::structure),
           read_structure_settings, write_structure_settings}};
}

std::vector<NamedField> network_fields(const Simulation& simulation) {
  const std::size_t points = site_size(simulation, Site::network);
  if (const std::size_t rows = site_size(simulation, Site::reach); rows > 0) {
    return {{"reach.id", "1", "id of each reach of the table", rows, [](const Simulation& s, Out v) {
               std::ranges::copy(s.description().network.table->id, v.begin());
             }}};
  }
  if (points == 0) return {};
  return {
      {"network.chainage", "m", "distance along the reach", points,
       [](const Simulation& s, Out v) { std::ranges::copy(s.solver().points().chainage, v.begin()); }},
      {"network.reach", "1", "index of the reach, from 0", points, read_reaches},
      {"network.x", "m", "easting on the map", points,
       [](const Simulation& s, Out v) { std::ranges::copy(s.map().layout.x, v.begin()); }},
      {"network.y", "m", "northing on the map", points,
       [](const Simulation& s, Out v) { std::ranges::copy(s.map().layout.y, v.begin()); }},
  };
}

/// Of the basin's places, or of its mesh's nodes.
template <double MapPoint::*Axis, bool OfNodes>
void read_basin_axis(const Simulation& simulation, Out values) {
  const BasinLayout& basin = *simulation.topology().basin;
  std::ranges::transform(OfNodes ? basin.mesh.nodes : simulation.solver().basin_places(), values.begin(),
                         [&](MapPoint metres) { return basin.projection.to_user(metres).*Axis; });
}

void read_corner_counts(const Simulation& simulation, Out values) {
  const BasinMesh& mesh = simulation.topology().basin->mesh;
  for (std::size_t f = 0; f < mesh.faces(); ++f) values[f] = static_cast<double>(mesh.face(f).size());
}

std::vector<NamedField> basin_fields(const Simulation& simulation) {
  const BasinLayout* basin = simulation.topology().basin.get();
  if (basin == nullptr) return {};
  const std::size_t places = site_size(simulation, Site::basin);
  const bool degrees = basin->projection.geographic();
  return {
      {"basin.x", degrees ? "degrees_east" : "m", "easting or longitude", places,
       read_basin_axis<&MapPoint::x, false>},
      {"basin.y", degrees ? "degrees_north" : "m", "northing or latitude", places,
       read_basin_axis<&MapPoint::y, false>},
      {"mesh.x", degrees ? "degrees_east" : "m", "easting or longitude of each node",
       basin->mesh.nodes.size(), read_basin_axis<&MapPoint::x, true>},
      {"mesh.y", degrees ? "degrees_north" : "m", "northing or latitude of each node",
       basin->mesh.nodes.size(), read_basin_axis<&MapPoint::y, true>},
      {"mesh.corner_count", "1", "number of corners of each face of the basin", basin->mesh.faces(),
       read_corner_counts},
      {"mesh.corners", "1", "nodes round each face in turn, from 0", basin->mesh.corners.size(),
       [](const Simulation& s, Out v) { std::ranges::copy(s.topology().basin->mesh.corners, v.begin()); }},
  };
}

std::vector<NamedField> balance_fields(const Simulation& simulation) {
  const std::size_t boundaries = site_size(simulation, Site::boundary);
  const std::size_t laterals = site_size(simulation, Site::lateral);
  return {
      {"boundary.value", "1", "the level (m, less any tide) or discharge (m3/s) given; otherwise 0",
       boundaries, read_settings<&Case::boundaries>, write_settings<&Case::boundaries, Scope::boundary>},
      {"boundary.volume", "m3", "net volume in so far", boundaries,
       [](const Simulation& s, Out v) { read_volumes(std::span(s.balance().items).first(v.size()), v); }},
      {"lateral.discharge", "m3 s-1", "the inflow given", laterals, read_settings<&Case::laterals>,
       write_settings<&Case::laterals, Scope::lateral>},
      {"lateral.volume", "m3", "net volume in so far", laterals,
       [](const Simulation& s, Out v) {
         read_volumes(std::span(s.balance().items).subspan(s.description().boundaries.size(), v.size()), v);
       }},
      {"volume.storage", "m3", "water in the model", 1,
       [](const Simulation& s, Out v) { v[0] = s.solver().storage(); }},
      {"volume.relative_error", "1", "(change in storage - net inflow) / (initial storage + gross inflow)", 1,
       [](const Simulation& s, Out v) { v[0] = s.balance().relative_error(s.solver().storage()); }},
  };
}

std::vector<NamedField> harmonic_fields(const Simulation& simulation) {
  using Tide = HarmonicFit::Tide;
  const Harmonics& harmonics = simulation.harmonics();
  const std::size_t stations = site_size(simulation, Site::station);
  std::vector<NamedField> fields;
  for (std::size_t q = 0; q < harmonics.quantities().size(); ++q) {
    const Field of{Site::station, harmonics.quantities()[q]};
    const auto add = [&](const std::string& part, std::string_view unit, std::string_view meaning,
                         auto pick) {
      const auto read = [first = q * stations, pick](const Simulation& s, Out values) {
        const std::vector<Tide> tides = s.harmonics().tides(s.description(), s.time());
        std::ranges::transform(std::span(tides).subspan(first, values.size()), values.begin(), pick);
      };
      fields.push_back({of.name() + "." + part, unit, meaning, stations, read});
    };
    const std::string_view unit = describe(of.quantity).unit;
    add("mean", unit, "mean of the harmonic analysis", [](const Tide& tide) { return tide.mean; });
    for (std::size_t k = 0; k < harmonics.constituents().size(); ++k) {
      const std::string name(constituent_name(harmonics.constituents()[k]));
      add(name + ".amplitude", unit, "amplitude of the constituent",
          [k](const Tide& tide) { return tide.waves[k].amplitude; });
      add(name + ".phase", "degree", "Greenwich phase lag of the constituent",
          [k](const Tide& tide) { return tide.waves[k].phase; });
    }
  }
  return fields;
}

void require_size(const NamedField& field, std::size_t size) {
  if (size == field.size) return;
  fail(Status::argument, "the field {} has {} values, but the buffer's size is {}", field.name, field.size,
       size);
}

}  // namespace

std::string_view NamedField::attribute(std::string_view which) const {
  if (which == "unit") return unit;
  if (which == "location") return std::string_view(name).substr(0, name.find('.'));
  if (which == "meaning") return meaning;
  if (which == "writable") return write ? "true" : "false";
  fail(Status::argument, "unknown attribute '{}': a field has unit, location, meaning and writable",
       excerpt(which));
}

std::size_t site_size(const Simulation& simulation, Site site) {
  const Case& description = simulation.description();
  switch (site) {
    case Site::network:
      return simulation.solver().points().size();
    case Site::station:
      return description.stations.size();
    case Site::structure:
      return description.structures.size();
    case Site::boundary:
      return description.boundaries.size();
    case Site::lateral:
      return description.laterals.size();
    case Site::basin:
      return simulation.solver().basin_places().size();
    case Site::storage:
      return description.storages.size();
    case Site::link:
      return description.links.size();
    case Site::reach:
      return description.network.table ? description.network.table->size() : 0;
    case Site::total:
      return 1;
  }
  fail(Status::internal, "a field has an unknown site");
}

Fields::Fields(const Simulation& simulation) {
  for (const Field field : simulation.solver().fields()) add(solver_field(simulation, field));
  for (const auto own : {structure_fields, network_fields, basin_fields, balance_fields, harmonic_fields}) {
    for (NamedField& field : own(simulation)) add(std::move(field));
  }
}

void Fields::add(NamedField field) {
  const auto same = std::ranges::find(fields_, field.name, &NamedField::name);
  if (same != fields_.end()) {
    *same = std::move(field);
    return;
  }
  names_.push_back(field.name);
  fields_.push_back(std::move(field));
}

const NamedField& Fields::find(std::string_view name) const {
  for (const NamedField& field : fields_) {
    if (field.name == name) return field;
  }
  fail(Status::argument, "unknown field '{}'{}", excerpt(name), suggestion(name, names_));
}

void Fields::read(const Simulation& simulation, std::string_view name, Out values) const {
  const NamedField& field = find(name);
  require_size(field, values.size());
  field.read(simulation, values);
}

void Fields::write(Simulation& simulation, std::string_view name, In values, Log& log) const {
  const NamedField& field = find(name);
  if (!field.write) fail(Status::argument, "the field {} cannot be written", name);
  require_size(field, values.size());
  const auto bad = std::ranges::find_if_not(values, [](double value) { return std::isfinite(value); });
  if (bad != values.end()) {
    fail(Status::input, "{} must be finite, but its value at index {} is {}", name, bad - values.begin(),
         *bad);
  }
  field.write(simulation, values, log);
}

}  // namespace thalweg
