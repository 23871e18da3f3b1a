#include "base/options.h"

#include <criterion/criterion.h>

Test(options, a_preset_leaves_given_options_alone_in_either_order) {
    Options before = options_or_defaults(NULL);
    Options after = before;
    cr_assert_eq(pollard_options_set(&before, "propagate", "on"), POLLARD_OK);
    cr_assert_eq(pollard_options_set(&before, "preset", "paper"), POLLARD_OK);
    cr_assert_eq(pollard_options_set(&after, "preset", "paper"), POLLARD_OK);
    cr_assert_eq(pollard_options_set(&after, "propagate", "on"), POLLARD_OK);
    cr_assert(before.propagate && after.propagate);
    cr_assert(!before.early_stop && !after.early_stop);
    cr_assert_eq(before.steering, STEERING_QP);
}
