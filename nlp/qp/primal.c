/* Primal steps, from a point where every constraint is on its piece: Newton steps for the MOVING members, and the
 * release of a member whose multiplier is out of range. A step passes the breakpoints of the l1 terms for as long as
 * the objective keeps falling. */
#include "nlp/qp/state.h"

static const double SMALLEST_RATE = 1e-9; /* of the direction's largest entry */
static const double LARGEST_ERROR = 1e-3; /* in the released member's own rate, which is 1 */
static const double LONGEST_STEP = 1e30;
enum { STALL_BEFORE_RANDOM_PRICING = 30, MOST_NEWTON_REPEATS = 2, FREE_RELEASES = 2 };

/* The objective along the direction, and which way the direction is followed. */
typedef struct {
    double slope, curvature;
    int sign;
} Line;

typedef struct {
    int k, sign;
    double step;
} Breakpoint;

/* Rounding error can lead round a cycle in which every step seems to gain. So a member that keeps coming back needs an
 * ever larger excess. */
static bool is_worth_releasing(const Qp *qp, int k, double excess) {
    return qp->visits[k] <= FREE_RELEASES || excess > ldexp(qp->dual_tolerance, 2 * (qp->visits[k] - FREE_RELEASES));
}

/* The member whose multiplier is furthest out of its range, or -1. */
static int choose_member(Qp *qp, double *excess) {
    QpIterate *at = &qp->at;
    int best = -1;
    double best_score = 0;
    for (int position = 0; position < qp->n; position++) {
        const int k = at->member[position];
        const Range range = dual_range(qp, k);
        const double outside = at->dual[k] - clamp(at->dual[k], range.low, range.high);
        if (fabs(outside) <= qp->dual_tolerance || at->role[k] == ROLE_MOVING) continue;
        if (!is_worth_releasing(qp, k, fabs(outside))) continue;
        /* A random choice cannot cycle for ever. */
        const double score =
            qp->stalled < STALL_BEFORE_RANDOM_PRICING ? fabs(outside) : random_between(&qp->random, 1, 2);
        if (score > best_score) best = k, best_score = score, *excess = outside;
    }
    return best;
}

/* Harris's two passes: the constraint that ends its piece first, if that is before `limit`. */
static Breakpoint first_breakpoint(Qp *qp, int sign, double limit, double smallest_rate) {
    const QpIterate *at = &qp->at;
    const Indexed *direction = &qp->direction;
    double longest = limit;
    int count = 0;
    for (int entry = 0; entry < direction->count; entry++) {
        const int k = direction->index[entry];
        const double rate = sign * direction->value[k];
        const double room = larger(0, rate > 0 ? at->ceiling[k] - at->value[k] : at->value[k] - at->floor[k]);
        if (fabs(rate) < smallest_rate || room - qp->tolerance[k] >= longest * fabs(rate)) continue;
        if (at->role[k] != ROLE_OUT && at->role[k] != ROLE_MOVING) continue;
        longest = smaller(longest, room / fabs(rate));
        qp->ratios[count] = larger(0, room - qp->tolerance[k]) / fabs(rate);
        qp->candidates[count++] = k;
    }
    Breakpoint best = {.k = -1};
    double largest = 0;
    for (int c = 0; longest < limit && c < count; c++) {
        const double rate = sign * direction->value[qp->candidates[c]];
        if (qp->ratios[c] > longest || fabs(rate) <= largest) continue;
        largest = fabs(rate);
        best = (Breakpoint){qp->candidates[c], rate > 0 ? 1 : -1, qp->ratios[c]};
    }
    return best;
}

/* Minimises the objective along the direction. Sets *stationary if the working set and the pieces stayed the same. */
static QpStatus follow_line(Qp *qp, Line line, bool *stationary) {
    const Indexed *direction = &qp->direction;
    double largest = 0;
    for (int entry = 0; entry < direction->count; entry++) {
        largest = larger(largest, fabs(direction->value[direction->index[entry]]));
    }
    for (*stationary = true;; *stationary = false) {
        const double minimiser = line.curvature > 0 ? -line.slope / line.curvature : INFINITY;
        const Breakpoint next = first_breakpoint(qp, line.sign, minimiser, SMALLEST_RATE * largest);
        if (next.k < 0) {
            if (!(minimiser * largest < LONGEST_STEP)) return QP_UNBOUNDED;
            qp_move(qp, line.sign * minimiser);
            qp->stalled = 0;
            return QP_CONTINUE;
        }
        const double jump = qp->weight[next.k] * fabs(direction->value[next.k]);
        if (line.slope + line.curvature * next.step + jump < -qp->dual_tolerance) {
            line.slope += jump;
            set_side(qp, next.k, qp->at.side[next.k] + next.sign);
            continue;
        }
        *stationary = false;
        qp->stalled = next.step > 0 ? 0 : qp->stalled + 1;
        qp_move(qp, line.sign * next.step);
        qp_solve_normal(qp, next.k);
        return qp_enter_for_moving(qp, next.k, bound_ahead(qp, next.k, next.sign));
    }
}

static QpStatus take_newton_step(Qp *qp, bool *stationary) {
    const NewtonMove move = qp_newton_move(qp, qp->reduced_rates);
    if (!(move.length > 0 && move.length < INFINITY)) return QP_FAILED;
    qp_add_row_rates(qp);
    return follow_line(qp, (Line){-move.rate, move.rate / move.length, -1}, stationary);
}

static QpStatus release_member(Qp *qp, int k, double excess, bool *stationary) {
    const int sign = excess > 0 ? 1 : -1;
    qp->visits[k] += qp->visits[k] < UINT8_MAX;
    const Border border = qp_border(qp, k);
    if (border.curve == CURVE_NEGATIVE) return QP_NONCONVEX;
    qp_follow_border(qp, k, border);
    qp_add_row_rates(qp);
    if (!(fabs(qp->direction.value[k] - 1) < LARGEST_ERROR)) return qp_recover(qp);
    set_side(qp, k, side_after_release(qp, k, sign));
    QpStatus status = qp_release(qp, k, border.curvature);
    if (status == QP_CONTINUE) status = follow_line(qp, (Line){-fabs(excess), border.curvature, -sign}, stationary);
    if (status != QP_CONTINUE) {
        /* R may be singular now, and k may be off its bound's piece. */
        qp->reduced_stale = true;
        if (qp->at.role[k] != ROLE_OUT) qp->at.role[k] = ROLE_HELD;
    }
    return status;
}

/* Copies the MOVING members' multipliers to reduced_rates, and returns the largest. */
static double gather_reduced_gradient(Qp *qp) {
    const QpIterate *at = &qp->at;
    for (int s = 0; s < at->reduced.size; s++) qp->reduced_rates[s] = at->dual[at->moving[s]];
    return vector_max_norm(qp->reduced_rates, at->reduced.size);
}

/* Keeps the suspects that are outside their piece. */
static void drop_cleared_suspects(Qp *qp) {
    int kept = 0;
    for (int s = 0; s < qp->suspect_count; s++) {
        const int k = qp->suspects[s];
        qp->suspects[kept] = k;
        kept += qp->is_suspect[k] = is_outside(&qp->at, k);
    }
    qp->suspect_count = kept;
}

QpStatus qp_run_primal(Qp *qp) {
    qp->stalled = 0;
    memset(qp->visits, 0, (size_t)qp->total);
    for (int repeats = 0;;) {
        QpStatus status = qp_renew_factors(qp);
        if (status != QP_CONTINUE) return status;
        qp_compute_duals(qp);
        double excess = 0;
        const bool newton = repeats < MOST_NEWTON_REPEATS && gather_reduced_gradient(qp) > qp->dual_tolerance;
        const int k = newton ? -1 : choose_member(qp, &excess);
        if (!newton && k < 0) break;
        if (!qp_count_pivot(qp)) return QP_STOPPED;
        bool stationary = false;
        status = newton ? take_newton_step(qp, &stationary) : release_member(qp, k, excess, &stationary);
        if (status != QP_CONTINUE) return status;
        repeats = stationary ? (newton ? repeats : 0) + 1 : 0;
    }
    drop_cleared_suspects(qp);
    return QP_OPTIMAL;
}
