/* Both signs are that of one 3x3 determinant, whose rows are x, y and a height, relative to a
 * fourth point. Long doubles, whose range holds any such product, settle the clear cases; GMP's
 * floats, with bits enough to round nothing, settle the rest. */
#include "drivers/verify/geometry.h"

#include <float.h>
#include <gmp.h>
#include <math.h>

/* The bits from a double's highest possible one to its lowest, four times over, and carries. */
enum { EXACT_BITS = 4 * (DBL_MAX_EXP - DBL_MIN_EXP + DBL_MANT_DIG) + 256 };

static int sign_exactly(const struct ct_position corners[3], struct ct_position origin, bool lifted)
{
    /* GMP's cost follows the bits in use, not the precision. */
    mpf_t x[3], y[3], height, minor, term, sum;
    mpf_ptr all[] = {x[0], x[1], x[2], y[0], y[1], y[2], height, minor, term, sum};
    for (size_t i = 0; i < CT_LENGTH(all); i++)
        mpf_init2(all[i], EXACT_BITS);
    for (size_t i = 0; i < 6; i++) {
        mpf_set_d(all[i], i < 3 ? corners[i].x : corners[i - 3].y);
        mpf_set_d(term, i < 3 ? origin.x : origin.y);
        mpf_sub(all[i], all[i], term);
    }
    for (size_t i = 0; i < 3; i++) {
        mpf_mul(minor, x[(i + 1) % 3], y[(i + 2) % 3]);
        mpf_mul(term, y[(i + 1) % 3], x[(i + 2) % 3]);
        mpf_sub(minor, minor, term);
        if (lifted) {
            mpf_mul(height, x[i], x[i]);
            mpf_mul(term, y[i], y[i]);
            mpf_add(height, height, term);
            mpf_mul(minor, minor, height);
        }
        mpf_add(sum, sum, minor);
    }
    int sign = mpf_sgn(sum);
    for (size_t i = 0; i < CT_LENGTH(all); i++)
        mpf_clear(all[i]);
    return sign;
}

static int sign_of(const struct ct_position corners[3], struct ct_position origin, bool lifted)
{
    long double x[3], y[3], sum = 0, scale = 0;
    for (size_t i = 0; i < 3; i++) {
        x[i] = (long double)corners[i].x - origin.x;
        y[i] = (long double)corners[i].y - origin.y;
    }
    for (size_t i = 0; i < 3; i++) {
        long double height = lifted ? x[i] * x[i] + y[i] * y[i] : 1;
        long double first = x[(i + 1) % 3] * y[(i + 2) % 3],
                    second = y[(i + 1) % 3] * x[(i + 2) % 3];
        sum += height * (first - second);
        scale += height * (fabsl(first) + fabsl(second));
    }
    if (LDBL_MAX_EXP > EXACT_BITS && fabsl(sum) > 64 * LDBL_EPSILON * scale)
        return sum > 0 ? 1 : -1;
    return sign_exactly(corners, origin, lifted);
}

int ct_exact_turn(struct ct_position a, struct ct_position b, struct ct_position c)
{
    return sign_of((struct ct_position[]){a, b, c}, c, false);
}

int ct_exact_inside(struct ct_position a, struct ct_position b, struct ct_position c,
                    struct ct_position d)
{
    return sign_of((struct ct_position[]){a, b, c}, d, true);
}
