/* Files that hold a graph. */
#ifndef OPTGEN_GRAPH_FILE_H
#define OPTGEN_GRAPH_FILE_H

#include "model/network.h"
#include "read/read.h"

bool is_graph_file(Context *ctx, const ReadRequest *request);
Network *read_network(Context *ctx, const ReadRequest *request);
/* The same problem as a linear program, whose numbers are inputs. */
Model *model_from_network(Network *network, const ReadRequest *request);
/* An error unless that model's present inputs could stand in a file. */
void require_graph_numbers(Context *ctx, const Model *model);

/* For read_network(): the two formats, and what they share. */
void read_dimacs(Network *network, const Source *source, const ReadRequest *request);
void read_edge_list(Network *network, const Source *source, const ReadRequest *request);
/* As read_decimal() and as_read(), with a typeset minus or infinity too. */
bool read_typeset_decimal(Context *ctx, const char *text, size_t length, Place place,
                          double *value);
/* An error if the number is whole, but too large to be held exactly; or if it is infinite. */
double exact_number(Context *ctx, double value, Place place);
/* An error unless some flow fits. The result is the capacity, which is infinite if it is huge. */
double usable_capacity(Context *ctx, double lower, double capacity, Place place);

#endif
