/* Finds and loads the files of a model. */
#include "base/log.h"
#include "model/nl/reader.h"
#include "model/nl/source.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

typedef struct {
    const char *ending, *kind, *advice;
} OtherFormat;

static const char BY_SCIP[] = "SCIP converts it: scip -c \"read FILE write problem model.nl quit\"";
static const OtherFormat OTHER_FORMATS[] = {
    {".mps", "an MPS file", BY_SCIP},
    {".lp", "an LP file", BY_SCIP},
    {".osil", "an OSiL file", BY_SCIP},
    {".gms", "a GAMS model", "run GAMS with minlp=convert and the line \"AmplNL model.nl\" in convert.opt"},
    {".mod", "an AMPL model", "run: ampl -ogmodel model.mod model.dat"},
    {".py", "a Python script", "in Pyomo, call model.write(\"model.nl\")"},
    {".jl", "a Julia script", "in JuMP, call write_to_file(model, \"model.nl\")"},
};

/* The length of the first `length` bytes of `path` without that ending. */
static size_t without_ending(const char *path, size_t length, const char *ending) {
    const size_t size = strlen(ending);
    return length >= size && strncasecmp(path + length - size, ending, size) == 0 ? length - size : length;
}

static bool starts_like_nl(Text text) {
    const char *start = text.bytes + strspn(text.bytes, " \t\r\n");
    return *start != '\0' && strchr("gbzhGBZH", *start) && strchr("0123456789 \t\r\n", start[1]);
}

static pollard_code refuse_other_formats(const char *path, const NlInput *input) {
    if (input->model.size == 0) return FAIL(POLLARD_ERROR_FORMAT, "%s: the file is empty", input->path);
    if (starts_like_nl(input->model)) return POLLARD_OK;
    const size_t length = without_ending(path, strlen(path), ".gz");
    for (size_t k = 0; k < sizeof OTHER_FORMATS / sizeof *OTHER_FORMATS; k++) {
        const OtherFormat *format = &OTHER_FORMATS[k];
        if (without_ending(path, length, format->ending) == length) continue;
        return FAIL(POLLARD_ERROR_UNSUPPORTED, "%s: this is %s, and Pollard reads .nl files. To make one, %s",
                    input->path, format->kind, format->advice);
    }
    return POLLARD_OK;
}

/* Names are a convenience, so a file that cannot be read only costs a line in the log. */
static pollard_code load_names(Arena *arena, const char *path, const char *ending, const Options *options,
                               Progress *progress, Text *names) {
    const size_t stem = without_ending(path, without_ending(path, strlen(path), ".gz"), ".nl");
    char *name_path = ARENA_NEW(arena, char, stem + strlen(ending) + 1);
    if (!name_path) return fail_memory();
    memcpy(name_path, path, stem);
    memcpy(name_path + stem, ending, strlen(ending) + 1);
    if (access(name_path, F_OK) != 0) return POLLARD_OK;
    const pollard_code code = source_load(arena, name_path, ending, progress, names);
    if (code == POLLARD_OK || code == POLLARD_ERROR_MEMORY || code == POLLARD_ERROR_STOPPED) return code;
    log_line(options, LOG_NORMAL, "Ignoring the names in %s", pollard_last_error());
    return POLLARD_OK;
}

static pollard_code read_model(Arena *arena, const char *path, const Options *options, Model **model) {
    Limits limits = limits_start(options);
    Progress progress = {&limits, 0};
    const bool from_input = strcmp(path, "-") == 0;
    char label[NAME_SIZE];
    const size_t length = strlen(path);
    const size_t shown = length < NAME_SIZE ? length : NAME_SIZE - 1; /* the end of a path says most */
    text_clean_name(path + length - shown, shown, label);
    NlInput input = {.path = from_input ? "standard input" : label};
    TRY(source_load(arena, from_input ? NULL : path, input.path, &progress, &input.model));
    TRY(refuse_other_formats(path, &input));
    if (!from_input) {
        TRY(load_names(arena, path, ".row", options, &progress, &input.row_names));
        TRY(load_names(arena, path, ".col", options, &progress, &input.variable_names));
    }
    return nl_parse(&input, options, &limits, model);
}

pollard_code pollard_model_read(const char *path, const pollard_options *options, pollard_model **model) {
    if (model) *model = NULL;
    if (!path || !model)
        return FAIL(POLLARD_ERROR_ARGUMENT, "pollard_model_read needs a path and a place for the model");
    const Options settings = options_or_defaults(options);
    Arena arena = {0};
    const pollard_code code = read_model(&arena, path, &settings, model);
    arena_free(&arena);
    return code;
}
