#include "bnb/run.h"

#include "base/error.h"
#include "base/numeric.h"

static pollard_code take_result(Run *run, const NodeResult *result) {
    const bool solved = result_is_solved(result);
    double value = INFINITY;
    if (result->x && result->feasible) {
        TRY(incumbent_offer(&run->incumbent, result->x, solved ? result->y : NULL, "node", &value));
    }
    if (value == INFINITY) incumbent_keep_last_try(&run->incumbent, result->x);

    run->status = result->status;
    run->bound = smaller(result->bound, value);
    if (solved && value == INFINITY) {
        run->status = POLLARD_FAILED;
    } else if (result->status == POLLARD_LIMIT) {
        run->limits.reached = result->limit;
    }
    return POLLARD_OK;
}

pollard_code run_continuous(Run *run, const Model *model) {
    Solver *solver = NULL;
    TRY(pollard_solver_create(model, run->options, &solver));
    if (run->node_callback) run->node_callback(run->node_data, 0, -1, -1, -INFINITY, INFINITY, model->sense * INFINITY);
    run->nodes = 1;
    const NodeRequest request = {
        .cutoff = INFINITY, .whole_model = true, .is_node = true, .log_iterations = true, .limits = &run->limits};
    pollard_code code = solver_solve(solver, &request);
    if (code == POLLARD_OK) code = take_result(run, solver_result(solver));
    statistics_add(&run->statistics, pollard_solver_statistics(solver));
    pollard_solver_free(solver);
    return code;
}
