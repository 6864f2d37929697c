// What every QuantLib peer shares. A peer is run as `program JOB`. Its input is a row of numbers on each line, an empty
// line, and then a line for each turn: the least processor time to spend on it, in microseconds. It answers a turn with
// one line: the microseconds that a pass over the rows took on average, and its value for each row.
#pragma once
#include <ql/exercise.hpp>
#include <ql/instruments/vanillaoption.hpp>
#include <ql/processes/blackscholesprocess.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include <cstdio>
#include <ctime>
#include <functional>
#include <iostream>
#include <map>
#include <sstream>

using namespace QuantLib;
using Row = std::vector<double>;
using Job = std::function<double(const Row&)>;

// The first columns of a row that holds an option. A job's own numbers follow from EXTRA on.
enum Column { SIDE, SPOT, STRIKE, YEARS, RATE, YIELD, VOL, EXTRA };

const Date TODAY(2, January, 2026);

inline Date dateAfter(double years) { return TODAY + Integer(std::lround(years * 365)); }
inline Option::Type typeOf(const Row& row) { return row[SIDE] > 0 ? Option::Call : Option::Put; }
inline auto payoffOf(const Row& row) { return ext::make_shared<PlainVanillaPayoff>(typeOf(row), row[STRIKE]); }
inline auto americanExercise(const Row& row) { return ext::make_shared<AmericanExercise>(TODAY, dateAfter(row[YEARS])); }
inline auto europeanExercise(const Row& row) { return ext::make_shared<EuropeanExercise>(dateAfter(row[YEARS])); }

// One process whose quotes are reset for each row, which is QuantLib's cheapest way to price many options.
struct Market {
  ext::shared_ptr<SimpleQuote> spot = ext::make_shared<SimpleQuote>(100), rate = ext::make_shared<SimpleQuote>(0),
                               yield = ext::make_shared<SimpleQuote>(0), vol = ext::make_shared<SimpleQuote>(0.2);
  ext::shared_ptr<BlackScholesMertonProcess> process = ext::make_shared<BlackScholesMertonProcess>(
      Handle<Quote>(spot), curve(yield), curve(rate),
      Handle<BlackVolTermStructure>(
          ext::make_shared<BlackConstantVol>(TODAY, NullCalendar(), Handle<Quote>(vol), Actual365Fixed())));

  static Handle<YieldTermStructure> curve(const ext::shared_ptr<SimpleQuote>& quote) {
    return Handle<YieldTermStructure>(ext::make_shared<FlatForward>(TODAY, Handle<Quote>(quote), Actual365Fixed()));
  }

  void set(const Row& row) {
    spot->setValue(row[SPOT]);
    rate->setValue(row[RATE]);
    yield->setValue(row[YIELD]);
    vol->setValue(row[VOL]);
  }

  double price(const Row& row, const ext::shared_ptr<Exercise>& exercise, const ext::shared_ptr<PricingEngine>& engine) {
    set(row);
    VanillaOption option(payoffOf(row), exercise);
    option.setPricingEngine(engine);
    return option.NPV();
  }
};

inline int serve(char** arguments, const std::map<std::string, Job>& jobs) {
  Settings::instance().evaluationDate() = TODAY;
  const Job& job = jobs.at(arguments[1]);
  std::vector<Row> rows;
  for (std::string line; std::getline(std::cin, line) && !line.empty();) {
    std::istringstream numbers(line);
    rows.emplace_back(std::istream_iterator<double>(numbers), std::istream_iterator<double>());
  }
  std::vector<double> values(rows.size());
  for (double least; std::cin >> least;) {
    const std::clock_t start = std::clock();
    double spent;
    int passes = 0;
    do {
      for (size_t index = 0; index < rows.size(); index++) {
        try {
          values[index] = job(rows[index]);
        } catch (const std::exception&) {
          values[index] = NAN;
        }
      }
      passes++;
      spent = 1e6 * (std::clock() - start) / CLOCKS_PER_SEC;
    } while (spent < least);
    std::printf("%.17g", spent / passes);
    for (double value : values) std::printf(" %.17g", value);
    std::printf("\n");
    std::fflush(stdout);
  }
  return 0;
}
