/* A host's reports, against a board that the test plays on a loopback socket. */
#include "fabrics/ethernet/reporter.h"
#include "unit.h"

#include <endian.h>
#include <netinet/in.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { BOTH = 3, ONLY_OURS = 1, RUN = 77 };

static int board;
static char address[32];
static struct reporter reporter;

static void set_up(void)
{
    struct sockaddr_in place = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof place;
    board = socket(AF_INET, SOCK_DGRAM, 0);
    ck_assert(!bind(board, (struct sockaddr *)&place, size));
    ck_assert(!getsockname(board, (struct sockaddr *)&place, &size));
    (void)snprintf(address, sizeof address, "127.0.0.1:%u", ntohs(place.sin_port));

    struct endpoint control;
    ck_assert(!endpoint_open(&control, address));
    control.run = RUN;
    ck_assert(!reporter_open(&reporter, &control, 0, 2));
    endpoint_close(&control);
    reporter_program(&reporter, &(struct layout){.count = 1});

    ck_assert(!getsockname(reporter.endpoint.socket, (struct sockaddr *)&place, &size));
    ck_assert(!connect(board, (struct sockaddr *)&place, size));
}

static void tear_down(void)
{
    endpoint_close(&reporter.endpoint);
    close(board);
}

static bool publish(uint64_t data, enum prn_mode mode)
{
    return reporter_publish(&reporter, &(struct prn_value){data, 0}, mode);
}

/* Lets the reporter work until it sends again, and returns that report's sequence number. */
static uint32_t next_report(void)
{
    uint32_t last = reporter.endpoint.sequence;
    while (reporter.endpoint.sequence == last)
        reporter_work(&reporter);
    return reporter.endpoint.sequence;
}

static void answer(uint32_t run, uint32_t sequence, uint32_t present, uint32_t result)
{
    uint32_t words[] = {0x016e7270, 0x01000084, run, 0, sequence, 1, 0x0810, present, 0, result, 0};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        words[i] = htole32(words[i]);
    ck_assert_int_eq(send(board, words, sizeof words, 0), sizeof words);
    ck_assert_int_eq(poll(&(struct pollfd){reporter.endpoint.socket, POLLIN}, 1, -1), 1);
}

/* Or 0 if there is no new output. */
static uint64_t sample(void)
{
    struct prn_value output;
    return reporter_sample(&reporter, &output) ? output.data : 0;
}

START_TEST(there_is_no_output_until_every_host_has_reported)
{
    publish(1, PRN_OVERWRITE);
    answer(RUN, 1, ONLY_OURS, 10);
    ck_assert_uint_eq(sample(), 0);
    ck_assert(reporter_is_settled(&reporter));
    answer(RUN, next_report(), BOTH, 20);
    ck_assert_uint_eq(sample(), 20);
    ck_assert_int_eq(reporter.progress, VECTOR_SAMPLED);
}
END_TEST

START_TEST(a_reply_that_was_overtaken_or_is_not_ours_is_no_output)
{
    reporter.answered = reporter.endpoint.sequence = UINT32_MAX - 1;
    publish(1, PRN_OVERWRITE);
    uint32_t newer = next_report();
    answer(RUN, newer, BOTH, 20);
    ck_assert_uint_eq(sample(), 20);

    uint32_t latest = next_report();
    answer(RUN, UINT32_MAX, BOTH, 10);
    answer(RUN, newer, BOTH, 11);
    answer(RUN + 1, latest, BOTH, 12);
    answer(RUN, latest + 1000, BOTH, 13);
    ck_assert_uint_eq(sample(), 0);
    answer(RUN, latest, BOTH, 30);
    ck_assert_uint_eq(sample(), 30);
}
END_TEST

START_TEST(a_vector_settles_only_by_a_reply_to_a_report_that_carried_it)
{
    publish(1, PRN_OVERWRITE);
    publish(2, PRN_OVERWRITE);
    uint32_t carrier = next_report();
    answer(RUN, 1, BOTH, 10);
    ck_assert_uint_eq(sample(), 10);
    ck_assert(!reporter_is_settled(&reporter));
    answer(RUN, carrier, BOTH, 10);
    ck_assert_uint_eq(sample(), 10);
    ck_assert_int_eq(reporter.progress, VECTOR_SAMPLED);
}
END_TEST

START_TEST(a_kept_vector_blocks_the_next_until_the_board_has_it)
{
    ck_assert(publish(1, PRN_KEEP));
    ck_assert(!publish(2, PRN_OVERWRITE));
    answer(RUN, next_report(), BOTH, 10);
    ck_assert_uint_eq(reporter.report.values[0].data, 1);
    ck_assert_uint_eq(sample(), 10);
    ck_assert(publish(2, PRN_OVERWRITE));
}
END_TEST

START_TEST(a_reply_from_an_earlier_service_is_no_output)
{
    publish(1, PRN_OVERWRITE);
    reporter_program(&reporter, &(struct layout){.count = 1});
    publish(2, PRN_OVERWRITE);
    answer(RUN, 1, BOTH, 10);
    ck_assert_uint_eq(sample(), 0);
    ck_assert(!reporter_is_settled(&reporter));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, there_is_no_output_until_every_host_has_reported);
    tcase_add_test(tests, a_reply_that_was_overtaken_or_is_not_ours_is_no_output);
    tcase_add_test(tests, a_vector_settles_only_by_a_reply_to_a_report_that_carried_it);
    tcase_add_test(tests, a_kept_vector_blocks_the_next_until_the_board_has_it);
    tcase_add_test(tests, a_reply_from_an_earlier_service_is_no_output);
}
