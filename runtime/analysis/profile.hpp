// The couplings as continuous functions of ln mu, with mu in GeV, as far as perturbation theory holds.
#pragma once
#include "numerics/hermite.hpp"
#include "theory/run.hpp"

namespace matchrun::analysis {

/// A coupling over the largest size at which perturbation theory holds.
double load_of(const theory::Parameter& parameter, double value);

class Profile {
public:
    struct Minimum {
        double lambda;
        double ln_mu;
        bool is_stationary;  ///< or else it lies at an end
    };

    /// From the weak scale, or for a model from `start`, up to `highest`. @throws as theory::run()
    Profile(const theory::State& start, theory::Evolution evolution, Real highest);

    [[nodiscard]] double begin() const { return begin_; }
    [[nodiscard]] double end() const { return end_; }
    /// Whether it ends early, because a coupling is too large.
    [[nodiscard]] bool breaks_down() const { return breaks_down_; }

    /// A coupling that has another form, such as gp for g1, is followed in that.
    [[nodiscard]] std::size_t coupling(std::string_view name) const;
    [[nodiscard]] double at(std::size_t coupling, double ln_mu) const;
    [[nodiscard]] double lambda(double ln_mu) const { return at(lambda_, ln_mu); }
    /// Sets the couplings among a state's values.
    void fill(double ln_mu, std::vector<Real>& values) const;
    [[nodiscard]] Minimum minimum() const;
    /// Where lambda first goes from positive to negative.
    [[nodiscard]] std::optional<double> first_zero() const;

private:
    struct Coupling {
        const theory::Parameter* parameter;
        std::string_view name;
        double factor = 1;  ///< from the parameter to the form of that name
        std::vector<numerics::Cubic<double>> pieces = {};
    };

    void tabulate(const theory::State& start, const theory::Evolution& evolution);
    [[nodiscard]] bool is_perturbative(double ln_mu) const;
    [[nodiscard]] double position(std::size_t node) const { return begin_ + spacing_ * node; }
    /// The local minimum of lambda between a node and the next, if there is one.
    [[nodiscard]] std::optional<double> dip_after(std::size_t node) const;

    double begin_ = 0;
    double end_;
    double spacing_ = 1;
    bool breaks_down_ = false;
    std::size_t intervals_ = 0;
    std::vector<Coupling> couplings_;
    std::size_t lambda_ = 0;
};

}  // namespace matchrun::analysis
