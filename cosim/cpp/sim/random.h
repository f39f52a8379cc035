#pragma once

#include <cstdint>

namespace orbitgate {

// SplitMix64.
struct Random {
    uint64_t state;
    // What `next` will give.
    uint64_t peek() const { return Random{state}.next(); }
    uint64_t next() {
        uint64_t bits = state += 0x9e3779b97f4a7c15;
        bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
        return bits ^ bits >> 31;
    }
};

}  // namespace orbitgate
