#include "commands.hpp"

#include <thalweg/thalweg.h>

#include <csignal>
#include <cstdint>
#include <filesystem>
#include <memory>

#include "job.hpp"
#include "report.hpp"
#include "terminal.hpp"

namespace thalweg::cli {
namespace {

using Handle = std::unique_ptr<thalweg_model, decltype(&thalweg_destroy)>;

volatile std::sig_atomic_t stop_requested = 0;

/// Ctrl-C or SIGTERM ends the run after the step in hand. A limit on the size of files is met as a full disk
/// is.
void stop_on_signals() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { stop_requested = 1; };
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  action.sa_handler = SIG_IGN;
  sigaction(SIGXFSZ, &action, nullptr);
}

bool is_ours(int status) {
  return status == THALWEG_ERROR_SOLVER || status == THALWEG_CANCELLED || status == THALWEG_ERROR_MEMORY ||
         status == THALWEG_ERROR_INTERNAL;
}

/// For calls before the run, which fail through the user's input unless the status says otherwise.
void require(int status, const std::string& context = {}) {
  if (status != THALWEG_OK)
    throw Failure(is_ours(status) ? Exit::failed : Exit::bad_input, context + thalweg_last_error());
}

bool is_set(const thalweg_model* model, const char* key) {
  std::int64_t length = 0;
  require(thalweg_get_option(model, key, nullptr, 0, &length));
  return length > 0;
}

void print_warning(void* bar, int severity, const char* message) {
  if (severity != THALWEG_LOG_WARNING) return;
  static_cast<ProgressBar*>(bar)->erase();
  complain("warning", message);
}

int show_progress(void* bar, double time, double until) {
  if (until > 0) static_cast<ProgressBar*>(bar)->show(time, until);
  return stop_requested;
}

void apply(thalweg_model* model, const std::string& setting) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos) throw Failure(Exit::bad_input, "--set takes KEY=VALUE, not " + setting);
  require(thalweg_set_option(model, setting.substr(0, equals).c_str(), setting.substr(equals + 1).c_str()),
          "--set: ");
}

double duration_of(const thalweg_model* model) {
  double duration = 0;
  require(thalweg_get_number(model, "time.duration", &duration));
  return duration;
}

/// A restart can bring with it a series that a host gave for a stretch only, and the run is then refused. A
/// copy finds that out, by beginning the run, before any earlier results are replaced.
void rehearse_restart(const thalweg_model* model) {
  if (!is_set(model, "initial.restart")) return;
  thalweg_model* copy = nullptr;
  require(thalweg_clone(model, &copy));
  const Handle owner(copy, thalweg_destroy);
  require(thalweg_set_progress_callback(
      copy, [](void*, double, double) { return 1; }, nullptr));
  const int status = thalweg_run_until(copy, duration_of(copy));
  if (status == THALWEG_ERROR_INPUT) require(status, "the restart holds a value set between steps: ");
}

void connect(thalweg_model* model, const Request& request, ProgressBar& bar) {
  require(thalweg_set_log_callback(model, print_warning, &bar));
  require(thalweg_set_progress_callback(model, show_progress, &bar));
  if (!request.alone && one_of_several_processes()) require(thalweg_set_communicator(model, -1));
}

Handle load(const Request& request, ProgressBar& bar) {
  thalweg_model* model = nullptr;
  require(thalweg_load(request.case_path.c_str(), &model));
  Handle handle(model, thalweg_destroy);
  connect(model, request, bar);
  for (const std::string& setting : request.settings) apply(model, setting);
  if (request.threads) require(thalweg_set_number(model, "solver.threads", *request.threads), "--threads: ");
  return handle;
}

void initialize(thalweg_model* model) {
  require(thalweg_initialize(model));
  rehearse_restart(model);
}

std::string summary_of(const thalweg_model* model) {
  std::int64_t length = 0;
  require(thalweg_get_summary(model, nullptr, 0, &length));
  std::string text(static_cast<std::size_t>(length), '\0');
  require(thalweg_get_summary(model, text.data(), length + 1, nullptr));
  return text;
}

Exit run_to_the_end(thalweg_model* model, const Request& request, ProgressBar& bar) {
  initialize(model);
  const double duration = duration_of(model);
  stop_on_signals();
  require(thalweg_open_results(model, request.directory.c_str()));

  const int ran = thalweg_run_until(model, duration);
  bar.erase();
  if (ran != THALWEG_OK) complain(ran == THALWEG_CANCELLED ? "interrupted" : "error", thalweg_last_error());
  if (thalweg_close_results(model) != THALWEG_OK) throw Failure(Exit::failed, thalweg_last_error());
  if (!request.quiet) print_run(summary_of(model), request.directory);
  return ran == THALWEG_OK ? Exit::done : Exit::failed;
}

}  // namespace

Exit run(const Request& request) {
  ProgressBar bar(!request.quiet);
  return run_to_the_end(load(request, bar).get(), request, bar);
}

Exit forecast(Request request) {
  std::vector<std::string> settings{"output.report=true"};
  if (!request.forecast_time.empty()) settings.push_back("forecast.time=" + request.forecast_time);
  if (!request.states.empty())
    settings.push_back("forecast.states=" + std::filesystem::absolute(request.states).string());
  request.settings.insert(request.settings.begin(), settings.begin(), settings.end());
  ProgressBar bar(!request.quiet);
  const Handle model = load(request, bar);
  if (!is_set(model.get(), "forecast.time"))
    throw Failure(Exit::bad_input, "a forecast needs its time: give --at, or forecast.time");
  return run_to_the_end(model.get(), request, bar);
}

Exit calibrate(const Request& request) {
  ProgressBar bar(!request.quiet);
  const Handle model = load(request, bar);
  stop_on_signals();
  require(thalweg_calibrate(model.get()));
  return run_to_the_end(model.get(), request, bar);
}

Exit fews(const Request& request) {
  thalweg_model* model = nullptr;
  require(thalweg_create(&model));
  const Handle owner(model, thalweg_destroy);
  ProgressBar none(false);
  connect(model, request, none);
  stop_on_signals();
  const int status = thalweg_run_fews(model, request.case_path.c_str());
  const std::string message = thalweg_last_error();
  const bool began = status != THALWEG_OK && thalweg_get_summary(model, nullptr, 0, nullptr) == THALWEG_OK;
  if (status != THALWEG_OK) throw Failure(began || is_ours(status) ? Exit::failed : Exit::bad_input, message);
  return Exit::done;
}

Exit report(const Request& request) {
  require(thalweg_write_report(request.case_path.c_str(), request.directory.c_str()));
  if (!request.quiet)
    say("Wrote " + (request.directory.empty() ? request.case_path + "/report.html" : request.directory));
  return Exit::done;
}

Exit import_model(const Request& request) {
  thalweg_model* model = nullptr;
  require(thalweg_import(request.case_path.c_str(), request.plan.c_str(), request.profile.c_str(),
                         request.directory.c_str(), &model));
  const Handle owner(model, thalweg_destroy);
  ProgressBar none(false);
  require(thalweg_set_log_callback(model, print_warning, &none));
  if (!request.quiet) {
    say("Wrote " + request.directory +
        "/case.toml; import-report.txt beside it lists what differs from the source");
  }
  return Exit::done;
}

Exit check(const Request& request) {
  ProgressBar none(false);
  const Handle model = load(request, none);
  initialize(model.get());
  if (!request.quiet) print_case(summary_of(model.get()), request.case_path);
  return Exit::done;
}

}  // namespace thalweg::cli
