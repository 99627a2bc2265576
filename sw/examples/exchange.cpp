/* A model in C++: each LP is the order book of one stock, in standard containers. A trader whose
 * order is filled places the next one on another stock.
 *
 *     exchange --stocks 16 --end 500 */
#include <prn/sim.hpp>

#include <cmath>

namespace
{

constexpr prn_time TICKS = 1000, LATENCY = 10;
constexpr std::size_t DEEPEST = 50;
enum Tally { TRADES, WAITED, RESTING };

struct Market {
    uint32_t stocks;
};

struct Order {
    int32_t price;
    uint32_t buys;
};

class Book
{
  public:
    explicit Book(prn_lp *lp)
    {
        place_order(lp, prn_self(lp));
    }

    void event(prn_lp *lp, const prn_event &event)
    {
        auto order = prn::payload<Order>(event);
        if (event.sender == event.lp)
            place_order(lp, event.lp);

        /* Bids are kept under their negated prices, so the best of each side comes first. */
        int32_t key = order.buys ? -order.price : order.price;
        Side &own = sides[order.buys], &other = sides[!order.buys];
        if (other.empty() || other.begin()->first > -key) {
            if (own[key].size() < DEEPEST)
                own[key].push_back(event.time);
            return;
        }
        prn::deque<prn_time> &best = other.begin()->second;
        waited += event.time - best.front();
        trades++;
        best.pop_front();
        if (best.empty())
            other.erase(other.begin());
        uint32_t stocks = prn::shared<Market>(lp).stocks;
        place_order(lp, (event.lp + 1 + prn_below(lp, stocks - 1)) % stocks);
    }

    void finish(prn_lp *lp) const
    {
        prn_tally(lp, TRADES, trades);
        prn_tally(lp, WAITED, waited);
        for (const Side &side : sides)
            for (const auto &[key, orders] : side)
                prn_tally(lp, RESTING, orders.size());
    }

  private:
    using Side = prn::map<int32_t, prn::deque<prn_time>>; /* by price, when each order came */

    static void place_order(prn_lp *lp, uint32_t stock)
    {
        Order order{static_cast<int32_t>(std::lround(prn_normal(lp, 100, 5))),
                    static_cast<uint32_t>(prn_below(lp, 2))};
        prn::schedule(lp, stock, LATENCY + static_cast<prn_time>(prn_exponential(lp, TICKS)),
                      order);
    }

    Side sides[2];
    uint64_t trades = 0, waited = 0;
};

const prn_option OPTIONS[] = {{"stocks", "N", "8", "order books"}, {}};

int setup(prn_sim *sim, void *shared)
{
    auto &market = *static_cast<Market *>(shared);
    market.stocks = static_cast<uint32_t>(prn_integer(sim, "stocks", 2, 100000));
    prn::declare_lps<Book>(sim, market.stocks);
    prn_declare_time(sim, TICKS, 200);
    prn_declare_lookahead(sim, LATENCY);
    return prn_sim_status(sim);
}

int report(prn_sim *sim, void *)
{
    auto trades = static_cast<double>(prn_total(sim, TRADES));
    prn_result(sim, "trades", trades);
    prn_result(sim, "mean_wait", static_cast<double>(prn_total(sim, WAITED)) / TICKS / trades);
    prn_result(sim, "resting_orders", static_cast<double>(prn_total(sim, RESTING)));
    return PRN_OK;
}

} // namespace

int main(int argc, char **argv)
{
    prn_model model = prn::model<Book>();
    model.name = "exchange";
    model.options = OPTIONS;
    model.shared_size = sizeof(Market);
    model.setup = setup;
    model.report = report;
    return prn_main(&model, argc, argv);
}
