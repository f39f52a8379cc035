// Wishbone: a master and a memory, which check the rules of the bus in every cycle.
#pragma once

#include <deque>

#include "../sim/scheduler.h"

namespace orbitgate {
class WishboneMaster;
class WishboneMemory;
}  // namespace orbitgate

#include "orbitgate-cosim/src/agents/wishbone.rs.h"

namespace orbitgate {

// What both ends of a bus have.
class WishboneAgent : public Agent {
protected:
    WishboneAgent(Scheduler& bench, size_t clock, const BusPorts& ports)
        : Agent{bench, clock}, name{ports.name}, cyc{model.wire(ports.cyc)}, stb{model.wire(ports.stb)},
          we{model.wire(ports.we)}, ack{model.wire(ports.ack)}, adr{model.pin(ports.adr)}, sel{model.pin(ports.sel)},
          dat_w{model.pin(ports.dat_w)}, dat_r{model.pin(ports.dat_r)}, err{model.pin(ports.err)},
          stall{model.pin(ports.stall)} {}

    void broken(const std::string& expected, const char* actual) {
        fail(Breach::BusRule, "a broken bus rule", expected, actual);
    }

    // A random value for a port, from its top bit down.
    Wide noise(const Pin& pin) {
        const uint64_t bits = bench.random.next();
        return pin.bits > 64 ? Wide{bits, bits >> (128 - pin.bits) % 64} : Wide{bits >> (64 - pin.bits) % 64, 0};
    }

    const std::string name;
    uint8_t &cyc, &stb, &we, &ack;
    const Pin adr, sel, dat_w, dat_r, err, stall;
};

// Makes one bus cycle of requests at a time, and stops the run at its last answer.
class WishboneMaster final : public WishboneAgent {
public:
    WishboneMaster(Scheduler& bench, size_t clock, const BusPorts& ports, bool is_classic)
        : WishboneAgent{bench, clock, ports}, is_classic_{is_classic}, tag_valid_{model.pin(ports.tag_valid)},
          tag_{model.pin(ports.tag)} {}

    // Drops the bus cycle that is under way, and starts one of these requests if there are any.
    void start(rust::Slice<const Request> requests) {
        requests_.assign(requests.data(), requests.data() + requests.size());
        replies_.clear();
        taken_ = quiet_ = 0, offers_ = holding_ = false;
        pause_ = requests_.empty() ? 0 : requests_[0].pause;
    }
    // A classic master holds its request until the answer, and only then knows that it was taken.
    size_t taken() const { return taken_ + holding_; }
    rust::Slice<const Reply> replies() const { return {replies_.data(), replies_.size()}; }

private:
    // Longer than the wiping of the most records, or the clearing of the largest RAM.
    static constexpr uint64_t PATIENCE = 1200000;

    bool is_busy() const { return replies_.size() < requests_.size() && !domain.reset; }
    void restart() override { start({}); }

    void drive() override {
        const bool has_more = is_busy() && taken_ < requests_.size();
        cyc = is_busy(), stb = offers_ = has_more && pause_ == 0;
        if (is_classic_ && !cyc && !domain.reset) {
            // On a shared classic bus, either of these may be high without the other.
            const uint64_t luck = bench.random.next() % 3;
            cyc = luck == 1, stb = luck == 2;
        }
        if (!has_more) return;
        // In a pause, the bus shows a write that must not happen.
        const Request& request = requests_[taken_];
        we = request.write || !offers_;
        adr.set(request.address), sel.set(request.lanes), dat_w.set(request.data);
        const bool is_tagged = request.tag.low | request.tag.high;
        const Wide tag = is_tagged ? request.tag : noise(tag_);
        tag_valid_.set(is_tagged), tag_.set(tag.low, tag.high);
    }

    void sample() override {
        if (domain.resetting()) return;
        const bool failed = err.low(), answers = ack || failed;
        holding_ = is_classic_ && offers_ && !answers;
        if (offers_ && !holding_ && !stall.low()) pause_ = ++taken_ < requests_.size() ? requests_[taken_].pause : 0;
        else if (pause_) --pause_;

        if ((ack && failed) || (answers && replies_.size() == taken_)) {
            broken("one `ack` or `err` for each request, within its bus cycle", "another");
        } else if (answers) {
            replies_.push_back({dat_r.low(), failed, bench.cycle()});
            quiet_ = 0;
            if (!is_busy()) bench.stop();
        } else if (is_busy() && ++quiet_ > PATIENCE) {
            fail(Breach::Hang, "no answer", "`ack` or `err` for each request", "neither");
        }
    }

    const bool is_classic_;
    const Pin tag_valid_, tag_;
    std::vector<Request> requests_;
    std::vector<Reply> replies_;
    uint64_t taken_ = 0, pause_ = 0, quiet_ = 0;
    bool offers_ = false, holding_ = false;
};

// A pipelined slave of whole words, which start as zeros. It answers in order.
class WishboneMemory final : public WishboneAgent {
public:
    WishboneMemory(Scheduler& bench, size_t clock, const BusPorts& ports, uint64_t words)
        : WishboneAgent{bench, clock, ports}, words_{words}, word_bytes_{std::min((dat_w.bits + 7) / 8, sizeof(Wide))},
          blocks_(words / BLOCK + 1) {}

    void set_timing(const Timing& timing) { timing_ = timing; }
    void set_logging(bool logging) { logging_ = logging; }
    rust::Slice<const Access> log() const { return {accesses_.data(), accesses_.size()}; }
    void clear_log() { accesses_.clear(); }

    Wide peek(uint64_t address) {
        Wide word{};
        std::memcpy(&word, at(address), word_bytes_);
        return word;
    }
    void poke(uint64_t address, Wide word) { std::memcpy(at(address), &word, word_bytes_); }

private:
    // The words of a block, which is allocated when it is first touched.
    static constexpr uint64_t BLOCK = 1 << 14;
    // The clocks that `cyc` may stay high with nothing under way, and so keep other masters out.
    static constexpr unsigned MOST_LINGERING = 8;

    struct Answer {
        uint64_t due;
        Wide word;
    };

    uint8_t* at(uint64_t address) {
        auto& block = blocks_.at(address / BLOCK);
        if (!block) block = std::make_unique<uint8_t[]>(BLOCK * word_bytes_);
        return &block[address % BLOCK * word_bytes_];
    }

    void show(Wide word) { dat_r.set(word.low, word.high); }

    void drive() override {
        luck_ = bench.random.next(), ++clocks_;
        stall.set(stalled_for_ < timing_.most_stall && (luck_ & 0xff) < timing_.stall_chance);
        ack = !answers_.empty() && answers_.front().due <= clocks_;
        show(ack ? answers_.front().word : noise(dat_r));
    }

    void react() override {
        bench.settle();
        if (!cyc && (stb || !answers_.empty())) broken("`" + name + "_cyc` high until every request is answered", "it is low");
        lingering_ = cyc && !stb && answers_.empty() ? lingering_ + 1 : 0;
        if (lingering_ > MOST_LINGERING) broken("`" + name + "_cyc` low once every request is answered", "it stays high");
        if (ack) answers_.pop_front();

        const bool asks = cyc && stb;
        const Access access{adr.low(), we ? Wide{dat_w.low(), dat_w.high()} : Wide{}, we != 0, bench.cycle()};
        const bool same = access.address == offered_.address && access.write == offered_.write &&
                          access.word.low == offered_.word.low && access.word.high == offered_.word.high;
        if (stalled_for_ > 0 && !was_reset_ && !(asks && same))
            broken("a stalled request on `" + name + "` holds still", "it changed");
        offered_ = access, stalled_for_ = asks && stall.low() ? stalled_for_ + 1 : 0;
        if (asks && !stall.low()) take(access);
        // In reset it still takes what it is offered, and then forgets the answers that it owes.
        if ((was_reset_ = domain.reset)) answers_.clear();
    }

    void take(Access access) {
        if (access.address >= words_) return broken("`" + name + "_adr` inside the memory", "it is beyond the end");
        if (access.write) poke(access.address, access.word);
        else access.word = peek(access.address);
        if (logging_) accesses_.push_back(access);

        const uint64_t spread = timing_.most_latency - timing_.least_latency + 1;
        const Answer answer{clocks_ + timing_.least_latency + ((luck_ >> 48) * spread >> 16),
                            access.write ? noise(dat_r) : access.word};
        if (answer.due > clocks_ || ack || !answers_.empty()) return answers_.push_back(answer);
        ack = 1;
        show(answer.word);
        bench.inputs_changed();
    }

    const uint64_t words_;
    const size_t word_bytes_;
    std::vector<std::unique_ptr<uint8_t[]>> blocks_;
    Timing timing_{};
    std::deque<Answer> answers_;
    Access offered_{};
    uint64_t clocks_ = 0, luck_ = 0, stalled_for_ = 0, lingering_ = 0;
    bool logging_ = false, was_reset_ = false;
    std::vector<Access> accesses_;
};

inline auto wishbone_master(Scheduler& bench, size_t clock, const BusPorts& ports, bool is_classic) {
    return bench.attach<WishboneMaster>(clock, ports, is_classic);
}

inline auto wishbone_memory(Scheduler& bench, size_t clock, const BusPorts& ports, uint64_t words) {
    return bench.attach<WishboneMemory>(clock, ports, words);
}

}  // namespace orbitgate
