/* A partition file has each LP's node, in the order of the LPs, as METIS's own tools write it. It
 * may also be a table with a row for each LP: its number and its node. */
#ifndef ENGINE_PARTITION_FILE_H
#define ENGINE_PARTITION_FILE_H

#include "support/error.h"

#include <stdint.h>

/* Both return a status. */
int partition_read(const char *path, uint32_t lps, unsigned nodes, uint16_t *node_of,
                   struct error *error);
int partition_write(const char *path, uint32_t lps, const uint16_t *node_of, struct error *error);

#endif
