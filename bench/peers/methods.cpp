#include "peer.hpp"
#include <ql/pricingengines/vanilla/binomialengine.hpp>
#include <ql/pricingengines/vanilla/fdblackscholesvanillaengine.hpp>
#include <ql/pricingengines/vanilla/mcamericanengine.hpp>
#include <ql/pricingengines/vanilla/qdfpamericanengine.hpp>

int main(int, char** arguments) {
  Market market;
  const auto american = [&](const Row& row, const ext::shared_ptr<PricingEngine>& engine) {
    return market.price(row, americanExercise(row), engine);
  };
  return serve(arguments, {
    {"reference", [&](const Row& row) {
      const auto scheme = ext::make_shared<QdFpLegendreScheme>(65, 24, 32, 201);
      return american(row, ext::make_shared<QdFpAmericanEngine>(market.process, scheme));
    }},
    // Time steps, then nodes.
    {"grid", [&](const Row& row) {
      return american(row, ext::make_shared<FdBlackScholesVanillaEngine>(market.process, Size(row[EXTRA]), Size(row[EXTRA + 1])));
    }},
    // The depth.
    {"crr", [&](const Row& row) {
      return american(row, ext::make_shared<BinomialVanillaEngine<CoxRossRubinstein>>(market.process, Size(row[EXTRA])));
    }},
    // Dates, paths priced, then paths that learn the rule. An antithetic sample is two paths.
    {"lsm", [&](const Row& row) {
      return american(row, MakeMCAmericanEngine<PseudoRandom>(market.process)
                               .withSteps(Size(row[EXTRA]))
                               .withAntitheticVariate()
                               .withSamples(Size(row[EXTRA + 1] / 2))
                               .withCalibrationSamples(Size(row[EXTRA + 2] / 2))
                               .withSeed(1));
    }},
  });
}
