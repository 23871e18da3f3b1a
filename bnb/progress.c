#include "bnb/progress.h"

#include "base/limits.h"
#include "base/log.h"
#include "base/number.h"
#include "base/numeric.h"

/* The pause between lines is a share of the time so far, within these limits in seconds. */
static const double PAUSE_SHARE = 0.1, SHORTEST_PAUSE = 1, LONGEST_PAUSE = 10;
enum { LINES_PER_HEADING = 30, FIELD_SIZE = 32 };

static void describe_convexity(const Options *options, const Model *model) {
    if (model->convex) {
        log_line(options, LOG_NORMAL, "Convexity: proved");
        return;
    }
    const char *consequence = options->assume_convex ? "assumed, though" : "results are local, because";
    if (model->unproved_row != POLLARD_OBJECTIVE) {
        log_line(options, LOG_NORMAL, "Convexity: %s row %s is not proved convex", consequence,
                 pollard_model_row_name(model, model->unproved_row));
        return;
    }
    log_line(options, LOG_NORMAL, "Convexity: %s the objective is not proved %s", consequence,
             model->sense > 0 ? "convex" : "concave");
}

void progress_describe_model(const Options *options, const Model *model) {
    if (!log_wanted(options, LOG_NORMAL)) return;
    log_line(options, LOG_NORMAL, "Model: %d variables (%d integer), %d rows (%d nonlinear), %s a %s objective",
             model->variables, model->integers, model->rows, model->nonlinear_row_count,
             model->sense > 0 ? "minimising" : "maximising", model->objective_is_nonlinear ? "nonlinear" : "linear");
    if (model->sos.rows > 0) log_line(options, LOG_NORMAL, "Special ordered sets: %d", model->sos.rows);
    describe_convexity(options, model);
}

void progress_name_undefined(Incumbent *incumbent, const double *x, const char *where) {
    const Model *model = incumbent->user_model;
    if (!log_wanted(incumbent->options, LOG_NORMAL) || model->has_callbacks) return;
    for (int j = 0; j < model->variables; j++) incumbent->trial[j] = clamp(x[j], model->lower[j], model->upper[j]);
    if (problem_evaluate(&incumbent->check, incumbent->trial)) return;
    const int row = evaluator_failed_row(incumbent->check.evaluator);
    log_line(incumbent->options, LOG_NORMAL, "Warning: %s%s is undefined or overflows at %s",
             row == POLLARD_OBJECTIVE ? "the objective" : "row ",
             row == POLLARD_OBJECTIVE ? "" : pollard_model_row_name(model, row), where);
}

Progress progress_start(const Options *options, const Incumbent *incumbent, double started) {
    return (Progress){.options = options, .incumbent = incumbent, .started = started, .next_line = started};
}

bool progress_is_due(const Progress *progress) {
    return log_wanted(progress->options, LOG_NORMAL) &&
           (progress->incumbent->improvements > progress->shown_improvements || clock_now() >= progress->next_line);
}

static const char *format_value(char field[FIELD_SIZE], double value) {
    if (!isfinite(value)) return "-";
    number_format(field, FIELD_SIZE, "%.9g", value + 0.0);
    return field;
}

static const char *format_gap(char field[FIELD_SIZE], double best, double bound) {
    const double percent = best == bound ? 0 : 100 * (best - bound) / fabs(best);
    if (!isfinite(best) || !(percent < 1e4)) return "-";
    number_format(field, FIELD_SIZE, "%.2f%%", percent);
    return field;
}

void progress_show(Progress *progress, long nodes, long open_nodes, double bound) {
    const Options *options = progress->options;
    const Incumbent *incumbent = progress->incumbent;
    if (progress->lines++ % LINES_PER_HEADING == 0) {
        log_line(options, LOG_NORMAL, "%9s %10s %9s %16s %16s %9s  %s", "seconds", "nodes", "open", "best", "bound",
                 "gap", "found by");
    }
    const double now = clock_now();
    const double sense = incumbent->user_model->sense;
    const bool improved = incumbent->improvements > progress->shown_improvements;
    char best_field[FIELD_SIZE];
    char bound_field[FIELD_SIZE];
    char gap_field[FIELD_SIZE];
    log_line(options, LOG_NORMAL, "%9.2f %10ld %9ld %16s %16s %9s%s%s", now - progress->started,
             progress->earlier_nodes + nodes, open_nodes, format_value(best_field, sense * incumbent->value),
             format_value(bound_field, sense * bound), format_gap(gap_field, incumbent->value, bound),
             improved ? "  " : "", improved ? incumbent->source : "");
    progress->shown_improvements = incumbent->improvements;
    progress->next_line = now + clamp(PAUSE_SHARE * (now - progress->started), SHORTEST_PAUSE, LONGEST_PAUSE);
}

static bool beat(void *data) {
    Heartbeat *heartbeat = data;
    if (clock_now() >= heartbeat->progress->next_line + SHORTEST_PAUSE) {
        progress_show(heartbeat->progress, heartbeat->nodes, heartbeat->open_nodes, heartbeat->bound);
    }
    return heartbeat->interrupt && heartbeat->interrupt(heartbeat->interrupt_data);
}

void heartbeat_start(Heartbeat *heartbeat, Progress *progress, Limits *limits) {
    heartbeat->progress = progress;
    heartbeat->limits = limits;
    heartbeat->interrupt = limits->interrupt;
    heartbeat->interrupt_data = limits->interrupt_data;
    if (!log_wanted(progress->options, LOG_NORMAL)) return;
    limits->interrupt = beat;
    limits->interrupt_data = heartbeat;
}

void heartbeat_stop(Heartbeat *heartbeat) {
    heartbeat->limits->interrupt = heartbeat->interrupt;
    heartbeat->limits->interrupt_data = heartbeat->interrupt_data;
}
