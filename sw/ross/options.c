/* The command line, read as ROSS reads it. */
#include "ross/layer.h"

struct group {
    const tw_optdef *options;
    bool ignored; /* they tune what prn does not have */
};

static struct group *groups;
static size_t group_count;

static void add_group(struct group group)
{
    groups = resize(groups, group_count + 1, sizeof *groups);
    groups[group_count++] = group;
}

void tw_opt_add(const tw_optdef *options)
{
    if (options)
        add_group((struct group){options});
}

void add_ignored_options(const tw_optdef *options)
{
    add_group((struct group){options, true});
}

static void print_value(FILE *file, const tw_optdef *option)
{
    if (option->type == TWOPTTYPE_UINT || option->type == TWOPTTYPE_FLAG)
        fprintf(file, "%u", *(unsigned *)option->value);
    else if (option->type == TWOPTTYPE_ULONG)
        fprintf(file, "%lu", *(unsigned long *)option->value);
    else if (option->type == TWOPTTYPE_ULONGLONG)
        fprintf(file, "%llu", *(unsigned long long *)option->value);
    else if (option->type == TWOPTTYPE_DOUBLE || option->type == TWOPTTYPE_STIME)
        fprintf(file, "%.15g", *(double *)option->value);
    else if (option->type == TWOPTTYPE_CHAR)
        fputs(option->value, file);
}

static void list_options(FILE *file, bool with_help)
{
    for (size_t i = 0; i < group_count; i++)
        for (const tw_optdef *option = groups[i].options; option->type; option++) {
            if (option->type == TWOPTTYPE_GROUP) {
                fprintf(file, "\n%s\n", option->help);
                continue;
            }
            bool bare =
                option->type == TWOPTTYPE_SHOWHELP || (with_help && option->type == TWOPTTYPE_FLAG);
            fprintf(file, "  --%s%s", option->name, bare ? "" : "=");
            if (!bare && !(with_help && groups[i].ignored))
                print_value(file, option);
            if (with_help && option->help)
                fprintf(file, "\n      %s", option->help);
            fputc('\n', file);
        }
}

void tw_opt_settings(FILE *file)
{
    list_options(file, false);
}

void tw_opt_print(void)
{
    if (tw_ismaster())
        tw_opt_settings(stdout);
}

static NORETURN void show_help(void)
{
    if (tw_ismaster()) {
        printf("Usage: %s [OPTIONS] [-- ARGUMENTS]\n", program_invocation_short_name);
        list_options(stdout, true);
        puts("\nprn's own options are given as --prn-NAME=VALUE, and --prn-help lists them.");
    }
    tw_net_stop();
    exit(0);
}

/* Models keep signed numbers in these options too, so a negative one wraps as in ROSS. */
static void set_integer(const tw_optdef *option, const char *text)
{
    char *end;
    errno = 0;
    unsigned long long number = strtoull(text, &end, 10);
    bool narrow = option->type == TWOPTTYPE_UINT;
    if (end == text || *end)
        refuse("--%s needs a whole number, not '%s'", option->name, text);
    if (errno || (narrow && number > UINT_MAX && !(*text == '-' && -number <= -(long)INT_MIN)))
        refuse("--%s=%s is too large for this option", option->name, text);
    if (narrow)
        *(unsigned *)option->value = (unsigned)number;
    else if (option->type == TWOPTTYPE_ULONG)
        *(unsigned long *)option->value = number;
    else
        *(unsigned long long *)option->value = number;
}

static void set_real(const tw_optdef *option, const char *text)
{
    char *end;
    double number = strtod(text, &end);
    if (end == text || *end || isnan(number))
        refuse("--%s needs a number, not '%s'", option->name, text);
    *(double *)option->value = number;
}

static int read_option(const char *word, const char *next);

/* Options between white space, with comments from # to the end of the line. */
static void read_arguments_file(const char *path)
{
    static bool reading;
    if (reading)
        refuse("a file of arguments cannot name another one, as here %s", path);
    FILE *file = fopen(path, "r");
    if (!file)
        fail("%s: %s", path, strerror(errno));
    reading = true;
    char *line = NULL, *rest;
    size_t room = 0;
    for (ssize_t length; (length = getline(&line, &room, file)) > 0;) {
        if ((size_t)length != strlen(line))
            refuse("%s is not ASCII or UTF-8 text", path);
        char *text = strncmp(line, "\xef\xbb\xbf", 3) ? line : line + 3; /* a byte order mark */
        text[strcspn(text, "#")] = '\0';
        for (char *word; (word = strtok_r(text, " \t\r\n", &rest)); text = NULL) {
            if (strncmp(word, "--", 2) != 0 || !word[2])
                refuse("%s: '%s' is not an option", path, word);
            read_option(word, NULL);
        }
    }
    if (ferror(file))
        fail("%s: %s", path, strerror(errno));
    reading = false;
    free(line);
    fclose(file);
}

static void set_option(const tw_optdef *option, const char *text)
{
    if (option->type == TWOPTTYPE_SHOWHELP)
        show_help();
    if (option->type == TWOPTTYPE_FLAG)
        *(unsigned *)option->value = 1;
    else if (!text)
        refuse("--%s needs a value, as in --%s=VALUE", option->name, option->name);
    else if (option->type == TWOPTTYPE_DOUBLE || option->type == TWOPTTYPE_STIME)
        set_real(option, text);
    else if (option->type == TWOPTTYPE_CHAR)
        memcpy(option->value, text, strlen(text) + 1); /* ROSS's table does not hold its size */
    else if (option->type == TWOPTTYPE_ARGSFILE)
        read_arguments_file(text);
    else
        set_integer(option, text);
}

static bool apply_first_match(const char *name, size_t length, bool whole, const char *text)
{
    for (size_t i = 0; i < group_count; i++)
        for (const tw_optdef *option = groups[i].options; option->type; option++) {
            if (!option->name || strncmp(option->name, name, length) != 0 ||
                (whole && option->name[length]))
                continue;
            if (groups[i].ignored)
                remark("--%s has no effect on prn", option->name);
            set_option(option, text);
            return true;
        }
    return false;
}

/* An option that has a value may be cut short, as in --sync=3. Returns the words that it took. */
static int read_option(const char *word, const char *next)
{
    const char *name = word + 2, *equals = strchr(name, '='), *text = equals ? equals + 1 : NULL;
    size_t length = strcspn(name, "=");
    if (apply_first_match(name, length, true, text))
        return 1;
    if (strncmp(name, "prn-", 4) == 0)
        return take_prn_option(word, next);
    if (!text || !length || !apply_first_match(name, length, false, text))
        refuse("unknown option --%.*s; see --help", (int)length, name);
    return 1;
}

void tw_opt_parse(int *argc, char ***argv)
{
    char **words = *argv;
    int taken = 1;
    while (taken < *argc && strncmp(words[taken], "--", 2) == 0 && words[taken][2])
        taken += read_option(words[taken], taken + 1 < *argc ? words[taken + 1] : NULL);
    if (taken < *argc && strcmp(words[taken], "--") == 0)
        taken++;
    else if (taken < *argc)
        remark("'%s' is not an option, so it and all after it are left to the model", words[taken]);

    /* ROSS leaves the last word in the places past the new end, and CODES reads it from there. */
    for (int i = 1; i < *argc; i++)
        words[i] = words[ROSS_MIN(i + taken - 1, *argc - 1)];
    *argc -= taken - 1;
}
