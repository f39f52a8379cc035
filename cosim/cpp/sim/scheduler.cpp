#include "scheduler.h"

namespace orbitgate {

Agent::Agent(Scheduler& bench, size_t clock) : bench{bench}, model{*bench.model_}, domain{bench.domains_.at(clock)} {}

// The first broken rule ends the run, once the edge is over.
void Agent::fail(Breach breach, const std::string& summary, const std::string& expected, const std::string& actual) {
    if (domain.resetting() || bench.violation_.breach != Breach::None) return;
    bench.violation_ = {breach, bench.cycle(), summary, expected, actual};
    bench.stop();
}

Scheduler::Scheduler(std::shared_ptr<Instance> instance, rust::Slice<const Clock> clocks, uint64_t seed)
    : random{seed}, model_{std::move(instance)} {
    for (const Clock& clock : clocks) {
        if (clock.period == 0) throw std::logic_error{"a clock has no period"};
        if (2 * clock.period > cycle_length_) slowest_ = domains_.size(), cycle_length_ = 2 * clock.period;
        domains_.push_back({model_->wire(clock.clk), model_->wire(clock.rst), clock.period, 0});
    }
    // A cycle starts as the slowest clock falls.
    const uint64_t origin = clocks.at(slowest_).phase;
    for (size_t index = 0; index < clocks.size(); ++index) {
        const Clock& clock = clocks[index];
        domains_[index].next_edge = 2 * ((clock.phase + clock.period - origin % clock.period) % clock.period);
    }
    if (clocks.size() > 1) model_->trace_picoseconds();
}

Violation Scheduler::run(uint64_t end_cycle, uint64_t patience) {
    end_cycle_ = end_cycle;
    if (run_only_clock_) run_only_clock_(*this, patience);
    else while (goes_on(patience)) domains_.size() == 1 ? only_clock_cycle() : next_instant();
    return std::exchange(violation_, {});
}

Violation Scheduler::reset(uint64_t clocks) {
    reset_cycle_ = last_transfer_ = cycle();
    for (size_t index = 0; index < domains_.size(); ++index) {
        if (!(domains_[index].wants_reset = clocks >> index & 1)) continue;
        for (const auto& agent : domains_[index].agents) agent->restart();
    }
    if (domains_.size() == 1) only_clock_cycle();
    // The cycle that is under way does not count.
    else while (cycle() < reset_cycle_ + 5) next_instant();
    for (Domain& domain : domains_) domain.wants_reset = false;
    // No agent starts while an edge in reset is still to come.
    const auto is_held = [](const Domain& domain) { return domain.reset && !domain.high; };
    while (std::any_of(domains_.begin(), domains_.end(), is_held)) next_instant();
    return std::exchange(violation_, {});
}

inline void Scheduler::fall(Domain& domain) {
    domain.reset = domain.wants_reset;
    for (const auto& agent : domain.agents) agent->drive();
    unsettled_ = true;
}

void Scheduler::only_clock_cycle() {
    only_clock_cycle([this](auto phase) {
        for (const auto& agent : domains_[0].agents) phase(*agent);
    });
}

// Clocks that rise together all see the values from before the edge. Those that fall then follow.
void Scheduler::next_instant() {
    const uint64_t now = next_edge();
    const auto rises = [now](const Domain& domain) { return domain.next_edge == now && !domain.high; };
    const auto for_rising = [&](void (Agent::*phase)()) {
        for (const Domain& domain : domains_)
            if (rises(domain))
                for (const auto& agent : domain.agents) (*agent.*phase)();
    };
    offset_ = now * CYCLE / cycle_length_;
    if (std::any_of(domains_.begin(), domains_.end(), rises)) {
        for_rising(&Agent::react);
        settle();
        if (offset_ > 0) model_->dump(offset_ - 1);
        for_rising(&Agent::sample);
        for (Domain& domain : domains_) domain.clock = rises(domain);
        model_->record_row(rises(domains_[slowest_]));
        for (Domain& domain : domains_) domain.clock = rises(domain) || (domain.high && domain.has_fallen);
        model_->settle();
    }
    for (Domain& domain : domains_) {
        if (domain.next_edge != now) continue;
        domain.next_edge += domain.half_period;
        if ((domain.high = !domain.high)) continue;
        domain.clock = 0, domain.has_fallen = true;
        fall(domain);
    }
    settle();
    model_->dump(offset_);
    if (next_edge() < cycle_length_) return;
    for (Domain& domain : domains_) domain.next_edge -= cycle_length_;
    model_->next_cycle();
}

uint64_t Scheduler::next_edge() const {
    uint64_t earliest = UINT64_MAX;
    for (const Domain& domain : domains_) earliest = std::min(earliest, domain.next_edge);
    return earliest;
}

std::shared_ptr<Scheduler> scheduler(std::shared_ptr<Instance> instance, rust::Slice<const Clock> clocks, uint64_t seed) {
    return std::make_shared<Scheduler>(std::move(instance), clocks, seed);
}

}  // namespace orbitgate
