#include "cli/answer.h"
#include "cli/json.h"

ExitCode answer_print_json(const Answer *answer) {
    Json json = json_start();
    json_text(&json, json.root, "status", pollard_status_name(answer->status));
    json_limit(&json, answer->limit);
    json_number(&json, json.root, "objective", answer->objective);
    json_number(&json, json.root, "bound", answer->bound);
    json_number(&json, json.root, "gap", answer->gap);
    json_number(&json, json.root, "violation", answer->violation);
    json_bool(&json, json.root, "convex", answer->convex);
    json_number(&json, json.root, "nodes", (double)answer->nodes);
    json_number(&json, json.root, "iterations", answer->iterations);
    json_number(&json, json.root, "seconds", answer->seconds);
    json_statistics(&json, answer->statistics);
    if (answer->point) {
        cJSON *point = json_object(&json, json.root, "point");
        for (int j = 0; j < pollard_model_variables(answer->model); j++) {
            json_number(&json, point, pollard_model_variable_name(answer->model, j), answer->point[j]);
        }
    } else {
        json_text(&json, json.root, "point", NULL);
    }
    return json_finish(&json);
}
