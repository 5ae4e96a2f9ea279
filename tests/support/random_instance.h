// Seeded random instances, as JSON text.
#ifndef DELBENCH_TESTS_RANDOM_INSTANCE_H
#define DELBENCH_TESTS_RANDOM_INSTANCE_H

#include <stdint.h>

typedef enum {
    SHAPE_SMALL,  // the whole language, on so few variables that every engine finishes
    SHAPE_PADDED, // SHAPE_SMALL's instance, with variables that the law fixes put in between
    SHAPE_LOOSE,  // the same, but the extra variables are free
    SHAPE_SMCDEL, // only what SMCDEL can express
    SHAPE_LARGE,  // 8 to 12 variables, with the long formulas that the tuned engines treat apart
    SHAPE_MEDIUM, // the whole language, on 5 to 8 variables and with larger events
} Shape;

enum { PADDING = 130 }; // how many variables are put in

// The caller frees the text.
char *random_instance(Shape shape, uint64_t seed);

#endif
