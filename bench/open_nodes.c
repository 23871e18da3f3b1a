/* Measures the memory that open nodes take: searches a model of 200 variables until a million nodes are open, and
 * fails if the process then holds more than 500 MB.
 *
 *     ninja -C build bench/open_nodes && build/bench/open_nodes [NODES]
 *
 * The model is a market split with a squared penalty. Its relaxations reach 0 until very deep, so little is pruned.
 * Plunges would keep few nodes open, so every node goes through the queue. */
#include "base/error.h"
#include "base/random.h"
#include "bnb/worker.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

enum { VARIABLES = 200, ROWS = 4, BINARIES = VARIABLES - ROWS, MOST_MEGABYTES = 500 };

static pollard_code build_model(pollard_model **model) {
    pollard_builder *builder = NULL;
    TRY(pollard_builder_create(&builder));
    Random random = {1};
    for (int j = 0; j < BINARIES; j++) pollard_builder_add_variable(builder, NULL, 0, 1, true);
    for (int i = 0; i < ROWS; i++) {
        const int miss = pollard_builder_add_variable(builder, NULL, -INFINITY, INFINITY, false);
        const int row = pollard_builder_add_row(builder, NULL, 25 * BINARIES, 25 * BINARIES);
        for (int j = 0; j < BINARIES; j++) {
            pollard_builder_add_linear(builder, row, 1, &j, (double[]){random_between(&random, 0, 100)});
        }
        pollard_builder_add_linear(builder, row, 1, &miss, (double[]){1});
        const pollard_expression factor = pollard_builder_variable(builder, miss);
        pollard_builder_add_expression(
            builder, POLLARD_OBJECTIVE,
            pollard_builder_apply(builder, POLLARD_MULTIPLY, 2, (pollard_expression[]){factor, factor}));
    }
    const pollard_code code = pollard_builder_finish(builder, model);
    pollard_builder_free(builder);
    return code;
}

typedef struct {
    Options options;
    Limits limits;
    pollard_model *model;
    Incumbent incumbent;
    Tree tree;
    Worker worker;
} Benchmark;

static pollard_code search_until(Benchmark *benchmark, long open_nodes) {
    Options *options = &benchmark->options;
    *options = options_or_defaults(NULL);
    options->presolve = options->heuristics = false;
    benchmark->limits = limits_start(options);
    TRY(build_model(&benchmark->model));
    TRY(incumbent_create(&benchmark->incumbent, benchmark->model, options, &benchmark->limits));
    TRY(presolve_create(benchmark->model, options, &benchmark->limits, &benchmark->incumbent.presolve));
    TRY(incumbent_set_model(&benchmark->incumbent, benchmark->model));
    TRY(tree_create(&benchmark->tree, benchmark->model, options));
    Worker *worker = &benchmark->worker;
    TRY(worker_create(worker, &benchmark->tree, &benchmark->limits, &benchmark->incumbent));
    worker_add_root(worker, -INFINITY);
    while (worker_open_nodes(worker) > 0 && worker_open_nodes(worker) < open_nodes) {
        TRY(worker_step(worker));
        while (worker->dive_count > 0) queue_push(&worker->queue, &worker->dive[--worker->dive_count]);
    }
    return POLLARD_OK;
}

int main(int argc, char **argv) {
    const long open_nodes = argc > 1 ? strtol(argv[1], NULL, 10) : 1000000;
    Benchmark benchmark = {0};
    const Worker *worker = &benchmark.worker;
    if (search_until(&benchmark, open_nodes) != POLLARD_OK) fprintf(stderr, "%s\n", pollard_last_error());
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    const double megabytes = (double)usage.ru_maxrss / 1024;
    printf("%ld open nodes after %ld solved: %.0f MB in all, of which nodes %zu, paths %zu, warm starts %zu\n",
           worker_open_nodes(worker), worker->counts.nodes, megabytes, worker->queue.arena.bytes >> 20U,
           worker->paths.arena.bytes >> 20U, worker->starts.bytes >> 20U);
    const bool passed = worker_open_nodes(worker) >= open_nodes && megabytes <= MOST_MEGABYTES;
    worker_destroy(&benchmark.worker);
    tree_destroy(&benchmark.tree);
    incumbent_destroy(&benchmark.incumbent);
    pollard_model_free(benchmark.model);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
