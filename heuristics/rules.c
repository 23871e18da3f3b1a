#include "heuristics/rules.h"

/* Rounding a variable that is this near its target changes too little to be worth a solve. */
static const double IDLE_DISTANCE = 0.01, IDLE_FACTOR = 0.01;
/* Beyond this distance from 1/2 the fraction decides the direction, whatever the pseudocosts say. */
static const double PLAIN_FRACTION = 0.2;
static const double LEAST_GAIN = 1e-6;

typedef struct {
    double score; /* positive; the largest wins */
    bool up;
} Rating;

static Rating rate_by_distance(double fraction, bool up) {
    const double distance = up ? 1 - fraction : fraction;
    return (Rating){(1 - distance) * (distance < IDLE_DISTANCE ? IDLE_FACTOR : 1), up};
}

static Rating rate_by_gains(const Workspace *workspace, Rule rule, int variable, double fraction) {
    const Host *host = &workspace->host;
    const double least = LEAST_GAIN * larger(1, fabs(workspace->objective));
    const double down_gain = least + host->expected_gain(host->data, variable, -fraction);
    const double up_gain = least + host->expected_gain(host->data, variable, 1 - fraction);
    const bool up = fabs(fraction - 0.5) > PLAIN_FRACTION ? fraction > 0.5 : up_gain <= down_gain;
    if (rule == RULE_BRANCHING) return (Rating){sqrt(down_gain * up_gain), up};
    return (Rating){rate_by_distance(fraction, up).score * sqrt(up ? down_gain / up_gain : up_gain / down_gain), up};
}

static Rating rate(const Workspace *workspace, Rule rule, int variable) {
    const double value = workspace->x[variable];
    const double fraction = value - floor(value);
    switch (rule) {
    case RULE_NEAREST: return rate_by_distance(fraction, fraction >= 0.5);
    case RULE_UP: return (Rating){fraction, true};
    case RULE_GUIDED: return rate_by_distance(fraction, workspace->best.x[variable] > value);
    default: return rate_by_gains(workspace, rule, variable, fraction);
    }
}

Move rule_choose(Workspace *workspace, Rule rule, double noise) {
    Move move = {.variable = -1};
    double best_score = 0;
    for (int k = 0; k < workspace->integer_count; k++) {
        const int j = workspace->integers[k];
        if (!is_fractional(workspace->x[j])) continue;
        const Rating rating = rate(workspace, rule, j);
        const double score = rating.score * random_between(&workspace->random, 1 - noise, 1);
        if (move.variable >= 0 && !(score > best_score)) continue;
        best_score = score;
        move = (Move){j, floor(workspace->x[j]), rating.up};
    }
    return move;
}
