#!/bin/sh
# Runs a study as a Slurm job array. Submit it from the folder where irs-urllc is installed, and merge at the end:
#
#   job=$(sbatch --parsable study.sbatch study.json results)
#   sbatch --dependency=afterany:"${job%%;*}" --wrap 'node_modules/.bin/irs-urllc merge results'
#
# `${job%%;*}` drops the `;cluster` that sbatch may print after the job's id.
# If merge says that shard 3 is missing, `sbatch --array=3 study.sbatch study.json results` resumes it.
#
#SBATCH --job-name=irs-urllc
#SBATCH --array=1-4
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00

# Keep this equal to the end of --array. SLURM_ARRAY_TASK_COUNT would be 1 when a single shard is resubmitted.
shards=4

exec node_modules/.bin/irs-urllc sweep "${1:?give the study file}" --out "${2:?give the results folder}" \
  --shard "$SLURM_ARRAY_TASK_ID/$shards"
