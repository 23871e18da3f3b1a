/* Name files. The input serves as both the .col and the .row file of a small model. */
#include "tests/fuzz/model_harness.h"

#include <locale.h>
#include <wchar.h>

static const char MODEL[] = "g\n3 2 1\n0 0\n0 0\n0 0\n0 0\n0 0\n0 0\n0 0\n0 0 0\nO0 0\nn0\nr\n3\n3\nb\n3\n3\n3\n";

/* The C library judges whether it is UTF-8. */
static void check_name(const char *name) {
    const size_t length = strlen(name);
    if (length == 0 || length >= NAME_SIZE || mbstowcs(NULL, name, 0) == (size_t)-1) abort();
    for (size_t k = 0; k < length; k++) {
        if ((unsigned char)name[k] < ' ' || name[k] == 0x7F) abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (MB_CUR_MAX == 1 && !setlocale(LC_CTYPE, "C.UTF-8")) abort();
    Arena arena = {0};
    const Text names = decoded_copy(&arena, data, size);
    const NlInput input = {"input", decoded_copy(&arena, MODEL, sizeof MODEL - 1), names, names};
    const Options options = options_or_defaults(NULL);
    Model *model = NULL;
    if (nl_parse(&input, &options, NULL, &model) != POLLARD_OK) abort();
    for (int j = 0; j < model->variables; j++) check_name(model->variable_name[j]);
    for (int i = POLLARD_OBJECTIVE; i < model->rows; i++) check_name(pollard_model_row_name(model, i));
    pollard_model_free(model);
    arena_free(&arena);
    return 0;
}
