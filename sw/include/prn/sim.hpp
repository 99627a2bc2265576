/* Models in C++17, with standard containers in an LP's state.
 *
 *     struct Desk {
 *         prn::deque<prn_time> waiting;
 *         explicit Desk(prn_lp *lp);                       // the start handler
 *         void event(prn_lp *lp, const prn_event &event);
 *         void finish(prn_lp *lp) const;                   // optional
 *     };
 *
 * prn::model<Desk>() gives those handlers, and setup calls prn::declare_lps<Desk>(). The engine
 * saves and restores the object and all that it has allocated as plain bytes. So it holds only what
 * takes its memory from prn::allocator, has no virtual functions, and its destructor never runs. */
#ifndef PRN_SIM_HPP
#define PRN_SIM_HPP

#include <prn/sim.h>

#include <cstring>
#include <deque>
#include <exception>
#include <functional>
#include <limits>
#include <list>
#include <map>
#include <new>
#include <queue>
#include <set>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

namespace prn
{

/* While it lives, this thread's allocators take from this LP. prn::model() makes one in each
 * handler; a handler that is written as in C makes its own. */
class scope
{
  public:
    explicit scope(prn_lp *lp) noexcept
    {
        running = lp;
    }
    ~scope()
    {
        running = nullptr;
    }
    scope(const scope &) = delete;
    scope &operator=(const scope &) = delete;

    static prn_lp *lp() noexcept
    {
        return running;
    }

  private:
    static inline thread_local prn_lp *running = nullptr;
};

/* It holds no prn_lp, since that is valid only during one handler. */
template <class T> struct allocator {
    using value_type = T;

    allocator() = default;
    template <class Other> allocator(const allocator<Other> &) noexcept
    {
    }

    T *allocate(std::size_t count)
    {
        static_assert(alignof(T) <= 16, "an LP's memory is aligned to 16");
        if (!scope::lp())
            throw std::logic_error("prn::allocator works only in a handler of an LP");
        bool fits = count <= std::numeric_limits<std::size_t>::max() / sizeof(T);
        void *memory = fits ? prn_alloc(scope::lp(), (count ? count : 1) * sizeof(T)) : nullptr;
        if (!memory)
            throw std::bad_alloc();
        return static_cast<T *>(memory);
    }

    void deallocate(T *memory, std::size_t) noexcept
    {
        if (scope::lp())
            prn_release(scope::lp(), memory);
    }

    template <class Other> bool operator==(const allocator<Other> &) const noexcept
    {
        return true;
    }
    template <class Other> bool operator!=(const allocator<Other> &) const noexcept
    {
        return false;
    }
};

using string = std::basic_string<char, std::char_traits<char>, allocator<char>>;
template <class T> using vector = std::vector<T, allocator<T>>;
template <class T> using deque = std::deque<T, allocator<T>>;
template <class T> using list = std::list<T, allocator<T>>;
template <class T, class Less = std::less<T>>
using priority_queue = std::priority_queue<T, vector<T>, Less>;
template <class Key, class Less = std::less<Key>> using set = std::set<Key, Less, allocator<Key>>;
template <class Key, class T, class Less = std::less<Key>>
using map = std::map<Key, T, Less, allocator<std::pair<const Key, T>>>;
template <class Key, class Hash = std::hash<Key>>
using unordered_set = std::unordered_set<Key, Hash, std::equal_to<Key>, allocator<Key>>;
template <class Key, class T, class Hash = std::hash<Key>>
using unordered_map =
    std::unordered_map<Key, T, Hash, std::equal_to<Key>, allocator<std::pair<const Key, T>>>;

/* ---- Typed payloads ---- */

template <class T> void schedule(prn_lp *lp, uint32_t to, prn_time delay, const T &payload)
{
    static_assert(std::is_trivially_copyable_v<T> && !std::is_pointer_v<T>,
                  "a payload is plain bytes");
    prn_schedule(lp, to, delay, &payload, sizeof payload);
}

template <class T> T payload(const prn_event &event)
{
    static_assert(std::is_trivially_copyable_v<T>, "a payload is plain bytes");
    if (event.size != sizeof(T))
        throw std::logic_error("the payload is not of the size of the type that it is read as");
    T value;
    std::memcpy(&value, event.payload, sizeof value);
    return value;
}

template <class T> const T &shared(const prn_lp *lp)
{
    return *static_cast<const T *>(prn_shared(lp));
}

/* ---- An LP as an object ---- */

namespace detail
{

/* An exception becomes prn_raise(), so it vanishes if its event is undone. */
template <class Handler> void handle(prn_lp *lp, Handler handler)
{
    scope within(lp);
    try {
        handler();
    } catch (const std::exception &exception) {
        prn_raise(lp, "it threw an exception: %s", exception.what());
    }
}

template <class LP, class = void> inline constexpr bool finishes = false;
template <class LP>
inline constexpr bool
    finishes<LP, std::void_t<decltype(std::declval<LP &>().finish(std::declval<prn_lp *>()))>> =
        true;

} // namespace detail

/* Containers point into themselves, so the object lives in a block, which never moves. The state is
 * a pointer to it. */
template <class LP> void declare_lps(prn_sim *sim, uint64_t count)
{
    prn_declare_lps(sim, count, sizeof(LP *));
}

/* A model with `size`, `start`, `event` and `finish`. The caller fills in the rest. */
template <class LP> prn_model model()
{
    static_assert(!std::is_polymorphic_v<LP>,
                  "a pointer to a table of functions does not survive a checkpoint");
    prn_model model{};
    model.size = sizeof model;
    model.start = [](prn_lp *lp, void *state) {
        detail::handle(
            lp, [&] { *static_cast<LP **>(state) = new (allocator<LP>().allocate(1)) LP(lp); });
    };
    model.event = [](prn_lp *lp, void *state, const prn_event *event) {
        detail::handle(lp, [&] { (*static_cast<LP **>(state))->event(lp, *event); });
    };
    if constexpr (detail::finishes<LP>) {
        model.finish = [](prn_lp *lp, const void *state) {
            detail::handle(lp, [&] { (*static_cast<const LP *const *>(state))->finish(lp); });
        };
    }
    return model;
}

} // namespace prn

#endif
