#include "cli/common/outputs.h"

#include "support/option_names.h"
#include "support/parse.h"
#include "support/replace.h"

#include <string.h>

static bool starts_with(const char *text, const char *start)
{
    return text && strncmp(text, start, strlen(start)) == 0;
}

int argument_length(const struct prn_option *option)
{
    return option->argument ? (int)strlen(option->argument) - option_is_marked(option) : 0;
}

bool is_output(const struct setting *setting)
{
    return option_is_output(setting->option, setting->group->of_model);
}

/* An output called `4` or `null` is no threat to --nodes or --protocol. */
static bool may_name_a_file(const struct setting *setting)
{
    const struct prn_option *option = setting->option;
    double number;
    bool is_choice = !setting->group->of_model && option_choice(option->name, 0);
    return option_is_marked(option) || starts_with(option->argument, "FILE") ||
           (option->argument && !is_choice && !parse_real(setting->value, &number));
}

static bool is_prns(const struct setting *setting, const char *name)
{
    return !setting->group->of_model && strcmp(setting->option->name, name) == 0;
}

/* A run may go on from its checkpoint, and save itself there again. */
int refuse_shared_outputs(const struct arguments *arguments)
{
    const struct setting *first = arguments->settings, *end = first + arguments->setting_count;
    for (const struct setting *output = first; output < end; output++) {
        for (const struct setting *other = first; other < end && is_output(output); other++)
            if (other != output && may_name_a_file(other) &&
                !(is_prns(output, "checkpoint") && is_prns(other, "resume")) &&
                replace_collides(output->value, other->value))
                return wrong_call(arguments->usage, "--%s would overwrite %s, the file of --%s",
                                  output->name, other->value, other->name);
    }
    return PRN_OK;
}
