// Arithmetic of a complex number with a real one of another type, as in 2 * Li2(z), which <complex> lacks.
#pragma once
#include <complex>
#include <matchrun/mr/modes.hpp>
#include <type_traits>

MR_NAMESPACE_BEGIN
namespace detail {

/// Leaves to <complex> what it has, so that no call is ambiguous.
template <class T, class Number>
using Mixed = typename std::enable_if<(std::is_arithmetic<Number>::value || std::is_enum<Number>::value) &&
                                          !std::is_same<T, Number>::value,
                                      std::complex<T>>::type;

}  // namespace detail

template <class T, class Number>
detail::Mixed<T, Number> operator+(const std::complex<T>& z, Number x) {
    return z + static_cast<T>(x);
}
template <class T, class Number>
detail::Mixed<T, Number> operator+(Number x, const std::complex<T>& z) {
    return static_cast<T>(x) + z;
}

template <class T, class Number>
detail::Mixed<T, Number> operator-(const std::complex<T>& z, Number x) {
    return z - static_cast<T>(x);
}
template <class T, class Number>
detail::Mixed<T, Number> operator-(Number x, const std::complex<T>& z) {
    return static_cast<T>(x) - z;
}

template <class T, class Number>
detail::Mixed<T, Number> operator*(const std::complex<T>& z, Number x) {
    return z * static_cast<T>(x);
}
template <class T, class Number>
detail::Mixed<T, Number> operator*(Number x, const std::complex<T>& z) {
    return static_cast<T>(x) * z;
}

template <class T, class Number>
detail::Mixed<T, Number> operator/(const std::complex<T>& z, Number x) {
    return z / static_cast<T>(x);
}
template <class T, class Number>
detail::Mixed<T, Number> operator/(Number x, const std::complex<T>& z) {
    return static_cast<T>(x) / z;
}

template <class T>
std::complex<T> Re(const std::complex<T>& z) {
    return z.real();
}

inline std::complex<Rt> inv(std::complex<Rt> z) { return 1 / z; }
/// The identity.
inline std::complex<Rt> acc(std::complex<Rt> z) { return z; }

MR_NAMESPACE_END
