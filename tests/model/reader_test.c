#include "model/evaluator.h"
#include "model/propagator.h"
#include "tests/support/allocations.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"
#include "tests/support/solves.h"

#include <criterion/criterion.h>
#include <locale.h>
#include <pollard/files.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

TestSuite(reader, .init = scratch_enter, .fini = scratch_leave);

/* maximise x^2 + 3 z  subject to  x * y + 2.5 z <= 4, with y and z integer. */
static const char SMALL[] =
    "g3 1 1 0\t# problem\n 3 1 1 0 0\n 1 1\n 0 0\n 2 1 1\n 0 0 0 1\n 0 1 0 1 0\n 3 2\n 0 0\n 0 0 0 0 0\n"
    "C0\no2\nv0\nv1\nO0 1\no5\nv0\nn2\nx1\n1 0.5\nr\n1 4\nb\n0 -1 1\n2 0\n1 7\nk2\n1\n2\n"
    "J0 3\n0 0\n1 0\n2 2.5\nG0 2\n0 0\n2 3\n";

static void write_bytes(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    cr_assert(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

static void write_text(const char *path, const char *text) {
    write_bytes(path, text, strlen(text));
}

/* Writes SMALL to m.nl with each `old` replaced. */
static void write_changed(const char *old, const char *new) {
    FILE *file = fopen("m.nl", "wb");
    const char *rest = SMALL;
    cr_assert(file && strstr(rest, old), "%s", old);
    for (const char *found = NULL; (found = strstr(rest, old)); rest = found + strlen(old)) {
        fprintf(file, "%.*s%s", (int)(found - rest), rest, new);
    }
    cr_assert(fputs(rest, file) >= 0 && fclose(file) == 0);
}

static double objective_at(const Model *model, const double *x, double *activity) {
    Evaluator *evaluator = NULL;
    double objective = 0;
    cr_assert_eq(evaluator_create(model, &evaluator), POLLARD_OK);
    cr_assert_eq(evaluator_values(evaluator, x, &objective, activity), EVALUATION_OK);
    evaluator_free(evaluator);
    return model->sense * objective;
}

static void expect_small(const char *path) {
    Model *model = read_model(path);
    double activity = 0;
    cr_assert(model->variables == 3 && model->rows == 1 && pollard_model_maximises(model));
    cr_expect(!model->integer[0] && model->integer[1] && model->integer[2] && model->start[1] == 0.5);
    cr_expect(model->lower[0] == -1 && model->upper[1] == INFINITY && model->upper[2] == 7 && model->row_upper[0] == 4);
    cr_expect(objective_at(model, (double[]){2, 3, 4}, &activity) == 16 && activity == 16);
    pollard_model_free(model);
}

static void expect_error(const char *path, pollard_code code, const char *message) {
    Model *model = NULL;
    cr_expect_eq(pollard_model_read(path, NULL, &model), code, "%s", message);
    cr_expect(!model && strstr(pollard_last_error(), message), "\"%s\" lacks \"%s\"", pollard_last_error(), message);
    pollard_model_free(model);
}

Test(reader, takes_any_line_ends_blanks_and_spellings) {
    static const char *const changes[][2] = {{"\n", "\n"},
                                             {"\n", "\r\n"},
                                             {"\n", "\r"},
                                             {"\n", "\r\r\n"},
                                             {"\n", " \t\n"},
                                             {"\n", "\n\n"},
                                             {"\n", "\t# note\n"},
                                             {" ", "\t"},
                                             {"2 3\n", "2 3"},
                                             {"2 3\n", "2 3\n\x1A"},
                                             {"g3", "\xEF\xBB\xBFg3"},
                                             {"2.5", "+25E-1"},
                                             {"2 0\n", "0 0 Inf\n"},
                                             {"2 0\n", "0 0 1e30\n"},
                                             {"n2", "s2"},
                                             {"n2", "l2"},
                                             {"o5\nv0\nn2", "o77\nv0"},
                                             {"x1\n", "d1\n0 2\nS4 1 other\n0 1.5\nx1\n"}};
    for (size_t k = 0; k < sizeof changes / sizeof *changes; k++) {
        write_changed(changes[k][0], changes[k][1]);
        expect_small("m.nl");
    }
}

Test(reader, takes_utf16_in_either_order_with_or_without_a_mark) {
    for (int variant = 0; variant < 4; variant++) {
        const int low = variant % 2;
        unsigned char bytes[2 * sizeof SMALL] = {0};
        bytes[low] = 0xFF;
        bytes[1 - low] = 0xFE;
        for (size_t k = 0; SMALL[k]; k++) bytes[2 * k + 2 + low] = (unsigned char)SMALL[k];
        const size_t skipped = variant < 2 ? 0 : 2;
        write_bytes("m.nl", bytes + skipped, sizeof bytes - skipped);
        expect_small("m.nl");
    }
}

Test(reader, keeps_the_decimal_point_when_the_host_has_a_comma) {
    write_text("numbers", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \"\"\ngrouping -1\nEND LC_NUMERIC\n");
    write_text("letters", "<code_set_name> ASCII\nCHARMAP\n<U0000>..<U007F> \\x00\nEND CHARMAP\n");
    /* localedef fails for the missing categories, but with -c it writes this one. The locale's folder is ".". */
    cr_assert_neq(system("localedef -c -i ./numbers -f ./letters ./comma 2>errors; mv comma/LC_NUMERIC .; rm -r comma"),
                  -1);
    cr_assert_eq(setenv("LOCPATH", ".", 1), 0);
    if (!setlocale(LC_NUMERIC, ".")) cr_skip_test("no locale with a decimal comma can be made here");
    cr_assert_str_eq(localeconv()->decimal_point, ",");

    write_changed("2 2.5", "2 2.50000000000000000000000001");
    expect_small("m.nl");
    pollard_options *options = NULL;
    double gap = 0;
    cr_assert_eq(pollard_options_create(&options), POLLARD_OK);
    cr_expect(pollard_options_set(options, "gap", "0.25") == POLLARD_OK &&
              pollard_options_get_number(options, "gap", &gap) == POLLARD_OK && gap == 0.25);
    pollard_options_free(options);
    Model *model = read_model("m.nl");
    cr_expect_eq(pollard_write_sol("m.sol", model, "done", 0, (double[]){0.5, 1, 2}, NULL, 0, NULL), POLLARD_OK);
    cr_expect(strstr(scratch_read("m.sol"), "\n0.5\n"));
    pollard_model_free(model);
}

Test(reader, takes_gzip_and_standard_input) {
    gzFile packed = gzopen("m.nl.gz", "wb");
    cr_assert(packed && gzputs(packed, SMALL) > 0 && gzclose(packed) == Z_OK);
    write_text("m.col", "a\nb\nc\n");
    Model *model = read_model("m.nl.gz");
    cr_expect_str_eq(model->variable_name[2], "c");
    pollard_model_free(model);
    cr_assert_not_null(freopen("m.nl.gz", "rb", stdin));
    expect_small("-");
    cr_assert_eq(truncate("m.nl.gz", 60), 0);
    expect_error("m.nl.gz", POLLARD_ERROR_FORMAT, "the gzip data is damaged");
}

Test(reader, takes_big_endian_binary_with_short_operators) {
    static const char bytes[] = "z\n1 0 1\n0 1\n0 0\n0 1 0\n0 0 2 0\n0 0\n0 0\n0 0\n0 0 0\n"
                                "O\0\0\0\0\0\0\0\1"
                                "o\0\2"
                                "s\377\375"
                                "o\0\0"
                                "v\0\0\0\0"
                                "n\x3F\xF8\0\0\0\0\0\0"
                                "b3";
    write_bytes("m.nl", bytes, sizeof bytes - 1);
    Model *model = read_model("m.nl");
    cr_expect(model->nl.binary && objective_at(model, (double[]){2}, NULL) == -10.5);
    pollard_model_free(model);
}

Test(reader, cleans_names_of_any_encoding) {
    static const char utf16[] = "\xFF\xFE"
                                "\xE9\0"
                                "\x3D\xD8\x00\xDE"
                                "\r\0\n\0"
                                "o\0";
    write_text("d\xE9j\xE0 vu.nl", SMALL);
    write_text("d\xE9j\xE0 vu.col", "\xEF\xBB\xBF"
                                    "flow['S\xC3\xA3o Paulo'] \r\nco\xFBt \x80\r\nred\x1B[31m\xE2\x80\xAE");
    write_bytes("d\xE9j\xE0 vu.row", utf16, sizeof utf16 - 1);
    Model *model = read_model("d\xE9j\xE0 vu.nl");
    cr_expect_str_eq(pollard_model_variable_name(model, 0), "flow['S\xC3\xA3o Paulo']");
    cr_expect_str_eq(pollard_model_variable_name(model, 1), "co\xC3\xBBt \xE2\x82\xAC");
    cr_expect_str_eq(pollard_model_variable_name(model, 2), "red?[31m?");
    cr_expect_str_eq(pollard_model_row_name(model, 0), "\xC3\xA9\xF0\x9F\x98\x80");
    cr_expect_str_eq(pollard_model_row_name(model, POLLARD_OBJECTIVE), "o");
    pollard_model_free(model);
}

Test(reader, ignores_the_names_of_another_model) {
    write_text("m.nl", SMALL);
    write_text("m.col", "a\nb\n");
    write_text("m.row", "a\nb\nc\n");
    Model *model = read_model("m.nl");
    cr_expect_str_eq(model->variable_name[0], "x0");
    cr_expect_str_eq(model->row_name[0], "row0");
    pollard_model_free(model);
}

Test(reader, reads_sets_and_priorities) {
    write_changed("C0\n", "S0 3 sosno\n0 -7\n1 2\n2 -7\nS0 2 ref\n0 1.5\n2 0.5\nS0 1 priority\n2 30\n"
                          "S0 2 sos\n1 4\n2 4\nS4 1 sosref\n1 -1\nC0\n");
    Model *model = read_model("m.nl");
    cr_assert_eq(pollard_model_ordered_sets(model), 3);
    int count = 0;
    const int *members = NULL;
    cr_expect(pollard_model_ordered_set(model, 2, &count, &members) == 2 && count == 2 && members[0] == 1);
    cr_expect(pollard_model_ordered_set(model, 3, &count, &members) == 0 && count == 0);
    cr_expect_arr_eq(model->sos_type, ((int[]){2, 1, 2}), 3 * sizeof(int));
    cr_expect_arr_eq(model->sos.index, ((int[]){2, 0, 1, 1, 2}), 5 * sizeof(int));
    cr_expect(model->sos.value[0] == 0.5 && model->has_priorities && model->priority[2] == 30);
    pollard_model_free(model);
}

/* The operators that the oracle does not evaluate, and quotients whose rounding decides a jump. */
Test(reader, rounds_as_ampl_does) {
    static const struct {
        const char *expression;
        double x, value;
    } cases[] = {{"o55\nv0\nn2", -7, -3},
                 {"o56\nv0\nn2", 1267.5, 1300},
                 {"o57\nv0\nn1", 2.46, 2.5},
                 {"o57\nv0\nn-2", 351, 400},
                 {"o58\nv0\nn1", -2.46, -2.4},
                 {"o13\no3\nv0\nn49", 49, 1},
                 {"o55\nv0\nn49", 49, 1},
                 {"o13\no5\nn2\nv0", 3, 8},
                 {"o70\n2\no22\nn0\nv0\no22\no43\nv0\nn1", -1, 0},
                 {"o71\n2\no22\nv0\nn0\no24\nv0\nn5", 5, 1}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        write_changed("o5\nv0\nn2", cases[k].expression);
        Model *model = read_model("m.nl");
        cr_expect_eq(objective_at(model, (double[]){cases[k].x, 0, 0}, &(double){0}), cases[k].value, "case %zu", k);
        pollard_model_free(model);
    }
}

Test(reader, says_where_and_why_a_file_is_damaged) {
    static const char *const cases[][3] = {
        {"g3", "<html>", "m.nl: line 1: expected the \"g\" or \"b\" that starts an .nl file, found \"<html>\""},
        {" 3 1 1 0 0", " 2000000000 1 1 0 0",
         "line 2: the header promises 2000000000 variables, more than the file holds"},
        {" 0 1 0 1 0", " 0 3 0 1 0", "line 7: the counts of integer and nonlinear variables do not fit"},
        {"o2\n", "o99\n", "line 12: depth has the unknown operator o99"},
        {"o2\n", "o54\n99999\n", "line 13: the number of operands is 99999, more than the file holds"},
        {"v1\n", "v3\n", "line 14: expected a variable's number from 0 and below 3, found 3"},
        {"n2\n", "nNaN\n", "line 18: profit has a constant that is not a finite number"},
        {"2 2.5", "2 2,5", "line 33: expected a coefficient, found \"2,5\""},
        {"2 2.5", "2 nan", "line 33: the coefficient of c in depth is not a finite number"},
        {"0 -1 1", "0 2 1", "line 24: variable a has crossed bounds: lower bound 2, upper bound 1"},
        {"r\n1 4", "r\n1 NaN", "line 22: row depth has a bound that is not a number"},
        {"1 0.5", "1 nan", "variable b has a start value that is not a finite number"},
        {"1 7\n", "1 7 8\n", "line 26: expected the end of the line, found \"8\""},
        {"x1\n", "C0\nn1\nx1\n", "line 19: row 0 has this segment twice"},
        {"b\n0 -1 1\n2 0\n1 7\n", "", "the file ends without the bounds of the variables"}};
    write_text("m.col", "a\nb\nc\n");
    write_text("m.row", "depth\nprofit\n");
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        write_changed(cases[k][0], cases[k][1]);
        expect_error("m.nl", POLLARD_ERROR_FORMAT, cases[k][2]);
    }
}

Test(reader, refuses_a_file_cut_off_anywhere) {
    for (size_t size = 0; size < sizeof SMALL - 2; size++) {
        write_bytes("m.nl", SMALL, size);
        expect_error("m.nl", POLLARD_ERROR_FORMAT, "m.nl: ");
    }
}

Test(reader, refuses_by_name_what_it_cannot_solve) {
    static const char *const cases[][3] = {
        {"C0\n", "F0 1 -1 steam\nC0\n", "imported functions are not supported; the model uses \"steam\""},
        {" 3 1 1 0 0", " 3 1 1 0 0 2", "logical constraints"},
        {"r\n1 4", "r\n5 1 2", "complementarity constraints"},
        {"o2\n", "o60\n2\n", "row0 uses the operator \"numberof\""}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        write_changed(cases[k][0], cases[k][1]);
        expect_error("m.nl", POLLARD_ERROR_UNSUPPORTED, cases[k][2]);
    }
    write_text("plant.MOD", "var x >= 0;\n");
    expect_error("plant.MOD", POLLARD_ERROR_UNSUPPORTED, "ampl -og");
    expect_error("absent.nl", POLLARD_ERROR_FILE, "absent.nl: cannot read the file");
    expect_error(".", POLLARD_ERROR_FILE, "cannot read the file");
}

/* The objective nests `depth` times `link`, whose last operand is the next link, around the variable 0. */
static void write_nested(int depth, int variables, const char *link) {
    FILE *file = fopen("m.nl", "w");
    cr_assert_not_null(file);
    fprintf(file, "g\n%d 0 1\n0 1\n0 0\n0 %d 0\n0 0\n0 0\n0 0\n0 0\n0 0 0\nO0 0\n", variables, variables);
    for (int k = 0; k < depth; k++) fprintf(file, "%sv%d\n", link, k % variables);
    fputs("v0\nb\n", file);
    for (int j = 0; j < variables; j++) fputs("0 0 1\n", file);
    cr_assert_eq(fclose(file), 0);
}

Test(reader, nests_a_hundred_thousand_deep) {
    enum { DEPTH = 100000 };
    static double x[DEPTH];
    for (int j = 0; j < DEPTH; j++) x[j] = 0.5;
    write_nested(DEPTH, DEPTH, "o0\no77\n");
    Model *model = read_model("m.nl");
    cr_expect(model->convex && objective_at(model, x, NULL) == DEPTH * 0.25 + 0.5);
    pollard_model_free(model);

    write_nested(DEPTH, 2, "o39\no0\n");
    model = read_model("m.nl");
    cr_expect_float_eq(objective_at(model, x, NULL), (1 + sqrt(3)) / 2, 1e-12);
    cr_expect_eq(model->objective_curvature, CURVATURE_CONCAVE);
    pollard_model_free(model);
}

Test(reader, stops_at_an_interrupt_in_every_phase_and_at_a_silent_pipe) {
    pollard_options *options = NULL;
    Model *model = NULL;
    cr_assert_eq(pollard_options_create(&options), POLLARD_OK);
    write_nested(10000, 10000, "o0\no44\n");
    const long live = allocations_live();
    int stops = 0;
    for (; !model; stops++) {
        pollard_options_set_interrupt(options, interrupt_after, &(int){stops});
        const pollard_code code = pollard_model_read("m.nl", options, &model);
        cr_assert_eq(code, model ? POLLARD_OK : POLLARD_ERROR_STOPPED);
    }
    pollard_model_free(model);
    cr_expect(stops > 10 && allocations_live() == live);

    cr_assert_eq(mkfifo("pipe.nl", 0600), 0);
    pollard_options_set_interrupt(options, NULL, NULL);
    cr_assert_eq(pollard_options_set(options, "time_limit", "0.01"), POLLARD_OK);
    cr_expect_eq(pollard_model_read("pipe.nl", options, &model), POLLARD_ERROR_STOPPED);
    pollard_options_free(options);
}

static pollard_code read_and_prepare(const char *path) {
    Model *model = NULL;
    Evaluator *evaluator = NULL;
    Propagator *propagator = NULL;
    pollard_code code = pollard_model_read(path, NULL, &model);
    if (code == POLLARD_OK) code = evaluator_create(model, &evaluator);
    if (code == POLLARD_OK) code = propagator_create(model, 1e-6, true, &propagator);
    propagator_free(propagator);
    evaluator_free(evaluator);
    pollard_model_free(model);
    return code;
}

Test(reader, reports_each_failed_allocation_and_leaks_nothing) {
    static const char *const paths[] = {SOURCE_ROOT "/tests/data/model/operators.nl",
                                        SOURCE_ROOT "/instances/portfolio.nl", SOURCE_ROOT "/tests/data/edge/sos2.nl"};
    for (size_t k = 0; k < sizeof paths / sizeof *paths; k++) {
        bool failed = true;
        for (long successes = 0; failed; successes++) {
            const long live = allocations_live();
            allocations_fail_after(successes);
            const pollard_code code = read_and_prepare(paths[k]);
            failed = allocations_failed();
            allocations_fail_after(-1);
            const long leaked = allocations_live() - live;
            cr_assert(code == (failed ? POLLARD_ERROR_MEMORY : POLLARD_OK) && leaked == 0, "%s, allocation %ld",
                      paths[k], successes);
        }
    }
}
