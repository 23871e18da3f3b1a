#include "bnb/history.h"

#include "base/error.h"
#include "base/numeric.h"

/* In a product, a factor counts as at least this share of the average. */
static const double SMALLEST_FACTOR = 1e-2;
/* Stands for the average until some branching has gained anything. */
static const double SMALLEST_GAIN = 1e-6;
static const double CLOSED_WEIGHT = 1e-4;

pollard_code history_create(History *history, int variables) {
    *history = (History){.variables = variables};
    history->records = ARENA_NEW(&history->arena, Record, 2 * (size_t)variables);
    return history->records ? POLLARD_OK : fail_memory();
}

void history_destroy(History *history) {
    arena_free(&history->arena);
}

void history_copy(History *to, const History *from) {
    memcpy(to->records, from->records, 2 * (size_t)from->variables * sizeof *to->records);
    to->total = from->total;
}

void record_add_news(Record *to, const Record *later, const Record *earlier) {
    to->gain += later->gain - earlier->gain;
    to->gains += later->gains - earlier->gains;
    to->closed += later->closed - earlier->closed;
    to->children += later->children - earlier->children;
}

static Record *record_of(const History *history, int variable, double shift) {
    return &history->records[2 * (size_t)variable + (shift > 0)];
}

void history_observe_gain(History *history, int variable, double shift, double gain) {
    const double unit_gain = larger(gain, 0) / fabs(shift);
    if (!isfinite(unit_gain)) return;
    Record *record = record_of(history, variable, shift);
    record->gain += unit_gain;
    record->gains++;
    history->total.gain += unit_gain;
    history->total.gains++;
}

void history_observe_child(History *history, int variable, double shift, bool closed) {
    Record *record = record_of(history, variable, shift);
    record->closed += closed;
    record->children++;
    history->total.closed += closed;
    history->total.children++;
}

static double average_gain(const History *history) {
    return history->total.gain > 0 ? history->total.gain / history->total.gains : SMALLEST_GAIN;
}

double history_expected_gain(const History *history, int variable, double shift) {
    const Record *record = record_of(history, variable, shift);
    return fabs(shift) * (record->gains > 0 ? record->gain / record->gains : average_gain(history));
}

double history_observations(const History *history, int variable) {
    return smaller(record_of(history, variable, -1)->gains, record_of(history, variable, 1)->gains);
}

/* The product of both directions against the average, mapped into [0, 1). */
static double product_score(double down, double up, double average) {
    if (average <= 0) return 0;
    const double product = larger(down / average, SMALLEST_FACTOR) * larger(up / average, SMALLEST_FACTOR);
    return product / (1 + product);
}

static double closed_share(const Record *record) {
    return record->closed / larger(record->children, 1);
}

double history_score(const History *history, int variable, double down_gain, double up_gain) {
    const Record *down = record_of(history, variable, -1);
    const Record *up = record_of(history, variable, 1);
    return product_score(down_gain, up_gain, average_gain(history)) +
           CLOSED_WEIGHT * product_score(closed_share(down), closed_share(up), closed_share(&history->total));
}
