// AXI4-Stream: a source, and a sink that checks the rules of the protocol in every cycle.
#pragma once

#include <array>

#include "../sim/scheduler.h"

namespace orbitgate {
class StreamSource;
class StreamSink;
}  // namespace orbitgate

#include "orbitgate-cosim/src/agents/stream.rs.h"

namespace orbitgate {

// For each value of eight tkeep bits, the data bits that they keep.
inline constexpr auto LANE_MASKS = [] {
    std::array<uint64_t, 256> masks{};
    for (unsigned keep = 0; keep < 256; ++keep)
        for (unsigned lane = 0; lane < 8; ++lane)
            if (keep >> lane & 1) masks[keep] |= uint64_t{0xff} << 8 * lane;
    return masks;
}();

// What both ends of a stream have: its ports, and a two-state chain of running and stalled cycles.
class StreamAgent : public Agent {
protected:
    StreamAgent(Scheduler& bench, size_t clock, const StreamPorts& ports, const Duty& duty)
        : Agent{bench, clock}, valid{model.wire(ports.valid)}, ready{model.wire(ports.ready)},
          last{model.wire(ports.last)}, data{model.pin(ports.data)}, keep{model.pin(ports.keep)},
          user{model.pin(ports.user)}, dest{model.pin(ports.dest)}, all_lanes((1 << (data.bits + 7) / 8) - 1),
          duty_{duty} {}

    bool stalls(bool at_last_beat) {
        const bool may_start = duty_.stall > 0 && (!duty_.only_at_frame_edges || at_frame_start || at_last_beat);
        if (!may_start && !stalled_) return false;
        const uint16_t chances[] = {duty_.stall, duty_.resume};
        return stalled_ ^= (bench.random.next() & 0xff) < chances[stalled_];
    }

    uint8_t &valid, &ready, &last;
    const Pin data, keep, user, dest;
    const uint16_t all_lanes;
    bool at_frame_start = true;

private:
    const Duty duty_;
    bool stalled_ = false;
};

// Signals that mean nothing hold noise: all of them between beats and in reset, and any empty lanes.
class StreamSource final : public StreamAgent {
public:
    StreamSource(Scheduler& bench, size_t clock, const StreamPorts& ports, const Duty& duty)
        : StreamAgent{bench, clock, ports, duty} {}

    void send(rust::Slice<const RawBeat> beats) {
        if (queued() == 0) queue_.clear(), next_ = 0;
        queue_.insert(queue_.end(), beats.data(), beats.data() + beats.size());
    }
    size_t queued() const { return queue_.size() - next_; }
    void stop_when_empty(bool stops) { stops_ = stops; }
    rust::Slice<const uint64_t> log() const { return {times_.data(), times_.size()}; }
    void clear_log() { times_.clear(); }

private:
    friend class Scheduler;

    void restart() override { next_ = queue_.size(), offering_ = false, at_frame_start = true; }

    [[gnu::always_inline]] void drive() override {
        if (offering_) return;
        offering_ = queued() > 0 && !domain.reset && !stalls(queue_[next_].last);
        valid = domain.reset ? bench.random.next() & 1 : offering_;
        if (!offering_) {
            const uint64_t noise = bench.random.next();
            data.set(bench.random.next(), noise), keep.set(noise), user.set(noise >> 9), dest.set(noise >> 16);
            last = noise >> 8 & 1;
            return;
        }
        const RawBeat& beat = queue_[next_];
        const uint16_t empty = all_lanes & ~beat.keep;
        const uint64_t noise = empty ? bench.random.next() : 0;
        data.set(beat.low | (noise & LANE_MASKS[empty & 0xff]), beat.high | (noise & LANE_MASKS[empty >> 8]));
        keep.set(beat.keep), user.set(beat.user), dest.set(beat.dest);
        last = beat.last;
    }

    [[gnu::always_inline]] void sample() override {
        if (!offering_ || !ready) return;
        offering_ = false, at_frame_start = queue_[next_++].last;
        times_.push_back(bench.picoseconds());
        bench.transferred();
        if (stops_ && queued() == 0) bench.stop();
    }

    std::vector<RawBeat> queue_;
    size_t next_ = 0;
    bool offering_ = false, stops_ = false;
    std::vector<uint64_t> times_;
};

class StreamSink final : public StreamAgent {
public:
    StreamSink(Scheduler& bench, size_t clock, const StreamPorts& ports, const Stalls& stalls)
        : StreamAgent{bench, clock, ports, stalls.sink}, name_{ports.name}, stalls_{stalls} {}

    void listen(bool listening) { listening_ = listening; }
    void stop_after(size_t beats) { wanted_ = beats; }
    void forbid_gaps() { gapless_ = true; }
    bool has_begun() const { return begun_; }
    rust::Slice<const Transfer> log() const { return {taken_.data(), count_}; }
    void clear_log() { count_ = 0; }

private:
    friend class Scheduler;

    void restart() override { holding_ = begun_ = false, at_frame_start = true; }

    [[gnu::always_inline]] void drive() override {
        if (domain.reset) ready = bench.random.peek() & 1;
        else ready = !stalls(last) & (holding_ | !stalls_.sink_waits_for_valid) & listening_;
    }

    // Tries the other tready first: what the core shows must be the same for both.
    [[gnu::always_inline]] void react() override {
        if (!stalls_.probe_ready || domain.resetting()) return;
        ready = !ready;
        model.settle();
        probed_valid_ = valid, probed_ = shown();
        ready = !ready;
        bench.inputs_changed();
    }

    // The handshake is random, so a branch on it would be mispredicted in every other cycle.
    [[gnu::always_inline]] void sample() override {
        if (domain.resetting()) return;
        const Beat beat = shown();
        const bool is_valid = valid, moves = is_valid & (ready != 0);
        const bool follows_ready = (is_valid != probed_valid_) | (is_valid & (beat != probed_));
        const bool changes = holding_ & (!is_valid | (beat != held_));
        const bool starves = gapless_ & begun_ & !is_valid;
        if ((stalls_.probe_ready & follows_ready) | changes | starves | (is_valid & !fills_lanes(beat))) report(beat);
        begun_ |= is_valid, holding_ = is_valid & !moves, held_ = beat;
        at_frame_start = (moves & (last != 0)) | (!moves & at_frame_start);

        if (count_ == taken_.size()) taken_.resize(2 * count_ + 64);
        taken_[count_] = {beat.raw(), bench.cycle()};
        count_ += moves;
        bench.transferred(moves);
        if (moves & ((wanted_ -= moves) == 0)) bench.stop();
    }

    // A beat in three words, which compare without a branch.
    struct Beat {
        uint64_t low, high;
        // From the bottom: 16 bits of tkeep, tlast, tuser and tdest.
        uint64_t rest;

        bool operator!=(const Beat& other) const { return (low ^ other.low) | (high ^ other.high) | (rest ^ other.rest); }
        RawBeat raw() const { return {low, high, uint16_t(rest), bool(rest >> 16 & 1), bool(rest >> 17 & 1), uint8_t(rest >> 18)}; }
    };

    [[gnu::always_inline]] Beat shown() const {
        const uint64_t ends = uint64_t{last != 0} << 16;
        if (is_plain_byte_) return {*data.address, 0, 1 | ends};
        const uint16_t kept = keep.bits ? keep.low() : all_lanes;
        return {data.low() & LANE_MASKS[kept & 0xff], data.high() & LANE_MASKS[kept >> 8],
                kept | ends | uint64_t{user.low() != 0} << 17 | (dest.low() & 0xff) << 18};
    }

    bool fills_lanes(const Beat& beat) const {
        const uint16_t kept = beat.rest;
        return kept == all_lanes || (last && kept != 0 && (kept & (kept + 1)) == 0);
    }

    // Says which rule was broken. It stands apart so that a good cycle pays nothing for its text.
    [[gnu::cold, gnu::noinline]] void report(const Beat& beat) {
        const auto broken = [this](const std::string& summary, const std::string& expected, const std::string& actual) {
            fail(Breach::StreamRule, summary, expected, actual);
        };
        if (stalls_.probe_ready && valid != probed_valid_)
            broken(port("tvalid") + " depends on " + port("tready"),
                   "the same " + port("tvalid") + " for either " + port("tready"), "it differs");
        if (!valid) {
            if (holding_) broken(port("tvalid") + " fell before its beat was taken", show(held_), port("tvalid") + " low");
            if (gapless_ && begun_)
                fail(Breach::Throughput, "the link starves", port("tvalid") + " high", port("tvalid") + " low");
            return;
        }
        if (holding_ && beat != held_) broken("a beat changed before it was taken", show(held_), show(beat));
        if (stalls_.probe_ready && beat != probed_) broken("a beat depends on " + port("tready"), show(probed_), show(beat));
        if (!fills_lanes(beat))
            broken(port("tkeep") + " leaves lanes empty other than the top ones of a last beat",
                   "a full beat, or a last one that fills the lowest lanes", show(beat));
    }

    std::string port(const char* signal) const { return name_ + "_" + signal; }
    std::string show(const Beat& beat) const { return std::string{beat.raw().show((data.bits + 7) / 8, user.bits, dest.bits)}; }

    const std::string name_;
    const Stalls stalls_;
    const bool is_plain_byte_ = data.bytes == 1 && keep.bits + user.bits + dest.bits == 0;
    bool listening_ = true, gapless_ = false, begun_ = false, probed_valid_ = false;
    bool holding_ = false;  // the core showed `held_` in the last cycle, and the sink did not take it
    Beat held_{}, probed_{};
    size_t wanted_ = SIZE_MAX;
    std::vector<Transfer> taken_;
    size_t count_ = 0;  // of `taken_`, which has room for one more
};

inline auto stream_source(Scheduler& bench, size_t clock, const StreamPorts& ports, const Duty& duty) {
    return bench.attach<StreamSource>(clock, ports, duty);
}

inline auto stream_sink(Scheduler& bench, size_t clock, const StreamPorts& ports, const Stalls& stalls) {
    auto sink = bench.attach<StreamSink>(clock, ports, stalls);
    bench.inline_agents<StreamSource, StreamSink>();
    return sink;
}

}  // namespace orbitgate
