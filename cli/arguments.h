/* The subcommands and their own flags, and how a command line becomes a Command. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/command.h"

typedef struct {
    const char *name;
    const char *operands;
    int operand_count;
    const char *help;
    ExitCode (*run)(Command *command);
} Subcommand;

typedef struct {
    const char *name;
    const char *value;      /* what follows it, or NULL */
    const char *subcommand; /* the one that takes it, or NULL for all */
    const char *help;
    ExitCode (*apply)(Command *command, const char *value);
} Flag;

/* Each gives NULL past the last one. */
const Subcommand *subcommand_at(int index);
const Flag *flag_at(int index);

/* `words` are those after the subcommand's name, and end with NULL. */
ExitCode parse_arguments(Command *command, const Subcommand *subcommand, char **words);

#endif
