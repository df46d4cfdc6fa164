#include <thalweg/thalweg.h>

#include <CLI/CLI.hpp>
#include <exception>
#include <string>

#include "commands.hpp"
#include "job.hpp"
#include "terminal.hpp"

namespace thalweg::cli {
namespace {

void add_quiet(CLI::App& command, Request& request) {
  command.add_flag("-q,--quiet", request.quiet, "Print only warnings and errors");
}

void add_flags(CLI::App& command, Request& request) {
  add_quiet(command, request);
  command.add_flag("--alone", request.alone,
                   "Under mpirun or srun, do not share the work with the other processes");
}

void add_case_arguments(CLI::App& command, Request& request) {
  command.add_option("CASE", request.case_path, "The case file")->required()->type_name("");
  command.add_option("--set", request.settings, "Change a key of the case, such as time.step=60; repeatable")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command.add_option("--threads", request.threads, "Threads to use; the results do not depend on it")
      ->type_name("N");
  add_flags(command, request);
}

CLI::App& add_running_command(CLI::App& app, const char* name, const char* purpose, Request& request) {
  CLI::App& command = *app.add_subcommand(name, purpose);
  command.add_option("-o,--output", request.directory, "The folder for the results")
      ->required()
      ->type_name("DIR");
  add_case_arguments(command, request);
  return command;
}

Exit dispatch(int count, char** arguments) {
  CLI::App app("Thalweg: free-surface flow in channel networks and basins", "thalweg");
  app.set_version_flag("--version", std::string("thalweg ") + thalweg_version(),
                       "Print the version and exit");
  app.footer("Exit status: 0 done, 1 the run failed or was stopped, 2 bad input or usage.");
  app.require_subcommand(0, 1);

  Request request;
  CLI::App& running = add_running_command(app, "run", "Run a case and write its results", request);
  CLI::App& forecasting = add_running_command(
      app, "forecast", "Run one cycle: restart, assimilate, forecast and report", request);
  forecasting.add_option("--at", request.forecast_time, "The present, such as 2024-03-01T06:00Z")
      ->type_name("TIME");
  forecasting.add_option("--states", request.states, "The folder in which the cycles keep their states")
      ->type_name("DIR");
  CLI::App& calibrating = add_running_command(
      app, "calibrate", "Fit a case's parameters to its gauges, and run it with them", request);
  CLI::App& checking = *app.add_subcommand("check", "Validate and summarise a case, without running it");
  add_case_arguments(checking, request);
  CLI::App& importing = *app.add_subcommand("import", "Write a HEC-RAS, SWMM or MASCARET model as a case");
  importing.add_option("FILE", request.case_path, "Its .prj, .inp or .xcas")->required()->type_name("");
  importing.add_option("-o,--output", request.directory, "The folder for the case")
      ->required()
      ->type_name("DIR");
  importing.add_option("--plan", request.plan, "HEC-RAS: a plan other than the current one")
      ->type_name("NAME");
  importing.add_option("--profile", request.profile, "HEC-RAS: which profile of a steady plan")
      ->type_name("NAME");
  add_quiet(importing, request);
  CLI::App& reporting = *app.add_subcommand("report", "Write one HTML page from a folder of results");
  reporting.add_option("DIR", request.case_path, "The results")->required()->type_name("");
  reporting.add_option("-o,--output", request.directory, "The page; by default report.html in that folder")
      ->type_name("FILE");
  add_quiet(reporting, request);
  CLI::App& for_fews = *app.add_subcommand("fews", "Run a case for Delft-FEWS");
  for_fews.add_option("RUN_FILE", request.case_path, "The run file that FEWS has written")
      ->required()
      ->type_name("");
  add_flags(for_fews, request);

  try {
    app.parse(count, arguments);
    if (!importing && !reporting && !request.alone && one_of_several_processes() && !first_process())
      fall_silent();
    if (running) return run(request);
    if (forecasting) return forecast(request);
    if (calibrating) return calibrate(request);
    if (reporting) return report(request);
    if (for_fews) return fews(request);
    if (checking) return check(request);
    if (importing) return import_model(request);
    throw CLI::RequiredError("A command, such as run, check or import,");
  } catch (const CLI::Success& help_or_version) {
    app.exit(help_or_version);
    return Exit::done;
  } catch (const CLI::ParseError& error) {
    complain("error", std::string(error.what()) + "; see thalweg --help");
    return Exit::bad_input;
  }
}

}  // namespace
}  // namespace thalweg::cli

int main(int count, char** arguments) {
  using namespace thalweg::cli;
  try {
    return static_cast<int>(dispatch(count, arguments));
  } catch (const Failure& failure) {
    complain("error", failure.what());
    return static_cast<int>(failure.exit);
  } catch (const std::exception& error) {
    complain("error", error.what());
    return static_cast<int>(Exit::failed);
  }
}
