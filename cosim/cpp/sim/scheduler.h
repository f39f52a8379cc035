// Runs any number of clocks, and calls the agents of each at its edges.
#pragma once

#include <typeinfo>
#include <utility>

#include "instance.h"
#include "random.h"

namespace orbitgate {
class Scheduler;
}

// The structs that are shared with Rust. They come after the names of the classes that they mention.
#include "orbitgate-cosim/src/sim/bridge.rs.h"

namespace orbitgate {

class Agent;

// A clock, its reset and its agents.
struct Domain {
    uint8_t &clock, &reset;
    uint64_t half_period, next_edge;
    // Its first edge is a fall, before which the port is low all the same.
    bool high = true, has_fallen = false;
    // The reset follows this at the clock's next falling edge.
    bool wants_reset = false;
    std::vector<std::shared_ptr<Agent>> agents{};

    // The core's outputs mean nothing from the moment that a reset is decided.
    bool resetting() const { return wants_reset || reset; }
};

// Drives and checks one interface. The methods that Rust calls must use only the agent's own state,
// because its handle may outlive the scheduler.
class Agent {
public:
    virtual ~Agent() = default;
    // A reset of its clock has been decided.
    virtual void restart() {}
    // The clock falls: sets the core's inputs.
    virtual void drive() {}
    // Every agent has done so: looks at the outputs, and may set inputs again.
    virtual void react() {}
    // The logic has settled, and the clock is about to rise.
    virtual void sample() {}

protected:
    Agent(Scheduler& bench, size_t clock);
    void fail(Breach breach, const std::string& summary, const std::string& expected, const std::string& actual);

    Scheduler& bench;
    Instance& model;
    const Domain& domain;
};

class Scheduler {
public:
    Scheduler(std::shared_ptr<Instance> instance, rust::Slice<const Clock> clocks, uint64_t seed);

    // Runs until `end_cycle`, a broken rule, an agent's `stop`, or more than `patience` cycles without a transfer.
    Violation run(uint64_t end_cycle, uint64_t patience);
    // Resets the clocks whose bits are set: for one cycle, or for four of the slowest if there are several.
    Violation reset(uint64_t clocks);
    void set(size_t port, uint64_t low, uint64_t high) { model_->pin(port).set(low, high), unsettled_ = true; }
    uint64_t cycle() const { return model_->cycle(); }
    uint64_t reset_cycle() const { return reset_cycle_; }
    uint64_t last_transfer() const { return last_transfer_; }

    // The rest is for agents. Those of one clock take their turns in the order that they were attached.
    template <typename Kind, typename... Arguments>
    std::shared_ptr<Kind> attach(size_t clock, const Arguments&... arguments) {
        auto agent = std::make_shared<Kind>(*this, clock, arguments...);
        domains_.at(clock).agents.push_back(agent);
        return agent;
    }
    // With one clock, runs its first two agents without virtual calls, which take an eighth of the time.
    template <typename First, typename Second>
    void inline_agents() {
        const auto& agents = domains_[0].agents;
        if (domains_.size() > 1 || agents.size() < 2) return;
        if (typeid(*agents[0]) != typeid(First) || typeid(*agents[1]) != typeid(Second)) return;
        run_only_clock_ = [](Scheduler& bench, uint64_t patience) {
            const auto& agents = bench.domains_[0].agents;
            auto& first = static_cast<First&>(*agents[0]);
            auto& second = static_cast<Second&>(*agents[1]);
            const auto each = [&](auto phase) {
                phase(first), phase(second);
                for (size_t index = 2; index < agents.size(); ++index) phase(*agents[index]);
            };
            while (bench.goes_on(patience)) bench.only_clock_cycle(each);
        };
    }
    // Lets the logic respond to the inputs, if any has changed.
    void settle() {
        if (std::exchange(unsettled_, false)) model_->settle();
    }
    void inputs_changed() { unsettled_ = true; }
    void transferred(bool did = true) { last_transfer_ = std::max(last_transfer_, did * cycle()); }
    void stop() { end_cycle_ = 0; }
    uint64_t picoseconds() const { return cycle() * CYCLE + offset_; }

    Random random;

private:
    friend class Agent;
    void fall(Domain& domain);
    bool goes_on(uint64_t patience) const { return cycle() < end_cycle_ && cycle() - last_transfer_ <= patience; }
    void only_clock_cycle();
    // The same as two instants, with one evaluation less. `each` applies a phase to every agent.
    template <typename Each>
    [[gnu::always_inline]] void only_clock_cycle(Each each) {
        Domain& domain = domains_[0];
        domain.reset = domain.wants_reset;
        each([](auto& agent) { agent.drive(); });
        unsettled_ = true;
        each([](auto& agent) { agent.react(); });
        settle();
        each([](auto& agent) { agent.sample(); });
        model_->tick(domain.clock);
    }
    void next_instant();
    uint64_t next_edge() const;

    std::shared_ptr<Instance> model_;
    std::vector<Domain> domains_;
    // Edges are counted in halves of the unit of the periods, from the start of the present cycle.
    uint64_t cycle_length_ = 0, offset_ = 0;
    size_t slowest_ = 0;
    uint64_t end_cycle_ = 0, reset_cycle_ = 0, last_transfer_ = 0;
    bool unsettled_ = true;
    Violation violation_{};
    void (*run_only_clock_)(Scheduler&, uint64_t patience) = nullptr;
};

std::shared_ptr<Scheduler> scheduler(std::shared_ptr<Instance> instance, rust::Slice<const Clock> clocks, uint64_t seed);

}  // namespace orbitgate
