// How a cost grows along a family, by least squares on its logarithm.
#ifndef DELBENCH_PAPER_GROWTH_H
#define DELBENCH_PAPER_GROWTH_H

#include <stddef.h>

enum { FEWEST_FITTED = 3 };

typedef struct {
    double n, input_size, cost;
} Sample;

// With fewer than FEWEST_FITTED points, the other fields are zero.
typedef struct {
    size_t points;
    double degree; // the cost goes like the input size to this power
    double factor; // the cost is multiplied by this for each step of n
} Growth;

// Fits the samples, in ascending n, that come after the last one whose cost is below `floor`.
Growth growth_fit(const Sample *samples, size_t count, double floor);

#endif
