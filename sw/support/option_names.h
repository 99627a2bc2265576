/* How a model's options and prn's share one command line. A model may not take the name of an
 * option of release 1.0. Any other name is the model's if it wants it, so that a new option of
 * prn's breaks no model. Each of prn's options also answers to prn-NAME. */
#ifndef SUPPORT_OPTION_NAMES_H
#define SUPPORT_OPTION_NAMES_H

#include <prn/prn.h>

#define OPTION_PREFIX "prn-"

/* Whether the engine or the driver has had this option since release 1.0. */
bool option_is_reserved(const char *name);
/* NAME for prn-NAME, and any other name as it is. */
const char *option_without_prefix(const char *name);

/* Whether it has the mark of PRN_OUTPUT(). */
bool option_is_marked(const struct prn_option *option);
/* A released model says so in its help instead. */
bool option_is_output(const struct prn_option *option, bool of_model);

#endif
