// The calls in seeded random orders, with bad arguments among the good, and with allocations that fail.

#include <array>
#include <cmath>
#include <random>

#include "capi/allocations.hpp"
#include "capi/api.hpp"

namespace thalweg::test {
namespace {

/// From the manual, which another test keeps complete. A star stands for the name of an item.
const std::vector<std::string>& option_keys() {
  static const std::vector<std::string> keys = [] {
    std::vector<std::string> found;
    std::ifstream page(source_path("docs/case-file.md"));
    std::string kind;
    for (std::string line; std::getline(page, line);) {
      if (line.starts_with("### `[[")) kind = line.substr(7, line.find(']') - 7) + ".*.";
      if (line.starts_with("| `")) found.push_back(kind + line.substr(3, line.find('`', 3) - 3));
    }
    return found;
  }();
  return keys;
}

class Monkey {
 public:
  Monkey(std::uint64_t seed, const char* case_file) : random_(seed), case_file_(source_path(case_file)) {
    thalweg_model* loaded = nullptr;
    ok(thalweg_load(case_file_.c_str(), &loaded));
    adopt(loaded);
    for (const char* kind : kinds) {
      std::int64_t count = 0;
      if (thalweg_item_count(loaded, kind, &count) == THALWEG_OK)
        std::ranges::copy(names(loaded, kind), std::back_inserter(names_));
    }
    if (chance(0.4)) ok(thalweg_initialize(loaded));
  }

  /// Returns whether the call succeeded.
  bool play() {
    for (double& value : values_)
      value = chance(0.02) ? any_number() : 0.25 * static_cast<double>(&value - values_.data());
    key_ = any_key();
    const std::size_t move = below(editing_moves + running_moves);
    const std::string before = standing();
    steps_ = 0;
    failing_allocation = chance(0.15) ? allocations + static_cast<std::int64_t>(below(1 + below(300))) : -1;
    largest_allocation = 4'000'000;
    const int status = move < editing_moves ? edit(move) : run(move - editing_moves);
    failing_allocation = -1;
    largest_allocation = std::numeric_limits<std::size_t>::max();
    if (status == THALWEG_OK) return true;
    const std::string message = thalweg_last_error();
    EXPECT_FALSE(message.empty()) << move;
    EXPECT_NE(status, THALWEG_ERROR_INTERNAL) << move << ": " << message;
    if (steps_ == 0) {
      EXPECT_TRUE(standing() == before) << move << ": " << message;
    }
    return false;
  }

 private:
  static constexpr std::size_t editing_moves = 24;
  static constexpr std::size_t running_moves = 25;
  static constexpr std::array kinds{"reach",     "node",    "boundary", "lateral", "station",
                                    "structure", "storage", "levee",    "link",    "parameter"};

  std::size_t below(std::size_t count) { return random_() % count; }
  bool chance(double odds) { return static_cast<double>(below(1000)) < 1000 * odds; }
  template <typename Items>
  const auto& one_of(const Items& items) {
    return items.at(below(items.size()));
  }
  template <typename Pointer>
  Pointer or_null(Pointer pointer) {
    return chance(0.02) ? nullptr : pointer;
  }

  thalweg_model* model() { return or_null<thalweg_model*>(model_); }
  double* values() { return or_null(values_.data()); }
  const char* name() { return or_null(one_of(names_).c_str()); }
  const char* kind() { return or_null(one_of(kinds)); }
  const char* key() { return or_null(key_.c_str()); }
  const char* field_name() { return or_null(one_of(fields_).c_str()); }
  const char* path() {
    return or_null(one_of(std::array{"kept.nc", "kept.nc", "results", "results/map.nc", "no/such", ""}));
  }
  std::int64_t count() {
    return one_of(
        std::array<std::int64_t, 8>{-1, 0, 1, 2, 3, 4, 9, std::numeric_limits<std::int64_t>::min()});
  }
  double any_number() {
    return one_of(std::array{0.0, -1.0, 0.03, 0.5, 1.0, 2.0, 7.0, 300.0, 1e-300, 1e300, -1e300, std::nan(""),
                             HUGE_VAL});
  }
  const char* text() {
    return or_null(one_of(std::array{"",
                                     "0",
                                     "1",
                                     "2",
                                     "0.5",
                                     "-3",
                                     "nan",
                                     "1e400",
                                     "true",
                                     "false",
                                     "left",
                                     "weir",
                                     "circle",
                                     "beam-warming",
                                     "finite-volume",
                                     "diffusive-wave",
                                     "[]",
                                     "[1, 2]",
                                     "[[0, 1], [1e6, 2]]",
                                     "[[0, 0, 1]]",
                                     "{}",
                                     "[{}]",
                                     "[[",
                                     "\xff",
                                     "2024-03-01",
                                     "kept.nc"}));
  }
  std::string any_key() {
    std::string key = one_of(option_keys());
    const std::size_t star = key.find('*');
    if (star == std::string::npos) return key;
    const std::vector<std::string> items = names(model_, key.substr(0, star - 1).c_str());
    return key.replace(star, 1, one_of(items.empty() ? names_ : items));
  }
  std::int64_t size_of(const char* field) {
    std::int64_t size = 0;
    const bool known = thalweg_field_size(model_, field, &size) == THALWEG_OK;
    return known && size <= std::ssize(values_) && chance(0.9) ? size : count();
  }

  /// Runs are cut short, since a valid option can make them endless.
  void adopt(thalweg_model* made) {
    model_ = Handle(made);
    thalweg_set_progress_callback(
        made,
        [](void* steps, double /*time*/, double /*until*/) {
          return ++*static_cast<int*>(steps) > 3 ? 1 : 0;
        },
        &steps_);
  }

  /// The option that is at stake, the items, and the state if it has one.
  std::string standing() {
    std::array<char, 400> option{};
    thalweg_get_option(model_, key_.c_str(), option.data(), option.size(), nullptr);
    std::string all = option.data();
    std::int64_t size = 0;
    for (const char* kind : kinds)
      all += thalweg_item_count(model_, kind, &size) == THALWEG_OK ? std::to_string(size) : "-";
    if (thalweg_state_size(model_, &size) != THALWEG_OK) return all;
    if (fields_.size() == 1) fields_ = names(model_, "field");
    state_.resize(static_cast<std::size_t>(size));
    ok(thalweg_get_state(model_, state_.data(), size));
    return all.append(reinterpret_cast<const char*>(state_.data()), sizeof(double) * state_.size());
  }

  int edit(std::size_t move) {
    const std::array<std::int64_t, 81> corners{0, 1, count(), 1, 2, 3};
    switch (move) {
      case 0:
        return thalweg_add_item(model(), kind(), name());
      case 1:
        return thalweg_add_reach(model(), name(), name(), name());
      case 2:
        return thalweg_add_section(model(), name(), any_number(), values(), values(), count(), any_number(),
                                   any_number());
      case 3:
        return thalweg_add_structure(model(), name(), text(), name(), any_number());
      case 4:
        return thalweg_add_boundary(model(), name());
      case 5:
        return thalweg_add_tide(model(), name(), any_number(), any_number(), any_number());
      case 6:
        return thalweg_add_named_tide(model(), name(), chance(0.5) ? "M2" : text(), any_number(),
                                      any_number());
      case 7:
        return thalweg_add_lateral(model(), name(), name(), any_number(), any_number());
      case 8:
        return thalweg_add_station(model(), name(), name(), any_number());
      case 9:
        return thalweg_set_mesh(model(), values(), values(), values(), count(), or_null(corners.data()),
                                count(), count());
      case 10:
        return thalweg_add_ring(model(), values(), values(), count());
      case 11:
        return thalweg_add_basin_lateral(model(), name(), any_number(), any_number());
      case 12:
        return thalweg_add_basin_station(model(), name(), any_number(), any_number());
      case 13:
        return thalweg_set_scatter(model(), chance(0.5) ? "basin.bed" : key(), values(), values(), values(),
                                   count());
      case 14:
        return thalweg_set_raster(model(), chance(0.5) ? "basin.raster" : key(), any_number(), 0,
                                  any_number(), 1, count(), count(), values());
      case 15:
        return thalweg_set_weather(model(), chance(0.5) ? "physics.rain" : key(), values(), count(), values(),
                                   count(), values(), count(), values(), count());
      case 16:
        return thalweg_set_roughness(model(), name(), any_number(), any_number(), any_number());
      case 17:
        return thalweg_set_series(model(), key(), values(), values(), count());
      case 18:
      case 19:
      case 20:
        return thalweg_set_number(model(), key(), any_number());
      default:
        return thalweg_set_option(model(), key(), text());
    }
  }

  int run(std::size_t move) {
    std::array<char, 9> buffer{};
    std::int64_t whole = 0;
    const char* field = field_name();
    switch (move) {
      case 0:
        return thalweg_get_number(model(), key(), values());
      case 1:
        return thalweg_get_option(model(), key(), or_null(buffer.data()), count(), or_null(&whole));
      case 2:
        return thalweg_item_name(model(), kind(), count(), or_null(buffer.data()), count(), or_null(&whole));
      case 3:
        return thalweg_item_index(model(), kind(), name(), or_null(&whole));
      case 4:
        return thalweg_field_attribute(model(), field, chance(0.5) ? "units" : text(), or_null(buffer.data()),
                                       count(), &whole);
      case 5:
        return thalweg_get_summary(model(), or_null(buffer.data()), count(), &whole);
      case 6:
        return thalweg_get_field(model(), field, values(), size_of(field));
      case 7:
      case 8:
      case 9:
        return thalweg_set_field(model(), field, values(), size_of(field));
      case 10:
        return thalweg_open_results(model(), path());
      case 11:
        return thalweg_close_results(model());
      case 12:
        return thalweg_save_state(model(), path());
      case 13:
        return thalweg_load_state(model(), path());
      case 14:
        return thalweg_write_report(path(), path());
      case 15:
        return thalweg_run_fews(model(), path());
      case 16:
        if (!state_.empty() && chance(0.5)) state_[below(state_.size())] = any_number();
        return thalweg_set_state(model(), or_null(state_.data()), std::ssize(state_) - (chance(0.2) ? 1 : 0));
      case 17: {
        thalweg_model* copy = nullptr;
        const int status = thalweg_clone(model(), or_null(&copy));
        if (status == THALWEG_OK) adopt(copy);
        return status;
      }
      case 18:
      case 19:
        return thalweg_initialize(model());
      case 21: {
        thalweg_model* loaded = nullptr;
        const int status = thalweg_load(chance(0.8) ? case_file_.c_str() : path(), &loaded);
        thalweg_destroy(loaded);
        return status;
      }
      case 20:
        return thalweg_run_until(model(), any_number());
      default:
        steps_ = 1;
        return thalweg_step(model(), values());
    }
  }

  std::mt19937_64 random_;
  std::string case_file_;
  Handle model_{nullptr};
  std::vector<std::string> names_{"", "new"};
  std::vector<std::string> fields_{"unknown"};
  std::string key_;
  Values values_ = Values(1000);
  Values state_;
  int steps_ = 0;
};

void misuse(std::uint64_t first_seed, std::uint64_t seeds) {
  constexpr std::array cases{"tests/capi/data/fork.toml",
                             "tests/scenario/case.toml",
                             "tests/capi/data/bay/case.toml",
                             "tests/io/case_file/format-1/table.toml",
                             "tests/io/case_file/format-1/structures.toml",
                             "tests/results/format-1/case.toml"};
  constexpr std::uint64_t calls = 60;
  const std::filesystem::path home = std::filesystem::current_path();
  std::uint64_t accepted = 0;
  for (std::uint64_t seed = first_seed; seed < first_seed + seeds; ++seed) {
    SCOPED_TRACE(seed);
    const Scratch scratch;
    std::filesystem::current_path(scratch.folder());
    Monkey monkey(seed, cases.at(seed % cases.size()));
    for (std::uint64_t call = 0; call < calls; ++call) accepted += monkey.play() ? 1 : 0;
  }
  std::filesystem::current_path(home);
  EXPECT_THAT(accepted, testing::AllOf(testing::Gt(seeds * calls / 10), testing::Lt(seeds * calls * 9 / 10)));
}

TEST(Misuse, GetsAStatusAndChangesNothing) { misuse(0, 30); }
TEST(SlowMisuse, GetsAStatusAndChangesNothing) { misuse(30, 1000); }

}  // namespace
}  // namespace thalweg::test
