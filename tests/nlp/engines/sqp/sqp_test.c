/* The infeasible examples of Byrd, Curtis and Nocedal, under the preset that follows their paper. */
#include "tests/support/models.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>
#include <math.h>
#include <pollard/search.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ROWS = 100, ERROR_COLUMN = 4 };

typedef struct {
    double point[2], violation;
    int iterations;
    double errors[MOST_ROWS]; /* the E(0) column of the log, where it has a number */
    int error_count;
} Run;

static void read_error(void *data, const char *line) {
    Run *run = data;
    double value = 0;
    for (int column = 0; column <= ERROR_COLUMN; column++) {
        char *end = NULL;
        value = strtod(line, &end);
        if (end == line) return;
        line = end;
    }
    if (run->error_count < MOST_ROWS) run->errors[run->error_count++] = value;
}

static Run run_example(const char *name, const char *step_f) {
    Run run = {0};
    pollard_model *model = read_test_model("papers", name);
    pollard_options *options = options_from("preset=paper");
    pollard_search *search = NULL;
    cr_assert_eq(pollard_options_set(options, "step_f", step_f), POLLARD_OK);
    pollard_options_set_log(options, read_error, &run);
    cr_assert_eq(pollard_search_create(model, options, &search), POLLARD_OK);
    cr_assert_eq(pollard_search_run(search), POLLARD_OK);
    const pollard_status status = pollard_search_status(search);
    cr_assert(status == POLLARD_INFEASIBLE || status == POLLARD_LOCALLY_INFEASIBLE, "%s", name);
    memcpy(run.point, pollard_search_point(search), sizeof run.point);
    run.violation = pollard_search_violation(search);
    run.iterations = (int)pollard_statistics_get(pollard_search_statistics(search), "iterations");
    pollard_search_free(search);
    pollard_options_free(options);
    pollard_model_free(model);
    return run;
}

Test(sqp, stops_where_the_paper_does_within_twice_its_iterations) {
    /* The paper gives no point for the robot. */
    const struct {
        const char *name;
        double point[2], violation;
        int iterations;
    } examples[] = {{"unique", {0, 1}, 0.5155, 9},
                    {"robot_infeasible", {NAN, NAN}, 1, 13},
                    {"isolated", {0, 0}, 4, 7},
                    {"nactive", {0, 0}, 0.5, 6}};
    for (size_t k = 0; k < sizeof examples / sizeof *examples; k++) {
        const Run run = run_example(examples[k].name, "on");
        cr_assert_float_eq(run.violation, examples[k].violation, 1e-3, "%s", examples[k].name);
        cr_assert_leq(run.iterations, 2 * examples[k].iterations, "%s", examples[k].name);
        for (int j = 0; j < 2 && !isnan(examples[k].point[j]); j++) {
            cr_assert_float_eq(run.point[j], examples[k].point[j], 1e-3, "%s", examples[k].name);
        }
    }
}

/* Whether each of the last three errors is within a fixed factor of the square of the one before. */
static bool shrinks_quadratically(const Run *run) {
    cr_assert_geq(run->error_count, 4);
    for (int k = run->error_count - 3; k < run->error_count; k++) {
        if (run->errors[k] > 50 * run->errors[k - 1] * run->errors[k - 1]) return false;
    }
    return true;
}

Test(sqp, the_last_errors_shrink_quadratically) {
    const char *const names[] = {"unique", "robot_infeasible", "isolated"};
    for (int k = 0; k < 3; k++) {
        const Run run = run_example(names[k], "on");
        cr_assert(shrinks_quadratically(&run), "%s", names[k]);
    }
    /* This one ends at a vertex, which a step hits exactly. */
    const Run run = run_example("nactive", "on");
    cr_assert_lt(run.errors[run.error_count - 1], 1e-12);
}

/* Near the stationary point of `isolated` the gradients of all four rows become parallel. */
Test(sqp, without_step_f_it_ends_at_the_same_violation) {
    const char *const names[] = {"unique", "robot_infeasible", "isolated", "nactive"};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        const Run without = run_example(names[k], "off");
        cr_assert_float_eq(without.violation, run_example(names[k], "on").violation, 1e-5, "%s", names[k]);
        cr_assert_leq(without.iterations, 30, "%s", names[k]);
    }
}

Test(sqp, without_step_f_they_do_not_and_it_takes_longer) {
    const Run with = run_example("unique", "on");
    const Run without = run_example("unique", "off");
    cr_assert_gt(without.iterations, with.iterations);
    cr_assert_not(shrinks_quadratically(&without));
}
