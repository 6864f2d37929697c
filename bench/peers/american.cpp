#include "peer.hpp"
#include <ql/instruments/dividendvanillaoption.hpp>
#include <ql/pricingengines/vanilla/fdblackscholesvanillaengine.hpp>
#include <ql/pricingengines/vanilla/qdfpamericanengine.hpp>

int main(int, char** arguments) {
  Market market;
  const auto integral = [&](const ext::shared_ptr<QdFpIterationScheme>& scheme) -> Job {
    const auto engine = ext::make_shared<QdFpAmericanEngine>(market.process, scheme);
    return [&market, engine](const Row& row) { return market.price(row, americanExercise(row), engine); };
  };
  const auto grid = [&](const Row& row) {
    return ext::make_shared<FdBlackScholesVanillaEngine>(market.process, Size(row[EXTRA]), Size(row[EXTRA + 1]));
  };
  return serve(arguments, {
    {"reference", integral(ext::make_shared<QdFpLegendreScheme>(65, 24, 32, 201))},
    {"fast", integral(QdFpAmericanEngine::fastScheme())},
    {"accurate", integral(QdFpAmericanEngine::accurateScheme())},
    // Time steps, then nodes.
    {"grid", [&](const Row& row) { return market.price(row, americanExercise(row), grid(row)); }},
    // Time steps, nodes, then each dividend's years and amount.
    {"dividends", [&](const Row& row) {
      std::vector<Date> dates;
      std::vector<Real> amounts;
      for (size_t at = EXTRA + 2; at < row.size(); at += 2) {
        dates.push_back(dateAfter(row[at]));
        amounts.push_back(row[at + 1]);
      }
      market.set(row);
      DividendVanillaOption option(payoffOf(row), americanExercise(row), dates, amounts);
      option.setPricingEngine(grid(row));
      return option.NPV();
    }},
    {"implied", [&](const Row& row) {
      market.set(row);
      return VanillaOption(payoffOf(row), americanExercise(row)).impliedVolatility(row[EXTRA], market.process);
    }},
  });
}
