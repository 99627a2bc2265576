/* The options that name a file to be written. */
#ifndef CLI_OUTPUTS_H
#define CLI_OUTPUTS_H

#include "cli/common/arguments.h"

/* The length of an option's argument without the mark of PRN_OUTPUT(). */
int argument_length(const struct prn_option *option);
/* Whether it is marked with PRN_OUTPUT(). Release 1.0 had no mark, so a model's option also counts
 * if its value is called FILE and its help starts with "write". */
bool is_output(const struct setting *setting);

/* Complains of an output that would replace an input or another output. Returns a status. */
int refuse_shared_outputs(const struct arguments *arguments);

#endif
