#pragma once

// What a launcher of MPI, such as mpirun or srun, says to its processes through their environment.

namespace thalweg::cli {

bool one_of_several_processes();
bool first_process();

}  // namespace thalweg::cli
