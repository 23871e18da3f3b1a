#include "base/random.h"
#include "cli/node_walk.h"
#include "tests/support/models.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { VARIABLES = 4, LARGEST = 100 };

static pollard_model *model;

static void make_model(void) {
    pollard_builder *builder = new_builder();
    for (int j = 0; j < VARIABLES; j++)
        pollard_builder_add_variable(builder, j == 1 ? "count" : NULL, 0, LARGEST, true);
    model = finish_model(builder);
}

static void free_model(void) {
    pollard_model_free(model);
}

TestSuite(node_file, .init = make_model, .fini = free_model);

static bool read_bytes(const char *bytes, size_t size, NodeFile *file) {
    FILE *stream = tmpfile();
    fwrite(bytes, 1, size, stream);
    rewind(stream);
    const bool read = node_file_read(stream, model, file);
    fclose(stream);
    return read;
}

#define START "# nodes 1\n0 -1 -1 0 0 inf unknown 0\n"

Test(node_file, each_fault_is_named_with_its_line) {
    static const struct {
        const char *text;
        long line;
        const char *cause;
    } faults[] = {
        {"", 0, "starts with the line '# nodes 1'"},
        {"g3 1 1 0\n", 1, "starts with the line '# nodes 1'"},
        {"# nodes 2\n", 1, "version 2"},
        {"# nodes 1\n0 -1 2 0 1 inf unknown 0\n", 2, "a root has variable -1"},
        {START "1 0 1 0 1 inf unknown\n", 3, "found 7"},
        {START "1 0 1 0 1 inf unknown 0 0\n", 3, "found 9"},
        {START "1.5 0 1 0 1 inf unknown 0\n", 3, "the id must be an integer"},
        {START "99999999999999999999 0 1 0 1 inf unknown 0\n", 3, "the id must be an integer"},
        {START "\n# note\n1 0 4 0 1 inf unknown 0\n", 5, "variable 4 is not in the model"},
        {START "1 0 1 nan 1 inf unknown 0\n", 3, "the lower bound must be a number"},
        {START "1 0 1 0 1,5 inf unknown 0\n", 3, "the upper bound must be a number"},
        {START "1 0 1 2 1 inf unknown 0\n", 3, "of count hold no number"},
        {START "1 0 1 101 200 inf unknown 0\n", 3, "of count lie outside the model's"},
        {START "1 0 1 0 1 inf maybe 0\n", 3, "not 'maybe'"},
        {START "0 0 1 0 1 inf unknown 0\n", 3, "id 0 is used on line 2"},
        {START "1 1 1 0 1 inf unknown 0\n", 3, "parent 1 does not come before"},
        {START "1 2 1 0 1 inf unknown 0\n2 0 1 0 1 inf unknown 0\n", 3, "parent 2 does not come before"},
    };
    for (size_t k = 0; k < sizeof faults / sizeof *faults; k++) {
        NodeFile file;
        cr_expect(!read_bytes(faults[k].text, strlen(faults[k].text), &file), "%s", faults[k].text);
        cr_expect_eq(file.error_line, faults[k].line, "%s", faults[k].text);
        cr_expect_not_null(strstr(file.error, faults[k].cause), "'%s' lacks '%s'", file.error, faults[k].cause);
        free(file.nodes);
    }
}

Test(node_file, only_a_comment_may_be_very_long) {
    static char text[20000];
    NodeFile file;
    snprintf(text, sizeof text, START "#%9000s\n1 0 1 0 1 inf unknown 0\n%9000s\n", "remark",
             "2 0 1 0 1 inf unknown 0");
    cr_assert(!read_bytes(text, strlen(text), &file));
    cr_assert_eq(file.count, 2);
    cr_assert_eq(file.error_line, 5);
    cr_assert_str_eq(file.error, "the line is longer than 4095 characters");
    free(file.nodes);
}

static void expect_two_nodes(const char *bytes, size_t size) {
    NodeFile file;
    cr_assert(read_bytes(bytes, size, &file), "%s", file.error);
    cr_assert_eq(file.count, 2);
    const RecordedNode *node = &file.nodes[1];
    cr_expect(node->id == 3 && node->parent == 0 && node->variable == 2);
    cr_expect(node->lower == 1.5 && node->upper == INFINITY && node->cutoff == -7);
    free(file.nodes);
}

Test(node_file, reads_the_same_in_every_encoding) {
    static const char marked[] = "\xEF\xBB\xBF# nodes 1 \r\n# caf\xE9\r\n9 -1 -1 0 0 inf optimal 1\t\r\n\r\n"
                                 "3 9 2 1.5 inf -7 infeasible 0";
    const char *plain = marked + 3;
    expect_two_nodes(marked, strlen(marked));
    expect_two_nodes(plain, strlen(plain));
    for (int big_endian = 0; big_endian < 2; big_endian++) {
        char wide[2 * sizeof marked] = {0};
        wide[big_endian] = '\xFF';
        wide[!big_endian] = '\xFE';
        for (size_t k = 0; plain[k]; k++) wide[2 + 2 * k + big_endian] = plain[k];
        expect_two_nodes(wide, 2 + 2 * strlen(plain));
    }
}

Test(node_file, a_walk_through_a_written_tree_gives_each_node_its_box) {
    enum { NODES = 300 };
    static double lower[NODES][VARIABLES];
    static double upper[NODES][VARIABLES];
    Random random = {5};
    FILE *stream = tmpfile();
    node_file_print_header(stream);
    node_file_print_node(stream, &(RecordedNode){.id = NODES, .parent_id = -1, .variable = -1, .cutoff = INFINITY});
    for (int j = 0; j < VARIABLES; j++) upper[0][j] = LARGEST;
    for (int k = 1; k < NODES; k++) {
        const int parent = random_below(&random, 2) ? k - 1 : random_below(&random, k);
        const int j = random_below(&random, VARIABLES);
        memcpy(lower[k], lower[parent], sizeof lower[k]);
        memcpy(upper[k], upper[parent], sizeof upper[k]);
        lower[k][j] = random_between(&random, 0, LARGEST);
        upper[k][j] = random_between(&random, lower[k][j], LARGEST);
        const RecordedNode node = {
            .id = NODES - k, .parent_id = NODES - parent, .variable = j, .lower = lower[k][j], .upper = upper[k][j]};
        node_file_print_node(stream, &node);
    }
    rewind(stream);

    NodeFile file;
    NodeWalk walk;
    cr_assert(node_file_read(stream, model, &file), "%s", file.error);
    cr_assert_eq(file.count, NODES);
    cr_assert(node_walk_create(&walk, model, &file));
    for (int k = 0; k < NODES; k++) {
        node_walk_advance(&walk);
        for (int j = 0; j < VARIABLES; j++) cr_assert(walk.lower[j] == lower[k][j] && walk.upper[j] == upper[k][j]);
    }
    node_walk_destroy(&walk);
    free(file.nodes);
    fclose(stream);
}
