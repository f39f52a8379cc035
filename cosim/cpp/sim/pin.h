#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "ports are copied as little-endian bytes");

namespace orbitgate {

// A port's storage inside a model: a little-endian integer of 1, 2, 4, 8 or 4n bytes.
class Pin {
public:
    Pin(void* storage, size_t bits)
        : address{static_cast<uint8_t*>(storage)}, bits{bits},
          bytes{bits <= 8 ? 1 : bits <= 16 ? 2 : (bits + 31) / 32 * 4},
          low_mask_{ones(bits)}, high_mask_{bits > 64 ? ones(bits - 64) : 0} {}

    // Drops the bits that the port does not have: Verilator's logic assumes that they are zero.
    void set(uint64_t low, uint64_t high = 0) const {
        const uint64_t value[2] = {low & low_mask_, high & high_mask_};
        if (bytes == 1) *address = value[0];
        else if (bytes == 2) std::memcpy(address, value, 2);
        else if (bytes == 4) std::memcpy(address, value, 4);
        else std::memcpy(address, value, std::min(bytes, sizeof value));
    }

    // The lowest 64 bits.
    uint64_t low() const {
        return bytes == 1 ? *address : bytes == 2 ? at<uint16_t>(0) : bytes == 4 ? at<uint32_t>(0) : at<uint64_t>(0);
    }

    // The next 64 bits.
    uint64_t high() const { return bytes <= 8 ? 0 : bytes == 12 ? at<uint32_t>(8) : at<uint64_t>(8); }

    uint8_t* address;
    size_t bits, bytes;

private:
    static uint64_t ones(size_t bits) { return bits >= 64 ? ~uint64_t{0} : (uint64_t{1} << bits) - 1; }

    template <typename Word>
    uint64_t at(size_t offset) const {
        Word word;
        std::memcpy(&word, address + offset, sizeof word);
        return word;
    }

    uint64_t low_mask_, high_mask_;
};

}  // namespace orbitgate
