/* What the user asked for, and what all commands share: messages, signals, the clock and reading the model. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <pollard/pollard.h>

/* Every outcome of a solve is EXIT_DONE. */
typedef enum { EXIT_DONE = 0, EXIT_BAD_INPUT = 1, EXIT_BAD_USAGE = 2 } ExitCode;

typedef struct Command Command;

/* Stands in for pollard_search_create. */
typedef pollard_code (*SearchMaker)(const Command *command, const pollard_model *model, pollard_search **search);

struct Command {
    pollard_options *options;
    const char *model_path, *nodes_path;
    const char *sol_path, *record_path, *trace_path; /* NULL unless wanted */
    bool json, all_values, ignore_cutoffs;
    bool ampl;
    double started;
    SearchMaker make_search;
};

/* The whole program, from main's arguments. */
ExitCode run_program(int count, char **arguments, SearchMaker make_search);

ExitCode run_solve(Command *command);
ExitCode run_replay(Command *command);
ExitCode run_explain(Command *command);

/* Prints to standard error, and gives `code`. */
ExitCode complain(ExitCode code, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* EXIT_DONE for POLLARD_OK; otherwise complains with the library's message. */
ExitCode check(pollard_code code);
ExitCode complain_of_memory(void);

/* Monotonic seconds. */
double seconds_now(void);

/* From now on Ctrl-C and SIGTERM only ask the work to stop. */
void catch_signals(pollard_options *options);
bool was_interrupted(void);

/* Where text for people goes: standard output, unless JSON goes there. */
FILE *command_log(const Command *command);
bool command_is_quiet(const Command *command);

/* Checks that the wanted files can be written and overwrite no input, starts the log, and reads the model. If a limit
 * stops the reading, the model is NULL and the code is EXIT_DONE. */
ExitCode command_start(Command *command, pollard_model **model);
/* Takes the time since the command started off the time limit. */
ExitCode command_charge_time(Command *command);
/* Why the reading stopped. */
pollard_limit command_stop_reason(void);

#endif
