#!/usr/bin/env bash
# One forecast cycle under Slurm: sbatch forecast.sbatch 2024-03-01T06:00Z
# Fifty members, two to a process, with a thread for each. The folders must be on a file system that all nodes share.
#SBATCH --job-name=thalweg
#SBATCH --ntasks=25
#SBATCH --cpus-per-task=2
#SBATCH --time=00:30:00
#SBATCH --signal=TERM@120
set -euo pipefail

now=$1
srun --mpi=pmix --cpus-per-task="$SLURM_CPUS_PER_TASK" \
  thalweg forecast case.toml --at "$now" --states states -o "cycles/$now" --threads "$SLURM_CPUS_PER_TASK"
