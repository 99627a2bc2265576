/* The first failure of a system. Any thread, or a signal handler, may be the one to report it. */
#include "driver/system.h"

#include <string.h>

int system_fail(prn_system *system, int status, const char *format, ...)
{
    if (atomic_flag_test_and_set(&system->failing)) {
        int first = system_status(system);
        return first ? first : status;
    }
    va_list arguments;
    va_start(arguments, format);
    error_vset(&system->error, status, format, arguments);
    va_end(arguments);
    atomic_store_explicit(&system->status, status, memory_order_release);
    return status;
}

int system_out_of_memory(prn_system *system)
{
    return system_fail(system, PRN_FAILED, "out of memory");
}

void prn_abandon(prn_system *system, int status, const char *cause)
{
    system_fail(system, status ? status : PRN_FAILED, "%s", cause);
    prn_open(system); /* the other ranks wait there */
}

void prn_interrupt(prn_system *system)
{
    static const char cause[] = "interrupted";

    if (atomic_flag_test_and_set(&system->failing))
        return;
    memcpy(system->error.text, cause, sizeof cause);
    atomic_store_explicit(&system->status, PRN_FAILED, memory_order_release);
}

const char *prn_error(const prn_system *system)
{
    if (!system)
        return "out of memory";
    return system_status(system) ? system->error.text : "";
}
