/* Lets the long loops that read and prepare a model poll the limits without reading the clock at every turn. */
#ifndef MODEL_PROGRESS_H
#define MODEL_PROGRESS_H

#include "base/error.h"
#include "base/limits.h"

enum { WORK_BETWEEN_POLLS = 16384 };

typedef struct {
    Limits *limits; /* may be NULL */
    long work;
} Progress;

/* Counts `work` small steps, and tells whether to stop. */
static inline bool progress_stopped(Progress *progress, long work) {
    progress->work += work;
    if (progress->work < WORK_BETWEEN_POLLS) return false;
    if (progress->limits && limits_reached(progress->limits)) return true;
    progress->work = 0;
    return false;
}

static inline pollard_code fail_stopped(const Progress *progress) {
    return FAIL(POLLARD_ERROR_STOPPED, "%s before the model was ready",
                progress->limits->reached == POLLARD_LIMIT_TIME ? "the time limit was reached" : "interrupted");
}

static inline pollard_code progress_check(Progress *progress, long work) {
    return progress_stopped(progress, work) ? fail_stopped(progress) : POLLARD_OK;
}

#endif
