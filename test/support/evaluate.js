// The built package, as a program imports it. `npm test` builds it; `npm run build:node` does so alone.
export { createEvaluator, evaluate } from "../../dist/node/index.js";
