/* The AMPL solver protocol, which Pyomo and JuMP speak too: pollard STUB -AMPL [name=value ...]. */
#ifndef CLI_AMPL_H
#define CLI_AMPL_H

#include "cli/command.h"

/* Solves STUB.nl and writes STUB.sol. `words` are those after -AMPL, and end with NULL. */
ExitCode run_ampl(Command *command, const char *stub, char **words);

#endif
