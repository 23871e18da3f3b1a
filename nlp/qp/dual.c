/* Dual steps. A constraint outside its piece is pushed to its bound by a growing multiplier, while the point stays
 * stationary on the working set. With W = 0 this is the dual simplex method; with a definite W it is Goldfarb and
 * Idnani's. A multiplier that reaches its row's weight leaves the row violated. */
#include "nlp/qp/state.h"

static const double SMALLEST_PIVOT = 1e-9;
static const double DOUBTFUL_PIVOT = 1e-6;
static const double FORGIVABLE = 50;       /* times the tolerance */
static const double PIVOT_MISMATCH = 1e-7; /* between the pivot's two computations, at which the factors are renewed */
static const double PERTURBATION = 1e3;    /* times the dual tolerance */
static const double RUINOUS_DRIFT = 1e9;
enum { STALL_BEFORE_PERTURBING = 30, MOST_PUSHES = 100 /* of one constraint; more is a cycle */ };

/* The constraint that is being pushed. */
typedef struct {
    int k, sign; /* it has to go up if sign > 0 */
    Role bound;
    double force; /* the size of its multiplier so far */
} Push;

/* The member whose multiplier leaves its range first. */
typedef struct {
    int k, sign;
    double step, rate;
} Blocker;

/* Moves every multiplier into its range, and by `margin` off its ends. That amounts to a shift of the costs, which
 * lasts until the multipliers are next computed. */
static void shift_costs(Qp *qp, double margin) {
    for (int position = 0; position < qp->n; position++) {
        const int k = qp->at.member[position];
        const Range range = dual_range(qp, k);
        double inset = 0;
        if (margin > 0) inset = smaller(margin * random_between(&qp->random, 1, 2), (range.high - range.low) / 2);
        qp->at.dual[k] = clamp(qp->at.dual[k], range.low + inset, range.high - inset);
    }
}

static int choose_violated(Qp *qp) {
    const QpIterate *at = &qp->at;
    int best = -1;
    double best_score = 0;
    int kept = 0;
    for (int s = 0; s < qp->suspect_count; s++) {
        const int k = qp->suspects[s];
        const double excess = larger(at->floor[k] - at->value[k], at->value[k] - at->ceiling[k]);
        if (!(excess > 0)) {
            qp->is_suspect[k] = false;
            continue;
        }
        qp->suspects[kept++] = k;
        const double score = excess * excess / at->edge_weight[k];
        if (score >= best_score) best = k, best_score = score;
    }
    qp->suspect_count = kept;
    return best;
}

static double gap_of(const Qp *qp, const Push *push) {
    return larger(0, push->sign * (bound_value(qp, push->k, push->bound) - qp->at.value[push->k]));
}

/* Whether the members, each moved to its most helpful bound, would still not close the gap. */
static bool is_out_of_reach(const Qp *qp, const Push *push) {
    double gap = gap_of(qp, push) - qp->tolerance[push->k];
    for (int entry = 0; entry < qp->normal.count && gap > 0; entry++) {
        const int position = qp->normal.index[entry];
        const int k = qp->at.member[position];
        const double rate = push->sign * qp->normal.value[position];
        if (fabs(rate) > SMALLEST_PIVOT) gap -= rate * ((rate > 0 ? qp->upper[k] : qp->lower[k]) - qp->at.value[k]);
    }
    return gap > 0;
}

/* Harris's two passes over multipliers that change at `factor` times `rates`. */
static Blocker ratio_test(Qp *qp, const Indexed *rates, double factor) {
    const QpIterate *at = &qp->at;
    double longest = INFINITY;
    int count = 0;
    for (int entry = 0; entry < rates->count; entry++) {
        const int position = rates->index[entry];
        const int k = at->member[position];
        const double rate = factor * rates->value[position];
        const Range range = dual_range(qp, k);
        const double room = rate > 0 ? range.high - at->dual[k] : at->dual[k] - range.low;
        if (room >= longest * fabs(rate) || fabs(rate) < SMALLEST_PIVOT || at->role[k] == ROLE_MOVING) continue;
        longest = smaller(longest, (larger(room, 0) + qp->dual_tolerance) / fabs(rate));
        qp->ratios[count] = larger(room, 0) / fabs(rate);
        qp->candidates[count++] = position;
    }
    Blocker best = {.k = -1, .step = INFINITY};
    double largest = 0;
    for (int c = 0; c < count; c++) {
        const double rate = factor * rates->value[qp->candidates[c]];
        if (qp->ratios[c] > longest || fabs(rate) <= largest) continue;
        largest = fabs(rate);
        best = (Blocker){at->member[qp->candidates[c]], rate > 0 ? 1 : -1, qp->ratios[c], largest};
    }
    return best;
}

static void update_duals(Qp *qp, const Indexed *rates, double step) {
    for (int entry = 0; entry < rates->count; entry++) {
        const int position = rates->index[entry];
        qp->at.dual[qp->at.member[position]] += step * rates->value[position];
    }
}

/* Forrest and Goldfarb's dual Devex weights, from the direction along which `entering` reaches its bound. */
static void update_edge_weights(Qp *qp, int entering) {
    double *weight = qp->at.edge_weight;
    const Indexed *direction = &qp->direction;
    const double factor = weight[entering] / (direction->value[entering] * direction->value[entering]);
    for (int entry = 0; entry < direction->count; entry++) {
        const int k = direction->index[entry];
        weight[k] = larger(weight[k], factor * direction->value[k] * direction->value[k]);
    }
    if (factor > 1e8) {
        for (int k = 0; k < qp->total; k++) weight[k] = 1;
    }
}

/* Member k's multiplier has run out, and moving k costs no curvature: the pushed constraint reaches its bound with no
 * further change of the multipliers. */
static QpStatus slide_to_bound(Qp *qp, const Push *push, int k, Border border, bool moves_others) {
    QpIterate *at = &qp->at;
    const double pivot = qp->normal.value[at->position[k]];
    qp_follow_border(qp, k, border);
    qp_add_row_rates(qp);
    const double rate = qp->direction.value[push->k];
    if (fabs(rate) < SMALLEST_PIVOT / 100 || (!moves_others && !(rate / pivot > 0.5))) return qp_recover(qp);
    qp_move(qp, (bound_value(qp, push->k, push->bound) - at->value[push->k]) / rate);
    at->edge_weight[k] = 1;
    update_edge_weights(qp, push->k);
    if (!moves_others) {
        if (fabs(rate - pivot) > PIVOT_MISMATCH * fabs(pivot)) qp_distrust(qp);
        return qp_exchange(qp, k, push->k, push->bound);
    }
    const QpStatus status = qp_release(qp, k, border.curvature);
    return status == QP_CONTINUE ? qp_enter_for_moving(qp, push->k, push->bound) : status;
}

/* How things change as the push grows, with the working set as it is. */
typedef struct {
    const Indexed *dual_rates;
    double dual_factor;
    bool moves; /* the MOVING members give way, along the direction */
    double length, closing_rate;
} Stage;

static Stage plan_stage(Qp *qp, const Push *push) {
    Stage stage = {.dual_rates = &qp->normal, .dual_factor = -push->sign};
    stage.moves = qp_gather_reduced_rates(qp, SMALLEST_PIVOT);
    if (!stage.moves) return stage;
    const NewtonMove move = qp_newton_move(qp, qp->reduced_rates);
    stage.length = push->sign * move.length;
    stage.closing_rate = move.rate * move.length;
    if (qp_multiply_direction(qp)) {
        /* The multipliers change by inverse(B) (W * step - sign * normal). */
        double *product = qp->product.value;
        const double factor = -1 / move.length;
        if (push->k < qp->n) {
            product[push->k] += factor;
        } else {
            sparse_add(product, factor, sparse_row(&qp->rows, push->k - qp->n));
        }
        basis_solve(&qp->basis, &qp->product, -factor);
        stage.dual_rates = &qp->product;
        stage.dual_factor = stage.length;
    }
    return stage;
}

static void advance(Qp *qp, Push *push, const Stage *stage, double step) {
    if (step == 0) return;
    const double gap = gap_of(qp, push);
    update_duals(qp, stage->dual_rates, step * stage->dual_factor);
    if (stage->moves) {
        qp_add_row_rates(qp);
        qp_move(qp, step * stage->length);
    }
    push->force += step;
    qp->rise += step * (gap - 0.5 * step * stage->closing_rate);
}

/* The multiplier with which the pushed constraint joins the working set. */
static double final_dual(const Qp *qp, const Push *push) {
    const int side = qp->at.side[push->k];
    return push->sign * push->force - (side == 0 ? 0 : side * qp->weight[push->k]);
}

static QpStatus report_ray(Qp *qp, const Push *push) {
    qp->ray_constraint = push->k;
    qp->ray_sign = push->sign;
    return QP_INCONSISTENT;
}

/* A miss that is hardly above the tolerance is not worth a ray or a bad pivot. It is tolerated until the constraint's
 * bounds are next set. */
static bool forgive(Qp *qp, const Push *push) {
    const int k = push->k;
    const double allowance = FORGIVABLE * qp->tolerance[k];
    if (gap_of(qp, push) >= allowance || qp->trial.running) return false;
    (push->sign > 0 ? qp->at.floor : qp->at.ceiling)[k] = bound_value(qp, k, push->bound) - push->sign * allowance;
    return true;
}

static QpStatus push_to_bound(Qp *qp, Push push) {
    QpIterate *at = &qp->at;
    qp_solve_normal(qp, push.k);
    if (qp->control.stop_at_ray && at->side[push.k] == 0 && is_out_of_reach(qp, &push)) {
        return forgive(qp, &push) ? QP_CONTINUE : report_ray(qp, &push);
    }
    for (;;) {
        const Stage stage = plan_stage(qp, &push);
        const Blocker blocker = ratio_test(qp, stage.dual_rates, stage.dual_factor);
        const double to_bound = stage.moves ? gap_of(qp, &push) / stage.closing_rate : INFINITY;
        const double to_weight = larger(0, qp->weight[push.k] - push.force);
        const double step = smaller(blocker.step, smaller(to_bound, to_weight));
        const bool tiny_pivot = !stage.moves && blocker.rate < DOUBTFUL_PIVOT && step < to_weight;
        if ((step == INFINITY || tiny_pivot) && push.force == 0 && forgive(qp, &push)) return QP_CONTINUE;
        if (step == INFINITY) return report_ray(qp, &push);
        if (!(step >= 0)) return QP_FAILED;
        advance(qp, &push, &stage, step);
        qp->stalled = push.force > 0 ? 0 : qp->stalled + 1;
        const double dual = final_dual(qp, &push);
        if (step == to_bound) {
            at->dual[push.k] = dual;
            return qp_enter_for_moving(qp, push.k, push.bound);
        }
        if (step == to_weight) {
            set_side(qp, push.k, at->side[push.k] - push.sign);
            return QP_CONTINUE;
        }
        const Border border = qp_border(qp, blocker.k);
        /* A plain exchange leaves Z as it is, so negative curvature on the way does no harm unless it cycles. */
        if (border.curve == CURVE_NEGATIVE && (stage.moves || ++qp->forced_exchanges > qp->n)) return QP_NONCONVEX;
        set_side(qp, blocker.k, side_after_release(qp, blocker.k, blocker.sign));
        at->role[blocker.k] = ROLE_HELD;
        if (border.curve != CURVE_POSITIVE) {
            at->dual[push.k] = dual;
            return slide_to_bound(qp, &push, blocker.k, border, stage.moves);
        }
        const QpStatus status = qp_release(qp, blocker.k, border.curvature);
        if (status != QP_CONTINUE) return status;
        if (at->reduced.size % 64 == 0 && limits_reached(qp->control.limits)) return QP_STOPPED;
    }
}

QpStatus qp_run_dual(Qp *qp) {
    QpIterate *at = &qp->at;
    if (!qp->trial.running) shift_costs(qp, 0);
    qp->stalled = 0;
    qp->rise = 0;
    if (!qp->trial.running) memset(qp->visits, 0, (size_t)qp->total);
    for (int k = choose_violated(qp); k >= 0; k = choose_violated(qp)) {
        /* A trial is undone by dropping updates, so it cannot take new factors. */
        const bool trial = qp->trial.running;
        if (trial && (qp->rise >= qp->trial.enough || qp->basis_stale || qp->reduced_stale)) return QP_STOPPED;
        if (!qp_count_pivot(qp)) return QP_STOPPED;
        QpStatus status = trial ? QP_CONTINUE : qp_renew_factors(qp);
        if (status != QP_CONTINUE) return status;
        if (!trial && ++qp->visits[k] > MOST_PUSHES) return QP_FAILED;
        const int sign = at->value[k] < at->floor[k] ? 1 : -1;
        const Role bound = bound_ahead(qp, k, -sign);
        if (at->role[k] == ROLE_AT_LOWER || at->role[k] == ROLE_AT_UPPER) {
            at->drift = INFINITY; /* such a member strays only by rounding error */
            return QP_RESTART;
        }
        status = push_to_bound(qp, (Push){k, sign, bound, 0});
        if (status != QP_CONTINUE) return status;
        if (at->drift > RUINOUS_DRIFT && at->drift < INFINITY) return QP_FAILED;
        if (qp->stalled >= STALL_BEFORE_PERTURBING) {
            shift_costs(qp, PERTURBATION * qp->dual_tolerance);
            qp->stalled = 0;
        }
    }
    return QP_CONTINUE;
}
