#include "case/reach_tree.hpp"

#include <algorithm>
#include <cmath>

#include "case/check_value.hpp"
#include "case/items.hpp"
#include "case/topology.hpp"
#include "core/text.hpp"

namespace thalweg {
namespace {

class RowIndex {
 public:
  explicit RowIndex(const ReachTable& table) {
    rows_.reserve(table.size());
    for (const double id : table.id) rows_.emplace_back(id, rows_.size());
    std::sort(rows_.begin(), rows_.end());
    const auto twin = std::ranges::adjacent_find(rows_, {}, &Entry::first);
    if (twin != rows_.end()) refuse(table.origin, "there are two reaches with the id {}", twin->first);
  }

  std::uint32_t find(double id) const {
    const auto found = std::lower_bound(rows_.begin(), rows_.end(), Entry{id, 0});
    return found != rows_.end() && found->first == id ? found->second : ReachTree::outlet;
  }

 private:
  using Entry = std::pair<double, std::uint32_t>;
  std::vector<Entry> rows_;
};

ReachTree grow_tree(const ReachTable& table, const RowIndex& index, Log& log) {
  ReachTree tree;
  std::vector<std::uint32_t> waiting(table.size());
  std::vector<std::size_t> strays;
  tree.downstream.reserve(table.size());
  for (std::size_t row = 0; row < table.size(); ++row) {
    const std::uint32_t next = tree.downstream.emplace_back(index.find(table.to[row]));
    if (next != ReachTree::outlet) {
      ++waiting[next];
    } else if (table.to[row] > 0) {
      strays.push_back(row);
    }
  }
  if (!strays.empty()) {
    log.warn(
        "{}reach {} drains to {}, which is not in the table; it is taken as an outlet (reaches like it: {})",
        table.origin.prefix(), table.id[strays.front()], table.to[strays.front()], strays.size());
  }
  tree.order.reserve(table.size());
  for (std::uint32_t row = 0; row < table.size(); ++row) {
    if (waiting[row] == 0) tree.order.push_back(row);
  }
  for (std::size_t done = 0; done < tree.order.size(); ++done) {
    const std::uint32_t next = tree.downstream[tree.order[done]];
    if (next != ReachTree::outlet && --waiting[next] == 0) tree.order.push_back(next);
  }
  if (tree.order.size() < table.size())
    refuse(table.origin, "reach {} is in a loop",
           table.id.begin()[std::ranges::max_element(waiting) - waiting.begin()]);
  return tree;
}

template <typename Item>
std::vector<std::size_t> rows_of(const std::vector<Item>& items, Scope scope, const RowIndex& index) {
  std::vector<std::size_t> rows;
  for (const Item& item : items) {
    if (item.reach.empty() || item.chainage)
      refuse(item.origin, "{} '{}' needs a reach of the table, and no chainage: each is one cell",
             scope_name(scope), item.id);
    if (rows.emplace_back(index.find(parse_number(item.reach).value_or(std::nan("")))) == ReachTree::outlet)
      refuse(item.origin, "{} '{}' is on reach '{}', which is not in the table", scope_name(scope), item.id,
             item.reach);
  }
  return rows;
}

void refuse_what_a_table_lacks(const Case& description) {
  const auto lacks = [&](const Origin& origin, std::string_view what) {
    fail(Status::unsupported, "{}a model with a network.table cannot have {}", origin.prefix(), what);
  };
  for (const Scope scope :
       {Scope::reach, Scope::structure, Scope::boundary, Scope::storage, Scope::levee, Scope::link}) {
    if (item_count(description, scope) > 0)
      lacks(item_origin(description, scope, 0), fmt::format("a [[{}]]", scope_name(scope)));
  }
  for (const Lateral& lateral : description.laterals) {
    if (lateral.start || lateral.end) lacks(lateral.origin, "a lateral with a start or an end");
  }
  const InitialWater& water = description.initial.water;
  if (description.basin.given()) lacks(description.origin, "a basin");
  if (description.assimilation.interval) lacks(description.origin, "assimilation");
  if (description.solver.spacing) lacks(description.origin, "a solver.spacing");
  if (water.level.given() || water.discharge.given() || !water.depth.x.empty())
    lacks(description.origin, "any initial water but one initial.depth");
}

}  // namespace

void check_value(const Subject& subject, const std::shared_ptr<const ReachTable>& table) {
  if (!table) return;
  const Subject source{subject.description, subject.key, table->origin};
  if (table->size() == 0) source.refuse("has no reaches");
  for (const auto& [name, member, required] : reach_columns) {
    const std::vector<double>& values = *table.*member;
    if (values.size() != table->size() && (required || !values.empty()))
      source.refuse("has {} values of '{}' for {} reaches", values.size(), name, table->size());
    const Range range = is_one_of(name, "id to") ? Range{-1e15, 1e15}
                        : name == "bed"          ? Range{-1e5, 1e5}
                                                 : Range{0, 1e7, name != "side_slope"};
    const auto bad = std::ranges::find_if_not(values, [&](double value) { return range.holds(value); });
    if (bad != values.end())
      source.refuse("needs each '{}' {}, but reach {} has {}", name, range.in_words(),
                    table->id.begin()[bad - values.begin()], *bad);
  }
  const std::vector<double>& times = table->clock.x;
  if (!std::ranges::all_of(times, [](double time) { return std::isfinite(time); }) ||
      !std::ranges::is_sorted(times))
    source.refuse("needs finite times, in order");
  if (!table->inflow.empty() && table->inflow.size() != table->size() * table->clock.y.size())
    source.refuse("has {} inflows for {} reaches at {} times", table->inflow.size(), table->size(),
                  table->clock.y.size());
  const auto bad =
      std::ranges::find_if_not(table->inflow, [](float value) { return value >= 0 && std::isfinite(value); });
  if (bad == table->inflow.end()) return;
  const auto place = static_cast<std::size_t>(bad - table->inflow.begin());
  source.refuse("needs each inflow 0 or more, but reach {} has {} in record {}",
                table->id[place % table->size()], *bad, place / table->size() + 1);
}

double table_time_shift(const Case& description) {
  return description.time.start - description.network.table->clock.epoch.value_or(description.time.start);
}

void require_table_inflow(const Case& description, double from, double to) {
  const ReachTable& table = *description.network.table;
  const double shift = table_time_shift(description);
  if (table.clock.x.empty() || table.clock.covers(from + shift, to + shift)) return;
  refuse(table.origin, "the inflows cover {} to {} s from time.start, and the run needs them from {} to {} s",
         table.clock.x.front() - shift, table.clock.x.back() - shift, from, to);
}

Topology connect_table(const Case& description, double from, Log& log) {
  refuse_what_a_table_lacks(description);
  require_table_inflow(description, from, description.time.duration.value_or(from));
  const RowIndex index(*description.network.table);
  Topology topology;
  topology.lateral_reach = rows_of(description.laterals, Scope::lateral, index);
  topology.station_reach = rows_of(description.stations, Scope::station, index);
  topology.tree = std::make_shared<const ReachTree>(grow_tree(*description.network.table, index, log));
  return topology;
}

}  // namespace thalweg
