#include "model/model.h"
#include "tests/support/scratch.h"

#include <criterion/criterion.h>
#include <math.h>
#include <pollard/files.h>

TestSuite(sol_writer, .init = scratch_enter, .fini = scratch_leave);

Test(sol_writer, writes_values_and_suffixes_in_the_order_that_clients_read) {
    const Model model = {.variables = 3, .rows = 1, .nl = {.option_count = 3, .options = {0, 1, 0}, .objectives = 1}};
    const pollard_suffix suffixes[] = {{"rc", POLLARD_SUFFIX_VARIABLES, (const double[]){0, -2.5, 0}},
                                       {"bestbound", POLLARD_SUFFIX_PROBLEM, &(double){-INFINITY}},
                                       {"absmipgap", POLLARD_SUFFIX_OBJECTIVE, &(double){0}}};
    const double point[] = {1, 0.1, -0.0};
    cr_assert_eq(pollard_write_sol("a.sol", &model, "one\n\ntwo", 402, point, &(double){-1}, 3, suffixes), POLLARD_OK);
    cr_assert_str_eq(scratch_read("a.sol"), "one\n \ntwo\n\n"
                                            "Options\n3\n0\n1\n0\n1\n1\n3\n3\n"
                                            "-1\n1\n0.10000000000000001\n0\n"
                                            "objno 0 402\n"
                                            "suffix 4 1 3 0 0\nrc\n1 -2.5\n"
                                            "suffix 6 1 10 0 0\nabsmipgap\n0 0\n");
}

Test(sol_writer, repeats_the_bound_tolerance_of_a_model_that_has_one) {
    const Model model = {.variables = 2, .nl = {.option_count = 3, .options = {1, 3, 0}, .bound_tolerance = 0.5}};
    cr_assert_eq(pollard_write_sol("a.sol", &model, "m", 200, NULL, NULL, 0, NULL), POLLARD_OK);
    cr_assert_str_eq(scratch_read("a.sol"), "m\n\nOptions\n5\n1\n3\n0\n0\n0\n2\n0\n0.5\nobjno 0 200\n");
}

Test(sol_writer, answers_without_a_model) {
    cr_assert_eq(pollard_write_sol("a.sol", NULL, NULL, 472, NULL, NULL, 0, NULL), POLLARD_OK);
    cr_assert_str_eq(scratch_read("a.sol"), " \n\nOptions\n3\n1\n1\n0\n0\n0\n0\n0\nobjno 0 472\n");
}

Test(sol_writer, refuses_a_suffix_that_would_damage_the_file) {
    const pollard_suffix suffix = {"two words", POLLARD_SUFFIX_PROBLEM, &(double){1}};
    cr_assert_eq(pollard_write_sol("a.sol", NULL, "", 0, NULL, NULL, 1, &suffix), POLLARD_ERROR_ARGUMENT);
    cr_assert_eq(scratch_count_files(), 0);
}
