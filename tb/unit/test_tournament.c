#include "engine/safe/tournament.h"
#include "support/random.h"
#include "unit.h"

enum { MOST_LEAVES = 40, CHANGES = 300 };

static struct prn_stamp any_stamp(uint64_t *random)
{
    return (struct prn_stamp){random_next(random) % 9, (uint32_t)(random_next(random) % 2)};
}

START_TEST(a_tournament_agrees_with_a_scan_of_its_leaves)
{
    struct prn_stamp nodes[2 * MOST_LEAVES] = {0};
    struct prn_stamp leaves[MOST_LEAVES] = {0};
    struct tournament tree = tournament_at(nodes, 0, (uint32_t)_i);
    uint64_t random = tree.count;
    for (int change = 0; change < CHANGES; change++) {
        uint32_t leaf = (uint32_t)(random_next(&random) % tree.count);
        leaves[leaf] = any_stamp(&random);
        tournament_set(tree, leaf, leaves[leaf]);

        struct prn_stamp least = prn_never();
        for (uint32_t i = 0; i < tree.count; i++)
            least = prn_earlier(least, leaves[i]);
        ck_assert_uint_eq(tournament_least(tree).time, least.time);
        ck_assert_uint_eq(tournament_least(tree).depth, least.depth);

        struct prn_stamp limit = any_stamp(&random);
        uint32_t next = leaf;
        while (next < tree.count && prn_before(limit, leaves[next]))
            next++;
        ck_assert_uint_eq(tournament_next(tree, leaf, limit), next);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_tournament_agrees_with_a_scan_of_its_leaves, 1, MOST_LEAVES + 1);
}
