/* --help, from a command's tables of options. */
#include "cli/common/arguments.h"

#include "cli/common/console.h"
#include "cli/common/outputs.h"

#include <prn/sim.h>

#include <stdio.h>
#include <string.h>

enum { HELP_COLUMN = 26 };

const struct prn_choice *option_choice(const char *option, size_t index)
{
    return strcmp(option, "protocol") == 0 ? prn_protocol(index) : prn_choice(option, index);
}

static void describe(FILE *text, const struct setting *setting)
{
    const struct prn_option *option = setting->option;
    fputs(option->help ? option->help : "", text);
    const struct prn_choice *choice;
    for (size_t i = 0; !setting->group->of_model && (choice = option_choice(option->name, i)); i++)
        fprintf(text, "%s%s", i ? ", " : ": ", choice->name);
    if (option->fallback)
        fprintf(text, " (default %s)", option->fallback);
}

static void print_option(const struct setting *setting)
{
    const struct prn_option *option = setting->option;
    int column = printf("  --%s", setting->name);
    if (option->argument)
        column += printf(" %.*s", argument_length(option), option->argument);
    if (column + 2 > HELP_COLUMN)
        printf("\n%*s", HELP_COLUMN, "");
    else
        printf("%*s", HELP_COLUMN - column, "");

    char description[1024] = "";
    FILE *text = fmemopen(description, sizeof description - 1, "w");
    if (text) {
        describe(text, setting);
        fclose(text);
    }
    print_wrapped(description, HELP_COLUMN, HELP_COLUMN);
}

void print_help(const struct usage *usage)
{
    printf("Usage: %s %s\n", usage->command, usage->synopsis);
    if (usage->about) {
        putchar('\n');
        print_wrapped(usage->about, 0, 0);
    }
    size_t count;
    struct setting *settings = list_settings(usage, &count);
    for (size_t i = 0; i < count; i++) {
        const struct option_group *group = settings[i].group;
        if (i == 0 || group != settings[i - 1].group)
            printf("\n%s:\n", group->title ? group->title : "Options");
        print_option(&settings[i]);
    }
    free_settings(settings, count);
    if (usage->commands)
        printf("\nCommands, which come before the options:\n%s", usage->commands);
    if (usage->examples)
        printf("\nExamples:\n%s", usage->examples);
}
