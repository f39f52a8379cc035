#include <dlfcn.h>

#include <mutex>
#include <string>

#include "scheduler.h"

namespace orbitgate {

// Verilator's runtime keeps thread-local state, so a library stays mapped once it is loaded.
Instance::Instance(const char* library, rust::Slice<const size_t> port_bits, int fill, int seed)
    : library_{dlopen(library, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE), dlclose} {
    void* entry = library_ ? dlsym(library_.get(), "orbitgate_model_api") : nullptr;
    if (!entry) throw std::runtime_error{dlerror()};
    api_ = reinterpret_cast<decltype(&orbitgate_model_api)>(entry)();

    std::vector<void*> addresses(port_bits.size());
    {
        // Seeding one instance reseeds every thread, which would disturb another's power-up state.
        static std::mutex seeding;
        const std::lock_guard<std::mutex> lock{seeding};
        check(api_->create(fill, seed, addresses.data(), &model_));
    }
    for (size_t port = 0; port < addresses.size(); ++port) pins_.emplace_back(addresses[port], port_bits[port]);
}

Instance::~Instance() {
    if (api_->coverage && !coverage_file_.empty()) api_->coverage(model_, coverage_file_.c_str());
    api_->destroy(model_);
}

void Instance::record(rust::Slice<const uint8_t> folder, uint64_t cycles) {
    const std::string path(folder.begin(), folder.end());
    coverage_file_ = path + "/coverage";
    std::remove((path + "/ports").c_str());
    rows_.reset(fopen((path + "/ports").c_str(), "wb"));
    recorded_cycles_ = rows_ ? cycles : 0;
}

void Instance::write_row(bool slowest_rises) {
    for (const Pin& pin : pins_)
        for (size_t byte = 0; 8 * byte < pin.bits; ++byte) putc_unlocked(pin.address[byte], rows_.get());
    putc_unlocked(slowest_rises, rows_.get());
    // A row after a lost one would pass for it.
    if (ferror(rows_.get())) recorded_cycles_ = 0;
}

void Instance::trace(uint64_t from, uint64_t cycles) {
    trace_from_ = from;
    trace_cycles_ = api_->dump ? cycles : 0;
}

void Instance::write_dump(uint64_t picoseconds) {
    const uint64_t time = picoseconds / time_unit_;
    if (time >= next_dump_) check(api_->dump(model_, time));
    next_dump_ = std::max(next_dump_, time + 1);
}

rust::String Instance::waveform() {
    std::string text = api_->waveform ? api_->waveform(model_) : "";
    const size_t unit = text.find("1ns", text.find("$timescale"));
    if (time_unit_ == 1 && unit != text.npos) text.replace(unit, 3, "1ps");
    return rust::String::lossy(text);
}

void Instance::run(size_t clock, size_t cycles, rust::Slice<const Lane> inputs, rust::Slice<const uint8_t> driven,
                   rust::Slice<const Lane> outputs, rust::Slice<uint8_t> sampled) {
    auto check_rows = [&](rust::Slice<const Lane> lanes, size_t available) {
        size_t row = 0;
        for (const Lane& lane : lanes) {
            if (lane.bytes > pin(lane.port).bytes) throw std::logic_error{"a lane is wider than its port"};
            row += lane.bytes;
        }
        if (row * cycles != available) throw std::logic_error{"a batch has the wrong size"};
    };
    check_rows(inputs, driven.size());
    check_rows(outputs, sampled.size());

    uint8_t no_clock = 0;
    uint8_t& clock_pin = clock < pins_.size() ? wire(clock) : no_clock;
    const uint8_t* from = driven.data();
    uint8_t* to = sampled.data();
    for (size_t row = 0; row < cycles; ++row) {
        for (const Lane& lane : inputs) {
            std::memcpy(pins_[lane.port].address, from, lane.bytes);
            from += lane.bytes;
        }
        settle();
        for (const Lane& lane : outputs) {
            std::memcpy(to, pins_[lane.port].address, lane.bytes);
            to += lane.bytes;
        }
        tick(clock_pin);
    }
}

std::shared_ptr<Instance> power_up(rust::Slice<const uint8_t> library, rust::Slice<const size_t> port_bits,
                                   int32_t fill, int32_t seed) {
    const std::string path(library.begin(), library.end());
    return std::make_shared<Instance>(path.c_str(), port_bits, fill, seed);
}

}  // namespace orbitgate
