#include "cli/command.h"

static pollard_code make_search(const Command *command, const pollard_model *model, pollard_search **search) {
    return pollard_search_create(model, command->options, search);
}

int main(int count, char **arguments) {
    return (int)run_program(count, arguments, make_search);
}
