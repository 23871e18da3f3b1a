/* pollard solve, and the solve behind the AMPL protocol. */
#include "cli/answer.h"
#include "cli/node_file.h"

#include <math.h>

static void record_node(void *stream, long id, long parent, int variable, double lower, double upper, double cutoff) {
    const RecordedNode node = {
        .id = id, .parent_id = parent, .variable = variable, .lower = lower, .upper = upper, .cutoff = cutoff};
    node_file_print_node(stream, &node);
}

typedef struct {
    pollard_search *search;
    bool has_answer; /* even if the recording then cannot be written */
} Run;

/* `recording` may be NULL. */
static pollard_code run_search(void *data, FILE *recording) {
    Run *run = data;
    if (recording) {
        node_file_print_header(recording);
        pollard_search_set_node_callback(run->search, record_node, recording);
    }
    const pollard_code code = pollard_search_run(run->search);
    run->has_answer = code == POLLARD_OK;
    return code;
}

static void read_search(const pollard_search *search, Answer *answer) {
    answer->status = pollard_search_status(search);
    answer->limit = answer->status == POLLARD_LIMIT ? pollard_search_limit(search) : POLLARD_LIMIT_NONE;
    answer->objective = pollard_search_objective(search) + 0.0;
    answer->feasible = !isnan(answer->objective);
    if (isfinite(pollard_search_bound(search))) answer->bound = pollard_search_bound(search) + 0.0;
    const double distance = fabs(answer->objective - answer->bound);
    answer->gap = distance == 0 ? 0 : distance / fabs(answer->objective);
    answer->violation = pollard_search_violation(search);
    answer->convex = pollard_search_is_convex(search);
    answer->point = pollard_search_point(search);
    answer->row_multipliers = pollard_search_row_multipliers(search);
    answer->bound_multipliers = pollard_search_bound_multipliers(search);
    answer->nodes = pollard_search_nodes(search);
    answer->statistics = pollard_search_statistics(search);
    answer->iterations = pollard_statistics_get(answer->statistics, "iterations");
}

/* The answer is printed even if its file cannot be written, so that the work is not lost. */
static ExitCode report(const Command *command, const Answer *answer) {
    const ExitCode written = command->sol_path ? answer_write_sol(answer, command->sol_path, command->ampl) : EXIT_DONE;
    if (!command_is_quiet(command)) {
        Answer shown = *answer;
        if (command->ampl || command->json) shown.point = NULL; /* the client shows it */
        answer_print_summary(&shown, command_log(command), command->all_values);
    } else if (!command->json && !command->ampl) {
        char sentence[SENTENCE_SIZE];
        answer_sentence(answer, sentence);
        puts(sentence);
    }
    const ExitCode printed = command->json ? answer_print_json(answer) : EXIT_DONE;
    return written != EXIT_DONE ? written : printed;
}

static ExitCode search_model(Command *command, const pollard_model *model, Run *run) {
    ExitCode code = command_charge_time(command);
    if (code == EXIT_DONE) code = check(command->make_search(command, model, &run->search));
    if (code != EXIT_DONE) return code;
    return check(command->record_path ? pollard_write_file(command->record_path, run_search, run)
                                      : run_search(run, NULL));
}

ExitCode run_solve(Command *command) {
    pollard_model *model = NULL;
    Run run = {0};
    ExitCode code = command_start(command, &model);
    if (code == EXIT_DONE && model) code = search_model(command, model, &run);
    if (code == EXIT_DONE || run.has_answer) {
        Answer answer = {.model = model,
                         .status = POLLARD_LIMIT,
                         .limit = command_stop_reason(),
                         .objective = NAN,
                         .bound = NAN,
                         .gap = NAN,
                         .violation = NAN,
                         .seconds = seconds_now() - command->started};
        if (run.has_answer) read_search(run.search, &answer);
        const ExitCode reported = report(command, &answer);
        if (code == EXIT_DONE) code = reported;
    }
    pollard_search_free(run.search);
    pollard_model_free(model);
    return code;
}
