/* The budget: when the heuristics run, which one, and for how long. Work is counted in pivots (workspace_work). Where
 * an amount has to mean about the same time on any model, it is given in entries: work times the model's size. */
#include "heuristics/heuristics.h"

#include "base/error.h"
#include "base/log.h"
#include "heuristics/methods.h"

/* The search earns the heuristics a share of its own work. On a convex model with a point that is
 *     LEAST_SHARE + FRESH_SHARE * (work up to the last improvement / all work)^2,
 * so the second term adds up to at most FRESH_SHARE times the work up to the last improvement. */
static const double LEAST_SHARE = 0.02, FRESH_SHARE = 0.25;
static const double SHARE_WITHOUT_POINT = 0.5, NONCONVEX_SHARE = 1;
/* The search's first entries earn nothing, so a small tree pays nothing. */
static const double FREE_ENTRIES = 5e4;
/* One run may overdraw the account by this share of all work so far. */
static const double OVERDRAFT_SHARE = 0.5;
/* Each success adds this much to a method's weight, relative to its first. */
static const double SUCCESS_WEIGHT = 1;
/* Every run costs at least this, so that one that fails at once cannot be repeated for ever. */
static const double LEAST_RUN_WORK = 5;
/* After the search, the heuristics end when they have gone without a real gain for a number of entries or of runs. Each
 * gain so far is a sign of more local optima, and adds the first amount again; having no point counts as several. */
static const double PATIENT_ENTRIES = 3e7, MOST_SIGNS = 5, SIGNS_WITHOUT_POINT = 2;
/* The runs are the square of the number of integer and nonlinear variables times the first figure, plus the second. */
static const double PATIENT_RUNS = 0.25, LEAST_PATIENT_RUNS = 16;
static const double REAL_GAIN = 1e-4;

typedef struct {
    long calls, successes;
    double work;
} Record;

struct Heuristics {
    Toolkit toolkit;
    Record records[METHOD_COUNT];
    double account;       /* work that may be spent */
    double counted_work;  /* all work when the account was last brought up to date */
    double seen_value;    /* the best value then */
    double improved_work; /* all work when that last fell */
};

pollard_code heuristics_create(const Host *host, Heuristics **heuristics) {
    *heuristics = NULL;
    Toolkit toolkit;
    const pollard_code code = toolkit_create(&toolkit, host);
    Heuristics *made = code == POLLARD_OK ? ARENA_NEW(&toolkit.workspace.arena, Heuristics, 1) : NULL;
    if (!made) {
        toolkit_destroy(&toolkit);
        return fail_memory();
    }
    *made = (Heuristics){.toolkit = toolkit, .seen_value = INFINITY};
    *heuristics = made;
    return POLLARD_OK;
}

void heuristics_free(Heuristics *heuristics) {
    if (!heuristics) return;
    Toolkit toolkit = heuristics->toolkit; /* the arena must outlive its own block */
    toolkit_destroy(&toolkit);
}

void heuristics_reseed(Heuristics *heuristics, int seed) {
    heuristics->toolkit.workspace.random.state += (uint64_t)seed;
}

static void read_best(Workspace *workspace) {
    workspace->best = workspace->host.best(workspace->host.data);
}

pollard_code heuristics_try_start(Heuristics *heuristics) {
    Workspace *workspace = &heuristics->toolkit.workspace;
    read_best(workspace);
    workspace->source = "start";
    workspace->work_limit = INFINITY;
    return toolkit_try_start(&heuristics->toolkit);
}

static bool applies(const Method *method, const Workspace *workspace) {
    if (workspace->integer_count == 0 || (method->is_for_nonconvex && workspace->host.convex)) return false;
    if (method->occasion == WITH_POINT) return workspace->best.x != NULL;
    return method->occasion == ALWAYS || workspace->best.value == INFINITY;
}

/* The method that is furthest behind its share of the work, or -1. */
static int choose_method(const Heuristics *heuristics) {
    int chosen = -1;
    double least = INFINITY;
    for (int k = 0; k < METHOD_COUNT; k++) {
        const Record *record = &heuristics->records[k];
        const double load = record->work / (methods[k].weight * (1 + SUCCESS_WEIGHT * (double)record->successes));
        if (load >= least || !applies(&methods[k], &heuristics->toolkit.workspace)) continue;
        least = load;
        chosen = k;
    }
    return chosen;
}

static bool is_real_gain(double before, double after) {
    return before == INFINITY ? after < INFINITY : after < before - REAL_GAIN * fabs(before);
}

static pollard_code run_method(Heuristics *heuristics, int chosen, double allowance) {
    Workspace *workspace = &heuristics->toolkit.workspace;
    const Method *method = &methods[chosen];
    Record *record = &heuristics->records[chosen];
    const double work = workspace_work(workspace);
    const double value = workspace->best.value;
    workspace->source = method->name;
    workspace->work_limit = work + allowance;
    TRY(method->run(&heuristics->toolkit, method->variant, record->calls++));
    const double spent = LEAST_RUN_WORK + workspace_work(workspace) - work;
    record->work += spent;
    record->successes += is_real_gain(value, workspace->best.value);
    heuristics->account -= spent;
    return POLLARD_OK;
}

static double earned_share(const Heuristics *heuristics, double work) {
    const Workspace *workspace = &heuristics->toolkit.workspace;
    if (!workspace->host.convex) return NONCONVEX_SHARE;
    if (workspace->best.value == INFINITY) return SHARE_WITHOUT_POINT;
    const double freshness = heuristics->improved_work / work;
    return LEAST_SHARE + FRESH_SHARE * freshness * freshness;
}

static void earn(Heuristics *heuristics) {
    Workspace *workspace = &heuristics->toolkit.workspace;
    const double work = workspace_work(workspace);
    read_best(workspace);
    if (is_real_gain(heuristics->seen_value, workspace->best.value)) {
        heuristics->seen_value = workspace->best.value;
        heuristics->improved_work = work;
    }
    const double earning = work - larger(heuristics->counted_work, FREE_ENTRIES / workspace->size);
    if (earning > 0) heuristics->account += earned_share(heuristics, work) * earning;
    heuristics->counted_work = work;
}

static bool may_run(Heuristics *heuristics) {
    return !heuristics->toolkit.root_is_empty && !limits_reached(heuristics->toolkit.workspace.host.limits);
}

pollard_code heuristics_visit(Heuristics *heuristics, const double *x, const WarmStart *warm_start, bool *ran) {
    Toolkit *toolkit = &heuristics->toolkit;
    Workspace *workspace = &toolkit->workspace;
    *ran = false;
    if (!toolkit->root_start) TRY(pollard_solver_save(workspace->host.solver, &toolkit->root_start));
    earn(heuristics);
    toolkit->node = (SolvedNode){x, warm_start};
    toolkit->is_at_node = true;
    while (heuristics->account > 0 && may_run(heuristics)) {
        const int chosen = choose_method(heuristics);
        if (chosen < 0) break;
        *ran = true;
        TRY(run_method(heuristics, chosen, heuristics->account + OVERDRAFT_SHARE * heuristics->counted_work));
    }
    if (*ran) heuristics->counted_work = workspace_work(workspace);
    return POLLARD_OK;
}

static double patience(const Heuristics *heuristics) {
    double signs = heuristics->toolkit.workspace.best.value == INFINITY ? SIGNS_WITHOUT_POINT : 0;
    for (int k = 0; k < METHOD_COUNT; k++) signs += (double)heuristics->records[k].successes;
    return 1 + smaller(signs, MOST_SIGNS);
}

/* Sets *gained, or runs out of patience. */
static pollard_code seek_gain(Heuristics *heuristics, bool *gained) {
    const Workspace *workspace = &heuristics->toolkit.workspace;
    const double choices = workspace->integer_count + workspace->model->nonlinear_variable_count;
    const double most_runs = patience(heuristics) * (PATIENT_RUNS * choices * choices + LEAST_PATIENT_RUNS);
    const double allowance = PATIENT_ENTRIES / workspace->size;
    const double value = workspace->best.value;
    heuristics->account = patience(heuristics) * allowance;
    *gained = false;
    for (long runs = 0; !*gained && heuristics->account > 0 && (double)runs < most_runs; runs++) {
        const int chosen = may_run(heuristics) ? choose_method(heuristics) : -1;
        if (chosen < 0) break;
        TRY(run_method(heuristics, chosen, allowance));
        *gained = is_real_gain(value, workspace->best.value);
    }
    return POLLARD_OK;
}

pollard_code heuristics_go_on(Heuristics *heuristics, const double *x) {
    Toolkit *toolkit = &heuristics->toolkit;
    read_best(&toolkit->workspace);
    toolkit->node = (SolvedNode){x, NULL};
    toolkit->is_at_node = false;
    for (bool gained = true; gained;) TRY(seek_gain(heuristics, &gained));
    return POLLARD_OK;
}

void heuristics_log(const Heuristics *heuristics) {
    const Workspace *workspace = &heuristics->toolkit.workspace;
    for (int k = 0; k < METHOD_COUNT; k++) {
        const Record *record = &heuristics->records[k];
        if (record->calls == 0) continue;
        log_line(workspace->host.options, LOG_NORMAL, "Heuristic: %-17s %7ld runs %4ld gains %5.1f%% of the work",
                 methods[k].name, record->calls, record->successes, 100 * record->work / workspace_work(workspace));
    }
}
