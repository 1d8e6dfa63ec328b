// What depends on the types and on the headers that mr 1.4 brings along.
#include <mr/smRGE.hpp>
#include <mr/tt.hpp>

using namespace mr;

template <class Expected, class Found>
void has_type(const Found&) {
    static_assert(std::is_same<Expected, Found>::value, "not the type that mr 1.4 has");
}

int main() {
    const OSinputTemplate<double> poles(4.8, 80.37, 91.19, 125.2, 172.5);
    tt<OS> top(poles, poles.MMt());
    P2MS<AlphaSolve> matched(poles, pdg2014::Gf, 0.108, 172.5, order::x01);
    ParametersSM<3, 3, 3, 3, 3, 3, 3, 3, 0> running(matched);
    has_type<double>(Pi * Zeta3 * top.x01() * matched.yt() * matched.getMSpar().alpha());
    has_type<double>(as5nf2as6nf(172.5, 172.5, 0.108) * BetaSM::gamv(matched.ai(), 3) * BetaQCD(4, 5).b3());
    has_type<std::pair<std::vector<double>, std::vector<double>>>(running.AandB(1e6));
    has_type<std::complex<double>>(Li2(0.5) * Li3(0.5) * csqrt(-1) * Tsil::A(1, 1));

    std::vector<double> a = matched.ai();
    integrate_adaptive(controlled_stepper_type(controlled_stepper_type::error_checker_type(1e-16, 1e-13)),
                       BetaSM(3, 3, 3, 3, 3, 3, 3, 3, 0), a, 0.0, 2 * log(1000 / 172.5), 0.1);
    printf("odeint %.9f\n", a[couplings::yt] / running(1e6)[couplings::yt]);

    const auto bracket = boost::math::tools::bisect([](double x) { return x * x - 2; }, 1.0, 2.0, Tolerance(0.25));
    printf("bracket %g %g\n", bracket.first, bracket.second);
    printf("max %g abs %g\n", std::max(poles.Mt(), 100.0), abs(-0.5));

    const std::complex<double> z(3, 4);
    std::cout << z + 1 << 1 + z << z - 1 << 1 - z << z * 2 << 2.0L * z << z / 2 << 25 / z << 2.0 * z << '\n';
    std::cout << Re(z) << inv(z) << acc(z) << index_cmp_t()(index_t{1, 2}, index_t{1, 3}) << '\n';

    Timer timer;
    timer.elapsed();
    timer.inMs();
    timer.inSec();
    timer.inMin();
}
