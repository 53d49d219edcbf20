/* Small tools that every layer uses: integer helpers, ranges and counter-based random numbers. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* For a function that is specialised by a constant argument, or must vanish into a hot loop. */
#define CT_INLINE static inline __attribute__((always_inline))

/* For a hot loop that would run out of registers inside its caller, or the reverse. */
#define CT_OUT_OF_LINE static __attribute__((noinline))

/* Requests a cache line for writing, which also takes it from the other cores. */
#define ct_prefetch_write(address) __builtin_prefetch(address, 1)

enum { CT_MAX_THREADS = 4096 };

#define CT_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* Two 64-byte lines, since x86 prefetches lines in pairs and some ARM cores have 128-byte ones. */
enum { CT_CACHE_LINE = 128 };

__extension__ typedef __int128 ct_int128;
__extension__ typedef unsigned __int128 ct_uint128;

static inline uint64_t ct_min(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t ct_max(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static inline uint64_t ct_divide_up(uint64_t total, uint64_t size)
{
    return total / size + (total % size != 0);
}

/* The number of bits that `value` needs; 0 for 0. */
static inline unsigned ct_bit_width(uint64_t value)
{
    return value ? 64 - (unsigned)__builtin_clzll(value) : 0;
}

static inline uint64_t ct_real_bits(double real)
{
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    return bits;
}

static inline double ct_bits_real(uint64_t bits)
{
    double real;
    memcpy(&real, &bits, sizeof real);
    return real;
}

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "ct_pack_flags reads bytes as one word");

/* Turns 64 bytes that are 0 or 1 into 64 bits. The product moves byte k's bit to bit 56 + k. */
static inline uint64_t ct_pack_flags(const uint8_t *flags)
{
    uint64_t mask = 0;
    for (unsigned i = 0; i < 64; i += 8) {
        uint64_t eight;
        memcpy(&eight, flags + i, sizeof eight);
        mask |= (eight * 0x0102040810204080 >> 56) << i;
    }
    return mask;
}

static inline unsigned ct_count_bits(uint64_t bits)
{
    return (unsigned)__builtin_popcountll(bits);
}

/* Lists `first` plus the place of each bit that is set, and returns how many. */
static inline size_t ct_list_bits(uint64_t bits, uint32_t first, uint32_t *list)
{
    size_t count = 0;
    for (; bits; bits &= bits - 1)
        list[count++] = first + (uint32_t)__builtin_ctzll(bits);
    return count;
}

/* Lists the places of the flags that are 1. Pad `flags` with zeros to a multiple of 64. */
static inline size_t ct_list_flags(const uint8_t *flags, size_t size, uint32_t *list)
{
    size_t count = 0;
    for (uint32_t base = 0; base < size; base += 64)
        count += ct_list_bits(ct_pack_flags(flags + base), base, list + count);
    return count;
}

struct ct_range {
    uint64_t begin, end;
};

/* Part `part` of [0, total) cut into `parts` nearly equal ones. */
static inline struct ct_range ct_share(uint64_t total, uint64_t part, uint64_t parts)
{
    uint64_t size = total / parts, extra = total % parts;
    uint64_t begin = part * size + ct_min(part, extra);
    return (struct ct_range){begin, begin + size + (part < extra)};
}

/* Chunk `chunk` of [0, total) cut into chunks of `size`. */
static inline struct ct_range ct_chunk(uint64_t total, uint64_t chunk, uint64_t size)
{
    return (struct ct_range){chunk * size, ct_min(total, (chunk + 1) * size)};
}

/* The output function of SplitMix64 (Steele, Lea and Flood, 2014): a bijection on 64 bits. */
static inline uint64_t ct_mix(uint64_t x)
{
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
}

/* Number `index` of the random stream `seed`. It has no state, so it is the same on any thread. */
static inline uint64_t ct_random(uint64_t seed, uint64_t index)
{
    return ct_mix(ct_mix(seed) + (index + 1) * 0x9e3779b97f4a7c15);
}

static inline uint64_t ct_random_below(uint64_t seed, uint64_t index, uint64_t bound)
{
    return (uint64_t)(((ct_uint128)ct_random(seed, index) * bound) >> 64);
}

/* Uniform in [0, 1). */
static inline double ct_random_real(uint64_t seed, uint64_t index)
{
    return (double)(ct_random(seed, index) >> 11) * 0x1p-53;
}
