// Loads an instance and prints the answer to each of its queries.
#include <delbench.h>
#include <stdio.h>

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: check FILE\n", stderr);
        return 2;
    }
    DelbenchError error;
    DelbenchInstance *instance = delbench_load(argv[1], &error);
    if (!instance) {
        fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    // NULL options mean the default engine. After a limit, the earlier answers are still there.
    DelbenchResult *result = delbench_check(instance, NULL, &error);
    for (size_t query = 0; result && query < delbench_answered(result); query++) {
        const char *count = delbench_count(result, query);
        if (count)
            printf("%s states\n", count);
        else
            puts(delbench_truth(result, query) ? "true" : "false");
    }
    if (error.status != DELBENCH_OK)
        fprintf(stderr, "%s\n", error.message);
    delbench_result_free(result);
    delbench_instance_free(instance);
    return error.status == DELBENCH_OK ? 0 : 3;
}
