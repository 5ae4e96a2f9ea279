#include "tests/fuzz/fuzz.h"

void fuzz_one(Input input) {
    fuzz_reader(read_smcdel, input);
}
