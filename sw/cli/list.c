/* prn list */
#include "cli/commands.h"
#include "cli/common/arguments.h"
#include "cli/common/console.h"
#include "cli/common/figures.h"
#include "cli/common/outputs.h"
#include "models/models.h"

enum { SUMMARY_COLUMN = 18 };

static const struct kind {
    const char *key, *heading;
    const char *option; /* NULL for the models */
} KINDS[] = {
    {"models", "Models", NULL},
    {"protocols", "Protocols", "protocol"},
    {"fabrics", "Fabrics", "fabric"},
    {"acks", "Acknowledgment algorithms", "ack"},
    {"reductions", "Reductions", "reduce"},
    {"profiles", "Profiles", "profile"},
};

static const struct prn_option OPTIONS[] = {
    {"json", NULL, NULL, "print one JSON object, which also has each model's options"},
    {0},
};

static json_t *list_options(const struct prn_option *option)
{
    json_t *list = json_array();
    for (; option && option->name; option++)
        json_array_append_new(
            list, json_pack("{ss, so?, ss?, ss?}", "name", option->name, "argument",
                            json_stringn(option->argument, (size_t)argument_length(option)),
                            "default", option->fallback, "help", option->help));
    return list;
}

static json_t *list_kind(const struct kind *kind)
{
    json_t *list = json_array();
    const struct prn_model *model;
    const struct prn_choice *choice;
    for (size_t i = 0; !kind->option && (model = builtin_model(i)); i++)
        json_array_append_new(list,
                              json_pack("{ss, ss, so}", "name", model->name, "summary",
                                        model->summary, "options", list_options(model->options)));
    for (size_t i = 0; kind->option && (choice = option_choice(kind->option, i)); i++)
        json_array_append_new(
            list, json_pack("{ss, ss}", "name", choice->name, "summary", choice->summary));
    return list;
}

static void print_kind(const struct kind *kind, const json_t *list)
{
    printf("%s%s", kind == KINDS ? "" : "\n", kind->heading);
    if (kind->option)
        printf(" (--%s)", kind->option);
    puts(":");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *entry = json_array_get(list, i);
        int column = printf("  %-*s ", SUMMARY_COLUMN - 3, figure_text(entry, "name"));
        print_wrapped(figure_text(entry, "summary"), column, SUMMARY_COLUMN);
    }
}

static int list(const struct arguments *arguments)
{
    json_t *all = json_object();
    for (const struct kind *kind = KINDS; kind < KINDS + COUNT_OF(KINDS); kind++) {
        json_object_set_new(all, kind->key, list_kind(kind));
        if (!argument(arguments, "json"))
            print_kind(kind, json_object_get(all, kind->key));
    }
    if (argument(arguments, "json"))
        print_json(all);
    json_decref(all);
    return PRN_OK;
}

int list_command(int argc, char **argv)
{
    struct usage usage = {
        .command = "prn list",
        .synopsis = "[--json]",
        .about = "Shows the models, and the names that options take.",
        .groups = {{"Options", OPTIONS}},
    };
    return with_arguments(&usage, argc, argv, list, NULL);
}
