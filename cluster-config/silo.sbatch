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
# SILO_TIME is in seconds, or in minutes or hours, as in 235m.
time=${SILO_TIME:-235m}
case $time in
  *h) end=$((${time%h} * 3600)) ;;
  *m) end=$((${time%m} * 60)) ;;
  *) end=${time%s} ;;
esac

# A silo that is voted out, or loses Redis, exits with 1 and is started again. Any other end is the job's too.
silo=
trap 'end=0; [ -z "$silo" ] || kill "$silo" 2>/dev/null || true' TERM INT
while ((SECONDS < end)); do
  "${AGOPEC:-agopec}" silo \
    --address "${SILO_ADDRESS:-auto}" --port auto --gateway-port auto \
    --workers "$SLURM_CPUS_PER_TASK" \
    --time "$((end - SECONDS))" --exit-when-idle "${SILO_IDLE:-5m}" &
  silo=$!
  status=0
  wait "$silo" || status=$?

  # A signal ends the first wait while the silo still hands its runs over.
  if ((end == 0)); then
    status=0
    wait "$silo" || status=$?
  fi
  if ((status != 1 || end == 0)); then exit "$status"; fi
  sleep 5
done
