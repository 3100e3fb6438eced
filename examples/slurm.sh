#!/bin/sh
# Generates tests on a Slurm cluster: a job array of shards, and then one job that merges them.
#
#     examples/slurm.sh 8 divider.mvl --faults all
#
# The arguments after the number of shards go to both `generate` and `merge`. Run it in a folder
# that all nodes share. The results are tests.pat and faults.txt, and the summary is in merge.log.
set -eu

case "${1:?give the number of shards, the circuit and its options}" in
shard)
    # With `exec`, the signal before the job's time limit reaches mvatpg, which writes what it has.
    folder=$2
    shift 2
    exec mvatpg generate "$@" --effort fast --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_MAX" \
        -o "$folder/$SLURM_ARRAY_TASK_ID.pat" --status "$folder/$SLURM_ARRAY_TASK_ID.txt"
    ;;
merge)
    folder=$2
    shift 2
    exec mvatpg merge "$@" -o tests.pat --status faults.txt -- "$folder"/*.pat "$folder"/*.txt
    ;;
*)
    count=$1
    shift
    folder=$(mktemp -d shards.XXXXXX)
    array=$(sbatch --parsable --array="1-$count" --signal=B:TERM@60 --output="$folder/%a.log" \
        "$0" shard "$folder" "$@")
    # `afterany`, since a shard that has failed is for the merge to name.
    sbatch --dependency="afterany:${array%%;*}" --output=merge.log "$0" merge "$folder" "$@"
    ;;
esac
