/* A host that keeps its first process for its own work, and gives Thalweg the others:
 *   mpirun -n 3 host CASE RESULTS */
#include <mpi.h>
#include <stdio.h>
#include <thalweg/thalweg.h>

static int run(const char* case_path, const char* results, MPI_Comm team) {
  thalweg_model* model = NULL;
  double duration = 0;
  const int failed = thalweg_load(case_path, &model) || thalweg_set_communicator(model, MPI_Comm_c2f(team)) ||
                     thalweg_initialize(model) || thalweg_get_number(model, "time.duration", &duration) ||
                     thalweg_open_results(model, results) || thalweg_run_until(model, duration) ||
                     thalweg_close_results(model);
  if (failed) puts(thalweg_last_error());
  thalweg_destroy(model);
  return failed;
}

int main(int count, char** arguments) {
  if (count != 3) return 2;
  int rank = 0;
  MPI_Comm team = MPI_COMM_NULL;
  MPI_Init(&count, &arguments);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_split(MPI_COMM_WORLD, rank > 0, rank, &team);
  if (rank > 0 && run(arguments[1], arguments[2], team)) MPI_Abort(MPI_COMM_WORLD, 1);
  MPI_Comm_free(&team);
  MPI_Finalize();
  return 0;
}
