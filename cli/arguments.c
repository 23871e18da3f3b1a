#include "cli/arguments.h"

#include "cli/settings.h"

#include <string.h>

static const Subcommand subcommands[] = {
    {"solve", "MODEL.nl", 1, "Solve a MINLP, or a plain NLP.", run_solve},
    {"replay", "MODEL.nl FILE.nodes", 2, "Run the node solver alone, on recorded nodes.", run_replay},
    {"explain", "MODEL.nl", 1, "Say why a model is infeasible.", run_explain},
};

static ExitCode set_json(Command *command, const char *value) {
    (void)value;
    command->json = true;
    return EXIT_DONE;
}

static ExitCode set_quiet(Command *command, const char *value) {
    (void)value;
    return setting_apply(command->options, "log_level", "0");
}

static ExitCode set_all_values(Command *command, const char *value) {
    (void)value;
    command->all_values = true;
    return EXIT_DONE;
}

static ExitCode set_sol(Command *command, const char *value) {
    command->sol_path = value;
    return EXIT_DONE;
}

static ExitCode set_record(Command *command, const char *value) {
    command->record_path = value;
    return EXIT_DONE;
}

static ExitCode set_trace(Command *command, const char *value) {
    command->trace_path = value;
    return EXIT_DONE;
}

static ExitCode set_cutoff(Command *command, const char *value) {
    command->ignore_cutoffs = strcmp(value, "off") == 0;
    if (command->ignore_cutoffs || strcmp(value, "on") == 0) return EXIT_DONE;
    return complain(EXIT_BAD_USAGE, "--cutoff cannot be '%s': it takes on|off", value);
}

static const Flag flags[] = {
    {"json", NULL, NULL, "Print one JSON object; the log goes to standard error.", set_json},
    {"quiet", NULL, NULL, "Print only the result.", set_quiet},
    {"sol", "FILE", "solve", "Write the point as an AMPL .sol file.", set_sol},
    {"all_values", NULL, "solve", "List every variable, not only the first nonzero ones.", set_all_values},
    {"record", "FILE.nodes", "solve", "Record the tree's nodes, for replay.", set_record},
    {"cutoff", "on|off", "replay", "With off, ignore the recorded cutoffs.", set_cutoff},
    {"trace", "FILE.csv", "replay", "Write a row for each node.", set_trace},
};

const Subcommand *subcommand_at(int index) {
    return (size_t)index < sizeof subcommands / sizeof *subcommands ? &subcommands[index] : NULL;
}

const Flag *flag_at(int index) {
    return (size_t)index < sizeof flags / sizeof *flags ? &flags[index] : NULL;
}

static const Flag *find_flag(const char *name) {
    for (int k = 0; flag_at(k); k++) {
        if (strcmp(name, flags[k].name) == 0) return &flags[k];
    }
    return NULL;
}

static ExitCode complain_of_unknown(const char *word, const char *name) {
    Spelling spelling = {.typed = name};
    for (int k = 0; flag_at(k); k++) spelling_offer(&spelling, flags[k].name);
    settings_offer(&spelling);
    if (!spelling.nearest) return complain(EXIT_BAD_USAGE, "unknown option %s; see pollard --help", word);
    char flag[NAME_SIZE];
    return complain(EXIT_BAD_USAGE, "unknown option %s; did you mean %s?", word, flag_name(flag, spelling.nearest));
}

/* Handles --name, --name=value or --name value at **cursor, and leaves the cursor on the last word that it used. */
static ExitCode parse_flag(Command *command, const Subcommand *subcommand, bool wants_operand, char ***cursor) {
    const char *word = **cursor;
    const char *next = (*cursor)[1];
    const char *typed = word + strspn(word, "-");
    const size_t length = strcspn(typed, "=");
    const char *value = typed[length] ? typed + length + 1 : NULL;
    char name[NAME_SIZE];
    setting_name(name, typed, length);

    const Flag *flag = find_flag(name);
    if (word[1] != '-' || (!flag && !setting_exists(name))) return complain_of_unknown(word, name);
    if (flag && flag->subcommand && strcmp(flag->subcommand, subcommand->name) != 0) {
        return complain(EXIT_BAD_USAGE, "%s belongs to pollard %s", word, flag->subcommand);
    }
    if (flag && !flag->value) {
        return value ? complain(EXIT_BAD_USAGE, "%s: this flag takes no value", word) : flag->apply(command, NULL);
    }
    const bool value_follows = next && (is_switch_value(next) || (!wants_operand && next[0] != '-'));
    if (!value && setting_is_switch(name) && !value_follows) value = "on";
    if (!value) {
        if (!next || strncmp(next, "--", 2) == 0) return complain(EXIT_BAD_USAGE, "%s needs a value", word);
        value = *++*cursor;
    }
    return flag ? flag->apply(command, value) : setting_apply(command->options, name, value);
}

ExitCode parse_arguments(Command *command, const Subcommand *subcommand, char **words) {
    int operands = 0;
    bool flags_ended = false;
    for (char **cursor = words; *cursor; cursor++) {
        const char *word = *cursor;
        if (!flags_ended && strcmp(word, "--") == 0) {
            flags_ended = true;
        } else if (!flags_ended && word[0] == '-' && word[1]) {
            const ExitCode code = parse_flag(command, subcommand, operands < subcommand->operand_count, &cursor);
            if (code != EXIT_DONE) return code;
        } else if (operands < subcommand->operand_count) {
            *(operands++ == 0 ? &command->model_path : &command->nodes_path) = word;
        } else if (strchr(word, '=')) {
            return complain(EXIT_BAD_USAGE, "unexpected '%s'; options are written --%s", word, word);
        } else {
            return complain(EXIT_BAD_USAGE, "unexpected '%s'; usage: pollard %s %s [options]", word, subcommand->name,
                            subcommand->operands);
        }
    }
    if (operands == subcommand->operand_count) return EXIT_DONE;
    return complain(EXIT_BAD_USAGE, "usage: pollard %s %s [options]", subcommand->name, subcommand->operands);
}
