#!/bin/sh
# The batch script that `delbench submit` hands to sbatch. Everything arrives as an argument, so no
# name is ever read as shell text.
#   job.sh DELBENCH run SUITE OUT SHARDS [OPTION…]   one task of the array
#   job.sh DELBENCH merge OUT SHARDS                 after the array has ended
set -eu

delbench=$1
step=$2
shift 2

if [ "$step" = run ]; then
    suite=$1 out=$2 shards=$3
    shift 3
    exec >>"$out/shards/$SLURM_ARRAY_TASK_ID.log" 2>&1
    exec "$delbench" run "$suite" --out "$out/shards/$SLURM_ARRAY_TASK_ID" \
        --shard "$SLURM_ARRAY_TASK_ID/$shards" "$@"
fi

out=$1 shard=$2
exec >>"$out/shards/merge.log" 2>&1
set --
while [ "$shard" -gt 0 ]; do
    set -- "$out/shards/$shard" "$@"
    shard=$((shard - 1))
done
exec "$delbench" merge "$@" --out "$out"
