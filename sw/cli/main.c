/* The prn command: finds the subcommand in a table. */
#include "cli/commands.h"
#include "cli/common/arguments.h"
#include "cli/common/console.h"
#include "support/array.h"
#include "support/spelling.h"

#include <string.h>

static const struct command {
    const char *name;
    int (*main)(int argc, char **argv);
    const char *summary;
} COMMANDS[] = {
    {"run", run_command, "simulate a model"},
    {"compare", compare_command, "run a model in several ways, and say which to choose"},
    {"sweep", sweep_command, "run a model over lists of options and seeds, and give the means"},
    {"reproduce", reproduce_command, "run the papers' experiments, and compare the figures"},
    {"reduce", reduce_command, "reduce one state vector in the network"},
    {"selftest", selftest_command, "check an FPGA board"},
    {"list", list_command, "show the models, protocols, fabrics and algorithms"},
};

static const struct usage PRN = {.command = "prn"};

static void print_commands(FILE *out)
{
    fputs("Usage: prn COMMAND [OPTIONS]\n\n"
          "Parallel discrete event simulation on a parallel reduction network.\n\n"
          "Commands:\n",
          out);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        fprintf(out, "  %-12s%s\n", COMMANDS[i].name, COMMANDS[i].summary);
    fputs("\nOptions:\n"
          "  --help      show this help; it also works after a command or a model\n"
          "  --version   show the version\n\n"
          "Examples:\n"
          "  prn run phold --nodes 2\n"
          "  prn run logic --fabric rtl --nodes 4 --report run.html\n"
          "  prn compare carwash --fabric model --nodes 2,4\n",
          out);
}

static int dispatch(int argc, char **argv)
{
    struct guess guess = guess_for(argv[0], strlen(argv[0]));
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (strcmp(argv[0], COMMANDS[i].name) == 0)
            return COMMANDS[i].main(argc, argv);
        guess_offer(&guess, COMMANDS[i].name);
    }
    if (guess.best)
        return wrong_call(&PRN, "unknown command '%s'; did you mean %s?", argv[0], guess.best);
    return wrong_call(&PRN, "unknown %s '%s'", argv[0][0] == '-' ? "option" : "command", argv[0]);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_commands(stderr);
        return PRN_INVALID;
    }
    if (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h") || !strcmp(argv[1], "help")) {
        if (argc > 2)
            return dispatch(argc > 3 ? 3 : 2, (char *[]){argv[2], "--help", argv[3], NULL});
        print_commands(stdout);
        return finish_output(PRN_OK);
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("prn " PRN_VERSION);
        return finish_output(PRN_OK);
    }
    return dispatch(argc - 1, argv + 1);
}
