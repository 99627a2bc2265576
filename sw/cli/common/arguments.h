/* A command's arguments, parsed and explained from tables of struct prn_option. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include <prn/prn.h>

enum { MAX_OPTION_GROUPS = 8 };

/* An option whose `argument` is NULL is a switch, and has the value "on" when it is given. */
struct option_group {
    const char *title;
    const struct prn_option *options;
    const char *const *only; /* the names to take from the table, up to a NULL; NULL for all */
    bool of_model; /* such a group comes first, and prn's options of its names become --prn-NAME */
};

struct usage {
    const char *command;  /* "prn reduce" */
    const char *synopsis; /* "[OPTIONS] OP:V0,V1,..." */
    const char *about;
    bool takes_operands;
    /* Of two options with one name, the first counts. Every command also has --help. */
    struct option_group groups[MAX_OPTION_GROUPS];
    const char *commands; /* those that may come before the options: whole lines, or NULL */
    const char *examples; /* the same */
};

/* An option as one command takes it. */
struct setting {
    const struct prn_option *option;
    const struct option_group *group;
    char *prefixed;                 /* prn-NAME, or NULL for an option of the model */
    const char *name;               /* what reaches it: its own, unless the model has taken that */
    const struct prn_option *table; /* the one that holds `option` */
    char *value;
};

struct arguments {
    const struct usage *usage;
    struct setting *settings; /* one for each option that was given, with its last value */
    size_t setting_count;
    char **operands;
    size_t operand_count;
    const void *context;
};

/* Parses argv[1] onward, and then prints the help, complains, or calls `act` with `context` in its
 * arguments. Returns the exit status, which is a failure if standard output was not written. */
int with_arguments(const struct usage *usage, int argc, char **argv,
                   int (*act)(const struct arguments *arguments), const void *context);

/* Of one of prn's options, never the model's: the value given, else the default, else NULL. */
const char *argument(const struct arguments *arguments, const char *name);

/* Hands the driver those of its options that were given. Complains if it refuses one. */
int configure_system(const struct arguments *arguments, prn_system *system);

/* Complains of a wrong call, points to --help, and returns PRN_INVALID. */
int wrong_call(const struct usage *usage, const char *format, ...) PRN_PRINTF(2, 3);

/* The values of an option of prn's that takes a name from a list, by index; NULL after the last. */
const struct prn_choice *option_choice(const char *option, size_t index);

/* Every option of the command, without values, in the order of the help: --help is the last.
 * Returns NULL when memory is out. */
struct setting *list_settings(const struct usage *usage, size_t *count);
void free_settings(struct setting *settings, size_t count);

void print_help(const struct usage *usage);

#endif
