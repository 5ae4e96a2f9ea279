#include "cli/commands.h"

#include "experiments/cluster/slurm.h"
#include "experiments/runner/shard.h"

#include <sched.h>
#include <string.h>

static ExitStatus run(const Args *args) {
    args_required(args, "shards");
    Submission submission = {.suite = args->operands.items[0],
                             .folder = args_required(args, "out"),
                             .shards = args_unsigned(args, "shards", 0, 1, MAX_SHARDS),
                             .jobs = args_unsigned(args, "jobs", 0, 1, CPU_SETSIZE),
                             .retry_errors = args_value(args, "retry-errors") != NULL,
                             .wait = args_value(args, "wait") != NULL,
                             .dry_run = args_value(args, "dry-run") != NULL};
    for (size_t i = 0; i < args->flags.count; i++) {
        const GivenFlag *flag = &args->flags.items[i];
        if (strcmp(flag->name, "sbatch") != 0)
            continue;
        if (flag->value[0] != '-')
            fail(DELBENCH_BAD_INPUT, "--sbatch takes one option, such as --time=2:00:00; not '%s'",
                 flag->value);
        words_add(&submission.sbatch_options, guard_pool(), flag->value);
    }
    return slurm_submit(&submission) ? EXIT_ANSWERED : EXIT_DIFFERS;
}

static const Flag flags[] = {
    {"out", "DIR", "a folder that every node can reach (required)"},
    {"shards", "N", "the number of tasks in the array (required)"},
    {"jobs", "N", "jobs in each task, each pinned to a core"},
    {"sbatch", "OPTION", "pass one option to sbatch; can be repeated"},
    {"retry-errors", NULL, "measure the rows with status `error` again"},
    {"wait", NULL, "wait for the jobs, and show the outcome"},
    {"dry-run", NULL, "print the sbatch commands, and submit nothing"},
};

const Command submit_command = {
    "submit",
    "run a suite as a Slurm job array",
    {"SUITE.json --out DIR --shards N [options]",
     "Submits the suite's shards as a job array, and a job that merges them into DIR.\n"
     "If a task is lost, the same command submits that task alone, and it continues\n"
     "where it stopped.\n\n"
     "  delbench submit big.json --out big --shards 32 --sbatch=--exclusive",
     1, 1, flags, COUNT_OF(flags), NULL},
    run};
