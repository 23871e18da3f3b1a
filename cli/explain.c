/* pollard explain: why a model is infeasible, under the user's names. */
#include "cli/json.h"

#include <math.h>

typedef struct {
    const pollard_model *model; /* NULL if the reading was stopped, and then so is the explanation */
    pollard_explanation *explanation;
    pollard_status status;
    pollard_limit limit;
    int rows, bounds; /* in the set */
    double repair_size;
} Report;

static bool has_set(const Report *report) {
    return report->status == POLLARD_INFEASIBLE || report->status == POLLARD_LOCALLY_INFEASIBLE;
}

static void measure(Report *report) {
    const pollard_explanation *explanation = report->explanation;
    const double *repair = pollard_explanation_repair(explanation);
    report->status = pollard_explanation_status(explanation);
    report->limit = pollard_explanation_limit(explanation);
    for (int i = 0; i < pollard_model_rows(report->model); i++) {
        report->rows += pollard_explanation_has_row(explanation, i);
        if (repair) report->repair_size += fabs(repair[i]);
    }
    for (int j = 0; j < pollard_model_variables(report->model); j++) {
        report->bounds += pollard_explanation_has_lower(explanation, j) + pollard_explanation_has_upper(explanation, j);
    }
}

static void print_relation(const char *kind, const char *name, double lower, double upper) {
    if (lower == upper) {
        printf("  %-6s %s = %.10g\n", kind, name, lower + 0.0);
    } else if (isfinite(lower) && isfinite(upper)) {
        printf("  %-6s %.10g <= %s <= %.10g\n", kind, lower + 0.0, name, upper + 0.0);
    } else {
        printf("  %-6s %s %s %.10g\n", kind, name,
               isfinite(lower) ? ">=" : "<=", (isfinite(lower) ? lower : upper) + 0.0);
    }
}

static void print_members(const Report *report) {
    const pollard_model *model = report->model;
    for (int i = 0; i < pollard_model_rows(model); i++) {
        if (!pollard_explanation_has_row(report->explanation, i)) continue;
        print_relation("row", pollard_model_row_name(model, i), pollard_model_row_lower(model)[i],
                       pollard_model_row_upper(model)[i]);
    }
    for (int j = 0; j < pollard_model_variables(model); j++) {
        const bool lower = pollard_explanation_has_lower(report->explanation, j);
        const bool upper = pollard_explanation_has_upper(report->explanation, j);
        if (!lower && !upper) continue;
        print_relation("bound", pollard_model_variable_name(model, j),
                       lower ? pollard_model_lower(model)[j] : -INFINITY,
                       upper ? pollard_model_upper(model)[j] : INFINITY);
    }
}

static void print_repair(const Report *report) {
    const double *repair = pollard_explanation_repair(report->explanation);
    if (!repair) {
        puts("\nNo change of right-hand sides was found that repairs the model.");
        return;
    }
    const bool least = pollard_explanation_repair_is_least(report->explanation);
    printf("\nThe %s of right-hand sides that repairs the whole model is %.7g in all:\n\n",
           least ? "least change" : "smallest change found", report->repair_size);
    for (int i = 0; i < pollard_model_rows(report->model); i++) {
        if (repair[i] == 0) continue;
        printf("  %-6s %s by %.7g\n", repair[i] > 0 ? "raise" : "lower", pollard_model_row_name(report->model, i),
               fabs(repair[i]));
    }
}

static const char *describe_irreducibility(const Report *report) {
    if (pollard_explanation_is_irreducible(report->explanation)) {
        return "The set is irreducible: without any one member, the rest can hold.";
    }
    if (report->limit != POLLARD_LIMIT_NONE || report->status != POLLARD_INFEASIBLE) {
        return "The set is not known to be irreducible: some members may be needless.";
    }
    return "The set is not known to be irreducible: some members stay because no proof was found without them.";
}

static void print_text(const Report *report) {
    if (has_set(report)) {
        printf("%s: %d row%s and %d bound%s %s\n\n",
               report->status == POLLARD_INFEASIBLE ? "Infeasible (proved)" : "Locally infeasible (not proved)",
               report->rows, report->rows == 1 ? "" : "s", report->bounds, report->bounds == 1 ? "" : "s",
               report->status == POLLARD_INFEASIBLE ? "cannot hold together." : "were not met by any point tried.");
        print_members(report);
        puts(pollard_explanation_needs_integrality(report->explanation) ? "\nIntegrality is part of the cause."
                                                                        : "\nIntegrality is no part of the cause.");
        puts(describe_irreducibility(report));
        print_repair(report);
    } else {
        puts(report->status == POLLARD_OPTIMAL ? "The model is feasible, so there is nothing to explain."
                                               : "Whether the model is feasible stayed undecided.");
    }
    if (report->limit != POLLARD_LIMIT_NONE) printf("\nStopped by a limit: %s.\n", pollard_limit_name(report->limit));
}

static void add_bound(Json *json, cJSON *bounds, const Report *report, int variable, const char *side, double value) {
    cJSON *bound = json_object(json, bounds, NULL);
    json_number(json, bound, "index", variable);
    json_text(json, bound, "name", pollard_model_variable_name(report->model, variable));
    json_text(json, bound, "side", side);
    json_number(json, bound, "value", value);
}

static cJSON *add_row(Json *json, cJSON *rows, const Report *report, int row) {
    cJSON *entry = json_object(json, rows, NULL);
    json_number(json, entry, "index", row);
    json_text(json, entry, "name", pollard_model_row_name(report->model, row));
    return entry;
}

static void add_members(Json *json, const Report *report) {
    const pollard_model *model = report->model;
    cJSON *rows = json_array(json, json->root, "rows");
    cJSON *bounds = json_array(json, json->root, "bounds");
    if (!has_set(report)) return;
    for (int i = 0; i < pollard_model_rows(model); i++) {
        if (pollard_explanation_has_row(report->explanation, i)) add_row(json, rows, report, i);
    }
    for (int j = 0; j < pollard_model_variables(model); j++) {
        if (pollard_explanation_has_lower(report->explanation, j)) {
            add_bound(json, bounds, report, j, "lower", pollard_model_lower(model)[j]);
        }
        if (pollard_explanation_has_upper(report->explanation, j)) {
            add_bound(json, bounds, report, j, "upper", pollard_model_upper(model)[j]);
        }
    }
}

static void add_repair(Json *json, const Report *report) {
    const double *changes = has_set(report) ? pollard_explanation_repair(report->explanation) : NULL;
    if (!changes) {
        json_text(json, json->root, "repair", NULL);
        return;
    }
    cJSON *repair = json_object(json, json->root, "repair");
    json_number(json, repair, "total", report->repair_size);
    json_bool(json, repair, "least", pollard_explanation_repair_is_least(report->explanation));
    cJSON *rows = json_array(json, repair, "rows");
    for (int i = 0; i < pollard_model_rows(report->model); i++) {
        if (changes[i] != 0) json_number(json, add_row(json, rows, report, i), "change", changes[i]);
    }
}

static ExitCode print_json(const Report *report, double seconds) {
    const pollard_explanation *explanation = report->explanation;
    Json json = json_start();
    json_text(&json, json.root, "status",
              report->status == POLLARD_OPTIMAL ? "feasible" : pollard_status_name(report->status));
    json_limit(&json, report->limit);
    json_bool(&json, json.root, "irreducible", has_set(report) && pollard_explanation_is_irreducible(explanation));
    json_bool(&json, json.root, "integrality", has_set(report) && pollard_explanation_needs_integrality(explanation));
    add_members(&json, report);
    add_repair(&json, report);
    json_number(&json, json.root, "seconds", seconds);
    return json_finish(&json);
}

ExitCode run_explain(Command *command) {
    pollard_model *model = NULL;
    ExitCode code = command_start(command, &model);
    Report report = {.model = model, .status = POLLARD_LIMIT, .limit = command_stop_reason()};
    if (code == EXIT_DONE && model) code = command_charge_time(command);
    if (code == EXIT_DONE && model) code = check(pollard_explain(model, command->options, &report.explanation));
    if (report.explanation) measure(&report);
    if (code == EXIT_DONE && command->json) {
        code = print_json(&report, seconds_now() - command->started);
    } else if (code == EXIT_DONE) {
        if (!command_is_quiet(command)) putchar('\n');
        print_text(&report);
    }
    pollard_explanation_free(report.explanation);
    pollard_model_free(model);
    return code;
}
