#include "peer.hpp"
#include <ql/math/optimization/levenbergmarquardt.hpp>
#include <ql/models/equity/hestonmodelhelper.hpp>
#include <ql/pricingengines/vanilla/analytichestonengine.hpp>

using Engine = AnalyticHestonEngine;

// A row's own numbers: Heston's parameters, then the engine's rule.
enum HestonColumn { V0 = EXTRA, KAPPA, THETA, XI, RHO, FORM, POINTS };

// Form 0 is the engine's default and form 1 its control variate, both by Gauss-Laguerre. With no points it is adaptive.
ext::shared_ptr<Engine> engineFor(const ext::shared_ptr<HestonModel>& model, const Row& row) {
  const auto form = row[FORM] == 0 ? Engine::Gatheral : Engine::OptimalCV;
  if (row[POINTS] > 0) return ext::make_shared<Engine>(model, form, Engine::Integration::gaussLaguerre(Size(row[POINTS])));
  return ext::make_shared<Engine>(model, form, Engine::Integration::gaussLobatto(Null<Real>(), 1e-13, 10000000), 1e-14);
}

int main(int, char** arguments) {
  Market market;
  const auto rates = Market::curve(market.rate), yields = Market::curve(market.yield);
  const auto model = ext::make_shared<HestonModel>(
      ext::make_shared<HestonProcess>(rates, yields, Handle<Quote>(market.spot), 0.04, 1, 0.04, 0.5, -0.5));
  // Every row of a run has the same rule, and its points are computed once.
  ext::shared_ptr<Engine> engine;
  const auto setUp = [&](const Row& row) {
    if (!engine) engine = engineFor(model, row);
    const Array parameters{row[THETA], row[KAPPA], row[XI], row[RHO], row[V0]};
    if (parameters != model->params()) model->setParams(parameters);
  };

  // The parameters are the first guess. Each quote's years, strike and vol follow. Gives the rmse in vol.
  const auto fit = [&](const Row& row) {
    setUp(row);
    market.set(row);
    std::vector<ext::shared_ptr<CalibrationHelper>> helpers;
    for (size_t at = POINTS + 1; at < row.size(); at += 3) {
      const auto helper = ext::make_shared<HestonModelHelper>(
          Period(Integer(std::lround(row[at] * 365)), Days), NullCalendar(), row[SPOT], row[at + 1],
          Handle<Quote>(ext::make_shared<SimpleQuote>(row[at + 2])), rates, yields, BlackCalibrationHelper::ImpliedVolError);
      helper->setPricingEngine(engine);
      helpers.push_back(helper);
    }
    LevenbergMarquardt method(1e-8, 1e-8, 1e-8);
    model->calibrate(helpers, method, EndCriteria(400, 40, 1e-8, 1e-8, 1e-8));
    double sum = 0;
    for (const auto& helper : helpers) sum += std::pow(helper->calibrationError(), 2);
    return std::sqrt(sum / helpers.size());
  };

  // The model rebuilds its process whenever a quote changes, so each option is scaled to one market and spared that.
  const auto price = [&](const Row& row) {
    setUp(row);
    const double discount = std::exp(-row[RATE] * row[YEARS]);
    const double forward = row[SPOT] * std::exp((row[RATE] - row[YIELD]) * row[YEARS]);
    VanillaOption option(ext::make_shared<PlainVanillaPayoff>(typeOf(row), 100 * row[STRIKE] / forward), europeanExercise(row));
    option.setPricingEngine(engine);
    return discount * forward / 100 * option.NPV();
  };
  return serve(arguments, {{"price", price}, {"fit", fit}});
}
