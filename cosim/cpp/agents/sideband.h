// Ports that belong to no stream or bus: noise for an input, and a monitor for a pulse.
#pragma once

#include "../sim/scheduler.h"

namespace orbitgate {

// Gives an input a new random value in every cycle.
class Noise final : public Agent {
public:
    Noise(Scheduler& bench, size_t clock, size_t port) : Agent{bench, clock}, pin_{model.pin(port)} {}

private:
    void drive() override {
        for (size_t bit = 0; bit < pin_.bits; bit += 8)
            pin_.address[bit / 8] = bench.random.next() >> (64 - std::min<size_t>(8, pin_.bits - bit));
    }

    const Pin pin_;
};

// Logs each cycle outside reset in which an output is high, and the ports that it qualifies.
class PulseMonitor final : public Agent {
public:
    PulseMonitor(Scheduler& bench, size_t clock, size_t pulse, rust::Slice<const size_t> qualified)
        : Agent{bench, clock}, pulse_{model.pin(pulse)} {
        for (const size_t port : qualified) qualified_.push_back(model.pin(port));
    }

    rust::Slice<const uint64_t> times() const { return {times_.data(), times_.size()}; }
    rust::Slice<const uint8_t> values() const { return {values_.data(), values_.size()}; }
    void clear_log() { times_.clear(), values_.clear(); }

private:
    void sample() override {
        if (!pulse_.low() || domain.resetting()) return;
        times_.push_back(bench.picoseconds());
        for (const Pin& pin : qualified_) values_.insert(values_.end(), pin.address, pin.address + (pin.bits + 7) / 8);
    }

    const Pin pulse_;
    std::vector<Pin> qualified_;
    std::vector<uint64_t> times_;
    std::vector<uint8_t> values_;
};

inline void noise(Scheduler& bench, size_t clock, size_t port) { bench.attach<Noise>(clock, port); }

inline auto pulse_monitor(Scheduler& bench, size_t clock, size_t pulse, rust::Slice<const size_t> qualified) {
    return bench.attach<PulseMonitor>(clock, pulse, qualified);
}

}  // namespace orbitgate
