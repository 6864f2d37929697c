/** Seeded draws between two numbers, to five digits (the Lehmer generator with multiplier 48271). */
export function seeded(seed) {
  let state = (seed * 1_234_567_891) % 2_147_483_647;
  return (low, high) => {
    state = (state * 48_271) % 2_147_483_647;
    return Number((low + ((high - low) * state) / 2_147_483_647).toPrecision(5));
  };
}
