// The C library's long double functions, for a build with -mlong-double-64.
#include <cmath>
#include <cstdlib>

#if __LDBL_MANT_DIG__ == __DBL_MANT_DIG__

#define FORWARD(name) \
    extern "C" long double name##l(long double x) noexcept { return name(static_cast<double>(x)); }
#define FORWARD_TWO(name)                                                   \
    extern "C" long double name##l(long double x, long double y) noexcept { \
        return name(static_cast<double>(x), static_cast<double>(y));        \
    }

// clang-format off
FORWARD(acos) FORWARD(asin) FORWARD(atan) FORWARD(cbrt) FORWARD(ceil) FORWARD(cos) FORWARD(cosh) FORWARD(exp)
FORWARD(expm1) FORWARD(floor) FORWARD(log) FORWARD(log10) FORWARD(log1p) FORWARD(log2) FORWARD(round) FORWARD(sin)
FORWARD(sinh) FORWARD(sqrt) FORWARD(tan) FORWARD(tanh) FORWARD(trunc)
FORWARD_TWO(atan2) FORWARD_TWO(fmod) FORWARD_TWO(hypot) FORWARD_TWO(nextafter) FORWARD_TWO(pow) FORWARD_TWO(remainder)
    // clang-format on

    extern "C" long double frexpl(long double x, int* exponent) noexcept {
    return frexp(static_cast<double>(x), exponent);
}
extern "C" long double ldexpl(long double x, int exponent) noexcept { return ldexp(static_cast<double>(x), exponent); }
extern "C" int ilogbl(long double x) noexcept { return ilogb(static_cast<double>(x)); }
extern "C" long lroundl(long double x) noexcept { return lround(static_cast<double>(x)); }
extern "C" long long llroundl(long double x) noexcept { return llround(static_cast<double>(x)); }
extern "C" long double strtold(const char* text, char** end) noexcept { return strtod(text, end); }

extern "C" void sincosl(long double x, long double* sine, long double* cosine) noexcept {
    *sine = sin(static_cast<double>(x));
    *cosine = cos(static_cast<double>(x));
}

using LongComplex = __complex__ long double;
extern "C" long double cabsl(LongComplex z) noexcept { return __builtin_cabs(z); }
extern "C" long double cargl(LongComplex z) noexcept { return __builtin_carg(z); }
extern "C" LongComplex clogl(LongComplex z) noexcept { return __builtin_clog(z); }
extern "C" LongComplex cexpl(LongComplex z) noexcept { return __builtin_cexp(z); }
extern "C" LongComplex csqrtl(LongComplex z) noexcept { return __builtin_csqrt(z); }

#endif
