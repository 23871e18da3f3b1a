/* pollard replay: the node solver alone, driven as a host's tree would drive it. */
#include "cli/class_table.h"
#include "cli/json.h"
#include "cli/node_walk.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TRACE_VERSION = 1 };

typedef struct {
    pollard_status verdict;
    pollard_decider decider;
    int iterations;
    double objective, bound, pivots, seconds;
} Outcome;

typedef struct {
    const Command *command;
    NodeFile file;
    pollard_solver *solver;
    Outcome *outcomes;
    long solved;
    pollard_limit limit; /* what ended the replay early */
} Replay;

static ExitCode read_nodes(Replay *replay, const pollard_model *model) {
    const char *path = replay->command->nodes_path;
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!stream) return complain(EXIT_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    const bool read = node_file_read(stream, model, &replay->file);
    if (stream != stdin) fclose(stream);
    if (read) return EXIT_DONE;
    if (replay->file.error_line == 0) return complain(EXIT_BAD_INPUT, "%s: %s", path, replay->file.error);
    return complain(EXIT_BAD_INPUT, "%s:%ld: %s", path, replay->file.error_line, replay->file.error);
}

static double pivots_so_far(const pollard_solver *solver) {
    return pollard_statistics_get(pollard_solver_statistics(solver), "pivots");
}

static pollard_code solve_next(Replay *replay, NodeWalk *walk, Outcome *outcome) {
    pollard_solver *solver = replay->solver;
    const pollard_warm_start *warm_start = node_walk_advance(walk);
    const double recorded = replay->file.nodes[walk->current].cutoff;
    const double cutoff = replay->command->ignore_cutoffs || isinf(recorded) ? NAN : recorded;
    const double pivots_before = pivots_so_far(solver);

    const double started = seconds_now();
    pollard_code code = pollard_solver_solve(solver, walk->lower, walk->upper, cutoff, warm_start);
    if (code != POLLARD_OK) return code;
    const pollard_status verdict = pollard_solver_verdict(solver);
    if (verdict == POLLARD_OPTIMAL || verdict == POLLARD_LOCALLY_OPTIMAL) code = node_walk_save(walk, solver);
    const double seconds = seconds_now() - started;

    *outcome = (Outcome){.verdict = verdict,
                         .decider = pollard_solver_decider(solver),
                         .iterations = pollard_solver_iterations(solver),
                         .objective = pollard_solver_objective(solver),
                         .bound = pollard_solver_bound(solver),
                         .pivots = pivots_so_far(solver) - pivots_before,
                         .seconds = seconds};
    return code;
}

/* The solver gives each node the whole time limit, so the limit of the whole replay comes through its interrupt. */
static bool must_stop(void *deadline) {
    return was_interrupted() || seconds_now() >= *(const double *)deadline;
}

/* The iteration limit belongs to a node, and not to the replay. */
static bool was_cut_short(const Replay *replay) {
    if (replay->solved < replay->file.count) return true;
    return replay->solved > 0 && pollard_solver_verdict(replay->solver) == POLLARD_LIMIT &&
           pollard_solver_limit(replay->solver) != POLLARD_LIMIT_ITERATIONS;
}

static ExitCode solve_all(Replay *replay, const pollard_model *model, double *deadline) {
    pollard_options *options = replay->command->options;
    if (check(pollard_options_get_number(options, "time_limit", deadline)) != EXIT_DONE) return EXIT_BAD_INPUT;
    *deadline += replay->command->started;
    if (isfinite(*deadline)) pollard_options_set_interrupt(options, must_stop, deadline);

    replay->outcomes = calloc((size_t)replay->file.count + 1, sizeof *replay->outcomes);
    if (!replay->outcomes) return complain_of_memory();
    NodeWalk walk;
    const bool ready = node_walk_create(&walk, model, &replay->file);
    ExitCode code = ready ? check(pollard_solver_create(model, options, &replay->solver)) : complain_of_memory();
    while (code == EXIT_DONE && replay->solved < replay->file.count && !must_stop(deadline)) {
        code = check(solve_next(replay, &walk, &replay->outcomes[replay->solved++]));
    }
    if (code == EXIT_DONE && was_cut_short(replay)) replay->limit = command_stop_reason();
    node_walk_destroy(&walk);
    return code;
}

static void print_cell(FILE *stream, double value) {
    fputc(',', stream);
    if (isfinite(value)) fprintf(stream, "%.17g", value);
}

static pollard_code print_trace(void *data, FILE *stream) {
    const Replay *replay = data;
    fputs("format,id,parent,verdict,decided_by,objective,bound,iterations,pivots,seconds\n", stream);
    for (long k = 0; k < replay->solved; k++) {
        const Outcome *outcome = &replay->outcomes[k];
        fprintf(stream, "%d,%ld,%ld,%s,%s", TRACE_VERSION, replay->file.nodes[k].id, replay->file.nodes[k].parent_id,
                pollard_status_name(outcome->verdict), pollard_decider_name(outcome->decider));
        print_cell(stream, outcome->objective);
        print_cell(stream, outcome->bound);
        fprintf(stream, ",%d,%.0f,%.9f\n", outcome->iterations, outcome->pivots, outcome->seconds);
    }
    return POLLARD_OK;
}

static ExitCode print_json(const Replay *replay) {
    Json json = json_start();
    json_limit(&json, replay->limit);
    json_statistics(&json, replay->solver ? pollard_solver_statistics(replay->solver) : NULL);
    cJSON *nodes = json_array(&json, json.root, "nodes");
    for (long k = 0; k < replay->solved; k++) {
        const Outcome *outcome = &replay->outcomes[k];
        cJSON *node = json_object(&json, nodes, NULL);
        json_number(&json, node, "id", (double)replay->file.nodes[k].id);
        json_text(&json, node, "verdict", pollard_status_name(outcome->verdict));
        json_text(&json, node, "decided_by", pollard_decider_name(outcome->decider));
        json_number(&json, node, "objective", outcome->objective);
        json_number(&json, node, "bound", outcome->bound);
        json_number(&json, node, "iterations", outcome->iterations);
        json_number(&json, node, "pivots", outcome->pivots);
        json_number(&json, node, "seconds", outcome->seconds);
    }
    return json_finish(&json);
}

static void print_summary(const Replay *replay, FILE *stream) {
    double seconds = 0;
    for (long k = 0; k < replay->solved; k++) seconds += replay->outcomes[k].seconds;
    fprintf(stream, "Replayed %ld of %ld nodes in %.4f seconds", replay->solved, replay->file.count, seconds);
    if (replay->limit != POLLARD_LIMIT_NONE) fprintf(stream, "; limit: %s", pollard_limit_name(replay->limit));
    fputc('\n', stream);
    if (replay->solved > 0) print_class_table(stream, pollard_solver_statistics(replay->solver));
}

static ExitCode report(Replay *replay) {
    const Command *command = replay->command;
    const char *trace = command->trace_path;
    const ExitCode written = trace ? check(pollard_write_file(trace, print_trace, replay)) : EXIT_DONE;
    if (!command->json || !command_is_quiet(command)) print_summary(replay, command_log(command));
    const ExitCode printed = command->json ? print_json(replay) : EXIT_DONE;
    return written != EXIT_DONE ? written : printed;
}

ExitCode run_replay(Command *command) {
    pollard_model *model = NULL;
    Replay replay = {.command = command};
    double deadline = INFINITY;
    ExitCode code = command_start(command, &model);
    if (!model) replay.limit = command_stop_reason();
    if (code == EXIT_DONE && model) code = read_nodes(&replay, model);
    if (code == EXIT_DONE && model) code = solve_all(&replay, model, &deadline);
    if (code == EXIT_DONE) code = report(&replay);
    pollard_solver_free(replay.solver);
    free(replay.outcomes);
    free(replay.file.nodes);
    pollard_model_free(model);
    return code;
}
