#include "bnb/branching.h"

#include "base/error.h"
#include "base/numeric.h"

static const double INTEGER_TOLERANCE = 1e-6;
/* A smaller shift gives a gain per unit that is mostly rounding error. */
static const double SMALLEST_INFORMATIVE_SHIFT = 1e-4;
/* Beyond this, neighbouring doubles are too far apart to branch between. */
static const double LARGEST_BRANCHING_VALUE = 1e15;

/* In a variable's score, the weight of its part in recent conflicts against 1 for its pseudocosts. */
static const double CONFLICT_WEIGHT = 0.1;
/* The plunge goes up from this fraction on, since raising a variable tends to settle more others. */
static const double UP_FRACTION = 0.3;

/* Pseudocosts count as reliable after this many observations in each direction. */
static const double RELIABLE_OBSERVATIONS = 1;
/* Look-aheads may take this many pivots, and this share of the nodes' on top. */
static const double FREE_LOOK_AHEAD_PIVOTS = 20000;
static const double LOOK_AHEAD_SHARE = 0.5;
enum {
    LOOK_AHEAD_PIVOTS = 50,
    LOOK_AHEAD_PATIENCE = 8 /* candidates in a row that fail to beat the best */
};

static double fractionality(double value) {
    return fabs(value - rint(value));
}

static void keep_highest_priority(Worker *worker) {
    const double *priority = worker->tree->model->priority;
    double highest = -INFINITY;
    int kept = 0;
    for (int k = 0; k < worker->candidate_count; k++) {
        const Candidate candidate = worker->candidates[k];
        if (priority[candidate.variable] > highest) kept = 0;
        highest = larger(highest, priority[candidate.variable]);
        if (priority[candidate.variable] == highest) worker->candidates[kept++] = candidate;
    }
    worker->candidate_count = kept;
}

int branching_find_candidates(Worker *worker) {
    const Tree *tree = worker->tree;
    worker->candidate_count = 0;
    for (int k = 0; k < tree->integer_count; k++) {
        const int j = tree->integers[k];
        const double value = worker->x[j];
        if (value > worker->domain.lower[j] && value < worker->domain.upper[j] &&
            fractionality(value) > INTEGER_TOLERANCE) {
            worker->candidates[worker->candidate_count++] = (Candidate){.variable = j};
        }
    }
    if (tree->model->has_priorities) keep_highest_priority(worker);
    return worker->candidate_count;
}

static Branching expected_branching(const Worker *worker, int variable) {
    const double value = worker->x[variable];
    const double below = floor(value);
    return (Branching){.variable = variable,
                       .below = below,
                       .down_gain = history_expected_gain(&worker->history, variable, below - value),
                       .up_gain = history_expected_gain(&worker->history, variable, below + 1 - value),
                       .informative = fractionality(value) >= SMALLEST_INFORMATIVE_SHIFT};
}

static double score_of(const Worker *worker, const Branching *branching) {
    return history_score(&worker->history, branching->variable, branching->down_gain, branching->up_gain) +
           CONFLICT_WEIGHT * conflicts_score(&worker->domain.conflicts, branching->variable);
}

static BoundChange child_change(const Branching *branching, bool up) {
    return (BoundChange){branching->variable, !up, branching->below + up};
}

static double child_shift(const Worker *worker, const Branching *branching, bool up) {
    return branching->informative ? branching->below + up - worker->x[branching->variable] : 0;
}

/* Swaps the best of the candidates from `first` on into that place. */
static void bring_best_forward(Worker *worker, int first) {
    Candidate *candidates = worker->candidates;
    int best = first;
    for (int k = first + 1; k < worker->candidate_count; k++) {
        if (candidates[k].score > candidates[best].score) best = k;
    }
    const Candidate displaced = candidates[first];
    candidates[first] = candidates[best];
    candidates[best] = displaced;
}

static bool may_look_ahead(const Worker *worker) {
    const Counts *counts = &worker->counts;
    return worker->tree->options->strong_branching &&
           (double)counts->look_ahead_pivots <= FREE_LOOK_AHEAD_PIVOTS + LOOK_AHEAD_SHARE * (double)counts->node_pivots;
}

/* Replaces one child's expected gain by a measured one. */
static pollard_code look_ahead(Worker *worker, Branching *branching, bool up, bool *dead) {
    const int j = branching->variable;
    const Statistics *statistics = pollard_solver_statistics(worker->solver);
    const long pivots = statistics->pivots;
    LookAhead outcome;
    TRY(solver_look_ahead(worker->solver, j, up ? branching->below + 1 : worker->domain.box_lower[j],
                          up ? worker->domain.box_upper[j] : branching->below, LOOK_AHEAD_PIVOTS, &outcome));
    worker->counts.look_aheads++;
    worker->counts.look_ahead_pivots += 1 + pollard_solver_statistics(worker->solver)->pivots - pivots;
    *dead = outcome.known && outcome.dead;
    if (!outcome.known) return POLLARD_OK;
    const BoundChange change = child_change(branching, up);
    if (*dead) learn_from_certificate(&worker->learner, outcome.inequality, &change);

    double *gain = up ? &branching->up_gain : &branching->down_gain;
    const double shift = child_shift(worker, branching, up);
    if (!*dead) *gain = larger(outcome.increase, 0);
    if (shift == 0) return POLLARD_OK;
    history_observe_child(&worker->history, j, shift, *dead);
    if (!*dead) history_observe_gain(&worker->history, j, shift, *gain);
    return POLLARD_OK;
}

/* Looks ahead at both children. If one is dead, the node becomes the other. */
static pollard_code measure(Worker *worker, Branching *branching, Choice *choice) {
    for (int up = 1; up >= 0; up--) {
        bool dead = false;
        TRY(look_ahead(worker, branching, up, &dead));
        if (!dead) continue;
        worker->counts.look_ahead_fixings++;
        const bool alive = domain_tighten(&worker->domain, child_change(branching, !up)) && worker_propagate(worker);
        *choice = alive ? CHOSE_TO_RESOLVE : CHOSE_TO_CLOSE;
        break;
    }
    return POLLARD_OK;
}

pollard_code branching_choose(Worker *worker, Branching *branching, Choice *choice) {
    for (int k = 0; k < worker->candidate_count; k++) {
        const Branching expected = expected_branching(worker, worker->candidates[k].variable);
        worker->candidates[k].score = score_of(worker, &expected);
    }
    *choice = CHOSE_BRANCHING;
    double best_score = -INFINITY;
    for (int k = 0, failures = 0; k < worker->candidate_count && failures < LOOK_AHEAD_PATIENCE; k++) {
        bring_best_forward(worker, k);
        Branching trial = expected_branching(worker, worker->candidates[k].variable);
        const bool trusted = history_observations(&worker->history, trial.variable) >= RELIABLE_OBSERVATIONS ||
                             !may_look_ahead(worker) || limits_reached(worker->limits);
        if (!trusted) TRY(measure(worker, &trial, choice));
        if (*choice != CHOSE_BRANCHING) break;
        const double score = score_of(worker, &trial);
        failures++;
        if (k == 0 || score > best_score) {
            best_score = score;
            *branching = trial;
            failures = 0;
        }
    }
    return POLLARD_OK;
}

static bool split_violated_set(const Worker *worker, double tolerance, Branching *branching) {
    SosSplit split;
    const Domain *domain = &worker->domain;
    if (!sos_split_violated(worker->tree->model, worker->x, domain->lower, domain->upper, tolerance, &split))
        return false;
    *branching = (Branching){.splits_set = true, .sos = split};
    return true;
}

bool branching_choose_set(const Worker *worker, Branching *branching) {
    return split_violated_set(worker, worker->tree->options->feasibility_tolerance, branching);
}

bool branching_choose_any(const Worker *worker, Branching *branching) {
    const Tree *tree = worker->tree;
    const Domain *domain = &worker->domain;
    double furthest = -1;
    for (int k = 0; k < tree->integer_count; k++) {
        const int j = tree->integers[k];
        const double value = clamp(worker->x[j], domain->lower[j], domain->upper[j]);
        if (domain->lower[j] == domain->upper[j] || !(fabs(value) < LARGEST_BRANCHING_VALUE)) continue;
        if (fractionality(value) <= furthest) continue;
        furthest = fractionality(value);
        *branching = (Branching){.variable = j, .below = smaller(floor(value), domain->upper[j] - 1)};
    }
    if (furthest > 0 || split_violated_set(worker, 0, branching) || furthest == 0) return true;
    *branching = (Branching){.splits_set = true};
    return sos_split_any(tree->model, domain->lower, domain->upper, &branching->sos);
}

/* What making every other candidate integral is expected to add to the objective. */
static double expected_rounding_cost(const Worker *worker, int branched) {
    double cost = 0;
    for (int k = 0; k < worker->candidate_count; k++) {
        if (worker->candidates[k].variable == branched) continue;
        const Branching expected = expected_branching(worker, worker->candidates[k].variable);
        cost += smaller(expected.down_gain, expected.up_gain);
    }
    return cost;
}

static bool prefers_up(const Worker *worker, const Branching *branching) {
    if (branching->splits_set) {
        return sos_best_window(worker->tree->model, branching->sos.set, worker->x) > branching->sos.split;
    }
    return worker->x[branching->variable] - branching->below >= UP_FRACTION;
}

static void zero_members(Worker *worker, SosSplit split, bool upper_part, TreeNode *child) {
    const Model *model = worker->tree->model;
    const SparseRow members = sparse_row(&model->sos, split.set);
    for (int k = 0; k < members.count; k++) {
        const int j = members.index[k];
        if (sos_child_keeps(model, split, upper_part, k)) continue;
        if (worker->domain.lower[j] == 0 && worker->domain.upper[j] == 0) continue;
        child->path = path_extend(&worker->paths, child->path, (BoundChange){j, true, 0});
        child->path = path_extend(&worker->paths, child->path, (BoundChange){j, false, 0});
        child->variable = j;
    }
}

void branching_make_children(Worker *worker, const TreeNode *node, const Branching *branching) {
    const double estimate = node->value + expected_rounding_cost(worker, branching->variable);
    const bool preferred = prefers_up(worker, branching);
    for (int turn = 0; turn < 2; turn++) {
        const bool up = turn == 0 ? !preferred : preferred;
        TreeNode child = *node;
        child.estimate = estimate + (up ? branching->up_gain : branching->down_gain);
        child.shift = child_shift(worker, branching, up);
        child.variable = branching->variable;
        child.depth++;
        child.start = start_share(&worker->starts, node->start);
        child.path = path_share(&worker->paths, worker->domain.path);
        if (branching->splits_set) {
            zero_members(worker, branching->sos, up, &child);
        } else {
            child.path = path_extend(&worker->paths, child.path, child_change(branching, up));
        }
        worker_push(worker, &child);
    }
}
