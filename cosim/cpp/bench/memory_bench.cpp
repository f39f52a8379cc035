#include "memory_bench.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "orbitgate-cosim/src/benches/memory/bridge.rs.h"
#include "random.h"

namespace orbitgate {
namespace {

// Longer than the wiping of the most records, or the clearing of the largest RAM.
constexpr uint64_t PATIENCE = 1200000;

// The clocks that `mem_cyc` may stay high with nothing under way, and so keep other masters out.
constexpr unsigned MOST_LINGERING = 8;

// Codewords packed in whole bytes. A block is allocated, as zeros, when it is first touched.
class Store {
public:
    Store(uint64_t words, size_t bits) : words{words}, bytes_{(bits + 7) / 8}, blocks_(words / BLOCK + 1) {}

    Codeword read(uint64_t address) {
        uint64_t halves[2] = {};
        std::memcpy(halves, at(address), bytes_);
        return {halves[0], halves[1]};
    }

    void write(uint64_t address, Codeword codeword) {
        const uint64_t halves[2] = {codeword.low, codeword.high};
        std::memcpy(at(address), halves, bytes_);
    }

    const uint64_t words;

private:
    static constexpr uint64_t BLOCK = 1 << 14;

    uint8_t* at(uint64_t address) {
        auto& block = blocks_.at(address / BLOCK);
        if (!block) block = std::make_unique<uint8_t[]>(BLOCK * bytes_);
        return &block[address % BLOCK * bytes_];
    }

    size_t bytes_;
    std::vector<std::unique_ptr<uint8_t[]>> blocks_;
};

struct Master {
    Pin cyc, stb, we, adr, sel, dat_w, dat_r, ack, err, stall;
};

struct Answer {
    uint64_t due;
    Codeword codeword;
};

void set_wide(Pin pin, Codeword value) {
    const uint64_t halves[2] = {value.low, value.high};
    std::memcpy(pin.address, halves, std::min(pin.bytes, sizeof halves));
}

}  // namespace

struct MemoryBench::State {
    MemoryPorts ports;
    Store store;
    size_t codeword_bits;
    Random random;
    Timing timing{};
    bool logging = false;

    // Stand-ins for the ports that a core does not have.
    uint64_t unconnected = 0, always_low = 0;
    Instance* model = nullptr;
    Master host{}, csr{}, mem{};
    Pin clk{}, rst{}, irq{}, inject_enable{}, inject_bits{}, single{}, double_{}, address{}, pass{};

    std::deque<Answer> answers{};
    bool stalled = false, irq_level = false;
    Access offered{};
    unsigned stalled_for = 0, lingering = 0;
    Breach breach = Breach::None;
    rust::Vec<Access> accesses{};
    rust::Vec<Finding> findings{};

    void attach(Instance& instance) {
        model = &instance;
        const auto pin = [&](size_t port, uint64_t& stand_in) {
            return port == SIZE_MAX ? Pin{&stand_in, 8} : instance.pin(port);
        };
        const auto bus = [&](const BusPorts& at, uint64_t& forward, uint64_t& back) {
            return Master{pin(at.cyc, forward), pin(at.stb, forward),   pin(at.we, forward), pin(at.adr, forward),
                          pin(at.sel, forward), pin(at.dat_w, forward), pin(at.dat_r, back), pin(at.ack, back),
                          pin(at.err, back),    pin(at.stall, back)};
        };
        host = bus(ports.host, unconnected, always_low);
        csr = bus(ports.csr, unconnected, always_low);
        mem = bus(ports.mem, always_low, unconnected);
        clk = instance.pin(ports.clk), rst = instance.pin(ports.rst), irq = pin(ports.irq, always_low);
        inject_enable = pin(ports.inject_enable, unconnected), inject_bits = pin(ports.inject_bits, unconnected);
        single = pin(ports.error_single, always_low), double_ = pin(ports.error_double, always_low);
        address = pin(ports.error_address, always_low), pass = pin(ports.scrub_pass, always_low);
        breach = Breach::None;
    }

    void note(Breach found) {
        if (breach == Breach::None) breach = found;
    }

    Codeword garbage() {
        const uint64_t bits = random.next();
        return codeword_bits > 64 ? Codeword{bits, bits >> 56} : Codeword{bits >> (64 - codeword_bits), 0};
    }

    // Drives the memory's side for this cycle, and settles the model.
    void serve() {
        const uint64_t now = model->cycle(), luck = random.next();
        const bool stalls = stalled_for < timing.most_stall && (luck & 0xff) < timing.stall_chance;
        const bool acks = !answers.empty() && answers.front().due <= now;
        mem.stall.set(stalls);
        mem.ack.set(acks);
        set_wide(mem.dat_r, acks ? answers.front().codeword : garbage());
        model->settle();

        const bool cyc = mem.cyc.low(), stb = mem.stb.low();
        if (!rst.low() && !cyc && (stb || !answers.empty())) note(Breach::CycleDropped);
        lingering = cyc && !stb && answers.empty() ? lingering + 1 : 0;
        if (lingering > MOST_LINGERING) note(Breach::CycleHeld);
        if (acks) answers.pop_front();
        const bool was_stalled = stalled;
        stalled = cyc && stb && stalls;
        stalled_for = stalled ? stalled_for + 1 : 0;
        if (!cyc || !stb) {
            if (was_stalled && !rst.low()) note(Breach::RequestChanged);
            return;
        }

        const bool write = mem.we.low();
        Access access{mem.adr.low(), write ? Codeword{mem.dat_w.low(), mem.dat_w.high()} : Codeword{}, write, now};
        const bool same = access.address == offered.address && write == offered.write &&
                          access.codeword.low == offered.codeword.low && access.codeword.high == offered.codeword.high;
        if (was_stalled && !same) note(Breach::RequestChanged);
        offered = access;
        if (stalls) return;
        if (access.address >= store.words) return note(Breach::NoSuchWord);
        if (write) store.write(access.address, access.codeword);
        else access.codeword = store.read(access.address);
        if (logging) accesses.push_back(access);

        const uint64_t spread = timing.most_latency - timing.least_latency + 1;
        const Answer answer{now + timing.least_latency + ((luck >> 48) * spread >> 16),
                            write ? garbage() : access.codeword};
        if (answer.due > now || acks || !answers.empty()) return answers.push_back(answer);
        mem.ack.set(1);
        set_wide(mem.dat_r, answer.codeword);
        model->settle();
    }

    void tick() {
        if (logging && !rst.low() && (single.low() | double_.low() | pass.low()))
            findings.push_back({model->cycle(), address.low(), single.low() != 0, double_.low() != 0, pass.low() != 0});
        irq_level = irq.low();
        model->tick(*static_cast<uint8_t*>(clk.address));
    }
};

MemoryBench::MemoryBench(const MemoryPorts& ports, uint64_t words, size_t codeword_bits, uint64_t seed)
    : state_{new State{ports, Store{words, codeword_bits}, codeword_bits, Random{seed}}} {}

MemoryBench::~MemoryBench() = default;

void MemoryBench::set_timing(const Timing& timing) { state_->timing = timing; }
void MemoryBench::set_logging(bool logging) { state_->logging = logging; }
Codeword MemoryBench::peek(uint64_t address) { return state_->store.read(address); }
void MemoryBench::poke(uint64_t address, Codeword codeword) { state_->store.write(address, codeword); }
rust::Vec<Access> MemoryBench::take_accesses() { return std::exchange(state_->accesses, {}); }
rust::Vec<Finding> MemoryBench::take_findings() { return std::exchange(state_->findings, {}); }
bool MemoryBench::irq() const { return state_->irq_level; }

// The memory still takes what it is offered in this cycle, and then forgets the answers that it owes.
void MemoryBench::reset(Instance& model) {
    State& s = *state_;
    s.attach(model);
    for (const Master& bus : {s.host, s.csr}) bus.cyc.set(0), bus.stb.set(0);
    s.rst.set(1);
    s.serve();
    s.tick();
    s.rst.set(0);
    s.answers.clear();
    s.stalled = false;
}

// With no requests, both buses idle for `most_cycles`.
void MemoryBench::exchange(Instance& model, bool csr, rust::Slice<const Request> requests, uint64_t most_cycles,
                           Exchange& result) {
    State& s = *state_;
    s.attach(model);
    const Master &bus = csr ? s.csr : s.host, &other = csr ? s.host : s.csr;
    const size_t count = requests.size();
    other.cyc.set(0), other.stb.set(0);
    bus.cyc.set(count > 0);

    // A classic master holds its request until the answer, and only then knows that it was taken.
    const bool classic = s.ports.host.stall == SIZE_MAX;
    bool holding = false;

    size_t taken = 0, answered = 0;
    uint64_t pause = count ? requests[0].pause : 0, quiet = 0;
    for (uint64_t cycle = 0; cycle < most_cycles && (!count || answered < count); ++cycle) {
        const bool offers = taken < count && pause == 0;
        bus.stb.set(offers);
        if (classic && !count) {
            // On a shared classic bus, either of these may be high without the other.
            const uint64_t luck = s.random.next();
            for (const Master& idle : {s.host, s.csr}) idle.cyc.set(luck % 3 == 1), idle.stb.set(luck % 3 == 2);
        }
        if (taken < count) {
            // In a pause, the bus shows a write that must not happen.
            const Request& request = requests[taken];
            bus.we.set(request.write || !offers);
            bus.adr.set(request.address);
            bus.sel.set(request.lanes);
            bus.dat_w.set(request.data);
            const bool injects = request.flips.low | request.flips.high;
            s.inject_enable.set(injects);
            set_wide(s.inject_bits, injects ? request.flips : s.garbage());
        }
        s.serve();

        ++quiet;
        const bool ack = bus.ack.low(), err = bus.err.low();
        holding = classic && offers && !ack && !err;
        if (offers && !holding && !bus.stall.low()) {
            pause = ++taken < count ? requests[taken].pause : 0;
        } else if (pause) {
            --pause;
        }
        if (other.ack.low() || other.err.low() || (ack && err) || ((ack || err) && answered == taken)) {
            s.note(Breach::StrayAnswer);
        } else if (ack || err) {
            result.replies.push_back({bus.dat_r.low(), err, model.cycle()});
            ++answered, quiet = 0;
        }
        if (count && quiet > PATIENCE) s.note(Breach::NoAnswer);
        s.tick();
        if (s.breach != Breach::None) break;
    }
    result.taken = taken + holding;
    result.breach = s.breach;
}

std::unique_ptr<MemoryBench> memory_bench(const MemoryPorts& ports, uint64_t words, size_t codeword_bits,
                                          uint64_t seed) {
    return std::make_unique<MemoryBench>(ports, words, codeword_bits, seed);
}

}  // namespace orbitgate
