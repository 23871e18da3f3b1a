#include "cli/json.h"

#include <math.h>

enum { FORMAT_VERSION = 1 };

static cJSON *attach(Json *json, cJSON *parent, const char *name, cJSON *item) {
    if (name ? cJSON_AddItemToObjectCS(parent, name, item) : cJSON_AddItemToArray(parent, item)) return item;
    cJSON_Delete(item);
    json->failed = true;
    return NULL;
}

Json json_start(void) {
    Json json = {.root = cJSON_CreateObject()};
    json_number(&json, json.root, "format", FORMAT_VERSION);
    return json;
}

ExitCode json_finish(Json *json) {
    char *text = json->failed ? NULL : cJSON_PrintUnformatted(json->root);
    cJSON_Delete(json->root);
    if (!text) return complain_of_memory();
    puts(text);
    cJSON_free(text);
    return EXIT_DONE;
}

cJSON *json_object(Json *json, cJSON *parent, const char *name) {
    return attach(json, parent, name, cJSON_CreateObject());
}

cJSON *json_array(Json *json, cJSON *parent, const char *name) {
    return attach(json, parent, name, cJSON_CreateArray());
}

void json_bool(Json *json, cJSON *parent, const char *name, bool value) {
    attach(json, parent, name, cJSON_CreateBool(value));
}

/* cJSON's own numbers may lose their last bit. */
void json_number(Json *json, cJSON *parent, const char *name, double value) {
    char text[32] = "null";
    if (fabs(value) < 1e15 && value == trunc(value)) {
        snprintf(text, sizeof text, "%lld", (long long)value);
    } else if (isfinite(value)) {
        snprintf(text, sizeof text, "%.17g", value);
    }
    attach(json, parent, name, cJSON_CreateRaw(text));
}

void json_text(Json *json, cJSON *parent, const char *name, const char *text) {
    attach(json, parent, name, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

void json_limit(Json *json, pollard_limit limit) {
    json_text(json, json->root, "limit", limit == POLLARD_LIMIT_NONE ? NULL : pollard_limit_name(limit));
}

void json_statistics(Json *json, const pollard_statistics *statistics) {
    cJSON *object = json_object(json, json->root, "statistics");
    for (int k = 0; statistics && pollard_statistics_name(k); k++) {
        const char *name = pollard_statistics_name(k);
        json_number(json, object, name, pollard_statistics_get(statistics, name));
    }
}
