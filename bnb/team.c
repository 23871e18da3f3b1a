#include "bnb/team.h"

#include "base/error.h"
#include "base/number.h"
#include "base/numeric.h"
#include "bnb/exchange.h"

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

/* A round's work in pivots times rows and variables: some milliseconds. It grows from the first to the longest, and is
 * short again whenever a worker has nothing to do. */
static const double FIRST_ROUND_WORK = 3e4, LONGEST_ROUND_WORK = 1e6;
/* What other steps cost, in pivots. */
static const double ITERATION_PIVOTS = 4, NODE_PIVOTS = 2, LOOK_AHEAD_PIVOTS = 2;
enum { POLL_NANOSECONDS = 20000000, NANOSECONDS_PER_SECOND = 1000000000, MESSAGE_SIZE = 1024 };

typedef struct Team Team;

/* A worker on a thread of its own. The leader touches it only between rounds. */
typedef struct {
    Team *team;
    int rank;
    pthread_t thread;
    Limits limits;
    Incumbent incumbent;
    Worker worker;
    pollard_code code;
    char message[MESSAGE_SIZE]; /* an error's text stays on its thread otherwise */
} Helper;

struct Team {
    Arena arena;
    Worker *leader;
    Options options; /* the helpers': no log and no heuristics */
    Tree tree;
    Helper *helpers;
    int started;
    Exchange exchange;
    pthread_mutex_t presolve_lock;
    atomic_bool interrupted; /* only the calling thread polls the host */

    pthread_mutex_t lock;
    pthread_cond_t round_begins, round_ends;
    long round;
    int busy;
    bool dismissed;
    double round_work;
    long *node_shares; /* of what is left to the node limit, by rank */
};

int team_size(const Options *options) {
    if (options->threads > 0) return (int)options->threads;
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 1 ? (int)cores : 1;
}

static double work_of(const Worker *worker) {
    const Statistics *statistics = pollard_solver_statistics(worker->solver);
    const double pivots = (double)statistics->pivots + ITERATION_PIVOTS * (double)statistics->iterations +
                          NODE_PIVOTS * (double)worker->counts.nodes +
                          LOOK_AHEAD_PIVOTS * (double)worker->counts.look_aheads;
    return pivots * (pollard_solver_rows(worker->solver) + worker->tree->model->variables);
}

static pollard_code work_round(const Team *team, Worker *worker, int rank) {
    const long share = team->node_shares[rank];
    const long first_node = worker->counts.nodes;
    const double last_work = work_of(worker) + team->round_work;
    while (worker_open_nodes(worker) > 0 && !worker->unbounded && worker->counts.nodes - first_node < share &&
           work_of(worker) < last_work && !limits_reached(worker->limits)) {
        TRY(worker_step(worker));
    }
    return POLLARD_OK;
}

static bool is_interrupted(void *team) {
    return atomic_load_explicit(&((Team *)team)->interrupted, memory_order_relaxed);
}

/* Runs on the helper's thread, because its solver must stay there. */
static pollard_code equip(Helper *helper) {
    Team *team = helper->team;
    const Worker *leader = team->leader;
    TRY(incumbent_create(&helper->incumbent, leader->incumbent->user_model, &team->options, &helper->limits));
    TRY(incumbent_set_model(&helper->incumbent, team->tree.model));
    helper->incumbent.presolve = leader->incumbent->presolve;
    helper->incumbent.presolve_lock = &team->presolve_lock;
    TRY(worker_create(&helper->worker, &team->tree, &helper->limits, &helper->incumbent));
    const Problem *problem = solver_problem(leader->solver);
    for (int i = team->tree.model->rows; i < problem->rows; i++) {
        const SparseRow cut = sparse_row(&problem->jacobian, i);
        TRY(pollard_solver_add_row(helper->worker.solver, cut.count, cut.index, cut.value, problem->row_lower[i],
                                   problem->row_upper[i]));
    }
    return pollard_solver_set_start(helper->worker.solver, leader->x);
}

/* Reports the end of a round and waits for the next; false if there is none. */
static bool await_round(Team *team) {
    pthread_mutex_lock(&team->lock);
    const long round = team->round;
    if (--team->busy == 0) pthread_cond_signal(&team->round_ends);
    while (team->round == round) pthread_cond_wait(&team->round_begins, &team->lock);
    const bool dismissed = team->dismissed;
    pthread_mutex_unlock(&team->lock);
    return !dismissed;
}

static void *serve(void *data) {
    Helper *helper = data;
    helper->code = equip(helper);
    for (;;) {
        if (helper->code != POLLARD_OK) {
            number_format(helper->message, MESSAGE_SIZE, "%s", pollard_last_error());
            atomic_store(&helper->team->interrupted, true);
        }
        if (!await_round(helper->team)) break;
        helper->code = work_round(helper->team, &helper->worker, helper->rank);
    }
    worker_destroy(&helper->worker);
    helper->incumbent.presolve = NULL; /* it is the leader's */
    incumbent_destroy(&helper->incumbent);
    return NULL;
}

static void begin_round(Team *team, bool dismissed) {
    pthread_mutex_lock(&team->lock);
    team->round++;
    team->busy = team->started;
    team->dismissed = dismissed;
    pthread_cond_broadcast(&team->round_begins);
    pthread_mutex_unlock(&team->lock);
}

/* Waits until every helper has reported, and gives the first one's error. */
static pollard_code await_helpers(Team *team) {
    Limits *limits = team->leader->limits;
    pthread_mutex_lock(&team->lock);
    while (team->busy > 0) {
        if (limits_reached(limits) && limits->reached == POLLARD_LIMIT_INTERRUPT)
            atomic_store(&team->interrupted, true);
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += (until.tv_nsec + POLL_NANOSECONDS) / NANOSECONDS_PER_SECOND;
        until.tv_nsec = (until.tv_nsec + POLL_NANOSECONDS) % NANOSECONDS_PER_SECOND;
        pthread_cond_timedwait(&team->round_ends, &team->lock, &until);
    }
    pthread_mutex_unlock(&team->lock);
    for (int k = 0; k < team->started; k++) {
        const Helper *helper = &team->helpers[k];
        if (helper->code != POLLARD_OK) return FAIL(helper->code, "%s", helper->message);
    }
    return POLLARD_OK;
}

static pollard_code start_helpers(Team *team) {
    const int wanted = team->tree.workers - 1;
    team->helpers = ARENA_NEW(&team->arena, Helper, wanted);
    team->node_shares = ARENA_NEW(&team->arena, long, team->tree.workers);
    if (team->arena.failed) return fail_memory();
    TRY(exchange_create(&team->exchange, team->tree.model, team->tree.workers));
    team->exchange.workers[0] = team->leader;
    pthread_mutex_lock(&team->lock);
    for (; team->started < wanted; team->started++, team->busy++) {
        Helper *helper = &team->helpers[team->started];
        helper->team = team;
        helper->rank = team->started + 1;
        helper->limits =
            (Limits){.deadline = team->leader->limits->deadline, .interrupt = is_interrupted, .interrupt_data = team};
        team->exchange.workers[helper->rank] = &helper->worker;
        if (pthread_create(&helper->thread, NULL, serve, helper) != 0) break;
    }
    pthread_mutex_unlock(&team->lock);
    TRY(await_helpers(team));
    if (team->started == wanted) return POLLARD_OK;
    return FAIL(POLLARD_ERROR_MEMORY, "could start only %d of %d threads", team->started + 1, wanted + 1);
}

typedef struct {
    long nodes, open_nodes;
    bool unbounded, someone_is_idle;
} Census;

/* Also passes a helper's limit on to the leader. */
static Census take_census(const Team *team) {
    Census census = {0};
    Limits *limits = team->leader->limits;
    for (int w = 0; w < team->exchange.count; w++) {
        const Worker *worker = team->exchange.workers[w];
        census.nodes += worker->counts.nodes;
        census.open_nodes += worker_open_nodes(worker);
        census.unbounded = census.unbounded || worker->unbounded;
        census.someone_is_idle = census.someone_is_idle || worker_open_nodes(worker) == 0;
        if (limits->reached == POLLARD_LIMIT_NONE) limits->reached = worker->limits->reached;
    }
    return census;
}

static double team_bound(const Team *team) {
    double bound = INFINITY;
    for (int w = 0; w < team->exchange.count; w++) bound = smaller(bound, worker_bound(team->exchange.workers[w]));
    return bound;
}

static void share_out_nodes(Team *team, long nodes) {
    for (int w = 0; w < team->exchange.count; w++) {
        const bool has_work = worker_open_nodes(team->exchange.workers[w]) > 0;
        const int sharers = team->exchange.count - w;
        team->node_shares[w] = has_work ? nodes / sharers + (nodes % sharers > 0) : 0;
        nodes -= team->node_shares[w];
    }
}

static pollard_code run_rounds(Team *team, long node_limit, Progress *progress) {
    Limits *limits = team->leader->limits;
    for (;;) {
        TRY(exchange_run(&team->exchange));
        const Census census = take_census(team);
        if (census.open_nodes == 0 || census.unbounded || limits_reached(limits)) return POLLARD_OK;
        if (progress_is_due(progress)) progress_show(progress, census.nodes, census.open_nodes, team_bound(team));
        if (census.nodes >= node_limit) {
            limits->reached = POLLARD_LIMIT_NODES;
            return POLLARD_OK;
        }
        share_out_nodes(team, node_limit - census.nodes);
        team->round_work =
            clamp(census.someone_is_idle ? 0 : 2 * team->round_work, FIRST_ROUND_WORK, LONGEST_ROUND_WORK);
        begin_round(team, false);
        const pollard_code code = work_round(team, team->leader, 0);
        if (code != POLLARD_OK) atomic_store(&team->interrupted, true);
        const pollard_code helpers_code = await_helpers(team);
        TRY(code);
        TRY(helpers_code);
    }
}

pollard_code team_search(Worker *leader, long node_limit, Progress *progress, Statistics *statistics) {
    Team team = {.leader = leader,
                 .options = *leader->tree->options,
                 .tree = *leader->tree,
                 .presolve_lock = PTHREAD_MUTEX_INITIALIZER,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .round_begins = PTHREAD_COND_INITIALIZER,
                 .round_ends = PTHREAD_COND_INITIALIZER};
    team.options.log = NULL;
    team.options.heuristics = false;
    team.tree.options = &team.options;
    leader->incumbent->presolve_lock = &team.presolve_lock;

    pollard_code code = start_helpers(&team);
    if (code == POLLARD_OK) code = run_rounds(&team, node_limit, progress);
    for (int k = 0; k < team.started && code == POLLARD_OK; k++) {
        worker_absorb(leader, &team.helpers[k].worker);
        statistics_add(statistics, pollard_solver_statistics(team.helpers[k].worker.solver));
    }

    begin_round(&team, true);
    for (int k = 0; k < team.started; k++) pthread_join(team.helpers[k].thread, NULL);
    leader->incumbent->presolve_lock = NULL;
    pthread_cond_destroy(&team.round_ends);
    pthread_cond_destroy(&team.round_begins);
    pthread_mutex_destroy(&team.lock);
    pthread_mutex_destroy(&team.presolve_lock);
    exchange_destroy(&team.exchange);
    arena_free(&team.arena);
    return code;
}
