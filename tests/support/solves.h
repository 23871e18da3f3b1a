/* Options, solvers and searches from settings such as "nlp=sqp propagate=off". An error fails the test. */
#ifndef TESTS_SUPPORT_SOLVES_H
#define TESTS_SUPPORT_SOLVES_H

#include <pollard/pollard.h>

pollard_options *options_from(const char *settings);
pollard_solver *solver_with(const pollard_model *model, const char *settings);
/* A search that has run. */
pollard_search *searched(const pollard_model *model, const char *settings);

/* An interrupt callback that counts the int down, and interrupts once it is negative. */
bool interrupt_after(void *polls);

#endif
