/* pollard-mpi. Rank 0 is the pollard command, with a search that hands its tree to the other ranks and saves each
 * better point at once. */
#include "bnb/run.h"
#include "cli/answer.h"
#include "cluster/supervisor.h"
#include "cluster/wire.h"
#include "cluster/worker_rank.h"

#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

static struct {
    Supervisor supervisor;
    const pollard_model *model;
    const pollard_search *search;
    const char *sol_path; /* NULL if points are not saved */
    double saved_objective;
} job;

/* The file reads as that of an interrupted search, which it is if nothing replaces it. */
static void save_point(double objective) {
    const double bound = job.model->sense * job.supervisor.bound;
    Answer answer = {.model = job.model,
                     .status = POLLARD_LIMIT,
                     .limit = POLLARD_LIMIT_INTERRUPT,
                     .objective = objective,
                     .bound = job.supervisor.has_bound && isfinite(bound) ? bound : NAN,
                     .feasible = true,
                     .point = pollard_search_point(job.search)};
    answer.gap = objective == answer.bound ? 0 : fabs(objective - answer.bound) / fabs(objective);
    answer_write_sol(&answer, job.sol_path, false); /* it complains of a failure, and the search goes on */
    job.saved_objective = objective;
}

static bool save_and_poll(void *data) {
    (void)data;
    const double objective = job.sol_path ? pollard_search_objective(job.search) : NAN;
    if (!isnan(objective) && objective != job.saved_objective) save_point(objective);
    return was_interrupted();
}

/* A pipe or a device would get every point, one after the other. */
static bool can_be_replaced(const char *path) {
    struct stat status;
    return path && (stat(path, &status) != 0 || S_ISREG(status.st_mode));
}

static pollard_code make_search(const Command *command, const pollard_model *model, pollard_search **search) {
    Options options = *command->options;
    pollard_options_set_interrupt(&options, save_and_poll, NULL);
    const pollard_code code = pollard_search_create(model, &options, search);
    if (code != POLLARD_OK) return code;
    job.model = model;
    job.search = *search;
    job.sol_path = can_be_replaced(command->sol_path) ? command->sol_path : NULL;
    job.saved_objective = NAN;

    const bool has_tree = model->integers > 0 || model->sos.rows > 0;
    if (wire_ranks() == 1 || !has_tree || command->record_path || options.check_optimum) return POLLARD_OK;
    supervisor_invite(&job.supervisor, &options, command->model_path);
    search_set_cluster(*search, (Cluster){supervisor_search, &job.supervisor});
    return POLLARD_OK;
}

int main(int count, char **arguments) {
    setenv("OPENBLAS_NUM_THREADS", "1", 0); /* as run_program does, but for all ranks */
    if (!wire_open(&count, &arguments)) wire_abort(complain(EXIT_BAD_INPUT, "this MPI does not support threads"));
    ExitCode code = EXIT_DONE;
    if (wire_rank() == SUPERVISOR) {
        code = run_program(count, arguments, make_search);
        if (job.supervisor.has_failed) wire_abort(code);
        supervisor_dismiss(&job.supervisor);
    } else {
        run_worker_rank();
    }
    wire_close();
    return (int)code;
}
