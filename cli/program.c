#include "cli/ampl.h"
#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/spelling.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool is(const char *word, const char *expected) {
    return word && strcmp(word, expected) == 0;
}

static bool has_flag(char **words, const char *flag) {
    for (; *words && !is(*words, "--"); words++) {
        if (is(*words, flag)) return true;
    }
    return false;
}

static ExitCode run_subcommand(Command *command, char **words) {
    Spelling spelling = {.typed = words[0]};
    for (int k = 0; subcommand_at(k); k++) {
        const Subcommand *subcommand = subcommand_at(k);
        if (is(words[0], subcommand->name)) {
            const ExitCode code = parse_arguments(command, subcommand, words + 1);
            return code == EXIT_DONE ? subcommand->run(command) : code;
        }
        spelling_offer(&spelling, subcommand->name);
    }
    if (words[0][0] == '-' && words[1]) {
        return complain(EXIT_BAD_USAGE, "the command comes first, as in: pollard solve MODEL.nl %s", words[0]);
    }
    if (strstr(words[0], ".nl")) return complain(EXIT_BAD_USAGE, "did you mean: pollard solve %s", words[0]);
    if (!spelling.nearest) return complain(EXIT_BAD_USAGE, "unknown command '%s'; see pollard --help", words[0]);
    return complain(EXIT_BAD_USAGE, "unknown command '%s'; did you mean '%s'?", words[0], spelling.nearest);
}

static ExitCode run(Command *command, char **words) {
    if (!words[0]) {
        print_usage(stderr);
        return EXIT_BAD_USAGE;
    }
    if (is(words[1], "-AMPL")) return run_ampl(command, words[0], words + 2);
    if (has_flag(words, "-AMPL")) return complain(EXIT_BAD_USAGE, "usage: pollard STUB -AMPL [name=value ...]");
    if (has_flag(words, "--help") || has_flag(words, "-h") || has_flag(words, "-?") || is(words[0], "help")) {
        print_help();
    } else if (is(words[0], "-v") || has_flag(words, "--version")) {
        printf("Pollard %s\n", pollard_version());
    } else if (is(words[0], "-=")) {
        print_ampl_options();
    } else if (is(words[0], "options")) {
        print_options_page();
    } else {
        return run_subcommand(command, words);
    }
    return EXIT_DONE;
}

ExitCode run_program(int count, char **arguments, SearchMaker make_search) {
    Command command = {.started = seconds_now(), .make_search = make_search};
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    /* OpenBLAS, which is loaded on first use, would start a worker for every core. */
    setenv("OPENBLAS_NUM_THREADS", "1", 0);
    ExitCode code = check(pollard_options_create(&command.options));
    if (code == EXIT_DONE) code = run(&command, arguments + (count > 0));
    pollard_options_free(command.options);
    /* A reader that has seen enough, such as head, is no error. */
    if ((fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE && code == EXIT_DONE) {
        code = complain(EXIT_BAD_INPUT, "cannot write to standard output: %s", strerror(errno));
    }
    return code;
}
