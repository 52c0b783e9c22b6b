#!/bin/bash
# One silo as a Slurm job. It needs no root, and any number can run at once, also on one node:
#
#   export AGOPEC_CLUSTER=$HOME/agopec/cluster.json
#   sbatch --array=1-20 silo.sbatch
#
# Redis does not run in a job, since it holds the studies and must outlive the jobs. Run it on a machine that the nodes
# can reach and that stays up, such as a service node or your group's server, and name that in the cluster file.
# docs/cluster.md shows how, and what has been tested.
#
#SBATCH --job-name=agopec
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --mem=4G
#SBATCH --time=04:00:00
set -eu

# The silo hands its runs over five minutes before Slurm would end the job, or leaves sooner if it has had no work.
exec "${AGOPEC:-agopec}" silo \
  --address "${SILO_ADDRESS:-auto}" --port auto --gateway-port auto \
  --workers "$SLURM_CPUS_PER_TASK" \
  --time "${SILO_TIME:-235m}" --exit-when-idle "${SILO_IDLE:-5m}"
