#include "experiments/paper/growth.h"

#include <math.h>

static double position_in_n(const Sample *sample) {
    return sample->n;
}

static double position_in_size(const Sample *sample) {
    return log(sample->input_size);
}

static double slope(const Sample *samples, size_t count, double (*position)(const Sample *)) {
    double mean = 0, spread = 0, covariance = 0;
    for (size_t i = 0; i < count; i++)
        mean += position(&samples[i]) / (double)count;
    for (size_t i = 0; i < count; i++) {
        const double offset = position(&samples[i]) - mean;
        spread += offset * offset;
        covariance += offset * log(samples[i].cost / samples[0].cost);
    }
    return covariance / spread;
}

Growth growth_fit(const Sample *samples, size_t count, double floor) {
    size_t first = count;
    while (first > 0 && samples[first - 1].cost >= floor)
        first--;
    Growth growth = {.points = count - first};
    if (growth.points >= FEWEST_FITTED) {
        growth.degree = slope(samples + first, growth.points, position_in_size);
        growth.factor = exp(slope(samples + first, growth.points, position_in_n));
    }
    return growth;
}
