#include "peer.hpp"
#include <ql/pricingengines/vanilla/analyticeuropeanengine.hpp>
#include <ql/pricingengines/vanilla/qdfpamericanengine.hpp>

int main(int, char** arguments) {
  Market market;
  const ext::shared_ptr<PricingEngine> european = ext::make_shared<AnalyticEuropeanEngine>(market.process);
  // The extra column is 1 for an American option.
  const auto revalue = [&](const ext::shared_ptr<QdFpIterationScheme>& scheme) -> Job {
    const auto american = ext::make_shared<QdFpAmericanEngine>(market.process, scheme);
    return [&market, european, american](const Row& row) {
      return row[EXTRA] > 0 ? market.price(row, americanExercise(row), american)
                            : market.price(row, europeanExercise(row), european);
    };
  };
  return serve(arguments, {
    {"reference", revalue(ext::make_shared<QdFpLegendreScheme>(65, 24, 32, 201))},
    {"accurate", revalue(QdFpAmericanEngine::accurateScheme())},
  });
}
