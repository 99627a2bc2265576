/* The interface of ROSS, on prn's engine: a model written for ROSS builds against this unchanged.
 * The names, and what they mean, are ROSS's. docs/ross.md says what differs, and what is missing.
 */
#ifndef PRN_ROSS_H
#define PRN_ROSS_H

/* Models count on getting these from here. */
#include <assert.h>
#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <mpi.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <sys/types.h>
#include <time.h>
#include <unistd.h>

#include "ross-extern.h"
#include "ross-random.h"
#include "ross-types.h"
#include "ross-unsupported.h"
#include "tw-opts.h"

#endif
