#include "nlp/lp/glpk_guard.h"

#include "base/error.h"

#include <setjmp.h>
#include <string.h>

/* GLPK keeps one environment per thread, and this mirrors it. */
static _Thread_local struct {
    unsigned long generation; /* rises when an error destroys the environment */
    bool is_ours;             /* the host was not using GLPK on this thread before us */
    char complaint[160];      /* the first line that GLPK tried to print */
} environment;

static int swallow_output(void *data, const char *text) {
    (void)data;
    if (environment.complaint[0] == '\0') {
        const size_t length = strcspn(text, "\n");
        const size_t kept = length < sizeof environment.complaint ? length : sizeof environment.complaint - 1;
        memcpy(environment.complaint, text, kept);
        environment.complaint[kept] = '\0';
    }
    return 1;
}

/* GLPK aborts the process if this returns. */
static void escape(void *target) {
    longjmp(*(jmp_buf *)target, 1);
}

bool guard_is_usable(Lp *lp) {
    if (lp->fault == POLLARD_OK && lp->generation != environment.generation) {
        lp->fault = FAIL(POLLARD_ERROR_DEPENDENCY, "GLPK lost a linear program after an error in another");
    }
    return lp->fault == POLLARD_OK;
}

void guard_run(Lp *lp, void (*work)(Lp *lp, void *data), void *data) {
    if (!guard_is_usable(lp)) return;
    jmp_buf target;
    if (setjmp(target) != 0) {
        glp_free_env();
        environment.generation++;
        lp->fault = FAIL(POLLARD_ERROR_DEPENDENCY, "GLPK failed: %s", environment.complaint);
        return;
    }
    environment.complaint[0] = '\0';
    /* Errors are printed even with the terminal off; only the hook stops that. */
    const int terminal = glp_term_out(GLP_OFF);
    glp_term_hook(swallow_output, NULL);
    glp_error_hook(escape, &target);
    work(lp, data);
    glp_error_hook(NULL, NULL);
    glp_term_hook(NULL, NULL);
    glp_term_out(terminal);
}

static void create_problem(Lp *lp, void *data) {
    (void)data;
    lp->problem = glp_create_prob();
}

void guard_open(Lp *lp) {
    enum { NEWLY_MADE = 0, ALREADY_THERE = 1 };
    const int outcome = glp_init_env();
    lp->generation = environment.generation;
    if (outcome == NEWLY_MADE) environment.is_ours = true;
    if (outcome != NEWLY_MADE && outcome != ALREADY_THERE) {
        lp->fault = FAIL(POLLARD_ERROR_DEPENDENCY, "GLPK cannot start");
    }
    guard_run(lp, create_problem, NULL);
}

void guard_close(Lp *lp) {
    if (!lp->problem || lp->generation != environment.generation) return;
    glp_delete_prob(lp->problem);
    int blocks = 0;
    glp_mem_usage(&blocks, NULL, NULL, NULL);
    /* Nothing else would free the environment when the thread ends. */
    if (blocks == 0 && environment.is_ours) {
        glp_free_env();
        environment.is_ours = false;
    }
}
