#include "cli/model_command.h"

#include "cli/common/console.h"
#include "models/models.h"
#include "support/quantity.h"
#include "support/spelling.h"

#include <string.h>

enum { SUMMARY_COLUMN = 14 };

static int refuse_model(const struct usage *usage, const char *name)
{
    struct guess guess = guess_for(name, strlen(name));
    struct phrase known = phrase("%s", builtin_model(0)->name);
    for (size_t i = 0; builtin_model(i); i++) {
        guess_offer(&guess, builtin_model(i)->name);
        if (i)
            known = phrase("%s, %s", known.text, builtin_model(i)->name);
    }
    if (guess.best)
        return wrong_call(usage, "unknown model '%s'; did you mean %s?", name, guess.best);
    if (*name)
        return wrong_call(usage, "unknown model '%s'; the models are %s", name, known.text);
    return wrong_call(usage, "name a model: %s", known.text);
}

static int without_model(const struct model_command *command, int argc, char **argv)
{
    struct phrase name = phrase("prn %s", argv[0]);
    struct usage usage = command->usage(&(struct prn_model){0}, name.text);
    usage.synopsis = "MODEL [OPTIONS]";
    usage.about = command->about;
    usage.examples = command->examples;

    if (argc > 1 && argv[1][0] != '-')
        return refuse_model(&usage, argv[1]);
    bool wants_help = false;
    for (int i = 1; i < argc; i++)
        wants_help |= !strcmp(argv[i], "--help") || !strcmp(argv[i], "-h");
    if (!wants_help)
        return refuse_model(&usage, "");

    print_help(&usage);
    printf("\nModels, whose own options `%s MODEL --help` shows:\n", name.text);
    for (size_t i = 0; builtin_model(i); i++) {
        printf("  %-*s", SUMMARY_COLUMN - 2, builtin_model(i)->name);
        print_wrapped(builtin_model(i)->summary, SUMMARY_COLUMN, SUMMARY_COLUMN);
    }
    return finish_output(PRN_OK);
}

/* Options may come before the model. Returns argc if no model is named. */
static int find_model(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        if (find_builtin_model(argv[i]))
            return i;
        if (argv[1][0] != '-')
            break;
    }
    return argc;
}

int with_model(const struct model_command *command, int argc, char **argv)
{
    int place = find_model(argc, argv);
    if (place == argc)
        return without_model(command, argc, argv);

    const struct prn_model *model = find_builtin_model(argv[place]);
    struct phrase name = phrase("prn %s %s", argv[0], model->name);
    struct usage usage = command->usage(model, name.text);
    memmove(argv + 1, argv, (size_t)place * sizeof *argv); /* over the model's name */
    return with_arguments(&usage, argc - 1, argv + 1, command->act, model);
}
