// Slow prices that share no code and no method with the product's.

const forwardOf = ({ spot, years, rate, dividendYield }) => spot * Math.exp((rate - dividendYield) * years);

/**
 * Lewis's integral by the trapezoid rule. `logMomentAt(u)` is ln E[(spot / forward)^(1/2 + iu)] as [real, imaginary].
 * The poles at ±i/2 have known residues, which gives the rule's error from them exactly.
 */
function byFourier(option, logMomentAt) {
  const { type, strike, years, rate } = option;
  const forward = forwardOf(option);
  const moneyness = Math.log(forward / strike);
  const step = 0.125;
  let sum = 0;
  for (let u = 0, size = 1; size > 1e-12 * u; u += step) {
    const [real, imaginary] = logMomentAt(u);
    size = Math.exp(real);
    sum += ((u === 0 ? 0.5 : 1) * size * Math.cos(imaginary + u * moneyness)) / (u * u + 0.25);
  }
  const capped = (Math.sqrt(forward * strike) * sum * step) / Math.PI - (forward + strike) / Math.expm1(Math.PI / step);
  return Math.exp(-rate * years) * ((type === "call" ? forward : strike) - capped);
}

/** Heston's Riccati equation by its Taylor series, in short steps. It has no logarithm, and so no branch to choose. */
export function hestonByOde(option, [v0, kappa, theta, xi, rho]) {
  const ORDER = 14;
  const [re, im] = [new Float64Array(ORDER + 1), new Float64Array(ORDER + 1)];
  return byFourier(option, (u) => {
    const [betaRe, betaIm] = [kappa - 0.5 * rho * xi, -rho * xi * u];
    const steps = Math.ceil(2 * option.years * (kappa + xi * (1 + u)));
    const length = option.years / steps;
    let [valueRe, valueIm, integralRe, integralIm] = [0, 0, 0, 0];
    for (let step = 0; step < steps; step++) {
      [re[0], im[0]] = [valueRe, valueIm];
      for (let order = 0; order < ORDER; order++) {
        let slopeRe = (order === 0 ? -0.5 * (u * u + 0.25) : 0) - betaRe * re[order] + betaIm * im[order];
        let slopeIm = -betaRe * im[order] - betaIm * re[order];
        for (let first = 0; first <= order; first++) {
          slopeRe += 0.5 * xi * xi * (re[first] * re[order - first] - im[first] * im[order - first]);
          slopeIm += xi * xi * re[first] * im[order - first];
        }
        valueRe += re[order + 1] = (slopeRe * length) / (order + 1);
        valueIm += im[order + 1] = (slopeIm * length) / (order + 1);
        integralRe += (re[order] * length) / (order + 1);
        integralIm += (im[order] * length) / (order + 1);
      }
    }
    return [v0 * valueRe + kappa * theta * integralRe, v0 * valueIm + kappa * theta * integralIm];
  });
}

export function mertonByFourier(option, [vol, intensity, mean, spread]) {
  const [variance, jumps] = [vol * vol * option.years, intensity * option.years];
  const compensation = Math.expm1(mean + 0.5 * spread * spread);
  return byFourier(option, (u) => {
    const grown = Math.expm1(0.5 * mean + 0.5 * spread * spread * (0.25 - u * u));
    const angle = u * (mean + 0.5 * spread * spread);
    const real = grown * Math.cos(angle) - 2 * Math.sin(angle / 2) ** 2 - 0.5 * compensation;
    return [jumps * real - 0.5 * variance * (u * u + 0.25), jumps * ((1 + grown) * Math.sin(angle) - u * compensation)];
  });
}

/** A trinomial tree in log spot that follows the forward, at two sizes and extrapolated. The vol must stay under 1. */
export function localVolByTree(option, [a, b, c, d, e, f], isAmerican) {
  const { type, spot, strike, years, rate, dividendYield } = option;
  const side = type === "call" ? 1 : -1;
  function tree(steps) {
    const length = years / steps;
    const rise = Math.sqrt(length);
    const half = Math.ceil(3 * Math.sqrt(steps));
    const levels = Float64Array.from({ length: 2 * half + 1 }, (_, node) => Math.exp((node - half) * rise));
    const growthAt = (step) => Math.exp((rate - dividendYield) * step * length);
    // The payoff is averaged over each node's cell.
    let values = levels.map((level) => {
      const [gain, width] = [side * (forwardOf(option) * level - strike), strike * rise];
      return Math.abs(gain) < width / 2 ? (gain + width / 2) ** 2 / (2 * width) : Math.max(0, gain);
    });
    let next = values.slice();
    const [discount, ratio] = [Math.exp(-rate * length), Math.exp(rise)];
    for (let step = steps - 1; step >= 0; step--) {
      const [time, middle, now] = [(step + 0.5) * length, growthAt(step + 0.5), spot * growthAt(step)];
      for (let node = 0; node <= 2 * half; node++) {
        const m = levels[node] * middle - 1;
        const up = Math.max(0, a + b * m + c * time + d * m * m + e * time * time + f * m * time) ** 2 / (1 + ratio);
        const isEdge = node === 0 || node === 2 * half;
        const change = isEdge ? 0 : up * (values[node + 1] - values[node] + ratio * (values[node - 1] - values[node]));
        next[node] = Math.max(
          discount * (values[node] + change),
          isAmerican ? side * (now * levels[node] - strike) : 0,
        );
      }
      [values, next] = [next, values];
    }
    return values[half];
  }
  return (4 * tree(16_000) - tree(4000)) / 3;
}
