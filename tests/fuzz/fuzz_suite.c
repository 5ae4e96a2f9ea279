// Only reads the suite: none of its commands is run.
#include "tests/fuzz/fuzz.h"

#include "experiments/runner/suite.h"

#include <glob.h>

// The linker puts this in place of glob(), so that a pattern such as /*/*/* cannot walk the disk.
int match_nothing(const char *pattern, int flags, void *on_error,
                  glob_t *matches) __asm__("__wrap_glob");

int match_nothing(const char *pattern, int flags, void *on_error, glob_t *matches) {
    (void)pattern, (void)flags, (void)on_error;
    *matches = (glob_t){0};
    return GLOB_NOMATCH;
}

void fuzz_one(Input input) {
    const Suite *suite = suite_read(fuzz_file(input));
    if (suite->contenders.count == 0 || suite->families.count == 0)
        fuzz_finding("a suite with nothing to run was accepted", suite->name);
}
