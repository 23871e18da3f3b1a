#include "cli/command.h"

#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

enum { MESSAGE_SIZE = 2048, DELETE = 0x7F };

static volatile sig_atomic_t interrupted;

ExitCode complain(ExitCode code, const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    /* Messages quote paths and damaged files, whose control characters must not reach the terminal. */
    for (char *letter = message; *letter; letter++) {
        if ((unsigned char)*letter < ' ' || *letter == DELETE) *letter = '?';
    }
    fflush(stdout);
    fprintf(stderr, "pollard: %s\n", message);
    return code;
}

ExitCode check(pollard_code code) {
    return code == POLLARD_OK ? EXIT_DONE : complain(EXIT_BAD_INPUT, "%s", pollard_last_error());
}

ExitCode complain_of_memory(void) {
    return complain(EXIT_BAD_INPUT, "out of memory");
}

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void note_signal(int number) {
    (void)number;
    interrupted = 1;
}

static bool poll_interrupt(void *data) {
    (void)data;
    return was_interrupted();
}

void catch_signals(pollard_options *options) {
    /* Without SA_RESTART, a wait for standard input ends too. */
    struct sigaction action = {.sa_handler = note_signal};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    /* A closed log or a limit on file size shows as a failed write, and leaves no partial file behind. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    pollard_options_set_interrupt(options, poll_interrupt, NULL);
}

bool was_interrupted(void) {
    return interrupted;
}

FILE *command_log(const Command *command) {
    return command->json ? stderr : stdout;
}

bool command_is_quiet(const Command *command) {
    double level = 1;
    return pollard_options_get_number(command->options, "log_level", &level) == POLLARD_OK && level == 0;
}

static void print_log_line(void *stream, const char *line) {
    fprintf(stream, "%s\n", line);
    fflush(stream);
}

/* A device, such as /dev/null, may serve twice. */
static bool is_same_file(const char *one, const char *other) {
    struct stat a;
    struct stat b;
    if (stat(one, &a) != 0 || stat(other, &b) != 0) return strcmp(one, other) == 0;
    return S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static ExitCode check_outputs(const Command *command) {
    enum { INPUTS = 2 };
    const char *paths[] = {command->model_path, command->nodes_path, command->sol_path, command->record_path,
                           command->trace_path};
    for (size_t k = INPUTS; k < sizeof paths / sizeof *paths; k++) {
        if (!paths[k]) continue;
        if (strcmp(paths[k], "-") == 0) return complain(EXIT_BAD_USAGE, "cannot write to '-'; name a file");
        for (size_t earlier = 0; earlier < k; earlier++) {
            if (!paths[earlier] || !is_same_file(paths[earlier], paths[k])) continue;
            return complain(EXIT_BAD_USAGE, "writing %s would overwrite %s", paths[k],
                            earlier < INPUTS ? "an input" : "another output");
        }
        if (check(pollard_write_file(paths[k], NULL, NULL)) != EXIT_DONE) return EXIT_BAD_INPUT;
    }
    return EXIT_DONE;
}

ExitCode command_start(Command *command, pollard_model **model) {
    *model = NULL;
    const ExitCode checked = check_outputs(command);
    if (checked != EXIT_DONE) return checked;
    catch_signals(command->options);
    pollard_options_set_log(command->options, print_log_line, command_log(command));
    const pollard_code code = pollard_model_read(command->model_path, command->options, model);
    if (code != POLLARD_ERROR_STOPPED && code != POLLARD_OK) return check(code);
    if (!command_is_quiet(command)) fprintf(command_log(command), "Pollard %s\n", pollard_version());
    return EXIT_DONE;
}

ExitCode command_charge_time(Command *command) {
    double limit = INFINITY;
    if (check(pollard_options_get_number(command->options, "time_limit", &limit)) != EXIT_DONE) return EXIT_BAD_INPUT;
    const double left = fmax(0, limit - (seconds_now() - command->started));
    return check(pollard_options_set_number(command->options, "time_limit", left));
}

pollard_limit command_stop_reason(void) {
    return was_interrupted() ? POLLARD_LIMIT_INTERRUPT : POLLARD_LIMIT_TIME;
}
