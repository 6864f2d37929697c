#include "peer.hpp"
#include <ql/pricingengines/asian/fdblackscholesasianengine.hpp>
#include <ql/pricingengines/asian/mc_discr_arith_av_price.hpp>
#include <ql/pricingengines/barrier/analyticbarrierengine.hpp>
#include <ql/pricingengines/lookback/analyticcontinuousfixedlookback.hpp>
#include <ql/pricingengines/lookback/analyticcontinuousfloatinglookback.hpp>

int main(int, char** arguments) {
  Market market;
  const auto value = [&](const Row& row, Instrument&& option, const ext::shared_ptr<PricingEngine>& engine) {
    market.set(row);
    option.setPricingEngine(engine);
    return option.NPV();
  };
  // The first extra number is the count of equally spaced fixings.
  const auto asian = [](const Row& row) {
    std::vector<Date> dates;
    for (int fixing = 1; fixing <= row[EXTRA]; fixing++) dates.push_back(dateAfter(row[YEARS] * fixing / row[EXTRA]));
    return DiscreteAveragingAsianOption(Average::Arithmetic, 0, 0, dates, payoffOf(row), europeanExercise(row));
  };
  const auto barrier = ext::make_shared<AnalyticBarrierEngine>(market.process);
  const auto fixed = ext::make_shared<AnalyticContinuousFixedLookbackEngine>(market.process);
  const auto floating = ext::make_shared<AnalyticContinuousFloatingLookbackEngine>(market.process);
  return serve(arguments, {
    // Fixings, then paths with their twins.
    {"asian-simulation", [&](const Row& row) {
      return value(row, asian(row), MakeMCDiscreteArithmeticAPEngine<PseudoRandom>(market.process)
          .withSamples(Size(row[EXTRA + 1] / 2)).withAntitheticVariate().withControlVariate().withBrownianBridge(false).withSeed(1));
    }},
    {"asian-grid", [&](const Row& row) {
      return value(row, asian(row), ext::make_shared<FdBlackScholesAsianEngine>(market.process));
    }},
    // The kind in QuantLib's order (down-and-in, up-and-in, down-and-out, up-and-out), the barrier and the rebate.
    {"barrier", [&](const Row& row) {
      const auto kind = Barrier::Type(row[EXTRA]);
      return value(row, BarrierOption(kind, row[EXTRA + 1], row[EXTRA + 2], payoffOf(row), europeanExercise(row)), barrier);
    }},
    // The extreme so far.
    {"fixed-lookback", [&](const Row& row) {
      return value(row, ContinuousFixedLookbackOption(row[EXTRA], payoffOf(row), europeanExercise(row)), fixed);
    }},
    {"floating-lookback", [&](const Row& row) {
      const auto payoff = ext::make_shared<FloatingTypePayoff>(typeOf(row));
      return value(row, ContinuousFloatingLookbackOption(row[EXTRA], payoff, europeanExercise(row)), floating);
    }},
  });
}
