#include "drivers/statistics.h"

#include <math.h>
#include <stdlib.h>

static const double wanted_confidence = 0.95;

static int ascending(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* How many values to leave out at each end. The number of values below the true median is binomial,
 * and the interval misses if it is at most that many, or as few are above. */
static size_t values_to_trim(size_t count, double *confidence)
{
    double log_chance = -(double)count * log(2); /* of exactly `trimmed` below */
    size_t trimmed = 0;
    for (*confidence = 1 - 2 * exp(log_chance);; trimmed++) {
        log_chance += log((double)(count - trimmed) / (double)(trimmed + 1));
        double next = *confidence - 2 * exp(log_chance);
        if (next < wanted_confidence)
            return trimmed;
        *confidence = next;
    }
}

struct ct_statistics ct_summarise(double *values, size_t count)
{
    qsort(values, count, sizeof *values, ascending);
    struct ct_statistics statistics = {.minimum = values[0], .maximum = values[count - 1]};
    size_t trimmed = values_to_trim(count, &statistics.confidence);
    statistics.median = (struct ct_interval){(values[(count - 1) / 2] + values[count / 2]) / 2,
                                             values[trimmed], values[count - 1 - trimmed]};
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        statistics.mean += values[i] / (double)count;
    for (size_t i = 0; i < count; i++)
        squares += (values[i] - statistics.mean) * (values[i] - statistics.mean);
    statistics.deviation = count > 1 ? sqrt(squares / (double)(count - 1)) : NAN;
    return statistics;
}

struct ct_interval ct_speed_up(struct ct_interval baseline, struct ct_interval time)
{
    return (struct ct_interval){baseline.value / time.value, baseline.low / time.high,
                                baseline.high / time.low};
}
