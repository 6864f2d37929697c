#include "peer.hpp"
#include <ql/termstructures/volatility/equityfx/andreasenhugevolatilityinterpl.hpp>

using Fit = AndreasenHugeVolatilityInterpl;

// A long row is a market, the kind of interpolation, and then each quote's side, years, strike and vol.
enum FitColumn { INTERPOLATION = EXTRA, QUOTES };

int main(int, char** arguments) {
  Market market;
  ext::shared_ptr<Fit> fitted;

  // Gives the mean error in vol.
  const auto fit = [&](const Row& row) {
    market.set(row);
    Fit::CalibrationSet quotes;
    for (size_t at = QUOTES; at < row.size(); at += 4) {
      const auto payoff = ext::make_shared<PlainVanillaPayoff>(row[at] > 0 ? Option::Call : Option::Put, row[at + 2]);
      const auto exercise = ext::make_shared<EuropeanExercise>(dateAfter(row[at + 1]));
      quotes.emplace_back(ext::make_shared<VanillaOption>(payoff, exercise), ext::make_shared<SimpleQuote>(row[at + 3]));
    }
    fitted = ext::make_shared<Fit>(quotes, Handle<Quote>(market.spot), Market::curve(market.rate),
                                   Market::curve(market.yield), Fit::InterpolationType(int(row[INTERPOLATION])));
    return ext::get<2>(fitted->calibrationError());
  };

  // A short row is an option, priced on the last fit.
  const auto price = [&](const Row& row) {
    return row.size() > QUOTES ? fit(row) : fitted->optionPrice(row[YEARS], row[STRIKE], typeOf(row));
  };
  return serve(arguments, {{"fit", fit}, {"price", price}});
}
