// Complex 3 x 3 matrices. The products spell out their arithmetic, since that of std::complex checks for infinities.
#pragma once
#include <array>
#include <complex>

namespace matchrun::theory {

template <class T>
using Matrix = std::array<std::array<std::complex<T>, 3>, 3>;

template <class T>
Matrix<T> product(const Matrix<T>& a, const Matrix<T>& b) {
    Matrix<T> c;
    for (int i = 0; i < 3; ++i) {
        for (int j = 0; j < 3; ++j) {
            T re = 0, im = 0;
            for (int k = 0; k < 3; ++k) {
                re += a[i][k].real() * b[k][j].real() - a[i][k].imag() * b[k][j].imag();
                im += a[i][k].real() * b[k][j].imag() + a[i][k].imag() * b[k][j].real();
            }
            c[i][j] = {re, im};
        }
    }
    return c;
}

template <class T>
Matrix<T> adjoint(const Matrix<T>& a) {
    Matrix<T> c;
    for (int i = 0; i < 3; ++i) {
        for (int j = 0; j < 3; ++j) c[i][j] = std::conj(a[j][i]);
    }
    return c;
}

/// Re tr(a b)
template <class T>
T trace_of(const Matrix<T>& a, const Matrix<T>& b) {
    T sum = 0;
    for (int i = 0; i < 3; ++i) {
        for (int k = 0; k < 3; ++k) sum += a[i][k].real() * b[k][i].real() - a[i][k].imag() * b[k][i].imag();
    }
    return sum;
}

/// a diag(factors)
template <class T>
Matrix<T> with_scaled_columns(Matrix<T> a, const T* factors) {
    for (auto& row : a) {
        for (int j = 0; j < 3; ++j) row[j] *= factors[j];
    }
    return a;
}

template <class T>
inline constexpr Matrix<T> unit_matrix{{{T(1), T(0), T(0)}, {T(0), T(1), T(0)}, {T(0), T(0), T(1)}}};

}  // namespace matchrun::theory
