#include "support/random.h"
#include "support/spool.h"
#include "unit.h"

#include <stdlib.h>
#include <string.h>

static const struct load {
    size_t items, largest;
} LOADS[] = {{0, 1}, {1, 1}, {1000, 30}, {200000, 100}, {3000, 10000}, {6, 2 * SPOOL_BUFFER}};

struct tour {
    uint64_t major, minor, serial;
    size_t seen, wrong;
};

/* Each item holds its serial number, and then that number's last byte over and over. */
static void fill(struct spool *spool, struct load load, uint64_t first, struct error *error)
{
    uint64_t random = first + 1;
    struct spool_item *item = calloc(1, spool_item_bytes(sizeof first + load.largest));
    for (uint64_t serial = first; serial < first + load.items && !error->status; serial++) {
        item->major = random_next(&random) % 50;
        item->minor = random_next(&random) % 3;
        item->size = sizeof serial + random_next(&random) % load.largest;
        memset(item->bytes, (unsigned char)serial, item->size);
        memcpy(item->bytes, &serial, sizeof serial);
        spool_add(spool, item, spool_item_bytes(item->size), error);
    }
    free(item);
}

static int see(void *context, const struct spool_item *item)
{
    struct tour *tour = context;
    uint64_t serial;
    memcpy(&serial, item->bytes, sizeof serial);
    bool later = item->major != tour->major   ? item->major > tour->major
                 : item->minor != tour->minor ? item->minor > tour->minor
                                              : serial > tour->serial || !tour->seen;
    bool whole = item->size == sizeof serial || item->bytes[item->size - 1] == (serial & 0xff);
    *tour = (struct tour){item->major, item->minor, serial, tour->seen + 1,
                          tour->wrong + !(later && whole)};
    return PRN_OK;
}

START_TEST(items_come_by_key_and_then_as_they_were_added)
{
    struct spool spool = {0};
    struct error error = {0};
    for (size_t round = 0; round < 2; round++) {
        fill(&spool, LOADS[_i], round * LOADS[_i].items, &error);
        struct tour tour = {0};
        ck_assert_int_eq(spool_visit(&spool, see, &tour, &error), PRN_OK);
        ck_assert_uint_eq(tour.seen, (round + 1) * LOADS[_i].items);
        ck_assert_uint_eq(tour.wrong, 0);
    }
    spool_clear(&spool);
}

START_TEST(a_folder_that_cannot_be_written_is_named)
{
    setenv("TMPDIR", "/no/such/folder", true);
    struct spool spool = {0};
    struct error error = {0};
    fill(&spool, (struct load){3000, 10000}, 0, &error);
    ck_assert_int_eq(error.status, PRN_FAILED);
    ck_assert_ptr_nonnull(strstr(error.text, "/no/such/folder"));
    spool_clear(&spool);
    unsetenv("TMPDIR");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, items_come_by_key_and_then_as_they_were_added, 0, COUNT_OF(LOADS));
    tcase_add_test(tests, a_folder_that_cannot_be_written_is_named);
}
