#include "tests/heuristics/test_models.h"

#include "base/numeric.h"
#include "base/random.h"
#include "tests/support/models.h"

enum { FIRST_LOAD = JOBS * MACHINES };

typedef struct {
    double length[JOBS], cost[FIRST_LOAD];
} Schedule;

static Schedule draw_schedule(uint64_t seed) {
    Random random = {seed};
    Schedule schedule;
    for (int job = 0; job < JOBS; job++) schedule.length[job] = random_between(&random, 1, 4);
    for (int j = 0; j < FIRST_LOAD; j++) schedule.cost[j] = random_between(&random, 0, 3);
    return schedule;
}

static void add_power(pollard_builder *builder, int row, int variable, double coefficient, double exponent) {
    const pollard_expression power[] = {pollard_builder_variable(builder, variable),
                                        pollard_builder_constant(builder, exponent)};
    const pollard_expression product[] = {pollard_builder_constant(builder, coefficient),
                                          pollard_builder_apply(builder, POLLARD_POWER, 2, power)};
    pollard_builder_add_expression(builder, row, pollard_builder_apply(builder, POLLARD_MULTIPLY, 2, product));
}

pollard_model *schedule_model(uint64_t seed, const double *start) {
    const Schedule schedule = draw_schedule(seed);
    pollard_builder *builder = new_builder();
    for (int j = 0; j < SCHEDULE_VARIABLES; j++) {
        pollard_builder_add_variable(builder, NULL, 0, j < FIRST_LOAD ? 1 : INFINITY, j < FIRST_LOAD);
        if (start) pollard_builder_set_start(builder, j, start[j]);
        if (j < FIRST_LOAD) add_term(builder, POLLARD_OBJECTIVE, j, schedule.cost[j]);
    }
    for (int job = 0; job < JOBS; job++) {
        const int row = pollard_builder_add_row(builder, NULL, 1, 1);
        for (int machine = 0; machine < MACHINES; machine++) add_term(builder, row, job * MACHINES + machine, 1);
    }
    for (int machine = 0; machine < MACHINES; machine++) {
        const int row = pollard_builder_add_row(builder, NULL, -INFINITY, 0);
        for (int job = 0; job < JOBS; job++) add_term(builder, row, job * MACHINES + machine, schedule.length[job]);
        add_term(builder, row, FIRST_LOAD + machine, -1);
        add_power(builder, POLLARD_OBJECTIVE, FIRST_LOAD + machine, 1, 2);
    }
    return finish_model(builder);
}

double schedule_point(uint64_t seed, int number, double *x) {
    const Schedule schedule = draw_schedule(seed);
    vector_zero(x, SCHEDULE_VARIABLES);
    for (int job = 0; job < JOBS; job++, number /= MACHINES) {
        x[job * MACHINES + number % MACHINES] = 1;
        x[FIRST_LOAD + number % MACHINES] += schedule.length[job];
    }
    return vector_dot(schedule.cost, x, FIRST_LOAD) + vector_dot(x + FIRST_LOAD, x + FIRST_LOAD, MACHINES);
}

static double schedule_extreme(uint64_t seed, double sign, double *x) {
    int chosen = 0;
    double least = INFINITY;
    for (int number = 0; number < (int)pow(MACHINES, JOBS); number++) {
        const double value = sign * schedule_point(seed, number, x);
        if (value < least) least = value, chosen = number;
    }
    return schedule_point(seed, chosen, x);
}

double schedule_best(uint64_t seed, double *x) {
    return schedule_extreme(seed, 1, x);
}

double schedule_worst(uint64_t seed, double *x) {
    return schedule_extreme(seed, -1, x);
}

/* 3x^4 + 4x^3 - 12x^2 + 32 is 27 at x = 1 and 0 at x = -2, which a binary has to allow. */
pollard_model *wells_model(int count) {
    pollard_builder *builder = new_builder();
    for (int k = 0; k < count; k++) {
        const int x = pollard_builder_add_variable(builder, NULL, -3, 3, false);
        const int allowed = pollard_builder_add_variable(builder, NULL, 0, 1, true);
        pollard_builder_set_start(builder, x, 1);
        const int row = pollard_builder_add_row(builder, NULL, 0, INFINITY);
        add_term(builder, row, x, 1);
        add_term(builder, row, allowed, 3);
        add_power(builder, POLLARD_OBJECTIVE, x, 3, 4);
        add_power(builder, POLLARD_OBJECTIVE, x, 4, 3);
        add_power(builder, POLLARD_OBJECTIVE, x, -12, 2);
        add_term(builder, POLLARD_OBJECTIVE, allowed, 1);
        pollard_builder_add_expression(builder, POLLARD_OBJECTIVE, pollard_builder_constant(builder, 31));
    }
    return finish_model(builder);
}

pollard_model *trap_model(void) {
    pollard_builder *builder = new_builder();
    const int x = pollard_builder_add_variable(builder, NULL, -INFINITY, INFINITY, false);
    const int extra = pollard_builder_add_variable(builder, NULL, 0, 1, true);
    pollard_builder_set_start(builder, x, 1);
    const int row = pollard_builder_add_row(builder, NULL, -INFINITY, -18);
    add_power(builder, row, x, 1, 3);
    add_term(builder, row, x, -3);
    add_term(builder, row, extra, -1);
    add_power(builder, POLLARD_OBJECTIVE, x, 1, 2);
    add_term(builder, POLLARD_OBJECTIVE, extra, 1);
    return finish_model(builder);
}
