/* A warm start is one block. With a working set it keeps only what the Hessian and the linearisation depend on: the
 * nonlinear variables and the multipliers of the nonlinear rows. The QP gets the rest from the working set. */
#include "nlp/solver_state.h"

#include "base/error.h"
#include "base/numeric.h"

#include <stdlib.h>

typedef enum { KEEPS_NOTHING, KEEPS_POINT, KEEPS_WORKING_SET } Content;

struct pollard_warm_start {
    size_t bytes;
    const Model *model;
    SolverIdentity owner;
    long stamp;
    Content content;
    QpPacked working_set;
    double numbers[];
};

size_t warm_start_bytes(const WarmStart *warm_start) {
    return warm_start->bytes;
}

bool warm_start_fits(const WarmStart *warm_start, const Model *model) {
    return warm_start->model == model;
}

void pollard_warm_start_free(pollard_warm_start *warm_start) {
    free(warm_start);
}

static pollard_code make_room(WarmStart **warm_start, size_t bytes) {
    if (*warm_start && (*warm_start)->bytes >= bytes) return POLLARD_OK;
    /* One that is used again gets room to spare, so that it soon stops growing. */
    if (*warm_start) bytes += bytes / 4;
    WarmStart *grown = realloc(*warm_start, bytes);
    if (!grown) return fail_memory();
    grown->bytes = bytes;
    *warm_start = grown;
    return POLLARD_OK;
}

static pollard_code save_working_set(const Solver *solver, const Qp *qp, WarmStart **warm_start) {
    const Model *model = solver->model;
    const QpPackedSize size = qp_packed_size(qp);
    const size_t numbers =
        (size_t)model->nonlinear_variable_count + (size_t)model->nonlinear_row_count + (size_t)size.values;
    TRY(make_room(warm_start, sizeof(WarmStart) + numbers * sizeof(double) + (size_t)size.rows * sizeof(uint32_t) +
                                  qp_packed_variable_bytes(model->variables)));
    WarmStart *saved = *warm_start;
    double *next = saved->numbers;
    for (int k = 0; k < model->nonlinear_variable_count; k++) *next++ = solver->job.x[model->nonlinear_variables[k]];
    for (int k = 0; k < model->nonlinear_row_count; k++) *next++ = solver->job.y[model->nonlinear_rows[k]];
    uint32_t *rows = (void *)(saved->numbers + numbers);
    saved->working_set = (QpPacked){size, next, rows, (uint8_t *)(rows + size.rows)};
    qp_pack(qp, solver->problem.row_id, &saved->working_set);
    saved->content = KEEPS_WORKING_SET;
    return POLLARD_OK;
}

static pollard_code save_point(const Solver *solver, WarmStart **warm_start) {
    const int n = solver->model->variables;
    const int m = solver->model->rows;
    TRY(make_room(warm_start, sizeof(WarmStart) + (2 * (size_t)n + (size_t)m) * sizeof(double)));
    double *numbers = (*warm_start)->numbers;
    vector_copy(numbers, solver->job.x, n);
    vector_copy(numbers + n, solver->job.z, n);
    vector_copy(numbers + n + n, solver->job.y, m);
    (*warm_start)->content = solver->stamp > 0 ? KEEPS_POINT : KEEPS_NOTHING;
    return POLLARD_OK;
}

static pollard_code copy_warm_start(const WarmStart *from, WarmStart **to) {
    TRY(make_room(to, from->bytes));
    WarmStart *copy = *to;
    const size_t bytes = copy->bytes;
    memcpy(copy, from, from->bytes);
    copy->bytes = bytes;
    if (from->content != KEEPS_WORKING_SET) return POLLARD_OK;
    QpPacked *packed = &copy->working_set;
    packed->values = copy->numbers + (from->working_set.values - from->numbers);
    packed->rows = (void *)(packed->values + packed->size.values);
    packed->variables = (uint8_t *)(packed->rows + packed->size.rows);
    return POLLARD_OK;
}

pollard_code pollard_solver_save(pollard_solver *solver, pollard_warm_start **warm_start) {
    if (solver_carries_state(solver)) return copy_warm_start(solver->carried, warm_start);
    const Qp *qp = solver->ladder.has_working_set ? sqp_last_qp(ladder_sqp(&solver->ladder), &solver->problem) : NULL;
    TRY(qp ? save_working_set(solver, qp, warm_start) : save_point(solver, warm_start));
    (*warm_start)->model = solver->model;
    (*warm_start)->owner = solver->identity;
    (*warm_start)->stamp = solver->stamp;
    return POLLARD_OK;
}

bool warm_start_is_current(const WarmStart *warm_start, const Solver *solver) {
    return warm_start->owner.address == solver->identity.address &&
           warm_start->owner.created == solver->identity.created && warm_start->stamp == solver->stamp;
}

void warm_start_restore(Solver *solver, const WarmStart *warm_start) {
    const Model *model = solver->model;
    const int n = model->variables;
    Job *job = &solver->job;
    const double *next = warm_start->numbers;
    job->warm = warm_start->content != KEEPS_NOTHING;
    vector_zero(job->y, solver->problem.rows);
    /* The linear variables cancel out of every step, but not out of its rounding, so they do not keep old values. */
    for (int j = 0; j < n; j++) job->x[j] = clamp(job->warm ? 0 : solver->start[j], model->lower[j], model->upper[j]);
    if (warm_start->content == KEEPS_WORKING_SET) {
        for (int k = 0; k < model->nonlinear_variable_count; k++) job->x[model->nonlinear_variables[k]] = *next++;
        for (int k = 0; k < model->nonlinear_row_count; k++) job->y[model->nonlinear_rows[k]] = *next++;
        job->working_set = &warm_start->working_set;
    } else if (warm_start->content == KEEPS_POINT) {
        vector_copy(job->x, next, n);
        vector_copy(job->z, next + n, n);
        vector_copy(job->y, next + n + n, model->rows);
    }
}
