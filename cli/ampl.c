#include "cli/ampl.h"

#include "cli/settings.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char separators[] = " \t\r\n=";

/* Cuts the next word out of the text at *cursor; quotes hold a word together. NULL at the end. */
static char *next_word(char **cursor) {
    char *word = *cursor + strspn(*cursor, separators);
    if (!*word) return NULL;
    const bool quoted = *word == '"' || *word == '\'';
    const char quote[] = {*word, '\0'};
    word += quoted;
    char *end = word + strcspn(word, quoted ? quote : separators);
    *cursor = end + (*end != '\0');
    *end = '\0';
    return word;
}

static ExitCode complain_of_unknown(const char *name) {
    Spelling spelling = {.typed = name};
    settings_offer(&spelling);
    if (!spelling.nearest) return complain(EXIT_BAD_USAGE, "unknown option '%s'; pollard -= lists them", name);
    return complain(EXIT_BAD_USAGE, "unknown option '%s'; did you mean '%s'?", name, spelling.nearest);
}

static bool names_a_setting(const char *word) {
    char name[NAME_SIZE];
    setting_name(name, word, strlen(word));
    return setting_exists(name);
}

/* Applies name=value, name value, and the bare names of switches. Cuts the text up. */
static ExitCode apply_text(pollard_options *options, char *text) {
    const char *word = next_word(&text);
    while (word) {
        char name[NAME_SIZE];
        setting_name(name, word, strlen(word));
        if (!setting_exists(name)) return complain_of_unknown(name);
        word = next_word(&text);
        const bool bare = setting_is_switch(name) && (!word || names_a_setting(word));
        if (!bare && !word) return complain(EXIT_BAD_USAGE, "option %s needs a value", name);
        const ExitCode code = setting_apply(options, name, bare ? "on" : word);
        if (code != EXIT_DONE) return code;
        if (!bare) word = next_word(&text);
    }
    return EXIT_DONE;
}

/* Joins the words with blanks, after the variable's text, so that the command line wins. */
static ExitCode apply_options(pollard_options *options, char **words) {
    const char *variable = getenv("pollard_options");
    if (!variable) variable = "";
    size_t size = strlen(variable) + 1;
    for (char **word = words; *word; word++) size += strlen(*word) + 1;
    char *text = malloc(size);
    if (!text) return complain_of_memory();
    char *end = stpcpy(text, variable);
    for (char **word = words; *word; word++) end = stpcpy(stpcpy(end, " "), *word);
    const ExitCode code = apply_text(options, text);
    free(text);
    return code;
}

static char *with_extension(const char *stub, size_t length, const char *extension) {
    const size_t size = length + strlen(extension) + 1;
    char *path = malloc(size);
    if (path) snprintf(path, size, "%.*s%s", (int)length, stub, extension);
    return path;
}

/* AMPL gives the stub, and other clients the file's whole name. */
static size_t stub_length(const char *given) {
    const size_t length = strlen(given);
    const size_t extension = strlen(".nl");
    if (length < extension || strcmp(given + length - extension, ".nl") != 0) return length;
    char *doubled = with_extension(given, length, ".nl");
    const bool is_stub = doubled && access(doubled, F_OK) == 0;
    free(doubled);
    return is_stub ? length : length - extension;
}

ExitCode run_ampl(Command *command, const char *stub, char **words) {
    ExitCode code = apply_options(command->options, words);
    if (code != EXIT_DONE) return code;
    const size_t length = stub_length(stub);
    char *model_path = with_extension(stub, length, ".nl");
    char *sol_path = with_extension(stub, length, ".sol");
    command->ampl = true;
    command->model_path = model_path;
    command->sol_path = sol_path;
    code = model_path && sol_path ? run_solve(command) : complain_of_memory();
    free(model_path);
    free(sol_path);
    return code;
}
