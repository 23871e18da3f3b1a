#include "tests/support/solves.h"

#include <criterion/criterion.h>
#include <stdio.h>

pollard_options *options_from(const char *settings) {
    pollard_options *options = NULL;
    cr_assert_eq(pollard_options_create(&options), POLLARD_OK);
    char name[64];
    char value[64];
    for (int length = 0; sscanf(settings, " %63[^=]=%63s%n", name, value, &length) == 2; settings += length) {
        cr_assert_eq(pollard_options_set(options, name, value), POLLARD_OK, "%s", pollard_last_error());
    }
    cr_assert_eq(*settings, '\0', "'%s' is no setting", settings);
    return options;
}

pollard_solver *solver_with(const pollard_model *model, const char *settings) {
    pollard_options *options = options_from(settings);
    pollard_solver *solver = NULL;
    cr_assert_eq(pollard_solver_create(model, options, &solver), POLLARD_OK);
    pollard_options_free(options);
    return solver;
}

pollard_search *searched(const pollard_model *model, const char *settings) {
    pollard_options *options = options_from(settings);
    pollard_search *search = NULL;
    cr_assert_eq(pollard_search_create(model, options, &search), POLLARD_OK);
    pollard_options_free(options);
    cr_assert_eq(pollard_search_run(search), POLLARD_OK, "%s: %s", settings, pollard_last_error());
    return search;
}

bool interrupt_after(void *polls) {
    return --*(int *)polls < 0;
}
