/* A model whose nonlinear part is the host's own code: how many whole workers to send to each of three jobs.
 *
 *     minimise    sum of WORK[j] / workers[j]
 *     subject to  sum of workers[j] <= CREW,  workers[j] >= 1 and integer
 *
 * It is solved twice: with the Hessian, and without. */
#include <pollard/search.h>
#include <stdio.h>

enum { JOBS = 3, CREW = 13, OUTSIDE_DOMAIN = 1 };

static const int EVERY_JOB[JOBS] = {0, 1, 2};

static int total_time(void *data, const double *workers, double *values) {
    const double *work = data;
    values[0] = 0;
    for (int j = 0; j < JOBS; j++) {
        if (workers[j] <= 0) return OUTSIDE_DOMAIN;
        values[0] += work[j] / workers[j];
    }
    return 0;
}

static int gradient(void *data, const double *workers, double *gradients) {
    const double *work = data;
    for (int j = 0; j < JOBS; j++) gradients[j] = -work[j] / (workers[j] * workers[j]);
    return 0;
}

static int hessian_diagonal(void *data, const double *workers, const double *weights, double *hessian) {
    const double *work = data;
    for (int j = 0; j < JOBS; j++) hessian[j] = weights[0] * 2 * work[j] / (workers[j] * workers[j] * workers[j]);
    return 0;
}

static pollard_code build(double *work, bool with_hessian, pollard_model **model) {
    pollard_builder *builder = NULL;
    pollard_code code = pollard_builder_create(&builder);
    if (code != POLLARD_OK) return code;
    for (int j = 0; j < JOBS; j++) pollard_builder_add_variable(builder, NULL, 1, CREW, true);
    const int crew = pollard_builder_add_row(builder, "crew", 0, CREW);
    pollard_builder_add_linear(builder, crew, JOBS, EVERY_JOB, (const double[JOBS]){1, 1, 1});
    /* Pollard cannot look inside a callback, so it is this promise that lets it prove the optimum. */
    pollard_builder_add_callback_term(builder, POLLARD_OBJECTIVE, JOBS, EVERY_JOB, POLLARD_CONVEX);
    pollard_builder_set_callbacks(builder, total_time, gradient, work);
    if (with_hessian) pollard_builder_set_hessian(builder, hessian_diagonal, JOBS, EVERY_JOB, EVERY_JOB);
    code = pollard_builder_finish(builder, model);
    pollard_builder_free(builder);
    return code;
}

static pollard_code solve(bool with_hessian) {
    double work[JOBS] = {12, 40, 90};
    pollard_model *model = NULL;
    pollard_search *search = NULL;
    pollard_code code = build(work, with_hessian, &model);
    if (code == POLLARD_OK) code = pollard_search_create(model, NULL, &search);
    if (code == POLLARD_OK) code = pollard_search_run(search);
    if (code == POLLARD_OK) {
        printf("%s; objective %.6f; workers", pollard_status_name(pollard_search_status(search)),
               pollard_search_objective(search));
        const double *workers = pollard_search_point(search);
        for (int j = 0; workers && j < JOBS; j++) printf(" %g", workers[j]);
        putchar('\n');
    }
    pollard_search_free(search);
    pollard_model_free(model);
    return code;
}

int main(void) {
    if (solve(true) == POLLARD_OK && solve(false) == POLLARD_OK) return 0;
    fprintf(stderr, "%s\n", pollard_last_error());
    return 1;
}
