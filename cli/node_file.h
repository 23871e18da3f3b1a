/* Node files, which docs/formats.md describes: each line is a node, its parent's box with new bounds on one variable.
 */
#ifndef CLI_NODE_FILE_H
#define CLI_NODE_FILE_H

#include <pollard/model.h>

#include <stdio.h>

typedef struct {
    long id, parent_id; /* the parent of a root is -1 */
    int variable;       /* -1 for none */
    double lower, upper, cutoff;

    /* Set by reading. */
    long line;
    long parent; /* its position in the list, which is before this node's; or -1 */
} RecordedNode;

typedef struct {
    RecordedNode *nodes;
    long count;
    long error_line; /* after a failure: where, or 0 if no line is to blame */
    char error[256];
} NodeFile;

/* Returns false, with the error set, for a file that is damaged or does not fit the model. Free `nodes` either way. */
bool node_file_read(FILE *stream, const pollard_model *model, NodeFile *file);

void node_file_print_header(FILE *stream);
/* The verdict is left unknown. */
void node_file_print_node(FILE *stream, const RecordedNode *node);

#endif
