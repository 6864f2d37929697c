#include "peer.hpp"
#include <boost/math/special_functions/erf.hpp>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <ql/pricingengines/blackcalculator.hpp>
#include <ql/pricingengines/blackformula.hpp>
#include <ql/pricingengines/vanilla/analyticeuropeanengine.hpp>
#include <ql/pricingengines/vanilla/mceuropeanengine.hpp>

// Both sides start from spot, rate, yield and vol, so both pay for the forward and the discount.
double forwardOf(const Row& row) { return row[SPOT] * std::exp((row[RATE] - row[YIELD]) * row[YEARS]); }
double discountOf(const Row& row) { return std::exp(-row[RATE] * row[YEARS]); }
double deviationOf(const Row& row) { return row[VOL] * std::sqrt(row[YEARS]); }

// The closed form at 50 digits, which both sides' errors are measured against.
double exactPrice(const Row& row) {
  using Long = boost::multiprecision::cpp_bin_float_50;
  const Long years = row[YEARS], side = row[SIDE], deviation = row[VOL] * sqrt(years);
  const Long stock = row[SPOT] * exp(-row[YIELD] * years), cash = row[STRIKE] * exp(-row[RATE] * years);
  const Long d1 = log(stock / cash) / deviation + deviation / 2;
  const auto cdf = [](const Long& x) { return Long(boost::math::erfc(Long(-x / sqrt(Long(2)))) / 2); };
  return double(side * (stock * cdf(side * d1) - cash * cdf(side * (d1 - deviation))));
}

int main(int, char** arguments) {
  Market market;
  const auto analytic = ext::make_shared<AnalyticEuropeanEngine>(market.process);
  return serve(arguments, {
    {"exact", exactPrice},
    {"engine", [&](const Row& row) { return market.price(row, europeanExercise(row), analytic); }},
    {"price", [](const Row& row) {
      return blackFormula(typeOf(row), row[STRIKE], forwardOf(row), deviationOf(row), discountOf(row));
    }},
    {"greeks", [](const Row& row) {
      const BlackCalculator black(typeOf(row), row[STRIKE], forwardOf(row), deviationOf(row), discountOf(row));
      return black.value() + black.delta(row[SPOT]) + black.gamma(row[SPOT]) + black.vega(row[YEARS]) +
             black.theta(row[SPOT], row[YEARS]) + black.rho(row[YEARS]);
    }},
    {"implied", [](const Row& row) {
      return blackFormulaImpliedStdDev(typeOf(row), row[STRIKE], forwardOf(row), row[EXTRA], discountOf(row), 0.0,
                                       Null<Real>(), 1e-12) / std::sqrt(row[YEARS]);
    }},
    {"simulation", [&](const Row& row) {
      // A sample is a path and its twin.
      return market.price(row, europeanExercise(row), MakeMCEuropeanEngine<PseudoRandom>(market.process)
          .withSteps(1).withAntitheticVariate().withSamples(Size(row[EXTRA] / 2)).withSeed(1));
    }},
  });
}
