#include "cli/compare/time_limit.h"

#include "cli/common/console.h"
#include "cli/common/figures.h"
#include "cli/compare/comparison.h"
#include "support/parse.h"

#include <math.h>
#include <string.h>

static const double LEAST_SECONDS = 10, TIMES_THE_FASTEST = 20;

int time_limit_read(struct time_limit *limit, const struct arguments *arguments)
{
    const char *text = argument(arguments, "time-limit");
    uint64_t nanoseconds = 0;
    *limit = (struct time_limit){.seconds = INFINITY};
    if (strcmp(text, "auto") == 0) {
        /* Someone who names the protocols wants their figures. */
        bool are_named = false;
        for (size_t i = 0; i < arguments->setting_count; i++)
            are_named |= strcmp(arguments->settings[i].option->name, "protocol") == 0;
        limit->fastest = are_named ? NULL : json_object();
    } else if (parse_duration(text, &nanoseconds) && nanoseconds) {
        limit->seconds = 1e-9 * (double)nanoseconds;
    } else if (strcmp(text, "none") != 0) {
        return wrong_call(arguments->usage,
                          "--time-limit must be auto, none or a duration such as 30s, not '%s'",
                          text);
    }
    return PRN_OK;
}

void time_limit_free(struct time_limit *limit)
{
    json_decref(limit->fastest);
}

static struct phrase spell_machine(json_t *options)
{
    json_t *others = json_copy(options);
    json_object_del(others, "protocol");
    struct phrase words = spell_options(others);
    json_decref(others);
    return words;
}

double time_limit_of(const struct time_limit *limit, json_t *options)
{
    if (is_later_rank())
        return INFINITY; /* rank 0 stops the others */
    const json_t *fastest = json_object_get(limit->fastest, spell_machine(options).text);
    return fastest ? ceil(fmax(LEAST_SECONDS, TIMES_THE_FASTEST * json_real_value(fastest)))
                   : limit->seconds;
}

/* The sequential run is no measure, since it has no machine to simulate or to partition for. */
void time_limit_learn(struct time_limit *limit, json_t *options, double seconds)
{
    struct phrase machine = spell_machine(options);
    const json_t *fastest = json_object_get(limit->fastest, machine.text);
    if (!is_sequential(options) && (!fastest || seconds < json_real_value(fastest)))
        json_object_set_new_nocheck(limit->fastest, machine.text, json_real(seconds));
}

struct phrase describe_overrun(double limit, const struct ending *ending)
{
    struct phrase done = phrase(", %s done", quantity(ending->progress, UNIT_SHARE).text);
    return phrase("stopped after %s of wall time%s; --time-limit none lets it finish",
                  quantity(limit, UNIT_SECONDS).text, ending->progress >= 0 ? done.text : "");
}
