// The Yukawa matrices' part of a theory's equations: dY/d ln mu^2 = G Y, where G is a sum of words in H = Y Y^dagger.
#pragma once
#include "evaluation/rational.hpp"
#include "theory/spectrum.hpp"

namespace matchrun::theory {

/// The unknowns are U in Y = U diag(y at the start) for the two quark matrices, and the change of ln y for each lepton.
/// All are of order one, whatever the couplings. The variable of each type's heaviest coupling holds tr H.
/// For double and long double.
template <class T>
class MatrixEquations {
public:
    static constexpr std::size_t size = 2 * 18 + 3;

    /// Adds the formulas that it needs. @throws InvalidInput  an order is not built in
    MatrixEquations(const State& start, const std::vector<int>& orders, std::vector<Index>& formulas);

    /// Whether slope() gives that parameter's.
    static bool serves(const Theory& theory, Index slot) { return std::ranges::count(theory.matrices, slot) > 0; }
    /// Appends the unknowns at the start, and sets the traces among the parameters' before them.
    static void append_start(const State& start, std::vector<T>& unknowns);
    static void add_variables(evaluation::Point& point);

    /// These two take all unknowns of the theory. The terms are evaluated between them.
    void set_traces(const T* y, evaluation::RationalEvaluator<T>& terms);
    void slope(const T* y, const evaluation::RationalEvaluator<T>& terms, T rate, T* slopes) const;

    /// Writes the spectrum, and its derivatives, among the parameters.
    void record(const std::vector<T>& y, const std::vector<T>& slopes, bool is_start, Real* values,
                Real* derivatives) const;

private:
    /// One order of the coefficient of a word.
    struct Term {
        std::size_t type, word, formula;
    };
    struct Trace {
        std::size_t left, right;
        Index variable;
    };

    const Theory& theory_;
    Spectrum start_;
    std::array<T, 9> scaled_;  ///< y/(4 pi) at the start
    std::vector<Term> terms_;
    std::vector<Trace> traces_;
    std::array<Index, 4> lepton_traces_;
    /// In Hu and Hd, through three letters; the place of "ud" is 1 less than 101 in binary.
    std::array<Matrix<T>, 15> words_;
    std::array<std::array<T, 3>, 5> lepton_powers_;
};

}  // namespace matchrun::theory
