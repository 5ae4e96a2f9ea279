#include "cli/commands.h"

#include "experiments/runner/shard.h"

static ExitStatus run(const Args *args) {
    return merge_shards(args->operands.items, args->operands.count, args_required(args, "out"))
               ? EXIT_ANSWERED
               : EXIT_DIFFERS;
}

static const Flag flags[] = {{"out", "DIR", "the folder for the merged results (required)"}};

const Command merge_command = {
    "merge",
    "join the shards of a suite",
    {"SHARD_DIR... --out DIR",
     "Joins the folders of `run --shard I/N` into one, and compares the answers across\n"
     "them. Needs all N, finished, from one suite and one build. Warns if they ran on\n"
     "different CPUs. The exit status is 1 if a row is `wrong` or `error`.",
     1, SIZE_MAX, flags, COUNT_OF(flags), NULL},
    run};
