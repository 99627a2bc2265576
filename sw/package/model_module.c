/* The `model` fabric as a module. Its coroutines come from a C++ library, which libprn-driver loads
 * only for a program that asks for this fabric. */
#include "driver/fabric.h"

extern const struct fabric model_fabric;

const struct fabric *prn_fabric_module(void)
{
    return &model_fabric;
}
