#include "cli/common/outputs.h"

#include "support/parse.h"
#include "support/replace.h"

#include <string.h>

static bool starts_with(const char *text, const char *start)
{
    return text && strncmp(text, start, strlen(start)) == 0;
}

static bool is_marked(const struct prn_option *option)
{
    return option->argument && *option->argument && strchr(option->argument, '\0')[-1] == ' ';
}

int argument_length(const struct prn_option *option)
{
    return option->argument ? (int)strlen(option->argument) - is_marked(option) : 0;
}

bool is_output(const struct setting *setting)
{
    const struct prn_option *option = setting->option;
    return is_marked(option) ||
           (setting->group->of_model && starts_with(option->argument, "FILE") &&
            starts_with(option->help, "write "));
}

/* An output called `4` or `null` is no threat to --nodes or --protocol. */
static bool may_name_a_file(const struct setting *setting)
{
    const struct prn_option *option = setting->option;
    double number;
    bool is_choice = !setting->group->of_model && option_choice(option->name, 0);
    return is_marked(option) || starts_with(option->argument, "FILE") ||
           (option->argument && !is_choice && !parse_real(setting->value, &number));
}

int refuse_shared_outputs(const struct arguments *arguments)
{
    const struct setting *first = arguments->settings, *end = first + arguments->setting_count;
    for (const struct setting *output = first; output < end; output++) {
        for (const struct setting *other = first; other < end && is_output(output); other++)
            if (other != output && may_name_a_file(other) &&
                replace_collides(output->value, other->value))
                return wrong_call(arguments->usage, "--%s would overwrite %s, the file of --%s",
                                  output->name, other->value, other->name);
    }
    return PRN_OK;
}
