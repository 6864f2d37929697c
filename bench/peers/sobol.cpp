#include "peer.hpp"
#include <ql/instruments/asianoption.hpp>
#include <ql/pricingengines/asian/mc_discr_arith_av_price.hpp>
#include <ql/pricingengines/vanilla/mceuropeanengine.hpp>

// QuantLib's low-discrepancy points are not scrambled, so its engines give a price and no error.
int main(int, char** arguments) {
  Market market;
  return serve(arguments, {
    {"european", [&](const Row& row) {
      return market.price(row, europeanExercise(row),
                          MakeMCEuropeanEngine<LowDiscrepancy>(market.process).withSteps(1).withSamples(Size(row[EXTRA])));
    }},
    {"asian", [&](const Row& row) {
      market.set(row);
      const int fixings = int(row[EXTRA]);
      std::vector<Date> dates;
      for (int fixing = 1; fixing <= fixings; fixing++) dates.push_back(dateAfter(row[YEARS] * fixing / fixings));
      DiscreteAveragingAsianOption option(Average::Arithmetic, 0.0, 0, dates, payoffOf(row), europeanExercise(row));
      option.setPricingEngine(MakeMCDiscreteArithmeticAPEngine<LowDiscrepancy>(market.process)
          .withBrownianBridge().withControlVariate().withSamples(Size(row[EXTRA + 1])));
      return option.NPV();
    }},
  });
}
