#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace thalweg::cli {

enum class Exit { done = 0, failed = 1, bad_input = 2 };

/// Ends the command with a message.
struct Failure : std::runtime_error {
  Failure(Exit status, const std::string& message) : std::runtime_error(message), exit(status) {}
  Exit exit;
};

/// The command line.
struct Request {
  std::string case_path;
  std::string directory;
  std::string plan;
  std::string profile;
  std::vector<std::string> settings;  ///< each KEY=VALUE
  std::optional<int> threads;
  std::string forecast_time;
  std::string states;
  bool quiet = false;
  bool alone = false;  ///< though a launcher of MPI has started it
};

Exit run(const Request& request);
Exit forecast(Request request);
Exit calibrate(const Request& request);
Exit check(const Request& request);
/// `case_path` is the other tool's file.
Exit import_model(const Request& request);
/// `case_path` is the run file.
Exit fews(const Request& request);
/// `case_path` is the folder of results, and `directory` the page.
Exit report(const Request& request);

}  // namespace thalweg::cli
