#include "peer.hpp"
#include <ql/experimental/barrieroption/analyticdoublebarrierbinaryengine.hpp>
#include <ql/experimental/barrieroption/analyticdoublebarrierengine.hpp>
#include <ql/experimental/fx/blackdeltacalculator.hpp>
#include <ql/pricingengines/basket/stulzengine.hpp>
#include <ql/pricingengines/blackformula.hpp>
#include <ql/pricingengines/vanilla/analyticdigitalamericanengine.hpp>
#include <ql/pricingengines/vanilla/baroneadesiwhaleyengine.hpp>
#include <ql/pricingengines/vanilla/bjerksundstenslandengine.hpp>

double discountOf(const Row& row) { return std::exp(-row[RATE] * row[YEARS]); }
double deviationOf(const Row& row) { return row[VOL] * std::sqrt(row[YEARS]); }

int main(int, char** arguments) {
  Market market, second;
  const auto value = [&](const Row& row, Instrument&& option, const ext::shared_ptr<PricingEngine>& engine) {
    market.set(row);
    option.setPricingEngine(engine);
    return option.NPV();
  };
  const auto doubleBarrier = ext::make_shared<AnalyticDoubleBarrierEngine>(market.process);
  const auto doubleTouch = ext::make_shared<AnalyticDoubleBarrierBinaryEngine>(market.process);
  const auto oneTouch = ext::make_shared<AnalyticDigitalAmericanEngine>(market.process);
  const auto whaley = ext::make_shared<BaroneAdesiWhaleyApproximationEngine>(market.process);
  const auto bjerksund = ext::make_shared<BjerksundStenslandApproximationEngine>(market.process);
  // The extra numbers are 1 for a knock-in or 0, the lower level and the upper.
  const auto corridor = [](const Row& row, const ext::shared_ptr<StrikedTypePayoff>& payoff) {
    const auto kind = row[EXTRA] > 0 ? DoubleBarrier::KnockIn : DoubleBarrier::KnockOut;
    return DoubleBarrierOption(kind, row[EXTRA + 1], row[EXTRA + 2], 0, payoff, europeanExercise(row));
  };
  // The extra numbers are the second asset's spot, vol and yield, and the correlation, which is the same in every row.
  ext::shared_ptr<PricingEngine> stulz;
  const auto twoAssets = [&](const Row& row, const ext::shared_ptr<BasketPayoff>& payoff) {
    if (!stulz) stulz = ext::make_shared<StulzEngine>(market.process, second.process, row[EXTRA + 3]);
    second.spot->setValue(row[EXTRA]);
    second.vol->setValue(row[EXTRA + 1]);
    second.yield->setValue(row[EXTRA + 2]);
    second.rate->setValue(row[RATE]);
    return value(row, BasketOption(payoff, europeanExercise(row)), stulz);
  };
  return serve(arguments, {
    {"bachelier", [](const Row& row) {
      return bachelierBlackFormula(typeOf(row), row[STRIKE], row[SPOT], deviationOf(row), discountOf(row));
    }},
    // The price.
    {"bachelier-implied", [](const Row& row) {
      return bachelierBlackFormulaImpliedVol(typeOf(row), row[STRIKE], row[SPOT], row[YEARS], row[EXTRA], discountOf(row));
    }},
    // The delta, less the premium.
    {"strike", [](const Row& row) {
      const double foreignDiscount = std::exp(-row[YIELD] * row[YEARS]);
      return BlackDeltaCalculator(typeOf(row), DeltaVolQuote::PaSpot, row[SPOT], discountOf(row), foreignDiscount, deviationOf(row))
          .strikeFromDelta(row[EXTRA]);
    }},
    {"double-barrier", [&](const Row& row) { return value(row, corridor(row, payoffOf(row)), doubleBarrier); }},
    {"double-touch", [&](const Row& row) {
      return value(row, corridor(row, ext::make_shared<CashOrNothingPayoff>(Option::Call, 0, 1)), doubleTouch);
    }},
    // The level, which is over the spot for a call and under it for a put.
    {"one-touch", [&](const Row& row) {
      const auto payoff = ext::make_shared<CashOrNothingPayoff>(typeOf(row), row[EXTRA], 1);
      return value(row, VanillaOption(payoff, americanExercise(row)), oneTouch);
    }},
    {"best", [&](const Row& row) { return twoAssets(row, ext::make_shared<MaxBasketPayoff>(payoffOf(row))); }},
    {"worst", [&](const Row& row) { return twoAssets(row, ext::make_shared<MinBasketPayoff>(payoffOf(row))); }},
    {"baw", [&](const Row& row) { return market.price(row, americanExercise(row), whaley); }},
    {"bjerksund-1993", [&](const Row& row) { return market.price(row, americanExercise(row), bjerksund); }},
  });
}
