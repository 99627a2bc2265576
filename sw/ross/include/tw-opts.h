/* A model's options. tw_init() reads them as --name=value, and stores each in its variable. */
#ifndef PRN_ROSS_OPTS_H
#define PRN_ROSS_OPTS_H

#include "ross-base.h"

#include <stdio.h>

PRN_ROSS_BEGIN

typedef enum tw_opttype {
    TWOPTTYPE_GROUP = 1,
    TWOPTTYPE_ULONG,
    TWOPTTYPE_ULONGLONG,
    TWOPTTYPE_UINT,
    TWOPTTYPE_STIME,
    TWOPTTYPE_DOUBLE,
    TWOPTTYPE_CHAR, /* an array that must be long enough for the text */
    TWOPTTYPE_FLAG, /* an unsigned int that becomes 1 */
    TWOPTTYPE_ARGSFILE,
    TWOPTTYPE_SHOWHELP
} tw_opttype;

typedef struct tw_optdef {
    tw_opttype type;
    const char *name;
    const char *help;
    void *value;
} tw_optdef;

/* clang-format off */
#define PRN_ROSS_OPTION(type, name, variable, help) {TWOPTTYPE_##type, (name), (help), &(variable)}
#define TWOPT_GROUP(title) {TWOPTTYPE_GROUP, NULL, (title), NULL}
#define TWOPT_END() {(tw_opttype)0, NULL, NULL, NULL}
/* clang-format on */
#define TWOPT_ULONG(name, variable, help) PRN_ROSS_OPTION(ULONG, name, variable, help)
#define TWOPT_ULONGLONG(name, variable, help) PRN_ROSS_OPTION(ULONGLONG, name, variable, help)
#define TWOPT_UINT(name, variable, help) PRN_ROSS_OPTION(UINT, name, variable, help)
#define TWOPT_STIME(name, variable, help) PRN_ROSS_OPTION(STIME, name, variable, help)
#define TWOPT_DOUBLE(name, variable, help) PRN_ROSS_OPTION(DOUBLE, name, variable, help)
#define TWOPT_CHAR(name, variable, help) PRN_ROSS_OPTION(CHAR, name, variable, help)
#define TWOPT_FLAG(name, variable, help) PRN_ROSS_OPTION(FLAG, name, variable, help)
#define TWOPT_ARGSFILE(name, variable, help) PRN_ROSS_OPTION(ARGSFILE, name, variable, help)

void tw_opt_add(const tw_optdef *options);
/* Takes options from the front of the arguments, up to `--` or a word that is no option. */
void tw_opt_parse(int *argc, char ***argv);
/* Lists every option with its present value. */
void tw_opt_settings(FILE *file);
void tw_opt_print(void);

PRN_ROSS_END

#endif
