/* Builds one JSON object with cJSON, and remembers a failed allocation so that callers check once. */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include "cli/command.h"

#include <cJSON.h>

typedef struct {
    cJSON *root;
    bool failed;
} Json;

/* The object starts with the format's version. */
Json json_start(void);
/* Prints the object on standard output and frees it. */
ExitCode json_finish(Json *json);

/* `name` is NULL inside an array. It is not copied, so it must last until json_finish. */
cJSON *json_object(Json *json, cJSON *parent, const char *name);
cJSON *json_array(Json *json, cJSON *parent, const char *name);
void json_bool(Json *json, cJSON *parent, const char *name, bool value);
/* These give null for a number that is not finite, and for NULL. */
void json_number(Json *json, cJSON *parent, const char *name, double value);
void json_text(Json *json, cJSON *parent, const char *name, const char *text);

/* These add "limit" and "statistics" to the root. */
void json_limit(Json *json, pollard_limit limit);
void json_statistics(Json *json, const pollard_statistics *statistics);

#endif
