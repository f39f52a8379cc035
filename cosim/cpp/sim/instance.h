// A powered-up model: its ports, its waveform and its recording. It knows no protocol.
#pragma once

#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "../harness/model_api.h"
#include "pin.h"
#include "rust/cxx.h"

namespace orbitgate {

struct Lane;

// A cycle's length in picoseconds. With several clocks it is a cycle of the slowest.
constexpr uint64_t CYCLE = 10000;

class Instance {
public:
    Instance(const char* library, rust::Slice<const size_t> port_bits, int fill, int seed);
    ~Instance();

    // A port that the model does not have reads as zero, whatever is written to it.
    Pin pin(size_t port) { return port == SIZE_MAX ? Pin{&absent_, 0} : pins_.at(port); }
    // A port of one bit, which it must have.
    uint8_t& wire(size_t port) { return *pins_.at(port).address; }
    uint64_t cycle() const { return cycle_; }

    // Lets the logic respond to its inputs. Throws if the design stops the simulation.
    void settle() { check(api_->eval(model_)); }

    // Ends a cycle whose inputs have settled with the only clock low. The next `settle` lowers it again.
    void tick(uint8_t& clock) {
        dump(0);
        clock = 1;
        record_row(true);
        settle();
        dump(CYCLE / 2);
        clock = 0;
        next_cycle();
    }

    // The parts of `tick`, for a scheduler of several clocks.
    void dump(uint64_t picoseconds) {
        if (cycle_ - trace_from_ < trace_cycles_) write_dump(cycle_ * CYCLE + picoseconds);
    }
    void record_row(bool slowest_rises) {
        if (cycle_ < recorded_cycles_) write_row(slowest_rises);
    }
    void next_cycle() {
        if (cycle_++ == 0 && recorded_cycles_ && api_->coverage) api_->coverage(model_, nullptr);
    }
    void trace_picoseconds() { time_unit_ = 1; }

    void clear(size_t port) { std::memset(pin(port).address, 0, pin(port).bytes); }
    void set(size_t port, uint64_t value) { pin(port).set(value); }
    // For the first `cycles`, writes a row to `folder/ports` before each rising edge: every port, with
    // a 1 for each clock that rises, and then a byte that is 1 if the slowest does. At the end, writes
    // any coverage since the first cycle to `folder/coverage`. The reader notices a missing or short file.
    void record(rust::Slice<const uint8_t> folder, uint64_t cycles);
    void trace(uint64_t from, uint64_t cycles);
    rust::String waveform();

    // Each cycle, copies one row of `driven` to the inputs and the outputs to one row of `sampled`.
    void run(size_t clock, size_t cycles, rust::Slice<const Lane> inputs, rust::Slice<const uint8_t> driven,
             rust::Slice<const Lane> outputs, rust::Slice<uint8_t> sampled);

private:
    static void check(const char* reason) {
        if (__builtin_expect(reason != nullptr, false)) throw std::runtime_error{reason};
    }
    void write_dump(uint64_t picoseconds);
    void write_row(bool slowest_rises);

    std::unique_ptr<void, int (*)(void*)> library_;
    const ModelApi* api_;
    void* model_;
    std::vector<Pin> pins_;
    uint8_t absent_ = 0;
    uint64_t cycle_ = 0, trace_from_ = 0, trace_cycles_ = 0, time_unit_ = 1000, next_dump_ = 0, recorded_cycles_ = 0;
    std::unique_ptr<FILE, int (*)(FILE*)> rows_{nullptr, fclose};
    std::string coverage_file_;
};

std::shared_ptr<Instance> power_up(rust::Slice<const uint8_t> library, rust::Slice<const size_t> port_bits,
                                   int32_t fill, int32_t seed);

}  // namespace orbitgate
