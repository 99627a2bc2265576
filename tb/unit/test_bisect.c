#include "engine/bisect.h"
#include "unit.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { VERTICES = 6000 };

/* Rings of `length` vertices each. A ring of one has no edge. */
static void bisect_rings(idx_t length, idx_t *sides)
{
    struct weighted_graph graph;
    ck_assert(graph_allocate(&graph, VERTICES, 2 * (size_t)VERTICES));
    idx_t edges = 0;
    for (idx_t vertex = 0; vertex < VERTICES; vertex++) {
        for (idx_t step = 1; length > 1 && step < length; step += length - 2) {
            graph.neighbour[edges] = vertex - vertex % length + (vertex + step) % length;
            graph.traffic[edges++] = 1;
        }
        graph.work[vertex] = 1;
        graph.first[vertex + 1] = edges;
    }
    graph.vertices = VERTICES;
    ck_assert(graph_bisect(&graph, 0.5, sides));
    free(graph.lp);
}

static atomic_bool stop;

static void *draw_until_stopped(void *unused)
{
    while (!stop)
        (void)rand();
    return unused;
}

START_TEST(the_sides_do_not_depend_on_another_thread_that_calls_rand)
{
    static idx_t alone[VERTICES], disturbed[VERTICES];
    bisect_rings(VERTICES, alone);
    pthread_t thread;
    pthread_create(&thread, NULL, draw_until_stopped, NULL);
    for (int run = 0; run < 10; run++) {
        bisect_rings(VERTICES, disturbed);
        ck_assert_mem_eq(alone, disturbed, sizeof alone);
    }
    stop = true;
    pthread_join(thread, NULL);
}

START_TEST(the_callers_generator_is_left_as_it_was)
{
    static idx_t sides[VERTICES];
    srand(7);
    int expected = rand();
    srand(7);
    bisect_rings(VERTICES, sides);
    ck_assert_int_eq(rand(), expected);
}

static void on_signal(int number, siginfo_t *information, void *context)
{
    (void)number, (void)information, (void)context;
}

START_TEST(the_callers_signal_handlers_keep_their_flags)
{
    static idx_t sides[VERTICES];
    struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO}, before;
    sigaction(SIGTERM, &action, &before);
    bisect_rings(VERTICES, sides);
    sigaction(SIGTERM, &before, &action);
    ck_assert_int_eq(action.sa_flags & (SA_SIGINFO | (int)SA_RESETHAND), SA_SIGINFO);
}

START_TEST(many_components_are_shared_evenly_and_hardly_cut)
{
    static idx_t sides[VERTICES];
    bisect_rings(_i ? 4 : 1, sides);
    idx_t second = 0, parted = 0;
    for (idx_t vertex = 0; vertex < VERTICES; vertex++) {
        second += sides[vertex];
        parted += _i && sides[vertex] != sides[vertex - vertex % 4];
    }
    ck_assert_int_le(abs(2 * second - VERTICES), VERTICES / 50);
    ck_assert_int_le(parted, 8);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_sides_do_not_depend_on_another_thread_that_calls_rand);
    tcase_add_test(tests, the_callers_generator_is_left_as_it_was);
    tcase_add_test(tests, the_callers_signal_handlers_keep_their_flags);
    tcase_add_loop_test(tests, many_components_are_shared_evenly_and_hardly_cut, 0, 2);
}
