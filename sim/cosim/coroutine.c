#include "cosim/coroutine.h"

#include <boost/version.hpp>
#include <sys/mman.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif
#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#endif

/* Boost.Context's switch is written in assembly, but has only a C++ header. Since 1.87 the library
 * exports it under its C++ name alone. */
#if BOOST_VERSION >= 108700
#define IN_BOOST(name) __asm__("_ZN5boost7context6detail" name)
#else
#define IN_BOOST(name)
#endif

struct transfer {
    void *context;
    void *data;
};
struct transfer jump_fcontext(void *to, void *data) IN_BOOST("13jump_fcontextEPvS2_");
void *make_fcontext(void *stack_top, size_t size, void (*entry)(struct transfer))
    IN_BOOST("13make_fcontextEPvmPFvNS1_10transfer_tEE");

/* Wider than a page, so that a function with a large frame cannot step over it. */
enum { GUARD_SIZE = 64 << 10 };

static void arrive(struct transfer transfer, void *fake_stack)
{
    struct coroutine *from = ((struct coroutine *)transfer.data)->resumer;
    from->context = transfer.context;
#ifdef __SANITIZE_ADDRESS__
    __sanitizer_finish_switch_fiber(fake_stack, (const void **)&from->stack, &from->stack_size);
#else
    (void)fake_stack;
#endif
}

static void begin(struct transfer transfer)
{
    struct coroutine *self = transfer.data;
    arrive(transfer, NULL);
    self->entry(self->argument);
}

void coroutine_switch(struct coroutine *from, struct coroutine *to)
{
    void *fake_stack = NULL;
    void *context = to->context;
    to->resumer = from;
#ifdef __SANITIZE_ADDRESS__
    __sanitizer_start_switch_fiber(&fake_stack, to->stack, to->stack_size);
#endif
#ifdef __SANITIZE_THREAD__
    __tsan_switch_to_fiber(to->fiber, 0);
#endif
    arrive(jump_fcontext(context, to), fake_stack);
}

void coroutine_adopt(struct coroutine *coroutine)
{
    *coroutine = (struct coroutine){0};
#ifdef __SANITIZE_THREAD__
    coroutine->fiber = __tsan_get_current_fiber();
#endif
}

bool coroutine_create(struct coroutine *coroutine, size_t stack_size, void (*entry)(void *),
                      void *argument)
{
    char *guard = mmap(NULL, GUARD_SIZE + stack_size, PROT_NONE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (guard == MAP_FAILED)
        return false;
    char *stack = guard + GUARD_SIZE;
    if (mprotect(stack, stack_size, PROT_READ | PROT_WRITE) != 0) {
        munmap(guard, GUARD_SIZE + stack_size);
        return false;
    }
    /* Most of a stack is never touched, and a thousand huge pages would be gigabytes. */
    madvise(stack, stack_size, MADV_NOHUGEPAGE);
    *coroutine = (struct coroutine){
        .context = make_fcontext(stack + stack_size, stack_size, begin),
        .entry = entry,
        .argument = argument,
        .stack = stack,
        .stack_size = stack_size,
    };
#ifdef __SANITIZE_THREAD__
    coroutine->fiber = __tsan_create_fiber(0);
#endif
    return true;
}

void coroutine_destroy(struct coroutine *coroutine)
{
    if (!coroutine->entry)
        return;
#ifdef __SANITIZE_ADDRESS__
    /* The frames that it stopped in are still poisoned. */
    char *top = (char *)coroutine->stack + coroutine->stack_size;
    ASAN_UNPOISON_MEMORY_REGION(coroutine->context, (size_t)(top - (char *)coroutine->context));
#endif
#ifdef __SANITIZE_THREAD__
    __tsan_destroy_fiber(coroutine->fiber);
#endif
    munmap((char *)coroutine->stack - GUARD_SIZE, GUARD_SIZE + coroutine->stack_size);
    *coroutine = (struct coroutine){0};
}
