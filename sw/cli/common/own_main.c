/* prn_main(): the commands of prn that take a model, for a user's own. */
#include "cli/common/console.h"
#include "cli/common/run.h"
#include "cli/compare/compare.h"
#include "cli/sweep/sweep.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    struct usage (*usage)(const struct prn_model *model, const char *command);
    int (*act)(const struct arguments *arguments);
} COMMANDS[] = {
    {"run", run_usage, run_model},
    {"compare", compare_usage, compare_model},
    {"sweep", sweep_usage, sweep_model},
};

int prn_main(const struct prn_model *model, int argc, char **argv)
{
    for (const struct prn_option *option = model->options; option && option->name; option++)
        if (!strcmp(option->name, "json") || !strcmp(option->name, "report") ||
            !strcmp(option->name, "help"))
            return complain(PRN_INVALID, "the model's option --%s is one of prn's own",
                            option->name);
    const char *program = argc > 0 ? argv[0] : "prn";
    for (size_t i = 0; argc > 1 && i < COUNT_OF(COMMANDS); i++) {
        char *command;
        if (strcmp(argv[1], COMMANDS[i].name) != 0)
            continue;
        if (asprintf(&command, "%s %s", program, argv[1]) < 0)
            return complain(PRN_FAILED, "out of memory");
        struct usage usage = COMMANDS[i].usage(model, command);
        int status = with_arguments(&usage, argc - 1, argv + 1, COMMANDS[i].act, model);
        free(command);
        return status;
    }
    struct usage usage = run_usage(model, program);
    usage.commands =
        "  compare                 run it in several ways, and say which to choose\n"
        "  sweep                   run it over lists of options and seeds, and give the means\n";
    return with_arguments(&usage, argc, argv, run_model, model);
}
