#!/bin/sh
# Runs one part of a search as one task of a Slurm array. DIR and the program must be on a file
# system that every node sees.
#
#     parts=$(orlog split examples/queens.pl -g 'queens(16, Qs)' --count --parts 500 -o DIR)
#     job=$(sbatch --parsable --array="1-$parts" examples/slurm.sh DIR)
#     sbatch --dependency="afterok:$job" --wrap 'orlog merge DIR --count'
#
# A task that is pre-empted or runs out of time can be submitted again: finished work is kept.
#
#SBATCH --job-name=orlog
#SBATCH --cpus-per-task=1
#SBATCH --requeue

set -eu
exec "${ORLOG:-orlog}" work "${1:?usage: sbatch --array=1-PARTS slurm.sh DIR}" \
    --part "${SLURM_ARRAY_TASK_ID:?submit this script with sbatch --array}" -j "${SLURM_CPUS_PER_TASK:-1}"
