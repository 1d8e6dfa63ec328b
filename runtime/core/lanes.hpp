// Four doubles that are worked on together. On x86-64 that takes AVX2 with FMA, if the processor has them; on arm64,
// two NEON registers. A lane's result never depends on what the other lanes hold.
#pragma once
#include <cstddef>

#ifdef __x86_64__
#define MATCHRUN_LANES [[gnu::target("avx2,fma")]]
#else
#define MATCHRUN_LANES
#endif

/// For all that takes or returns Lanes, since the two sets of instructions pass them in different ways.
#define MATCHRUN_INLINE [[gnu::always_inline]] inline

namespace matchrun {

inline constexpr std::size_t lane_count = 4;
using Lanes = double __attribute__((vector_size(lane_count * sizeof(double))));
/// What a comparison gives: all bits of a lane, or none.
using LaneMask = decltype(Lanes{} < Lanes{});

/// Whether a function that is marked MATCHRUN_LANES may be called.
inline bool has_lane_instructions() {
#ifdef __x86_64__
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return true;
#endif
}

inline const char* lane_instructions() {
#if defined(__x86_64__)
    return has_lane_instructions() ? "AVX2 with FMA" : "SSE2";
#elif defined(__aarch64__)
    return "NEON";
#else
    return "no particular vector instructions";
#endif
}

}  // namespace matchrun
