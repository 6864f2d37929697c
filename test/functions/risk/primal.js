import loadHighs from "highs";

const highs = await loadHighs();

/** Rockafellar and Uryasev's program as they state it, with a row for each scenario. Gives the optimal CVaR, or mean. */
export function solvePrimal(returns, tailCount, { target, budget, min = 0, max = Infinity } = {}) {
  const weights = returns[0].map((_, asset) => asset);
  const means = weights.map((asset) => returns.reduce((sum, row) => sum + row[asset], 0) / returns.length);
  const threshold = weights.length;
  const excesses = returns.map((_, scenario) => threshold + 1 + scenario);
  const cvar = { indices: [threshold, ...excesses], values: [1, ...excesses.map(() => 1 / tailCount)] };
  const meanReturn = { indices: weights, values: means };
  return highs.withModel((model) => {
    model.options.set({ output_flag: false });
    weights.forEach(() => model.addVar(min, max));
    model.addVar(-Infinity, Infinity);
    excesses.forEach(() => model.addVar(0, Infinity));
    returns.forEach((row, scenario) =>
      model.addRow(0, Infinity, { indices: [...weights, threshold, excesses[scenario]], values: [...row, 1, 1] }),
    );
    model.addRow(1, 1, { indices: weights, values: weights.map(() => 1) });
    if (target !== undefined) model.addRow(target, target, meanReturn);
    if (budget !== undefined) model.addRow(-Infinity, budget, cvar);
    const [objective, sign] = budget === undefined ? [cvar, 1] : [meanReturn, -1];
    objective.indices.forEach((column, at) => model.changeColCost(column, sign * objective.values[at]));
    model.run();
    return sign * model.getObjectiveValue();
  });
}
