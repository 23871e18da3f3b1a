/* A host without a tree. It fails the test if a point that it is offered is not feasible. */
#ifndef TESTS_HEURISTICS_TEST_HOST_H
#define TESTS_HEURISTICS_TEST_HOST_H

#include "heuristics/host.h"

enum { TEST_HOST_VARIABLES = 32 };

typedef struct {
    Host host;
    pollard_model *model;
    Options options;
    Limits limits;
    Problem check;
    double value, x[TEST_HOST_VARIABLES];
    double relaxed[TEST_HOST_VARIABLES];
} TestHost;

/* Takes over the model, and solves its relaxation. */
void test_host_open(TestHost *test, pollard_model *model);
void test_host_close(TestHost *test);

/* Cold, into `relaxed`. */
void test_host_relax(TestHost *test);
void test_host_set_best(TestHost *test, const double *x);

#endif
