/* In libprn-driver and the mpi module, this takes the place of the `model` fabric, which is then a
 * module too. */
#include "driver/fabric.h"

const struct fabric model_fabric = {NULL, NULL};
