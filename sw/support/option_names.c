#include "support/option_names.h"

#include "support/array.h"

#include <string.h>

/* This list never grows. */
static const char *const RESERVED[] = {"protocol",
                                       "end",
                                       "partition",
                                       "pilot",
                                       "save-partition",
                                       "memory",
                                       "optimism",
                                       "save-every",
                                       "scale",
                                       "threshold",
                                       "lag",
                                       "poll",
                                       "event-cost",
                                       "save-cost",
                                       "rollback-cost",
                                       "control-cost",
                                       "trace",
                                       "fabric",
                                       "nodes",
                                       "profile",
                                       "ack",
                                       "batching",
                                       "time-slice",
                                       "piggyback-wait",
                                       "list-capacity",
                                       "first-sequence",
                                       "reduce",
                                       "seed",
                                       "link-latency",
                                       "idle-skip",
                                       "fifo-depth",
                                       "trees",
                                       "loss",
                                       "vcd",
                                       "device"};

bool option_is_reserved(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(RESERVED); i++)
        if (strcmp(name, RESERVED[i]) == 0)
            return true;
    return false;
}

const char *option_without_prefix(const char *name)
{
    size_t length = strlen(OPTION_PREFIX);
    return strncmp(name, OPTION_PREFIX, length) == 0 ? name + length : name;
}

bool option_is_marked(const struct prn_option *option)
{
    return option->argument && *option->argument && strchr(option->argument, '\0')[-1] == ' ';
}

bool option_is_output(const struct prn_option *option, bool of_model)
{
    return option_is_marked(option) ||
           (of_model && option->argument && option->help &&
            strncmp(option->argument, "FILE", 4) == 0 && strncmp(option->help, "write ", 6) == 0);
}
