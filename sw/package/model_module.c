/* The `model` fabric as a module. Its coroutines come from a C++ library, which libprn-driver loads
 * only for a program that asks for this fabric. */
#include "driver/module.h"

extern const struct fabric model_fabric;

const struct fabric *MODULE_ENTRY(void)
{
    return &model_fabric;
}
