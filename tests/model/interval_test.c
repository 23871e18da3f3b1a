#include "base/random.h"
#include "model/interval.h"

#include <criterion/criterion.h>

static const double EXPONENTS[] = {2, 3, 4, 7, 12, -1, -2, -3, 0.5, 1.0 / 3, 2.5, -0.5};

/* Numbers of all sizes, and often those at which some operation changes its behaviour. */
static double draw_number(Random *random) {
    static const double special[] = {0, 1, 2, 0.5, 1.5707963267948966, 3.141592653589793};
    const double size = random_below(random, 3) ? exp(random_between(random, -3, 3) * (1 + 5 * random_below(random, 2)))
                                                : special[random_below(random, 6)];
    return random_below(random, 2) ? size : -size;
}

static Interval draw_around(Random *random, double x) {
    double reach[2];
    for (int k = 0; k < 2; k++)
        reach[k] = (double[]){0, INFINITY, fabs(draw_number(random)), fabs(x)}[random_below(random, 4)];
    return (Interval){x - reach[0], x + reach[1]};
}

/* The exact result lies within a few units of the computed one. */
static Interval draw_target(Random *random, double value) {
    return interval_widened(draw_around(random, value), 8 * DBL_EPSILON);
}

Test(interval, unary_images_and_preimages_hold_every_sample) {
    Random random = {7};
    for (int trial = 0; trial < 200000; trial++) {
        const Operation operation = trial % 2 ? OP_POWER : OP_POWER + random_below(&random, OP_PRODUCT - OP_POWER);
        const double exponent = EXPONENTS[random_below(&random, sizeof EXPONENTS / sizeof *EXPONENTS)];
        const double x = draw_number(&random);
        const double value = unary_value(operation, exponent, x);
        if (!isfinite(value) || (value != 0 && fabs(value) < DBL_MIN) || (operation == OP_EXP && value == 0)) continue;
        const Interval range = draw_around(&random, x);
        const Interval image = interval_unary(operation, exponent, range);
        const Interval target = interval_meet(image, draw_target(&random, value));
        if (interval_holds(image, value) &&
            interval_holds(interval_unary_preimage(operation, exponent, target, range), x))
            continue;
        cr_assert_fail("operation %d with exponent %g loses %.17g of [%g, %g]", operation, exponent, x, range.lower,
                       range.upper);
    }
}

Test(interval, binary_images_and_preimages_hold_every_sample) {
    Random random = {9};
    for (int trial = 0; trial < 200000; trial++) {
        const Operation operation = OP_PRODUCT + random_below(&random, OP_EQUAL + 1 - OP_PRODUCT);
        const double x[] = {draw_number(&random), draw_number(&random)};
        const double value = binary_value(operation, x[0], x[1]);
        if (!isfinite(value) || (operation == OP_GENERAL_POWER && fabs(value) < DBL_MIN && x[0] != 0)) continue;
        const Interval a = draw_around(&random, x[0]);
        const Interval b = draw_around(&random, x[1]);
        const Interval image = interval_binary(operation, a, b);
        const Interval target = interval_meet(image, draw_target(&random, value));
        if (interval_holds(image, value) &&
            interval_holds(interval_binary_preimage(operation, target, a, b, trial % 2), x[trial % 2]))
            continue;
        cr_assert_fail("operation %d loses (%.17g, %.17g) of [%g, %g] and [%g, %g]", operation, x[0], x[1], a.lower,
                       a.upper, b.lower, b.upper);
    }
}

Test(interval, rounds_outwards_but_keeps_what_is_exact) {
    const Interval third = interval_quotient((Interval){1, 1}, (Interval){3, 3});
    cr_expect(fma(third.lower, 3, -1) < 0 && fma(third.upper, 3, -1) > 0);
    cr_expect_eq(interval_product((Interval){0, 2}, (Interval){3, INFINITY}).lower, 0);
    cr_expect_eq(add_product_down(-1000, 250, 4), 0);
    cr_expect_lt(add_product_down(1, -1e-30, 1), 1);
    cr_expect_lt(add_product_down(-1, 1.0 / 3, 3), 0);
}
