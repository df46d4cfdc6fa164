// What a host may do to the process that the library lives in.
#include <gmock/gmock.h>
#include <malloc.h>

#include <cfenv>
#include <clocale>
#include <sstream>
#include <thalweg/thalweg.hpp>

#include "support/files.hpp"

namespace thalweg::test {
namespace {

/// Everything that goes through text on the way in or out: a case with its tables, options, results, a
/// message.
std::string whole_job(const std::filesystem::path& folder) {
  Model model(source_path("examples/river/case.toml"));
  model.set_option("solver.theta", "0.55");
  model.initialize();
  model.open_results(folder);
  model.run_until(7200);
  model.close_results();

  std::ostringstream record;
  record << model.option("solver.theta");
  for (const char* name : {"stations.nc", "map.nc"})
    record << std::ifstream(folder / name, std::ios::binary).rdbuf();
  const std::string summary = model.summary();
  record << summary.substr(summary.find("\"volume\""));
  try {
    model.run_until(0.5);
  } catch (const Error& error) {
    record << error.what();
  }
  return record.str();
}

// NOLINTBEGIN(concurrency-mt-unsafe): the test has one thread
TEST(Host, WithADecimalCommaAndFloatingPointTrapsGetsTheSameBytes) {
  const Scratch scratch;
  const std::string plain = whole_job(scratch.folder() / "plain");

  const std::string compile =
      "localedef -i de_DE -f ISO-8859-1 '" + (scratch.folder() / "comma").string() + "'";
  if (std::system(compile.c_str()) != 0) GTEST_SKIP() << "the locales package is missing";
  const auto as_a_fussy_host = [&] {
    setenv("LOCPATH", scratch.folder().c_str(), 1);
    std::locale::global(std::locale("comma"));
    constexpr int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
    feenableexcept(traps);
    const bool same = whole_job(scratch.folder() / "fussy") == plain;
    std::_Exit(same && fegetexcept() == traps && *std::localeconv()->decimal_point == ',' ? 0 : 1);
  };
  EXPECT_EXIT(as_a_fussy_host(), testing::ExitedWithCode(0), "");
}
// NOLINTEND(concurrency-mt-unsafe)

TEST(Host, GetsNoThreadsThatItDidNotAskFor) {
  const Scratch scratch;
  whole_job(scratch.folder());
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator("/proc/self/task"), {}), 1);
}

// The sanitizer's allocator does not count like this, but it has a leak check of its own.
TEST(Host, LosesNoMemoryOrFilesInAThousandLives) {
  const Scratch scratch;
  const auto live = [&](int life) {
    Model model(source_path("tests/scenario/case.toml"));
    model.initialize();
    if (life % 50 == 0) model.open_results(scratch.folder());
    Model(model).step();
    model.run_until(600);
    EXPECT_THROW(model.run_until(0), Error);
  };
  const auto open_files = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
  };
  for (int life = 0; life < 100; ++life) live(life);
  const auto bytes = static_cast<double>(mallinfo2().uordblks);
  const auto files = open_files();
  for (int life = 0; life < 1000; ++life) live(life);
  EXPECT_LT(static_cast<double>(mallinfo2().uordblks) - bytes, 24 * 1000);  // under the smallest block a life
  EXPECT_EQ(open_files(), files);
}

}  // namespace
}  // namespace thalweg::test
