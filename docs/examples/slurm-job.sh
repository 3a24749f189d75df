#!/bin/sh
#SBATCH --nodes=8 --ntasks-per-node=1 --cpus-per-task=32 --mem=64G --time=12:00:00
# Solves hard.txt, and submits itself again until there is an answer. Its argument counts the failures in a row.
failures=${1:-0}
seconds=${SOLVE_SECONDS:-41400} # Half an hour less than the job has.

rm -f hard.json
started=$(date +%s)
touch hard.started
srun --mpi=pmix --cpus-per-task="$SLURM_CPUS_PER_TASK" --kill-on-bad-exit \
  cledit-mpi hard.txt --threads "$SLURM_CPUS_PER_TASK" --memory-limit "$((SLURM_MEM_PER_NODE / 2))" \
  --time-limit "$seconds" --checkpoint hard.state --output hard.edits --report hard.json
status=$?

# A launcher that fails can exit with any status. Only cledit writes the report, after the solution.
if grep -Eqs '"status": "(optimal|infeasible)"' hard.json; then
  exit 0
fi
if [ -s hard.json ] && [ $(($(date +%s) - started)) -ge "$seconds" ] && [ -n "$(find hard.state -newer hard.started)" ]; then
  exec sbatch "$0"
fi
echo "The job has failed, with exit status $status" >&2
[ "$failures" -ge 2 ] || sbatch "$0" $((failures + 1))
exit 1
