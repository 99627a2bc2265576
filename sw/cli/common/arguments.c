#include "cli/common/arguments.h"

#include "cli/common/console.h"
#include "cli/common/outputs.h"
#include "support/array.h"
#include "support/option_names.h"
#include "support/spelling.h"

#include <popt.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const struct prn_option HELP = {"help", NULL, NULL, "show this help"};

/* popt's table has an entry for each name of a setting. Its code is the setting's index plus one.
 */
struct parser {
    struct poptOption *entries;
    struct setting *settings;
    size_t count;
};

static const struct prn_option *find_in_group(const struct option_group *group, const char *name)
{
    bool taken = !group->only;
    for (const char *const *only = group->only; only && *only; only++)
        taken |= strcmp(*only, name) == 0;
    for (const struct prn_option *option = group->options; option && option->name; option++)
        if (taken && strcmp(option->name, name) == 0)
            return option;
    return NULL;
}

static const struct prn_option *find_option(const struct usage *usage, const char *name,
                                            bool of_model)
{
    const struct prn_option *option = NULL;
    for (size_t i = 0; i < MAX_OPTION_GROUPS && !option; i++)
        if (usage->groups[i].of_model == of_model)
            option = find_in_group(&usage->groups[i], name);
    return option;
}

void free_settings(struct setting *settings, size_t count)
{
    for (size_t i = 0; settings && i < count; i++) {
        free(settings[i].prefixed);
        free(settings[i].value);
    }
    free(settings);
}

static bool describe_setting(struct setting *setting, const struct usage *usage,
                             const struct option_group *group, const struct prn_option *option)
{
    *setting = (struct setting){
        .option = option, .group = group, .name = option->name, .table = group->options};
    if (group->of_model)
        return true;
    if (asprintf(&setting->prefixed, OPTION_PREFIX "%s", option->name) < 0) {
        setting->prefixed = NULL;
        return false;
    }
    if (find_option(usage, option->name, true))
        setting->name = setting->prefixed;
    return true;
}

struct setting *list_settings(const struct usage *usage, size_t *count)
{
    ARRAY(struct setting) list = {0};
    const struct option_group *last = usage->groups;
    bool fits = true;
    for (size_t i = 0; i < MAX_OPTION_GROUPS; i++) {
        const struct option_group *group = &usage->groups[i];
        for (const struct prn_option *option = group->options; option && option->name; option++) {
            if (find_option(usage, option->name, group->of_model) != option)
                continue;
            last = group;
            fits = fits && ARRAY_RESERVE(&list, list.count + 1) &&
                   describe_setting(&list.items[list.count++], usage, group, option);
        }
    }
    fits = fits && ARRAY_PUSH(&list, (struct setting){&HELP, last, .name = HELP.name});
    *count = fits ? list.count : 0;
    if (!fits)
        free_settings(list.items, list.count);
    return fits ? list.items : NULL;
}

int wrong_call(const struct usage *usage, const char *format, ...)
{
    if (is_later_rank())
        return PRN_INVALID;
    char cause[1024];
    va_list values;
    va_start(values, format);
    vsnprintf(cause, sizeof cause, format, values);
    va_end(values);
    return complain(PRN_INVALID, "%s\nSee `%s --help`.", cause, usage->command);
}

static void fill_entries(struct parser *parser)
{
    struct poptOption *entry = parser->entries;
    for (size_t i = 0; i < parser->count; i++) {
        const struct setting *setting = &parser->settings[i];
        struct poptOption plain = {
            .longName = setting->name,
            .shortName = setting->option == &HELP ? 'h' : '\0',
            .argInfo = setting->option->argument ? POPT_ARG_STRING : POPT_ARG_NONE,
            .val = (int)i + 1,
        };
        *entry++ = plain;
        plain.longName = setting->prefixed;
        if (plain.longName)
            *entry++ = plain;
    }
}

/* The entry that a word such as --nodes names, or NULL. */
static const struct poptOption *find_entry(const struct parser *parser, const char *word)
{
    for (const struct poptOption *entry = parser->entries; entry->longName; entry++)
        if (strncmp(word, "--", 2) == 0 && strcmp(word + 2, entry->longName) == 0)
            return entry;
    return NULL;
}

/* Under POSIXLY_CORRECT popt would stop at the first operand, so it is given the options alone.
 * Both lists have room for all of argv. Returns the number of `words`. */
static int split_words(const struct parser *parser, int argc, char **argv, const char **words,
                       struct arguments *arguments)
{
    int count = 0;
    bool only_operands = false;
    words[count++] = arguments->usage->command;
    for (int i = 1; i < argc; i++) {
        const struct poptOption *entry = find_entry(parser, argv[i]);
        if (only_operands || argv[i][0] != '-' || !argv[i][1]) {
            arguments->operands[arguments->operand_count++] = argv[i];
        } else if (strcmp(argv[i], "--") == 0) {
            only_operands = true;
        } else {
            words[count++] = argv[i];
            if (entry && entry->argInfo == POPT_ARG_STRING && i + 1 < argc)
                words[count++] = argv[++i];
        }
    }
    return count;
}

static int refuse_unknown(const struct parser *parser, const struct usage *usage, const char *word)
{
    int length = (int)strcspn(word, "=");
    const char *name = word + strspn(word, "-");
    struct guess guess = guess_for(name, strcspn(name, "="));
    for (size_t i = 0; i < parser->count; i++)
        guess_offer(&guess, parser->settings[i].name);
    if (guess.best)
        return wrong_call(usage, "unknown option %.*s; did you mean --%s?", length, word,
                          guess.best);
    return wrong_call(usage, "unknown option %.*s", length, word);
}

static int read_options(struct parser *parser, const struct usage *usage, poptContext popt)
{
    int code;
    while ((code = poptGetNextOpt(popt)) > 0) {
        struct setting *setting = &parser->settings[code - 1];
        free(setting->value);
        setting->value = setting->option->argument ? poptGetOptArg(popt) : strdup("on");
        if (!setting->value)
            return complain(PRN_FAILED, "out of memory");
        /* The value may really be the next option, as in `--report --json`. */
        if (!*setting->value || find_entry(parser, setting->value))
            return wrong_call(usage, "--%s needs a value", setting->name);
    }
    if (code == -1)
        return PRN_OK;
    const char *word = poptBadOption(popt, POPT_BADOPTION_NOALIAS);
    if (code == POPT_ERROR_BADOPT)
        return refuse_unknown(parser, usage, word);
    if (code == POPT_ERROR_NOARG)
        return wrong_call(usage, "%s needs a value", word);
    return wrong_call(usage, "%s: %s", word, poptStrerror(code));
}

/* Moves the settings that were given to the front. */
static size_t keep_given(struct parser *parser)
{
    size_t given = 0;
    for (size_t i = 0; i < parser->count; i++)
        if (parser->settings[i].value)
            parser->settings[given++] = parser->settings[i];
        else
            free(parser->settings[i].prefixed);
    return parser->count = given;
}

static int parse_and_act(struct parser *parser, poptContext popt, struct arguments *arguments,
                         int (*act)(const struct arguments *arguments))
{
    const struct usage *usage = arguments->usage;
    int status = read_options(parser, usage, popt);
    if (parser->settings[parser->count - 1].value) {
        if (!is_later_rank())
            print_help(usage);
        return status;
    }
    if (status != PRN_OK)
        return status;

    arguments->settings = parser->settings;
    arguments->setting_count = keep_given(parser);
    if (arguments->operand_count && !usage->takes_operands)
        return wrong_call(usage, "unexpected argument '%s'", arguments->operands[0]);
    status = refuse_shared_outputs(arguments);
    return status == PRN_OK ? act(arguments) : status;
}

int with_arguments(const struct usage *usage, int argc, char **argv,
                   int (*act)(const struct arguments *arguments), const void *context)
{
    signal(SIGXFSZ, SIG_IGN); /* so that a limit on file size fails a write, as a full disk does */
    struct parser parser = {0};
    parser.settings = list_settings(usage, &parser.count);
    parser.entries = calloc(2 * parser.count + 1, sizeof *parser.entries);
    const char **words = calloc((size_t)argc + 2, sizeof *words);
    char **operands = calloc((size_t)argc + 1, sizeof *operands);
    struct arguments arguments = {.usage = usage, .operands = operands, .context = context};
    poptContext popt = NULL;
    if (parser.settings && parser.entries && words && operands) {
        fill_entries(&parser);
        popt = poptGetContext(NULL, split_words(&parser, argc, argv, words, &arguments), words,
                              parser.entries, POPT_CONTEXT_NO_EXEC);
    }
    int status = popt ? parse_and_act(&parser, popt, &arguments, act)
                      : complain(PRN_FAILED, "out of memory");

    poptFreeContext(popt);
    free_settings(parser.settings, parser.count);
    free(parser.entries);
    free(words);
    free(operands);
    return finish_output(status);
}

const char *argument(const struct arguments *arguments, const char *name)
{
    const struct prn_option *option = find_option(arguments->usage, name, false);
    for (size_t i = 0; i < arguments->setting_count; i++)
        if (arguments->settings[i].option == option)
            return arguments->settings[i].value;
    return option ? option->fallback : NULL;
}

int configure_system(const struct arguments *arguments, prn_system *system)
{
    for (size_t i = 0; i < arguments->setting_count; i++) {
        const struct setting *setting = &arguments->settings[i];
        if (setting->table == prn_options() &&
            prn_set(system, setting->option->name, setting->value) != PRN_OK)
            return wrong_call(arguments->usage, "%s", prn_error(system));
    }
    return PRN_OK;
}
