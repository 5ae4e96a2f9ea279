// Sorting numbers, none of which is NaN.
#ifndef DELBENCH_REPORT_ORDER_H
#define DELBENCH_REPORT_ORDER_H

#include <stdlib.h>

static inline int order(double left, double right) {
    return (left > right) - (left < right);
}

static inline int by_value(const void *left, const void *right) {
    return order(*(const double *)left, *(const double *)right);
}

static inline void sort_numbers(double *values, size_t count) {
    qsort(values, count, sizeof *values, by_value);
}

#endif
