// Thalweg for C++20: a header-only wrapper over thalweg.h, which documents each call. Failures throw.
#ifndef THALWEG_THALWEG_HPP
#define THALWEG_THALWEG_HPP

#include <thalweg/thalweg.h>

#include <cstddef>
#include <exception>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// The inline namespace keeps these names apart from the library's own, wherever both are linked.
namespace thalweg {
inline namespace api {

class Error : public std::runtime_error {
 public:
  Error(int status, const std::string& message) : std::runtime_error(message), status_(status) {}
  /// One of the statuses of thalweg.h.
  int status() const noexcept { return status_; }

 private:
  int status_;
};

inline void check(int status) {
  if (status != THALWEG_OK) throw Error(status, thalweg_last_error());
}

inline std::string_view version() { return thalweg_version(); }

/// Owns a model. A copy is a clone, without the callbacks; a model that was moved from refuses every call.
class Model {
 public:
  using Text = const std::string&;
  using Values = std::span<const double>;
  using Log = std::function<void(int severity, std::string_view message)>;
  /// Returns false to cancel the run, which then throws with THALWEG_CANCELLED.
  using Progress = std::function<bool(double time, double until)>;

  Model() {
    adopt([](thalweg_model** made) { return thalweg_create(made); });
  }
  explicit Model(const std::filesystem::path& case_file) {
    adopt([&](thalweg_model** made) { return thalweg_load(case_file.string().c_str(), made); });
  }
  /// Writes a HEC-RAS, SWMM or MASCARET model to `directory` as a case, and loads that.
  static Model imported(const std::filesystem::path& source, const std::filesystem::path& directory,
                        Text plan = "", Text profile = "") {
    Model model;
    model.adopt([&](thalweg_model** made) {
      return thalweg_import(source.string().c_str(), plan.c_str(), profile.c_str(),
                            directory.string().c_str(), made);
    });
    return model;
  }
  Model(const Model& other) {
    adopt([&](thalweg_model** made) { return thalweg_clone(other.get(), made); });
  }
  Model(Model&&) noexcept = default;
  Model& operator=(Model other) noexcept {
    std::swap(callbacks_, other.callbacks_);
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Model() = default;

  /// The handle, for calls to the C API.
  thalweg_model* get() const noexcept { return handle_.get(); }

  void add_item(Text kind, Text id) { finish(thalweg_add_item(get(), kind.c_str(), id.c_str())); }
  void add_reach(Text id, Text from_node, Text to_node) {
    finish(thalweg_add_reach(get(), id.c_str(), from_node.c_str(), to_node.c_str()));
  }
  void add_section(Text reach, double chainage, Values offsets, Values elevations, double left_bank,
                   double right_bank) {
    finish(thalweg_add_section(get(), reach.c_str(), chainage, offsets.data(), elevations.data(),
                               common_size(offsets, elevations), left_bank, right_bank));
  }
  void add_structure(Text id, Text type, Text reach, double chainage) {
    finish(thalweg_add_structure(get(), id.c_str(), type.c_str(), reach.c_str(), chainage));
  }
  void add_boundary(Text at) { finish(thalweg_add_boundary(get(), at.c_str())); }
  void add_tide(Text at, double period, double amplitude, double phase) {
    finish(thalweg_add_tide(get(), at.c_str(), period, amplitude, phase));
  }
  void add_named_tide(Text at, Text name, double amplitude, double phase) {
    finish(thalweg_add_named_tide(get(), at.c_str(), name.c_str(), amplitude, phase));
  }
  void add_lateral(Text id, Text reach, double from_chainage, double to_chainage) {
    finish(thalweg_add_lateral(get(), id.c_str(), reach.c_str(), from_chainage, to_chainage));
  }
  void add_station(Text id, Text reach, double chainage) {
    finish(thalweg_add_station(get(), id.c_str(), reach.c_str(), chainage));
  }

  /// `corners` has `width` node indices for each face; a face with fewer is padded with -1.
  void set_mesh(Values x, Values y, Values bed, std::span<const std::int64_t> corners, std::int64_t width) {
    if (width < 1 || std::ssize(corners) % width != 0) {
      throw Error(THALWEG_ERROR_ARGUMENT, "the corners do not fill whole faces");
    }
    finish(thalweg_set_mesh(get(), x.data(), y.data(), bed.data(), common_size(x, y, bed), corners.data(),
                            width, std::ssize(corners) / width));
  }
  void add_ring(Values x, Values y) {
    finish(thalweg_add_ring(get(), x.data(), y.data(), common_size(x, y)));
  }
  void add_basin_lateral(Text id, double x, double y) {
    finish(thalweg_add_basin_lateral(get(), id.c_str(), x, y));
  }
  void add_basin_station(Text id, double x, double y) {
    finish(thalweg_add_basin_station(get(), id.c_str(), x, y));
  }
  void set_scatter(Text key, Values x, Values y, Values values) {
    finish(thalweg_set_scatter(get(), key.c_str(), x.data(), y.data(), values.data(),
                               common_size(x, y, values)));
  }
  /// `values` holds rows of `columns` cells, from the south-west; NaN for no data.
  void set_raster(Text key, double x0, double y0, double dx, double dy, std::int64_t columns, Values values) {
    if (columns < 1 || std::ssize(values) % columns != 0) {
      throw Error(THALWEG_ERROR_ARGUMENT, "the values do not fill a whole number of rows");
    }
    finish(thalweg_set_raster(get(), key.c_str(), x0, y0, dx, dy, columns, std::ssize(values) / columns,
                              values.data()));
  }
  /// An axis along which nothing varies may be empty.
  void set_weather(Text key, Values times, Values x, Values y, Values values) {
    finish(thalweg_set_weather(get(), key.c_str(), times.data(), std::ssize(times), x.data(), std::ssize(x),
                               y.data(), std::ssize(y), values.data(), std::ssize(values)));
  }

  void set_option(Text key, Text value) { finish(thalweg_set_option(get(), key.c_str(), value.c_str())); }
  void set_number(Text key, double value) { finish(thalweg_set_number(get(), key.c_str(), value)); }
  void set_series(Text key, Values x, Values y) {
    finish(thalweg_set_series(get(), key.c_str(), x.data(), y.data(), common_size(x, y)));
  }
  void set_roughness(Text reach, double chainage, double channel_manning, double overbank_manning) {
    finish(thalweg_set_roughness(get(), reach.c_str(), chainage, channel_manning, overbank_manning));
  }
  double number(Text key) const { return result<double>(thalweg_get_number, key.c_str()); }
  std::string option(Text key) const { return text(thalweg_get_option, key.c_str()); }

  void initialize() { finish(thalweg_initialize(get())); }
  /// Returns the time reached.
  double step() {
    double reached = 0;
    finish(thalweg_step(get(), &reached));
    return reached;
  }
  void run_until(double time) { finish(thalweg_run_until(get(), time)); }
  double time() const { return result<double>(thalweg_get_time); }

  std::vector<std::string> names(Text kind) const {
    std::vector<std::string> all(
        static_cast<std::size_t>(result<std::int64_t>(thalweg_item_count, kind.c_str())));
    std::int64_t index = 0;
    for (std::string& name : all) name = text(thalweg_item_name, kind.c_str(), index++);
    return all;
  }
  std::size_t index(Text kind, Text name) const {
    return static_cast<std::size_t>(result<std::int64_t>(thalweg_item_index, kind.c_str(), name.c_str()));
  }

  std::size_t field_size(Text name) const {
    return static_cast<std::size_t>(result<std::int64_t>(thalweg_field_size, name.c_str()));
  }
  std::string field_attribute(Text name, Text attribute) const {
    return text(thalweg_field_attribute, name.c_str(), attribute.c_str());
  }
  void field(Text name, std::span<double> values) const {
    check(thalweg_get_field(get(), name.c_str(), values.data(), std::ssize(values)));
  }
  std::vector<double> field(Text name) const {
    std::vector<double> values(field_size(name));
    field(name, values);
    return values;
  }
  void set_field(Text name, Values values) {
    finish(thalweg_set_field(get(), name.c_str(), values.data(), std::ssize(values)));
  }

  void open_results(const std::filesystem::path& directory) {
    finish(thalweg_open_results(get(), directory.string().c_str()));
  }
  void close_results() { finish(thalweg_close_results(get())); }
  /// As JSON.
  std::string summary() const { return text(thalweg_get_summary); }
  void save_state(const std::filesystem::path& path) const {
    check(thalweg_save_state(get(), path.string().c_str()));
  }
  void load_state(const std::filesystem::path& path) {
    finish(thalweg_load_state(get(), path.string().c_str()));
  }
  std::vector<double> state() const {
    std::int64_t size = 0;
    check(thalweg_state_size(get(), &size));
    std::vector<double> values(static_cast<std::size_t>(size));
    check(thalweg_get_state(get(), values.data(), size));
    return values;
  }
  void set_state(Values values) { finish(thalweg_set_state(get(), values.data(), std::ssize(values))); }

  void calibrate() { finish(thalweg_calibrate(get())); }
  void run_fews(const std::filesystem::path& run_file) {
    finish(thalweg_run_fews(get(), run_file.string().c_str()));
  }
  /// Takes what MPI_Comm_c2f gives.
  void set_communicator(std::int64_t communicator) { finish(thalweg_set_communicator(get(), communicator)); }

  /// What a callback throws cancels a run, and is thrown again by the call that was under way.
  void on_log(Log log) {
    finish(thalweg_set_log_callback(get(), nullptr, nullptr));
    callbacks_->log = std::move(log);
    if (callbacks_->log) finish(thalweg_set_log_callback(get(), Callbacks::pass_log, callbacks_.get()));
  }
  void on_progress(Progress progress) {
    finish(thalweg_set_progress_callback(get(), Callbacks::pass_progress, callbacks_.get()));
    callbacks_->progress = std::move(progress);
  }

 private:
  struct Callbacks {
    Log log;
    Progress progress;
    std::exception_ptr thrown;

    static void pass_log(void* context, int severity, const char* message) noexcept {
      auto& self = *static_cast<Callbacks*>(context);
      self.attempt([&] { self.log(severity, message); });
    }
    static int pass_progress(void* context, double time, double until) noexcept {
      auto& self = *static_cast<Callbacks*>(context);
      bool go_on = false;
      self.attempt([&] { go_on = !self.progress || self.progress(time, until); });
      return go_on ? 0 : 1;
    }
    template <typename Call>
    void attempt(Call call) noexcept {
      try {
        if (!thrown) call();
      } catch (...) {
        thrown = std::current_exception();
      }
    }
  };

  template <typename Make>
  void adopt(Make make) {
    thalweg_model* made = nullptr;
    check(make(&made));
    handle_.reset(made);
    on_progress({});
  }

  void finish(int status) {
    if (callbacks_ && callbacks_->thrown) std::rethrow_exception(std::exchange(callbacks_->thrown, nullptr));
    check(status);
  }

  template <typename Result, typename Call, typename... Arguments>
  Result result(Call call, Arguments... arguments) const {
    Result value{};
    check(call(get(), arguments..., &value));
    return value;
  }

  template <typename Call, typename... Arguments>
  std::string text(Call call, Arguments... arguments) const {
    std::int64_t length = 0;
    check(call(get(), arguments..., nullptr, 0, &length));
    std::string value(static_cast<std::size_t>(length), '\0');
    check(call(get(), arguments..., value.data(), length + 1, nullptr));
    return value;
  }

  template <typename... Others>
  static std::int64_t common_size(Values first, Others... others) {
    if (((others.size() != first.size()) || ...))
      throw Error(THALWEG_ERROR_ARGUMENT, "the arrays differ in size");
    return std::ssize(first);
  }

  std::unique_ptr<Callbacks> callbacks_ = std::make_unique<Callbacks>();  // outlives the handle
  std::unique_ptr<thalweg_model, void (*)(thalweg_model*)> handle_{nullptr, thalweg_destroy};
};

/// Owns a problem of the elliptic solver. It can be moved but not copied.
class Elliptic {
 public:
  using Text = const std::string&;
  using Values = std::span<const double>;

  explicit Elliptic(double width, double height = 0) {
    thalweg_elliptic* made = nullptr;
    check(thalweg_elliptic_create(width, height, &made));
    handle_.reset(made);
  }

  thalweg_elliptic* get() const noexcept { return handle_.get(); }

  void set_option(Text key, Text value) {
    check(thalweg_elliptic_set_option(get(), key.c_str(), value.c_str()));
  }
  void set_coefficient(Text name, double value) { set_coefficient(name, {&value, 1}, 1); }
  void set_coefficient(Text name, Values values, std::int64_t columns) {
    if (columns < 1 || std::ssize(values) % columns != 0) {
      throw Error(THALWEG_ERROR_ARGUMENT, "the samples do not fill whole rows");
    }
    check(thalweg_elliptic_set_coefficient(get(), name.c_str(), values.data(), columns,
                                           std::ssize(values) / columns));
  }
  void set_boundary(Text side, Text condition, double from, double to, double value) {
    set_boundary(side, condition, from, to, {&value, 1});
  }
  void set_boundary(Text side, Text condition, double from, double to, Values values) {
    check(thalweg_elliptic_set_boundary(get(), side.c_str(), condition.c_str(), from, to, values.data(),
                                        std::ssize(values)));
  }

  void solve() { check(thalweg_elliptic_solve(get())); }

  /// An interval needs no `y`.
  std::vector<double> evaluate(Text quantity, Values x, Values y = {}) const {
    if (!y.empty() && y.size() != x.size()) throw Error(THALWEG_ERROR_ARGUMENT, "x and y differ in size");
    std::vector<double> values(x.size());
    check(thalweg_elliptic_evaluate(get(), quantity.c_str(), x.data(), y.empty() ? nullptr : y.data(),
                                    values.data(), std::ssize(x)));
    return values;
  }
  std::vector<double> result(Text name, std::size_t size = 1) const {
    std::vector<double> values(size);
    check(thalweg_elliptic_get_result(get(), name.c_str(), values.data(), std::ssize(values)));
    return values;
  }

 private:
  std::unique_ptr<thalweg_elliptic, void (*)(thalweg_elliptic*)> handle_{nullptr, thalweg_elliptic_destroy};
};

/// With no `page`, writes report.html in the folder of results.
inline void write_report(const std::filesystem::path& results, const std::filesystem::path& page = {}) {
  check(thalweg_write_report(results.string().c_str(), page.string().c_str()));
}

}  // namespace api
}  // namespace thalweg

#endif  // THALWEG_THALWEG_HPP
