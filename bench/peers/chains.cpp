#include "peer.hpp"
#include <ql/pricingengines/vanilla/qdfpamericanengine.hpp>

int main(int, char** arguments) {
  Market market;
  const auto engine = ext::make_shared<QdFpAmericanEngine>(market.process, QdFpAmericanEngine::accurateScheme());
  return serve(arguments, {
    {"quote", [&](const Row& row) { return market.price(row, americanExercise(row), engine); }},
    // The price follows the option.
    {"implied", [&](const Row& row) {
      market.set(row);
      return VanillaOption(payoffOf(row), americanExercise(row)).impliedVolatility(row[EXTRA], market.process);
    }},
  });
}
