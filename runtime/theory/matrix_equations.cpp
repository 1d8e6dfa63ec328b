#include "theory/matrix_equations.hpp"

#include <fmt/format.h>
#include "core/four_pi.hpp"

namespace matchrun::theory {
namespace {

constexpr std::size_t leptons = 2, longest_word = 3;
constexpr std::array<std::string_view, 15> quark_traces{"u",   "d",    "uu",   "ud",   "dd",   "uuu",  "uud", "udd",
                                                        "ddd", "uuuu", "uuud", "uudd", "udud", "uddd", "dddd"};

Index trace_variable(std::string_view word) { return evaluation::variable("trH" + std::string(word)); }

constexpr std::size_t place_of(std::string_view word) {
    std::size_t code = 1;
    for (const char letter : word) code = 2 * code + (letter == 'd' ? 1 : 0);
    return code - 1;
}

/// Of the word that reads backwards.
constexpr std::size_t reversed(std::size_t place) {
    std::size_t code = 1;
    for (std::size_t rest = place + 1; rest > 1; rest /= 2) code = 2 * code + rest % 2;
    return code - 1;
}

template <class T, class From>
Matrix<T> matrix_at(const From* numbers) {
    Matrix<T> matrix;
    for (std::size_t i = 0; i < 9; ++i) matrix[i / 3][i % 3] = {T(numbers[2 * i]), T(numbers[2 * i + 1])};
    return matrix;
}

template <class T, class From>
void write(const Matrix<From>& matrix, T factor, T* numbers) {
    for (std::size_t i = 0; i < 9; ++i) {
        numbers[2 * i] = factor * T(matrix[i / 3][i % 3].real());
        numbers[2 * i + 1] = factor * T(matrix[i / 3][i % 3].imag());
    }
}

Index heaviest(const Theory& theory, std::size_t type) { return theory.matrices[3 * type + 2]; }

/// The leptons keep their labels.
Spectrum spectrum_at(const Real* unknowns, const Spectrum& start) {
    Spectrum found = decomposed({with_scaled_columns(matrix_at<Real>(unknowns), start.data()),
                                 with_scaled_columns(matrix_at<Real>(unknowns + 18), &start[3]),
                                 {}});
    for (std::size_t i = 0; i < 3; ++i) found[6 + i] = start[6 + i] * std::exp(unknowns[36 + i]);
    return found;
}

}  // namespace

template <class T>
MatrixEquations<T>::MatrixEquations(const State& start, const std::vector<int>& orders, std::vector<Index>& formulas)
    : theory_(*start.theory), start_(spectrum_of(start)) {
    for (std::size_t i = 0; i < scaled_.size(); ++i) scaled_[i] = static_cast<T>(start_[i] / four_pi);
    for (std::size_t type = 0; type < 3; ++type) {
        const Parameter& parameter = theory_.parameters[heaviest(theory_, type)];
        const std::string prefix = std::string(parameter.matrix_equation) + ".";
        static_cast<void>(evaluation::series(prefix + "1", orders[parameter.slot]));
        for (const kernels::Formula& formula : evaluation::formulas_starting(prefix)) {
            if (!formula.variant.empty() || formula.order[0] > orders[parameter.slot]) continue;
            std::string_view word = formula.name.substr(prefix.size());
            if (word == "1") word = {};
            if (word.size() > longest_word || word.find_first_not_of(type == leptons ? "e" : "ud") != std::string::npos)
                throw Error(fmt::format("{} does not end in a word of up to three letters", formula.name));
            terms_.push_back({type, type == leptons ? word.size() : place_of(word), formulas.size()});
            formulas.push_back(formula.node);
        }
    }
    for (const std::string_view word : quark_traces) {
        const std::size_t half = word.size() / 2;
        traces_.push_back({place_of(word.substr(0, half)), place_of(word.substr(half)), trace_variable(word)});
    }
    for (std::size_t n = 0; n < lepton_traces_.size(); ++n) lepton_traces_[n] = trace_variable(std::string(n + 1, 'e'));
    words_[0] = unit_matrix<T>;
    lepton_powers_[0].fill(1);
}

template <class T>
void MatrixEquations<T>::append_start(const State& start, std::vector<T>& unknowns) {
    const Spectrum spectrum = spectrum_of(start);
    for (std::size_t type = 0; type < 3; ++type) {
        const Real* y = &spectrum[3 * type];
        unknowns[heaviest(*start.theory, type)] =
            static_cast<T>((y[0] * y[0] + y[1] * y[1] + y[2] * y[2]) / (four_pi * four_pi));
    }
    const std::size_t first = unknowns.size();
    unknowns.resize(first + size);
    write(unit_matrix<T>, T(1), &unknowns[first]);
    write(mixing_of(spectrum), T(1), &unknowns[first + 18]);
}

template <class T>
void MatrixEquations<T>::add_variables(evaluation::Point& point) {
    for (const std::string_view word : quark_traces) point[trace_variable(word)] = 0;
    for (const std::string_view word : {"e", "ee", "eee", "eeee"}) point[trace_variable(word)] = 0;
}

template <class T>
void MatrixEquations<T>::set_traces(const T* y, evaluation::RationalEvaluator<T>& terms) {
    const T* own = y + theory_.scalar_count;
    for (std::size_t type = 0; type < leptons; ++type) {
        const Matrix<T> yukawa = with_scaled_columns(matrix_at<T>(own + 18 * type), &scaled_[3 * type]);
        words_[1 + type] = product(yukawa, adjoint(yukawa));
    }
    for (std::size_t word = 3; word < words_.size(); ++word) {
        const std::size_t mirror = reversed(word);
        words_[word] = mirror < word ? adjoint(words_[mirror]) : product(words_[(word - 1) / 2], words_[2 - word % 2]);
    }
    for (const auto& [left, right, variable] : traces_)
        terms.variable(variable) = trace_of(words_[left], words_[right]);
    std::array<T, 3> squares;
    for (std::size_t i = 0; i < 3; ++i) squares[i] = scaled_[6 + i] * scaled_[6 + i] * std::exp(2 * own[36 + i]);
    for (std::size_t n = 1; n < lepton_powers_.size(); ++n) {
        T& trace = terms.variable(lepton_traces_[n - 1]) = 0;
        for (std::size_t i = 0; i < 3; ++i) trace += lepton_powers_[n][i] = lepton_powers_[n - 1][i] * squares[i];
    }
}

template <class T>
void MatrixEquations<T>::slope(const T* y, const evaluation::RationalEvaluator<T>& terms, T rate, T* slopes) const {
    const std::size_t first = theory_.scalar_count;
    std::array<std::array<T, 15>, 3> coefficients{};
    for (const auto& [type, word, formula] : terms_) coefficients[type][word] += terms.result(formula);
    for (std::size_t type = 0; type < leptons; ++type) {
        Matrix<T> g;
        for (std::size_t entry = 0; entry < 9; ++entry) {
            std::complex<T> sum = 0;
            for (std::size_t word = words_.size(); word-- > 0;)
                sum += coefficients[type][word] * words_[word][entry / 3][entry % 3];
            g[entry / 3][entry % 3] = sum;
        }
        write(product(g, matrix_at<T>(y + first + 18 * type)), rate, slopes + first + 18 * type);
        slopes[heaviest(theory_, type)] = 2 * rate * trace_of(g, words_[1 + type]);
    }
    T& of_trace = slopes[heaviest(theory_, leptons)] = 0;
    for (std::size_t i = 0; i < 3; ++i) {
        T& g = slopes[first + 36 + i] = 0;
        for (std::size_t n = 0; n <= longest_word; ++n) g += rate * coefficients[leptons][n] * lepton_powers_[n][i];
        of_trace += 2 * g * lepton_powers_[1][i];
    }
}

template <class T>
void MatrixEquations<T>::record(const std::vector<T>& y, const std::vector<T>& slopes, bool is_start, Real* values,
                                Real* derivatives) const {
    // Perturbation theory for the angles fails at degenerate couplings, so the derivatives are differences along the
    // slope.
    constexpr Real step = 1e-5L;
    const auto moved = [&](Real ln_mu2) {
        std::array<Real, size> own;
        for (std::size_t i = 0, k = theory_.scalar_count; i < size; ++i, ++k)
            own[i] = y[k] + ln_mu2 * slopes[k] / y.back();
        return spectrum_at(own.data(), start_);
    };
    const Spectrum here = where_defined(is_start ? start_ : moved(0)), above = moved(step), below = moved(-step);
    Spectrum change;
    for (std::size_t i = 0; i < change.size(); ++i) {
        const Real rise = i == phase ? std::remainder(above[i] - below[i], four_pi / 2) : above[i] - below[i];
        change[i] = std::isnan(here[i]) ? NAN : rise / (2 * step);
    }
    store(here, theory_, values);
    store(change, theory_, derivatives);
}

template class MatrixEquations<double>;
template class MatrixEquations<Real>;

}  // namespace matchrun::theory
