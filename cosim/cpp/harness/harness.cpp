// One model as one translation unit. `sources.inc` and `ports.inc` are written for each model.
#include "model_api.h"

#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

#if VM_COVERAGE
#include "verilated_cov.h"
#endif

#if ORBITGATE_GUARD_LOOPS
// A Verilog loop that never ends becomes a C++ `while` that never ends, so count every turn.
static thread_local uint64_t turns;
static inline void count_turn() {
    if (++turns <= 200000000) return;
    // The model's destructor may have loops too, and must not throw.
    turns = 0;
    throw std::runtime_error{"the logic never settles: a loop does not end"};
}
#define while(...) while (count_turn(), (__VA_ARGS__))
#endif
#include "sources.inc"
#undef while

namespace {

#if VM_TRACE
struct VcdText final : VerilatedVcdFile {
    std::string text;
    bool open(const std::string&) override { return true; }
    void close() override {}
    ssize_t write(const char* bytes, ssize_t count) override {
        text.append(bytes, count);
        return count;
    }
};
#endif

struct Model {
    VerilatedContext context;
    std::unique_ptr<Vdut> top;
    bool started = false;
#if VM_TRACE
    VcdText vcd;
    VerilatedVcdC trace{&vcd};
#endif
};

template <typename Action>
const char* guarded(Action action) {
    try {
        action();
        return nullptr;
    } catch (const std::exception& error) {
        static thread_local char reason[1024];
        snprintf(reason, sizeof reason, "%s", error.what());
        return reason;
    }
}

const char* create(int fill, int seed, void** ports, void** created) {
    return guarded([=] {
        auto model = std::make_unique<Model>();
        Verilated::threadContextp(&model->context);
        model->context.threads(1);
        model->context.randReset(fill);
        model->context.randSeed(seed);
        model->context.traceEverOn(VM_TRACE);
        model->top = std::make_unique<Vdut>(&model->context, "");
        void** next = ports;
#define PORT(member) *next++ = &model->top->member;
#include "ports.inc"
#if VM_TRACE
        model->top->trace(&model->trace, 99);
        model->trace.set_time_unit("1ns");
        model->trace.set_time_resolution("1ns");
        model->trace.open("");
#endif
        *created = model.release();
    });
}

Model& enter(void* handle) {
    Model& model = *static_cast<Model*>(handle);
    Verilated::threadContextp(&model.context);
    return model;
}

void destroy(void* handle) { delete &enter(handle); }

const char* eval(void* handle) {
    return guarded([=] {
#if ORBITGATE_GUARD_LOOPS
        turns = 0;
#endif
#if ORBITGATE_DIRECT_EVAL
        // After the first call, `eval()` adds only bookkeeping for threads and traces.
        Model& running = *static_cast<Model*>(handle);
        if (running.started) return Vdut___024root___eval(running.top->rootp);
#endif
        Model& model = enter(handle);
        model.started = true;
        model.top->eval();
    });
}

#if VM_TRACE
const char* dump(void* handle, uint64_t time) {
    return guarded([=] { enter(handle).trace.dump(time); });
}

const char* waveform(void* handle) {
    Model& model = enter(handle);
    model.trace.flush();
    return model.vcd.text.c_str();
}
#else
constexpr auto dump = nullptr, waveform = nullptr;
#endif

#if VM_COVERAGE
const char* coverage(void* handle, const char* file) {
    return guarded([=] {
        VerilatedCovContext& counts = *enter(handle).context.coveragep();
        file ? counts.write(file) : counts.zero();
    });
}
#else
constexpr auto coverage = nullptr;
#endif

}  // namespace

__attribute__((visibility("default"))) const ModelApi* orbitgate_model_api() {
    static const ModelApi api{create, destroy, eval, dump, waveform, coverage};
    return &api;
}
