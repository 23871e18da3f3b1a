/* The table that ends solve and replay: what decided each class of nodes, and at what cost. */
#ifndef CLI_CLASS_TABLE_H
#define CLI_CLASS_TABLE_H

#include <pollard/common.h>

#include <stdio.h>

void print_class_table(FILE *stream, const pollard_statistics *statistics);

#endif
