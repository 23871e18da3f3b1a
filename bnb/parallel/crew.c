#include "bnb/parallel/crew.h"

#include "base/error.h"
#include "base/number.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

enum { MESSAGE_SIZE = 1024 };

typedef struct {
    Worker *leader;
    const Line *line;
    Options options; /* the helpers': no log */
    Tree tree;
    Limits host_limits; /* the leader's at the start */
    atomic_bool interrupted;
    pthread_mutex_t presolve_lock;

    pthread_mutex_t lock;
    pthread_cond_t all_equipped;
    int unequipped;    /* helpers that may still read the leader */
    pollard_code code; /* of the first failure */
    char message[MESSAGE_SIZE];
} Crew;

typedef struct {
    Crew *crew;
    int number;
    pthread_t thread;
} Helper;

int crew_size(const Options *options) {
    if (options->threads > 0) return (int)options->threads;
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 1 ? (int)cores : 1;
}

static bool is_interrupted(void *data) {
    Crew *crew = data;
    return atomic_load_explicit(&crew->interrupted, memory_order_relaxed);
}

static bool poll_host(void *data) {
    Crew *crew = data;
    const Limits *host = &crew->host_limits;
    if (host->interrupt && host->interrupt(host->interrupt_data)) atomic_store(&crew->interrupted, true);
    return is_interrupted(crew);
}

/* The first failure is kept with its text, which would stay on its thread otherwise, and ends the others' work. */
static void note_outcome(Crew *crew, pollard_code code) {
    if (code == POLLARD_OK) return;
    pthread_mutex_lock(&crew->lock);
    if (crew->code == POLLARD_OK) {
        crew->code = code;
        number_format(crew->message, MESSAGE_SIZE, "%s", pollard_last_error());
    }
    pthread_mutex_unlock(&crew->lock);
    crew->line->cut(crew->line->data);
    atomic_store(&crew->interrupted, true);
}

/* The subtrees that a helper is given start from the root's solution. */
static pollard_code take_root_start(Worker *worker, const Worker *leader) {
    const WarmStart *start = start_of(&leader->starts, leader->root_start);
    if (!start || worker->domain.exhausted) return POLLARD_OK;
    TRY(worker_solve_root(worker, start));
    return starts_save(&worker->starts, worker->solver, &worker->root_start);
}

static pollard_code equip(Crew *crew, Limits *limits, Incumbent *incumbent, Worker *worker) {
    const Worker *leader = crew->leader;
    TRY(incumbent_create(incumbent, leader->incumbent->user_model, &crew->options, limits));
    TRY(incumbent_set_model(incumbent, crew->tree.model));
    incumbent->presolve = leader->incumbent->presolve;
    incumbent->presolve_lock = &crew->presolve_lock;
    TRY(worker_create(worker, &crew->tree, limits, incumbent));
    const Problem *problem = solver_problem(leader->solver);
    for (int i = crew->tree.model->rows; i < problem->rows; i++) {
        const SparseRow cut = sparse_row(&problem->jacobian, i);
        TRY(pollard_solver_add_row(worker->solver, cut.count, cut.index, cut.value, problem->row_lower[i],
                                   problem->row_upper[i]));
    }
    TRY(pollard_solver_set_start(worker->solver, leader->x));
    return take_root_start(worker, leader);
}

/* A helper makes and frees its own worker, because a solver must stay on its thread. */
static void *help(void *data) {
    const Helper *helper = data;
    Crew *crew = helper->crew;
    Limits limits = {.started = crew->host_limits.started,
                     .deadline = crew->host_limits.deadline,
                     .interrupt = is_interrupted,
                     .interrupt_data = crew};
    Incumbent incumbent = {0};
    Worker worker = {0};
    const pollard_code code = equip(crew, &limits, &incumbent, &worker);
    pthread_mutex_lock(&crew->lock);
    if (--crew->unequipped == 0) pthread_cond_signal(&crew->all_equipped);
    pthread_mutex_unlock(&crew->lock);

    note_outcome(crew, code == POLLARD_OK ? member_run(&worker, crew->line, helper->number, NULL) : code);
    worker_destroy(&worker);
    incumbent.presolve = NULL; /* it is the leader's */
    incumbent_destroy(&incumbent);
    return NULL;
}

/* Gives the number of helpers that have started. */
static int start_helpers(Crew *crew, Helper *helpers, int wanted) {
    pthread_mutex_lock(&crew->lock);
    int started = 0;
    for (; started < wanted; started++) {
        helpers[started] = (Helper){.crew = crew, .number = started + 1};
        if (pthread_create(&helpers[started].thread, NULL, help, &helpers[started]) != 0) break;
    }
    crew->unequipped = started;
    while (crew->unequipped > 0) pthread_cond_wait(&crew->all_equipped, &crew->lock);
    pthread_mutex_unlock(&crew->lock);
    return started;
}

static pollard_code lead(Crew *crew, Progress *progress) {
    Limits *limits = crew->leader->limits;
    limits->interrupt = poll_host;
    limits->interrupt_data = crew;
    const pollard_code code = member_run(crew->leader, crew->line, 0, progress);
    limits->interrupt = crew->host_limits.interrupt;
    limits->interrupt_data = crew->host_limits.interrupt_data;
    return code;
}

pollard_code crew_run(Worker *leader, const Line *line, Progress *progress) {
    Arena arena = {0};
    const int wanted = leader->tree->workers - 1;
    Helper *helpers = ARENA_NEW(&arena, Helper, wanted);
    if (!helpers) return fail_memory();
    Crew crew = {.leader = leader,
                 .line = line,
                 .options = *leader->tree->options,
                 .tree = *leader->tree,
                 .host_limits = *leader->limits,
                 .presolve_lock = PTHREAD_MUTEX_INITIALIZER,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .all_equipped = PTHREAD_COND_INITIALIZER};
    crew.options.log = NULL;
    crew.options.interrupt = NULL;
    crew.tree.options = &crew.options;
    leader->incumbent->presolve_lock = &crew.presolve_lock;

    const int started = start_helpers(&crew, helpers, wanted);
    note_outcome(&crew, started == wanted
                            ? lead(&crew, progress)
                            : FAIL(POLLARD_ERROR_MEMORY, "could start only %d of %d threads", started + 1, wanted + 1));
    for (int k = 0; k < started; k++) pthread_join(helpers[k].thread, NULL);

    leader->incumbent->presolve_lock = NULL;
    pthread_cond_destroy(&crew.all_equipped);
    pthread_mutex_destroy(&crew.lock);
    pthread_mutex_destroy(&crew.presolve_lock);
    arena_free(&arena);
    return crew.code == POLLARD_OK ? POLLARD_OK : FAIL(crew.code, "%s", crew.message);
}
