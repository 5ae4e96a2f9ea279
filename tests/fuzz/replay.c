// The entry point of a target without libFuzzer: runs it once on each file named. A file whose
// name starts with "good-" must be accepted, and one that starts with "bad-" must be refused.
#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <string.h>

static bool replay(const char *path) {
    static char bytes[1 << 20];
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    const bool complete = feof(file);
    fclose(file);
    const DelbenchStatus status = fuzz_guarded((Input){bytes, size});
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    if (strncmp(name, "good-", strlen("good-")) == 0)
        return complete && status == DELBENCH_OK;
    if (strncmp(name, "bad-", strlen("bad-")) == 0)
        return complete && status == DELBENCH_BAD_INPUT;
    return complete;
}

int main(int argc, char **argv) {
    int failed = 0;
    for (int i = 1; i < argc; i++) {
        fprintf(stderr, "%s\n", argv[i]);
        if (!replay(argv[i])) {
            fputs("  FAILED: unreadable, or not treated as its name says\n", stderr);
            failed++;
        }
    }
    return argc < 2 || failed > 0;
}
