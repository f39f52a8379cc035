#include "stream_bench.h"

#include <array>

#include "orbitgate-cosim/src/sim/bridge.rs.h"
#include "random.h"

namespace orbitgate {
namespace {

// For each value of eight tkeep bits, the data bits that they keep.
constexpr auto LANE_MASKS = [] {
    std::array<uint64_t, 256> masks{};
    for (unsigned keep = 0; keep < 256; ++keep)
        for (unsigned lane = 0; lane < 8; ++lane)
            if (keep >> lane & 1) masks[keep] |= uint64_t{0xff} << 8 * lane;
    return masks;
}();

// One side's two-state chain of running and stalled cycles.
struct Staller {
    Duty duty;
    bool stalled = false;
    bool stalls(Random& random, bool at_frame_edge) {
        if (!stalled && (duty.stall == 0 || (duty.only_at_frame_edges && !at_frame_edge))) return false;
        if ((random.next() & 0xff) < (stalled ? duty.resume : duty.stall)) stalled = !stalled;
        return stalled;
    }
};

bool same(const RawBeat& a, const RawBeat& b) {
    return a.low == b.low && a.high == b.high && a.keep == b.keep && a.last == b.last && a.user == b.user;
}

}  // namespace

struct StreamBench::State {
    std::unique_ptr<Instance> model;
    // Stand-ins for the ports that a core does not have.
    uint8_t unconnected = 0, always_low = 0, always_high = 1;

    uint8_t &clk, &rst, &s_valid, &s_ready, &s_last, &s_keep, &s_user, &m_valid, &m_ready, &m_last, &m_user,
        &frame_error;
    Pin s_data, m_data, m_keep;
    uint16_t s_all_lanes, m_all_lanes;

    Random random;
    Staller source, sink;
    bool sink_waits_for_valid, probe_ready;

    bool offering = false, source_at_frame_start = true, sink_at_frame_start = true;
    bool holding = false;  // the core showed `held` in the last cycle, and the sink did not take it
    RawBeat held{};

    State(std::unique_ptr<Instance> instance, const StreamPorts& ports, const Stalls& stalls, uint64_t seed)
        : model{std::move(instance)},
          clk{byte(ports.clk)}, rst{byte(ports.rst)},
          s_valid{byte(ports.s_valid)}, s_ready{byte(ports.s_ready)}, s_last{byte(ports.s_last)},
          s_keep{ports.s_keep == SIZE_MAX ? unconnected : byte(ports.s_keep)},
          s_user{ports.s_user == SIZE_MAX ? unconnected : byte(ports.s_user)},
          m_valid{byte(ports.m_valid)}, m_ready{byte(ports.m_ready)}, m_last{byte(ports.m_last)},
          m_user{ports.m_user == SIZE_MAX ? always_low : byte(ports.m_user)},
          frame_error{ports.frame_error == SIZE_MAX ? always_low : byte(ports.frame_error)},
          s_data{model->pin(ports.s_data)}, m_data{model->pin(ports.m_data)},
          m_keep{ports.m_keep == SIZE_MAX ? Pin{&always_high, 1} : model->pin(ports.m_keep)},
          s_all_lanes((1 << ports.s_lanes) - 1), m_all_lanes((1 << ports.m_lanes) - 1),
          random{seed}, source{stalls.source}, sink{stalls.sink},
          sink_waits_for_valid{stalls.sink_waits_for_valid}, probe_ready{stalls.probe_ready} {}

    uint8_t& byte(size_t port) { return *static_cast<uint8_t*>(model->pin(port).address); }

    void drive_garbage() {
        const uint64_t bits = random.next();
        s_data.set(random.next() & LANE_MASKS[s_all_lanes & 0xff]);
        s_keep = bits & s_all_lanes;
        s_last = bits >> 8 & 1;
        s_user = bits >> 9 & 1;
    }

    void drive(const RawBeat& beat) {
        const uint64_t empty = LANE_MASKS[s_all_lanes & ~beat.keep & 0xff];
        s_data.set(empty ? beat.low | (random.next() & empty) : beat.low);
        s_keep = beat.keep;
        s_last = beat.last;
        s_user = beat.user;
    }

    RawBeat shown() const {
        const uint16_t keep = m_keep.low();
        return {m_data.low() & LANE_MASKS[keep & 0xff], m_data.high() & LANE_MASKS[keep >> 8], keep,
                m_last != 0, m_user != 0};
    }

    bool keep_is_legal(const RawBeat& beat) const {
        return beat.keep == m_all_lanes || (beat.last && beat.keep != 0 && (beat.keep & (beat.keep + 1)) == 0);
    }
};

StreamBench::StreamBench(std::unique_ptr<Instance> instance, const StreamPorts& ports, const Stalls& stalls,
                         uint64_t seed)
    : state_{std::make_unique<State>(std::move(instance), ports, stalls, seed)} {}

StreamBench::~StreamBench() = default;

Instance& StreamBench::instance() { return *state_->model; }

uint64_t StreamBench::cycle() const { return state_->model->cycle(); }

// One cycle, in which the handshakes are arbitrary and the outputs mean nothing.
void StreamBench::reset() {
    State& s = *state_;
    const uint64_t bits = s.random.next();
    s.drive_garbage();
    s.s_valid = bits & 1;
    s.m_ready = bits >> 1 & 1;
    s.rst = 1;
    s.model->settle();
    s.model->tick(s.clk);
    s.rst = 0;
    s.offering = s.holding = false;
    s.source_at_frame_start = s.sink_at_frame_start = true;
}

void StreamBench::advance(rust::Slice<const RawBeat> input, rust::Slice<Transfer> output, const Limits& limits,
                          Progress& progress) {
    State& s = *state_;
    Instance& model = *s.model;
    const RawBeat *next = input.data(), *const input_end = next + input.size();
    Transfer *free = output.data(), *const output_end = free + output.size();
    uint64_t end_cycle = limits.end_cycle;
    progress.consumed = progress.produced = 0;

    auto broken = [&](Rule rule, const RawBeat& before, const RawBeat& after) {
        if (progress.violation.rule != Rule::None) return;
        progress.violation = {rule, model.cycle(), before, after};
        end_cycle = 0;
    };

    while (model.cycle() < end_cycle && model.cycle() - progress.last_transfer <= limits.patience &&
           free != output_end && (next != input_end || !limits.until_input_ends)) {
        if (!s.offering) {
            s.offering = next != input_end && !s.source.stalls(s.random, s.source_at_frame_start || next->last);
            s.offering ? s.drive(*next) : s.drive_garbage();
            s.s_valid = s.offering;
        }
        const bool ready = !s.sink.stalls(s.random, s.sink_at_frame_start || s.m_last) &&
                           (s.holding || !s.sink_waits_for_valid) && !limits.sink_is_off;

        // Try the other tready first: what the core shows must be the same for both.
        bool probed_valid = false;
        RawBeat probed{};
        if (s.probe_ready) {
            s.m_ready = !ready;
            model.settle();
            probed_valid = s.m_valid;
            probed = s.shown();
        }
        s.m_ready = ready;
        model.settle();
        const bool valid = s.m_valid;
        const RawBeat beat = s.shown();

        if (s.probe_ready && valid != probed_valid) broken(Rule::ValidFollowsReady, probed, beat);
        if (s.holding && !valid) broken(Rule::BeatWithdrawn, s.held, beat);
        if (valid) {
            if (s.holding && !same(beat, s.held)) broken(Rule::BeatChanged, s.held, beat);
            if (s.probe_ready && !same(beat, probed)) broken(Rule::BeatFollowsReady, probed, beat);
            if (!s.keep_is_legal(beat)) broken(Rule::KeepShape, beat, beat);
        }
        s.holding = valid && !ready;
        if (s.holding) s.held = beat;

        if (s.frame_error) progress.frame_errors.push_back({model.cycle(), progress.beats_in});
        if (s.offering && s.s_ready) {
            s.offering = false;
            s.source_at_frame_start = next++->last;
            if (progress.beats_in++ == 0) progress.first_input = model.cycle();
            ++progress.consumed;
            progress.last_input = progress.last_transfer = model.cycle();
        }
        if (valid && ready) {
            *free++ = {beat, model.cycle()};
            s.sink_at_frame_start = beat.last;
            ++progress.beats_out;
            ++progress.produced;
            progress.last_transfer = model.cycle();
        }
        model.tick(s.clk);
    }
}

std::unique_ptr<StreamBench> stream_bench(std::unique_ptr<Instance> instance, const StreamPorts& ports,
                                          const Stalls& stalls, uint64_t seed) {
    return std::make_unique<StreamBench>(std::move(instance), ports, stalls, seed);
}

}  // namespace orbitgate
